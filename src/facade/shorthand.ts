// The last argument of `match`, `terms`, `regexp` and `find` mixes a query's parameters with a search's.

import { FossickError } from "../../worker/protocol/errors.ts";
import { didYouMean, illegalArgument } from "../../worker/support/failures.ts";
import { checkKind } from "./arguments.ts";

const SEARCH_KEYS = ["size", "from", "sort", "highlight", "aggs", "_source", "search_after", "track_total_hits"];
const SHARED_KEYS = [...SEARCH_KEYS, "filter", "signal"];
/** The parameters that the methods' own arguments fill in. */
const ARGUMENT_KEYS = ["query", "value"];

/** Splits the options into a search request, whose query `queryWith` makes, and the options of `search`. */
export function expandShorthand(
  method: string,
  options: object,
  queryWith: (parameters: Record<string, unknown>) => object,
): [request: object, options: { signal?: AbortSignal }] {
  checkKind(options, "an object", `The options of [${method}]`);
  const { filter, signal, ...rest } = options as { filter?: unknown; signal?: AbortSignal };
  const entries = Object.entries(rest).filter(([, value]) => value !== undefined);
  const [option] = entries.find(([key]) => ARGUMENT_KEYS.includes(key)) ?? [];
  if (option) throw illegalArgument(`[${method}] takes no [${option}]. To add a condition, use [filter].`, { option });
  const query = queryWith(Object.fromEntries(entries.filter(([key]) => !SEARCH_KEYS.includes(key))));
  const request = Object.fromEntries(entries.filter(([key]) => SEARCH_KEYS.includes(key)));
  request.query = filter === undefined ? query : { bool: { must: query, filter } };
  return [request, { signal }];
}

/** The query that refuses an option knows only its own parameters, so its remedy would leave out `size` and the like. */
export function withSharedOptions(error: unknown, method: string, options: object): unknown {
  if (!(error instanceof FossickError)) return error;
  const option = String(error.details.option);
  const refusal = `[${method}] does not support [${option}].`;
  if (!error.message.startsWith(refusal) || error.message.endsWith("?") || !Object.hasOwn(options, option))
    return error;
  const nearest = didYouMean(option, SHARED_KEYS);
  const all = ` It takes the query's parameters and [${SHARED_KEYS.join(", ")}]. For anything else, use [search].`;
  error.message = refusal + (nearest.endsWith("?") ? nearest : all);
  return error;
}

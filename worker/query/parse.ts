import { didYouMean, illegalArgument, parsingError } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import type { Query } from "./query.ts";
import { QUERY_TYPES } from "./query-types.ts";

const MAX_DEPTH = 100;

/** Checks a query's JSON. May throw `Pending` while a query type loads. */
export function parseQuery(json: unknown, depth = 1): Query {
  if (depth > MAX_DEPTH) throw illegalArgument(`The query is nested more than ${MAX_DEPTH} deep. Flatten it.`);
  const [name, second] = new Options(json, "query").keys();
  if (name === undefined)
    throw parsingError("query malformed, empty clause found. Use [match_all] to match everything.");
  const type = QUERY_TYPES.get(name);
  if (!type) {
    const remedy =
      didYouMean(name, QUERY_TYPES.keys()) || ' A query is { type: … }, such as { "term": { "year": 1939 } }.';
    throw parsingError(`unknown query [${name}].${remedy}`, { query: name });
  }
  if (second !== undefined) {
    throw parsingError(`[${name}] malformed query: [${second}] stands beside it. Combine queries with [bool].`);
  }
  return type((json as Record<string, unknown>)[name], (inner) => parseQuery(inner, depth + 1));
}

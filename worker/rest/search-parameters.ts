// The URL parameters that stand for parts of a search's body.
import { illegalArgument, isObject, parsingError, shown } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { type Call, jsonIn, type Parameters } from "./route.ts";
import { parseScriptedJson } from "./script-params.ts";

export type SearchBody = Record<string, unknown>;

const QUERY_OPTIONS = ["df", "default_operator", "analyzer", "analyze_wildcard", "lenient"];
export const QUERY_PARAMETERS = ["q", ...QUERY_OPTIONS];
export const SOURCE_PARAMETERS = ["_source", "_source_includes", "_source_excludes"];
/** These choose among shards and their copies, and have no effect. */
export const ROUTING_PARAMETERS = ["routing", "preference"];

const COPIED = ["from", "size", "terminate_after", "timeout"];
const FLAGS = ["explain", "version", "seq_no_primary_term", "track_scores", "include_named_queries_score"];
const LISTS = ["stored_fields", "docvalue_fields"];
const SUGGEST = ["suggest_field", "suggest_text", "suggest_mode", "suggest_size"];
export const BODY_PARAMETERS = [
  ...[...QUERY_PARAMETERS, ...SOURCE_PARAMETERS, ...COPIED, ...FLAGS, ...LISTS, ...SUGGEST],
  ...["sort", "track_total_hits"],
];

/** The `query_string` query of `?q=`, if there is one. */
export function queryInUrl(parameters: Parameters): unknown {
  if (!parameters.has("q")) {
    const stray = QUERY_OPTIONS.find((key) => parameters.has(key));
    if (stray) throw illegalArgument(`The parameter [${stray}] applies only to [q]. Add [q], or leave it out.`);
    return undefined;
  }
  return {
    query_string: {
      query: parameters.string("q"),
      default_field: parameters.string("df"),
      default_operator: parameters.string("default_operator"),
      analyzer: parameters.string("analyzer"),
      analyze_wildcard: parameters.flag("analyze_wildcard"),
      lenient: parameters.flag("lenient"),
    },
  };
}

/** The query of a request whose body holds nothing else. */
export function soleQuery({ text, parameters }: Call, where: string): unknown {
  const inBody = new Options(jsonIn(text, parseScriptedJson) ?? {}, where).allowOnly("query").raw("query");
  const inUrl = queryInUrl(parameters);
  if (inBody !== undefined && inUrl !== undefined) throw illegalArgument("Give either [q] or a [query], not both.");
  return inBody ?? inUrl;
}

/** The `_source` of a search's body that the parameters ask for, if they do. */
export function sourceInUrl(parameters: Parameters): unknown {
  const source = parameters.string("_source");
  if (source === "false") return false;
  const includes = parameters.names("_source_includes") ?? (source === "true" ? [] : parameters.names("_source"));
  const excludes = parameters.names("_source_excludes");
  if (includes?.length || excludes?.length) return { includes, excludes };
  return source === undefined ? undefined : true;
}

function sortKey(given: string): unknown {
  const colon = given.lastIndexOf(":");
  return colon < 0 ? given : { [given.slice(0, colon)]: given.slice(colon + 1) };
}

function suggestion(parameters: Parameters): unknown {
  if (!SUGGEST.some((key) => parameters.has(key))) return undefined;
  const field = parameters.string("suggest_field") ?? parameters.missing("suggest_field");
  const term = { field, size: parameters.integer("suggest_size"), suggest_mode: parameters.string("suggest_mode") };
  return { [field]: { text: parameters.string("suggest_text") ?? parameters.string("q"), term } };
}

/** A search's body with what its URL adds. Where both give a value the URL wins, but sort keys add up. */
export function withParameters(given: unknown, parameters: Parameters): SearchBody {
  const body = given ?? {};
  if (!isObject(body)) throw parsingError(`A search's body must be an object, but is ${shown(body)}.`);
  const sort = parameters.names("sort")?.map(sortKey);
  const added = [
    ...COPIED.map((key) => [key, parameters.string(key)]),
    ...FLAGS.map((key) => [key, parameters.flag(key)]),
    ...LISTS.map((key) => [key, parameters.names(key)]),
    ["query", queryInUrl(parameters)],
    ["_source", sourceInUrl(parameters)],
    ["sort", sort && [body.sort ?? [], sort].flat()],
    ["suggest", suggestion(parameters)],
    ["track_total_hits", parameters.raw("track_total_hits") === "" || parameters.string("track_total_hits")],
  ];
  return { ...body, ...Object.fromEntries(added.filter(([, value]) => value !== undefined)) };
}

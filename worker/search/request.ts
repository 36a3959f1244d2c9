import { ALL, NONE } from "../plan/plan.ts";
import { parseQuery } from "../query/parse.ts";
import type { Query } from "../query/query.ts";
import { Options } from "../support/options.ts";
import { lazy, together } from "../support/pending.ts";
import type { SearchContext } from "./context.ts";
import { FEATURE_KEYS, isSwitch, parseFeatures, type SearchFeature } from "./features.ts";
import type { Hit } from "./fetch.ts";

/** Which hits to give, and what of each. */
export interface PageRequest {
  from: number;
  size: number;
  withSource: boolean;
  features: SearchFeature[];
}

/** The body of a search, checked. */
export interface SearchRequest extends PageRequest {
  query: Query;
  /** The total is exact up to this; -1 asks for none. */
  countLimit: number;
  /** Set unless the hits are plainly the query's best by score. It is among the features too. */
  ranking: Ranking | undefined;
}

export interface Ranked {
  hits: Hit[];
  total: number;
  maxScore: number | null;
  /** Keys of the response that tell of a search cut short. */
  flags?: Record<string, boolean>;
}

export interface Ranking extends SearchFeature {
  /** The first `count` hits, from contexts whose query is planned. */
  rank(contexts: readonly SearchContext[], count: number, countLimit: number): Promise<Ranked>;
}

const DEFAULT_COUNT_LIMIT = 10_000;

const RANKING_KEYS = [
  "sort",
  "search_after",
  "track_scores",
  "collapse",
  "min_score",
  "post_filter",
  "indices_boost",
  "timeout",
  "terminate_after",
];
const KEYS = ["query", "from", "size", "track_total_hits", ...FEATURE_KEYS, ...RANKING_KEYS];

const rankings = lazy(() => import("./ranking.ts"));

export function parseOptionalQuery(json: unknown): Query {
  return json === undefined ? () => ALL : parseQuery(json);
}

/** Such a search has no hits. */
function onlySuggests(options: Options): boolean {
  return options.has("suggest") && !["query", "aggs", "aggregations"].some((key) => options.has(key));
}

function readCountLimit(options: Options): number {
  const given = options.string("track_total_hits");
  if (given === "true" || given === "false") return given === "true" ? Number.POSITIVE_INFINITY : -1;
  return options.integer("track_total_hits", DEFAULT_COUNT_LIMIT, -1);
}

/** May throw `Pending`. */
export function parsePage(options: Options, defaultSize: number): PageRequest {
  const source =
    options.raw("_source") ?? options.strings("stored_fields")?.includes("_source") ?? !options.has("script_fields");
  return {
    from: options.integer("from", 0, 0),
    size: options.integer("size", defaultSize, 0),
    withSource: !isSwitch(source) || String(source) === "true",
    features: parseFeatures(options),
  };
}

/** `query`, if given, stands in for the body's. May throw `Pending`. */
export function parseSearchRequest(body: unknown, query?: Query): SearchRequest {
  const options = new Options(body ?? {}, "search").allowOnly(...KEYS);
  const isRanked = options.keys().some((key) => RANKING_KEYS.includes(key));
  const [parsed, { from, size, withSource, features }, ranking] = together(
    (): Query => query ?? (onlySuggests(options) ? () => NONE : parseOptionalQuery(options.raw("query"))),
    () => parsePage(options, 10),
    () => (isRanked ? rankings().parseRanking(options, !!query || options.has("query")) : undefined),
  );
  if (ranking) features.push(ranking);
  return { query: parsed, from, size, withSource, features, countLimit: readCountLimit(options), ranking };
}

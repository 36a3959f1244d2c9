import type { NoAggregations } from "./aggregations.ts";
import type { AnyDocument } from "./fields.ts";

/** The server's response to a search. `Aggs` is the request's aggregations, which shape their results. */
export interface SearchResponse<T = AnyDocument, Aggs = NoAggregations> {
  took: number;
  timed_out: boolean;
  /** Whether `terminate_after` left out any match. */
  terminated_early?: boolean;
  _shards: { total: number; successful: number; skipped: number; failed: number };
  hits: Hits<T>;
  /** Absent when the request has none. */
  aggregations: Results<T, Aggs>;
  suggest?: Record<string, Suggestion<T>[]>;
}

interface Hits<T> {
  /** `"gte"` says that counting stopped at `track_total_hits`. Absent when that is `false`. */
  total: { value: number; relation: "eq" | "gte" };
  max_score: number | null;
  hits: Hit<T>[];
}

export interface Hit<T = AnyDocument> {
  _index: string;
  _id: string;
  /** `null` when the hits are sorted by something else. */
  _score: number | null;
  /** The document as it was put, unless the request's `_source` leaves out some or all of it. */
  _source: T;
  /** Pass the last hit's as `search_after` to get the next page. Integers past 2^53 are strings. */
  sort?: (string | number | boolean | null)[];
  highlight?: Record<string, string[]>;
  fields?: Record<string, unknown[]>;
  /** With `include_named_queries_score` it is an object of scores by name instead, which needs a cast. */
  matched_queries?: string[];
  inner_hits?: Record<string, { hits: Hits<AnyDocument> }>;
  _nested?: NestedPlace;
  _explanation?: Explanation;
  _ignored?: string[];
  _routing?: string;
  _version?: number;
  _seq_no?: number;
  _primary_term?: number;
}

interface NestedPlace {
  field: string;
  offset: number;
  _nested?: NestedPlace;
}

interface Explanation {
  value: number;
  description: string;
  details: Explanation[];
}

interface Suggestion<T> {
  text: string;
  offset: number;
  length: number;
  /** A term suggester gives `score` and `freq`; a completion suggester gives the document. */
  options: ({ text: string; score?: number; freq?: number } & Partial<Hit<T>>)[];
}

type Results<T, Aggs> = string extends keyof Aggs
  ? Record<string, AnyResult<T>>
  : { -readonly [Name in keyof Aggs]: Result<T, Aggs[Name]> & { meta?: Record<string, unknown> } };

/** The result of an aggregation whose kind the compiler cannot see. */
type AnyResult<T> = Partial<Stats & Metric & { doc_count: number; hits: Hits<T> }> & {
  buckets?: (Keyed<string | number> & { doc_count: number; [name: string]: unknown })[];
  [name: string]: unknown;
};

type Result<T, Agg> = {
  [Kind in keyof Agg & keyof ResultByKind<T, unknown, unknown>]: ResultByKind<T, Agg[Kind], Bucket<T, Agg>>[Kind];
}[keyof Agg & keyof ResultByKind<T, unknown, unknown>];

type Bucket<T, Agg> = { doc_count: number } & (Agg extends { aggs: infer Within } | { aggregations: infer Within }
  ? Results<T, Within>
  : unknown);

interface ResultByKind<T, Body, InBucket> {
  terms: {
    buckets: (InBucket & Keyed<string | number>)[];
    sum_other_doc_count: number;
    doc_count_error_upper_bound: number;
  };
  filter: InBucket;
  filters: { buckets: Body extends { filters: infer Filters } ? FilterBuckets<Filters, InBucket> : never };
  range: Buckets<Body, InBucket & RangeBounds>;
  date_range: Buckets<Body, InBucket & RangeBounds>;
  geo_distance: Buckets<Body, InBucket & RangeBounds>;
  histogram: Buckets<Body, InBucket & Keyed<number>>;
  date_histogram: Buckets<Body, InBucket & Required<Keyed<number>>>;
  missing: InBucket;
  global: InBucket;
  nested: InBucket;
  reverse_nested: InBucket;
  top_hits: { hits: Hits<T> };
  min: Metric;
  max: Metric;
  avg: Metric;
  sum: Metric & { value: number };
  stats: Stats;
  extended_stats: ExtendedStats;
  value_count: { value: number };
  cardinality: { value: number };
}

type Buckets<Body, Each> = { buckets: Body extends { keyed: true } ? Record<string, Each> : Each[] };

type FilterBuckets<Filters, Each> = Filters extends readonly unknown[]
  ? Each[]
  : Record<keyof Filters, Each> & Record<string, Each | undefined>;

interface Keyed<Key> {
  key: Key;
  key_as_string?: string;
}

interface RangeBounds {
  key: string;
  from?: number;
  to?: number;
  from_as_string?: string;
  to_as_string?: string;
}

interface Metric {
  /** `null` when no document has a value. */
  value: number | null;
  value_as_string?: string;
}

interface Stats {
  count: number;
  min: number | null;
  max: number | null;
  avg: number | null;
  sum: number;
  min_as_string?: string;
  max_as_string?: string;
  avg_as_string?: string;
  sum_as_string?: string;
}

type OfPopulationOrSample<Name extends string> = `${Name}${"" | "_population" | "_sampling"}`;

/** What is worked out for a sample of one value is the text "NaN". */
interface ExtendedStats
  extends Stats,
    Record<"sum_of_squares" | OfPopulationOrSample<"variance" | "std_deviation">, number | "NaN" | null> {
  std_deviation_bounds: Record<OfPopulationOrSample<"upper" | "lower">, number | "NaN" | null>;
}

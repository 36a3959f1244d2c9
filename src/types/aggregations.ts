import type { AnyDocument, DistanceType, Field, GeoPoint, OneOrMany, Script, Value } from "./fields.ts";
import type { QueryOn } from "./query.ts";
import type { HitOptions, Order } from "./request.ts";

/** Aggregations by name. Write `satisfies Aggregations<Film>`, and the response keeps their names and kinds. */
export type Aggregations<T = AnyDocument, Extra extends string = never> = AggregationsOn<Field<T, Extra>>;

export type AggregationsOn<F extends string> = { [name: string]: Aggregation<F> };

export type NoAggregations = Record<never, never>;

/** One kind of aggregation, and any to run within each of its buckets. */
interface Aggregation<F extends string> {
  terms?: TermsAggregation<F>;
  filter?: QueryOn<F>;
  filters?: {
    filters: Record<string, QueryOn<F>> | readonly QueryOn<F>[];
    other_bucket?: boolean;
    other_bucket_key?: string;
  };
  range?: Values<F> & Ranges<number | string>;
  date_range?: Values<F> & Ranges<Value> & { time_zone?: string };
  histogram?: Histogram<F, number> & { interval: number; offset?: number };
  date_histogram?: DateHistogram<F>;
  geo_distance?: Ranges<number> & {
    field: F;
    origin: GeoPoint;
    unit?: string;
    distance_type?: DistanceType;
    missing?: GeoPoint;
  };
  missing?: Values<F>;
  global?: Record<string, never>;
  nested?: { path: F };
  reverse_nested?: { path?: F };

  top_hits?: HitOptions<F>;
  min?: Values<F>;
  max?: Values<F>;
  sum?: Values<F>;
  avg?: Values<F>;
  stats?: Values<F>;
  extended_stats?: Values<F> & { sigma?: number };
  value_count?: Values<F>;
  cardinality?: Omit<Values<F>, "format"> & { precision_threshold?: number };

  aggs?: AggregationsOn<F>;
  aggregations?: AggregationsOn<F>;
  meta?: Record<string, unknown>;
}

interface Values<F extends string> {
  field?: F;
  script?: Script;
  /** The value to count for a document that has none. */
  missing?: Value;
  format?: string;
  value_type?: string;
}

/** By `_count`, `_key`, or the path of a metric within the bucket. */
type BucketOrder = OneOrMany<Record<string, Order>>;

interface TermsAggregation<F extends string> extends Values<F> {
  size?: number;
  order?: BucketOrder;
  min_doc_count?: number;
  /** A regular expression, or exact values. */
  include?: string | readonly Value[] | { partition: number; num_partitions: number };
  exclude?: string | readonly Value[];
  shard_size?: number;
  shard_min_doc_count?: number;
  show_term_doc_count_error?: boolean;
  collect_mode?: "depth_first" | "breadth_first";
  execution_hint?: "map" | "global_ordinals";
}

interface Ranges<Bound> {
  ranges: readonly { from?: Bound | null; to?: Bound | null; key?: string }[];
  keyed?: boolean;
}

interface Histogram<F extends string, Bound> extends Values<F> {
  min_doc_count?: number;
  extended_bounds?: { min?: Bound; max?: Bound };
  hard_bounds?: { min?: Bound; max?: Bound };
  order?: BucketOrder;
  keyed?: boolean;
}

type CalendarUnit = "second" | "minute" | "hour" | "day" | "week" | "month" | "quarter" | "year";

interface DateHistogram<F extends string> extends Histogram<F, Value> {
  calendar_interval?: CalendarUnit | `1${"s" | "m" | "h" | "d" | "w" | "M" | "q" | "y"}`;
  fixed_interval?: string;
  interval?: string | number;
  offset?: string | number;
  time_zone?: string;
}

import type { AggregationsOn } from "./aggregations.ts";
import type {
  AnyDocument,
  ByField,
  DistanceType,
  Exactly,
  Field,
  GeoPoint,
  OneOrMany,
  Pattern,
  Script,
  Value,
} from "./fields.ts";
import type { AnyCase, Beside, QueryOn, ValidationMethod } from "./query.ts";
import type { SuggestOn } from "./suggest.ts";

/** The body of a search on documents of type `T`. `Extra` names fields that only the mappings have, and runtime fields. */
export type SearchRequest<T = AnyDocument, Extra extends string = never> = RequestOn<Field<T, Extra>>;
export type Sort<T = AnyDocument, Extra extends string = never> = SortOn<Field<T, Extra>>;
export type Highlight<T = AnyDocument, Extra extends string = never> = HighlightOn<Field<T, Extra>>;

/** Which hits to return, and what of each. A search, `inner_hits` and `top_hits` all take these. */
export interface HitOptions<F extends string> {
  /** How many hits. A search gives 10 unless told. */
  size?: number;
  from?: number;
  sort?: SortOn<F>;
  highlight?: HighlightOn<F>;
  /** `false` returns only ids and scores, which is fastest. */
  _source?: boolean | FieldList<F> | { includes?: FieldList<F>; excludes?: FieldList<F> };
  fields?: readonly FormattedField<F>[];
  docvalue_fields?: readonly FormattedField<F>[];
  stored_fields?: FieldList<F | "_none_" | "_source">;
  script_fields?: Record<string, { script: Script; ignore_failure?: boolean }>;
  /** Adds to each hit the tree of how its score came about. */
  explain?: boolean;
  track_scores?: boolean;
  version?: boolean;
  seq_no_primary_term?: boolean;
}

export interface InnerHits<F extends string> extends HitOptions<F> {
  name?: string;
  ignore_unmapped?: boolean;
}

interface SearchOptions<F extends string> extends HitOptions<F> {
  query?: QueryOn<F>;
  /** Filters the hits but not the aggregations, as facets need. */
  post_filter?: QueryOn<F>;
  /** The `sort` of the last hit of the page before. */
  search_after?: readonly (Value | null)[];
  /** The total is exact up to this many, 10,000 unless told. */
  track_total_hits?: boolean | number;
  min_score?: number;
  /** Keeps only this many of each index's matches: the first that were indexed. */
  terminate_after?: number;
  collapse?: {
    field: F;
    inner_hits?: OneOrMany<InnerHits<F> & { collapse?: { field: F } }>;
    max_concurrent_group_searches?: number;
  };
  suggest?: SuggestOn<F>;
  indices_boost?: OneOrMany<Record<string, number>>;
  include_named_queries_score?: boolean;
  /** Such as `"50ms"`. */
  timeout?: string;
}

interface RequestOn<F extends string> extends SearchOptions<F> {
  aggs?: AggregationsOn<F>;
  aggregations?: AggregationsOn<F>;
  runtime_mappings?: Record<string, RuntimeField>;
}

/** Aggregations whose own type is inferred, so that the response has their names and kinds. */
type Inferred<Aggs, F extends string> = Aggs & NoInfer<AggregationsOn<F> & Exactly<Aggs, AggregationsOn<F>>>;

/** A request from which the aggregations and the names of runtime fields are inferred. */
export type InferredRequest<F extends string, Aggs, Runtime extends string> = NoInfer<
  SearchOptions<F | Names<Runtime>>
> & {
  aggs?: Inferred<Aggs, F | Names<Runtime>>;
  aggregations?: Inferred<Aggs, F | Names<Runtime>>;
  runtime_mappings?: Record<Runtime, RuntimeField>;
};

/** A request that was typed beforehand has runtime fields of any name, which must not switch off the check of names. */
type Names<Runtime extends string> = string extends Runtime ? never : Runtime;

export type ScanRequest<F extends string> = Omit<
  RequestOn<F>,
  "from" | "timeout" | "collapse" | "aggs" | "aggregations" | "suggest"
>;

/** What `match`, `terms` and the like take besides their query's own parameters. */
export interface Shorthand<F extends string, Aggs>
  extends Pick<
    SearchOptions<F>,
    "size" | "from" | "sort" | "highlight" | "_source" | "search_after" | "track_total_hits"
  > {
  /** Narrows the hits, and leaves their scores alone. */
  filter?: OneOrMany<QueryOn<F>>;
  aggs?: Inferred<Aggs, F>;
  signal?: AbortSignal;
}

interface RuntimeField {
  type: "keyword" | "long" | "double" | "boolean" | "date";
  script?: Script;
  format?: string;
}

type FieldList<F extends string> = OneOrMany<F | Pattern>;
type FormattedField<F extends string> = F | Pattern | { field: F | Pattern; format?: string };

export type Order = AnyCase<"asc" | "desc">;

interface SortOptions<F extends string> {
  order?: Order;
  /** Which of several values counts. */
  mode?: "min" | "max" | "sum" | "avg" | "median";
  nested?: NestedSort<F>;
}

interface NestedSort<F extends string> {
  path: F;
  filter?: QueryOn<F>;
  nested?: NestedSort<F>;
  max_children?: number;
}

interface FieldSort<F extends string> extends SortOptions<F> {
  /** `"_last"`, `"_first"`, or the value to sort by. */
  missing?: Value;
  unmapped_type?: string;
  numeric_type?: "long" | "unsigned_long" | "double" | "date" | "date_nanos";
  /** For a date: the format of its sort values, which are otherwise epoch milliseconds. */
  format?: string;
}

interface DistanceSort<F extends string> extends SortOptions<F> {
  unit?: string;
  distance_type?: DistanceType;
  ignore_unmapped?: boolean;
  validation_method?: ValidationMethod;
}

type SortOn<F extends string> = OneOrMany<
  | F
  | "_score"
  | "_doc"
  | ByField<F | "_score" | "_doc", Order | FieldSort<F>>
  | { _geo_distance: Beside<F, OneOrMany<GeoPoint>, DistanceSort<F>> }
  | { _script: SortOptions<F> & { type: "number" | "string"; script: Script } }
>;

interface HighlightOptions<F extends string> {
  /** `"html"` escapes the text around the tags. Without it, a fragment is not safe to put into a page as HTML. */
  encoder?: "default" | "html";
  pre_tags?: readonly string[];
  post_tags?: readonly string[];
  tags_schema?: "styled" | "default";
  fragment_size?: number;
  /** 0 gives the whole field as one fragment. */
  number_of_fragments?: number;
  /** How much of the field's start to give when nothing in it matched. */
  no_match_size?: number;
  order?: "score" | "none";
  require_field_match?: boolean;
  highlight_query?: QueryOn<F>;
  type?: "unified" | "plain" | "fvh";
  boundary_scanner?: "sentence" | "word" | "chars";
  boundary_scanner_locale?: string;
  max_analyzer_offset?: number;
  /** Has no effect. */
  force_source?: boolean;
}

interface HighlightOn<F extends string> extends HighlightOptions<F> {
  fields: OneOrMany<ByField<F | Pattern, HighlightOptions<F> & { matched_fields?: readonly F[] }>>;
}

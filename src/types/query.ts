import type {
  AnyDocument,
  BoostedField,
  ByField,
  DistanceType,
  Field,
  GeoPoint,
  OneOrMany,
  Script,
  Value,
} from "./fields.ts";
import type { InnerHits } from "./request.ts";

/** A query of the DSL on documents of type `T`. `Extra` names fields that only the mappings have. */
export type Query<T = AnyDocument, Extra extends string = never> = QueryOn<Field<T, Extra>>;

/** Exactly one of these keys, on the fields `F`. */
export interface QueryOn<F extends string> {
  match?: ByField<F | "_all", Value | (MatchParameters & { query: Value })>;
  match_phrase?: ByField<F | "_all", Value | PhraseQuery>;
  match_phrase_prefix?: ByField<F | "_all", Value | (PhraseQuery & { max_expansions?: number })>;
  match_bool_prefix?: ByField<F | "_all", Value | (WordParameters & { query: Value })>;
  /** fossick's own: what `Index.find` sends. */
  find?: FindParameters<F> & { query: string; filter?: OneOrMany<QueryOn<F>> };
  multi_match?: MultiMatchQuery<F>;
  query_string?: QueryStringQuery<F>;
  simple_query_string?: SimpleQueryStringQuery<F>;

  term?: ByField<F, Value | (QueryParameters & { value: Value; case_insensitive?: boolean })>;
  terms?: Beside<F, readonly Value[] | TermsLookup, QueryParameters & { value_type?: "default" | "bitmap" }>;
  range?: ByField<F, RangeQuery>;
  prefix?: ByField<F, string | (PatternParameters & { value: string })>;
  wildcard?: ByField<F, string | (PatternParameters & ({ value: string } | { wildcard: string }))>;
  regexp?: ByField<F, string | (RegexpParameters & { value: string })>;
  fuzzy?: ByField<F, Value | FuzzyQuery>;
  ids?: QueryParameters & { values: OneOrMany<string | number> };
  exists?: QueryParameters & { field: BoostedField<F> };
  match_all?: QueryParameters;
  match_none?: QueryParameters;

  bool?: BoolQuery<F>;
  constant_score?: QueryParameters & { filter: QueryOn<F> };
  dis_max?: QueryParameters & { queries: OneOrMany<QueryOn<F>>; tie_breaker?: number };
  boosting?: QueryParameters & { positive: QueryOn<F>; negative: QueryOn<F>; negative_boost: number };
  /** The old spelling of a `bool` with `must` and `filter`. */
  filtered?: QueryParameters & { query?: QueryOn<F>; filter?: QueryOn<F> };
  function_score?: FunctionScoreQuery<F>;
  script_score?: QueryParameters & { query: QueryOn<F>; script: Script; min_score?: number };
  distance_feature?: QueryParameters & { field: F; origin: Value | GeoPoint; pivot: string | number };
  script?: QueryParameters & { script: Script };

  geo_bounding_box?: Beside<F, BoundingBox, GeoParameters & { type?: "memory" | "indexed" }>;
  geo_distance?: Beside<F, GeoPoint, GeoParameters & { distance: string | number; distance_type?: DistanceType }>;
  nested?: JoinQuery<F> & { path: F; score_mode?: JoinScoreMode };
  has_child?: JoinQuery<F> & { type: string; score_mode?: JoinScoreMode; min_children?: number; max_children?: number };
  has_parent?: JoinQuery<F> & { parent_type: string; score?: boolean };
  parent_id?: QueryParameters & { type: string; id: string | number; ignore_unmapped?: boolean };
}

/** A body in which the field's name stands beside the parameters. With no document type, any key may be a field. */
export type Beside<F extends string, Body, Parameters> = Parameters &
  ByField<F, string extends F ? Body | Parameters[keyof Parameters] : Body>;

export type QueryParameters = {
  boost?: number;
  /** Each hit lists the names of the queries that it matched, in `matched_queries`. */
  _name?: string;
};

type Operator = "or" | "and" | "OR" | "AND";
type Fuzziness = number | `${number}` | "AUTO" | "auto" | `AUTO:${number},${number}`;
/** A count, a percentage, or conditions such as `"3<90%"`. */
type MinimumShouldMatch = number | string;
type ZeroTermsQuery = "none" | "all" | "NONE" | "ALL";

export interface FindParameters<F extends string> extends QueryParameters {
  /** Where to look, with boosts such as `title^3`. The default is every text field. */
  fields?: OneOrMany<BoostedField<F>>;
}

type MultiMatchType = "best_fields" | "most_fields" | "cross_fields" | "phrase" | "phrase_prefix" | "bool_prefix";
type JoinScoreMode = "avg" | "sum" | "min" | "max" | "none";
type Rewrite =
  | "constant_score"
  | "constant_score_boolean"
  | "scoring_boolean"
  | `top_terms_${number}`
  | `top_terms_boost_${number}`
  | `top_terms_blended_freqs_${number}`;

interface WordParameters extends QueryParameters {
  analyzer?: string;
  operator?: Operator;
  minimum_should_match?: MinimumShouldMatch;
  /** How many typos a word may have. `"AUTO"` goes by its length. */
  fuzziness?: Fuzziness;
  prefix_length?: number;
  max_expansions?: number;
  fuzzy_transpositions?: boolean;
  fuzzy_rewrite?: Rewrite;
}

export interface MatchParameters extends WordParameters {
  lenient?: boolean;
  zero_terms_query?: ZeroTermsQuery;
  auto_generate_synonyms_phrase_query?: boolean;
  /** The old spelling of `fuzzy_transpositions`. */
  transpositions?: boolean;
  enable_position_increments?: boolean;
  /** Has no effect. */
  cutoff_frequency?: number;
}

interface PhraseQuery extends QueryParameters {
  query: Value;
  analyzer?: string;
  slop?: number;
  zero_terms_query?: ZeroTermsQuery;
}

interface MultiMatchQuery<F extends string>
  extends Omit<MatchParameters, "transpositions" | "enable_position_increments"> {
  query: Value;
  fields?: OneOrMany<BoostedField<F>>;
  type?: MultiMatchType;
  tie_breaker?: number;
  slop?: number;
}

interface QueryLanguage<F extends string> extends QueryParameters {
  query: string;
  fields?: readonly BoostedField<F>[];
  default_operator?: Operator;
  analyzer?: string;
  analyze_wildcard?: boolean;
  auto_generate_synonyms_phrase_query?: boolean;
  fuzzy_max_expansions?: number;
  fuzzy_prefix_length?: number;
  fuzzy_transpositions?: boolean;
  lenient?: boolean;
  minimum_should_match?: MinimumShouldMatch;
  quote_field_suffix?: string;
  lowercase_expanded_terms?: boolean;
  locale?: string;
}

interface QueryStringQuery<F extends string> extends QueryLanguage<F> {
  default_field?: BoostedField<F>;
  type?: MultiMatchType;
  tie_breaker?: number;
  quote_analyzer?: string;
  allow_leading_wildcard?: boolean;
  enable_position_increments?: boolean;
  escape?: boolean;
  fuzziness?: Fuzziness;
  fuzzy_rewrite?: Rewrite;
  max_determinized_states?: number;
  phrase_slop?: number;
  rewrite?: Rewrite;
  time_zone?: string;
}

interface SimpleQueryStringQuery<F extends string> extends QueryLanguage<F> {
  /** The operators that work, such as `"AND|OR|PREFIX"`. */
  flags?: string | number;
}

/** The values at `path` in another document. */
export interface TermsLookup {
  index: string;
  id: string | number;
  path: string;
  routing?: string;
  store?: boolean;
  type?: string;
}

interface RangeQuery extends QueryParameters {
  gt?: Value | null;
  gte?: Value | null;
  lt?: Value | null;
  lte?: Value | null;
  from?: Value | null;
  to?: Value | null;
  include_lower?: boolean;
  include_upper?: boolean;
  format?: string;
  time_zone?: string;
  relation?: AnyCase<"intersects" | "contains" | "within">;
}

export type AnyCase<Word extends string> = Word | Uppercase<Word>;

interface PatternParameters extends QueryParameters {
  case_insensitive?: boolean;
  rewrite?: Rewrite;
}

export interface RegexpParameters extends PatternParameters {
  /** The optional operators that work: `"ALL"`, `"NONE"`, or some such as `"COMPLEMENT|INTERVAL"`. */
  flags?: string;
  flags_value?: number;
  max_determinized_states?: number;
}

interface FuzzyQuery extends QueryParameters {
  value: Value;
  fuzziness?: Fuzziness;
  prefix_length?: number;
  max_expansions?: number;
  transpositions?: boolean;
  rewrite?: Rewrite;
}

interface BoolQuery<F extends string> extends QueryParameters {
  must?: OneOrMany<QueryOn<F>>;
  should?: OneOrMany<QueryOn<F>>;
  must_not?: OneOrMany<QueryOn<F>>;
  /** Like `must`, but adds nothing to the score. */
  filter?: OneOrMany<QueryOn<F>>;
  minimum_should_match?: MinimumShouldMatch;
  adjust_pure_negative?: boolean;
}

type Decay<F extends string> = Beside<
  F,
  { origin?: Value | GeoPoint; scale: string | number; offset?: string | number; decay?: number },
  { multi_value_mode?: AnyCase<"min" | "max" | "avg" | "sum" | "median"> }
>;

interface ScoreFunction<F extends string> {
  weight?: number;
  field_value_factor?: {
    field: F;
    factor?: number;
    modifier?: "none" | "log" | "log1p" | "log2p" | "ln" | "ln1p" | "ln2p" | "square" | "sqrt" | "reciprocal";
    missing?: number;
  };
  gauss?: Decay<F>;
  exp?: Decay<F>;
  linear?: Decay<F>;
  random_score?: { seed?: number | string; field?: F | "_seq_no" };
  script_score?: { script: Script };
}

interface FunctionScoreQuery<F extends string> extends QueryParameters, ScoreFunction<F> {
  query?: QueryOn<F>;
  functions?: readonly (ScoreFunction<F> & { filter?: QueryOn<F>; _name?: string })[];
  score_mode?: "multiply" | "sum" | "avg" | "first" | "max" | "min";
  boost_mode?: "multiply" | "replace" | "sum" | "avg" | "max" | "min";
  max_boost?: number;
  min_score?: number;
}

export type ValidationMethod = AnyCase<"strict" | "coerce" | "ignore_malformed">;

type GeoParameters = QueryParameters & {
  validation_method?: ValidationMethod;
  ignore_unmapped?: boolean;
};

type BoundingBox =
  | { top_left: GeoPoint; bottom_right: GeoPoint }
  | { top_right: GeoPoint; bottom_left: GeoPoint }
  | { top: number; left: number; bottom: number; right: number }
  | { wkt: string };

interface JoinQuery<F extends string> extends QueryParameters {
  query: QueryOn<F>;
  ignore_unmapped?: boolean;
  inner_hits?: InnerHits<F>;
}

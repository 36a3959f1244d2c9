import type { AnyDocument, GeoPoint, OneOrMany, Path, Value } from "./fields.ts";
import type { Query } from "./query.ts";

/** How the fields of `T` are indexed. `Extra` names fields that no document has, such as aliases and `copy_to` targets. */
export interface Mappings<T = AnyDocument, Extra extends string = never> {
  properties?: Properties<T> & { [Name in Extra]?: FieldMapping };
  /** What becomes of a field that is not in `properties`: it is mapped on first sight, only stored, or refused. */
  dynamic?: Dynamic;
  dynamic_templates?: readonly Record<string, DynamicTemplate>[];
  date_detection?: boolean;
  numeric_detection?: boolean;
  dynamic_date_formats?: readonly string[];
  enabled?: boolean;
  _meta?: Record<string, unknown>;
  _routing?: { required?: boolean };
}

/** Another name for an index. Searches through it see only what its `filter` matches. */
export interface Alias<T, Extra extends string> {
  filter?: Query<T, Extra>;
  /** Whether writes to the alias go here, when it names several indices. */
  is_write_index?: boolean;
  routing?: string;
  index_routing?: string;
  search_routing?: string;
}

type Dynamic = boolean | "true" | "false" | "strict" | "strict_allow_templates";

type Properties<T> = string extends keyof T
  ? Record<string, FieldMapping>
  : { [Name in (keyof T & string) | Path<T>]?: FieldMapping<Name extends keyof T ? Inner<T[Name]> : AnyDocument> };

/** The type of the objects that a field holds. */
type Inner<T> = unknown extends T
  ? AnyDocument
  : NonNullable<T> extends readonly (infer Item)[]
    ? NonNullable<Item>
    : NonNullable<T>;

type FieldMapping<T = AnyDocument> =
  | LeafMapping
  | ObjectMapping<T>
  | { type: "alias"; path: string }
  | { type: "constant_keyword"; value: string; meta?: Record<string, string> }
  | { type: "join"; relations: Record<string, OneOrMany<string>>; eager_global_ordinals?: boolean };

type LeafMapping =
  | TextMapping
  | KeywordMapping
  | NumberMapping
  | DateMapping
  | BooleanMapping
  | IpMapping
  | BinaryMapping
  | GeoPointMapping
  | CompletionMapping;

interface ObjectMapping<T> {
  /** `"nested"` keeps the objects of an array apart, for the `nested` query. */
  type?: "object" | "nested";
  properties?: Properties<T>;
  dynamic?: Dynamic;
  enabled?: boolean;
  include_in_parent?: boolean;
  include_in_root?: boolean;
}

interface Leaf {
  /** Other ways to index the same value, searched as `name.sub`. */
  fields?: Record<string, LeafMapping>;
  copy_to?: OneOrMany<string>;
  index?: boolean;
  store?: boolean;
  boost?: number;
  meta?: Record<string, string>;
}

interface Terms extends Leaf {
  norms?: boolean;
  similarity?: string;
  index_options?: "docs" | "freqs" | "positions" | "offsets";
  eager_global_ordinals?: boolean;
}

interface Column<Null> extends Leaf {
  /** Sorting, ranges and aggregations read these. */
  doc_values?: boolean;
  null_value?: Null | null;
}

interface TextMapping extends Terms {
  type: "text" | "match_only_text" | "search_as_you_type";
  analyzer?: string;
  search_analyzer?: string;
  search_quote_analyzer?: string;
  position_increment_gap?: number;
  term_vector?: string;
  fielddata?: boolean;
  /** For `search_as_you_type`: from 2 to 4. */
  max_shingle_size?: number;
  /** For `text`. */
  index_phrases?: boolean;
  index_prefixes?: { min_chars?: number; max_chars?: number };
}

interface KeywordMapping extends Terms, Column<string> {
  type: "keyword" | "wildcard";
  normalizer?: string;
  ignore_above?: number;
  split_queries_on_whitespace?: boolean;
}

interface NumberMapping extends Column<number | string | bigint> {
  type: "byte" | "short" | "integer" | "long" | "unsigned_long" | "half_float" | "float" | "double" | "scaled_float";
  coerce?: boolean;
  ignore_malformed?: boolean;
  scaling_factor?: number;
}

interface DateMapping extends Column<Value> {
  type: "date";
  format?: string;
  print_format?: string;
  locale?: string;
  ignore_malformed?: boolean;
}

interface BooleanMapping extends Column<boolean> {
  type: "boolean";
}

interface IpMapping extends Column<string> {
  type: "ip";
  ignore_malformed?: boolean;
}

/** Base64 text. It is kept in `_source`, and cannot be searched. */
interface BinaryMapping extends Pick<Leaf, "store" | "meta"> {
  type: "binary";
  doc_values?: boolean;
}

interface GeoPointMapping extends Column<GeoPoint> {
  type: "geo_point";
  ignore_malformed?: boolean;
  ignore_z_value?: boolean;
}

interface CompletionMapping extends Pick<Leaf, "fields" | "meta"> {
  type: "completion";
  analyzer?: string;
  search_analyzer?: string;
  preserve_separators?: boolean;
  preserve_position_increments?: boolean;
  max_input_length?: number;
}

interface DynamicTemplate {
  match_mapping_type?: "string" | "long" | "double" | "boolean" | "date" | "object" | "*";
  match?: string;
  unmatch?: string;
  path_match?: string;
  path_unmatch?: string;
  match_pattern?: "simple" | "regex";
  /** A field's mapping, in which `{name}` and `{dynamic_type}` are filled in. */
  mapping: Record<string, unknown>;
}

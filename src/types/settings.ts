import type { Analysis } from "./analysis.ts";
import type { OneOrMany } from "./fields.ts";

/** An index's settings. As on the server they may be nested or dotted, and may stand under `index`. */
export type Settings = IndexSettings & { index?: IndexSettings } & { [dotted: `${string}.${string}`]: unknown };

interface IndexSettings {
  analysis?: Analysis;
  similarity?: Record<
    string,
    { type: "BM25"; k1?: number; b?: number; discount_overlaps?: boolean } | { type: "boolean" }
  >;
  query?: { default_field?: OneOrMany<string>; max_nested_depth?: number };
  query_string?: { lenient?: boolean };
  analyze?: { max_token_count?: number };
  mapping?: {
    coerce?: boolean;
    ignore_malformed?: boolean;
    total_fields?: Limit;
    depth?: Limit;
    nested_fields?: Limit;
    nested_objects?: Limit;
  };
  highlight?: { max_analyzed_offset?: number };
  max_result_window?: number;
  max_inner_result_window?: number;
  max_terms_count?: number;
  max_regex_length?: number;
  max_ngram_diff?: number;
  max_shingle_diff?: number;
  max_script_fields?: number;
  max_docvalue_fields_search?: number;
  /** Has no effect. */
  number_of_shards?: number | string;
  /** Has no effect. */
  number_of_replicas?: number | string;
  /** Has no effect: a write is searchable at once. */
  refresh_interval?: number | string;
}

interface Limit {
  limit: number;
}

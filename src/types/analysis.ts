import type { OneOrMany } from "./fields.ts";

export interface Analysis {
  /** The one named `default` serves every text field that names none. */
  analyzer?: Record<string, CustomAnalyzer | BuiltInAnalyzer>;
  normalizer?: Record<string, { type?: "custom"; char_filter?: OneOrMany<string>; filter?: OneOrMany<string> }>;
  char_filter?: Record<string, ByType<CharFilters>>;
  tokenizer?: Record<string, ByType<Tokenizers>>;
  filter?: Record<string, ByType<TokenFilters>>;
}

/** One of a table's entries, with its key as `type`. */
type ByType<Table> = { [Type in keyof Table]: { type: Type } & Table[Type] }[keyof Table];

type Words = readonly string[];

interface CustomAnalyzer {
  type?: "custom";
  char_filter?: OneOrMany<string>;
  tokenizer: string;
  filter?: OneOrMany<string>;
  position_increment_gap?: number;
  offset_gap?: number;
}

interface Fingerprint {
  separator?: string;
  max_output_size?: number;
}

interface BuiltInAnalyzer extends Fingerprint {
  /** Such as `"standard"`, `"universal"`, `"snowball"` or a language. */
  type: string;
  stopwords?: string | Words;
  stopwords_case?: boolean;
  stem_exclusion?: Words;
  max_token_length?: number;
  language?: string;
  pattern?: string;
  flags?: string;
  lowercase?: boolean;
}

interface CharFilters {
  html_strip: { escaped_tags?: Words };
  mapping: { mappings: Words };
  pattern_replace: { pattern: string; replacement?: string; flags?: string };
}

interface Grams {
  min_gram?: number;
  max_gram?: number;
}

interface GramTokenizer extends Grams {
  token_chars?: readonly ("letter" | "digit" | "whitespace" | "punctuation" | "symbol" | "custom")[];
  custom_token_chars?: string;
}

interface Tokenizers {
  standard: { max_token_length?: number };
  uax_url_email: { max_token_length?: number };
  whitespace: { max_token_length?: number };
  letter: unknown;
  lowercase: unknown;
  keyword: { buffer_size?: number };
  pattern: { pattern?: string; flags?: string; group?: number };
  char_group: { tokenize_on_chars: Words; max_token_length?: number };
  ngram: GramTokenizer;
  edge_ngram: GramTokenizer;
  path_hierarchy: { delimiter?: string; replacement?: string; reverse?: boolean; skip?: number; buffer_size?: number };
}

interface Synonyms {
  synonyms: Words;
  expand?: boolean;
  lenient?: boolean;
  format?: "solr" | "wordnet";
  synonym_analyzer?: string;
  updateable?: boolean;
}

interface TokenFilters {
  lowercase: { language?: "greek" | "irish" | "turkish" };
  uppercase: unknown;
  asciifolding: { preserve_original?: boolean };
  stop: { stopwords?: string | Words; ignore_case?: boolean; remove_trailing?: boolean };
  stemmer: { language?: string; name?: string };
  snowball: { language?: string };
  porter_stem: unknown;
  dutch_stem: unknown;
  french_stem: unknown;
  russian_stem: unknown;
  stemmer_override: { rules: Words };
  keyword_repeat: unknown;
  keyword_marker: { keywords?: Words; keywords_pattern?: string; ignore_case?: boolean };
  elision: { articles?: Words; articles_case?: boolean };
  apostrophe: unknown;
  word_delimiter: WordDelimiter;
  word_delimiter_graph: WordDelimiter & { adjust_offsets?: boolean; ignore_keywords?: boolean };
  flatten_graph: unknown;
  shingle: Shingle;
  ngram: Grams & { preserve_original?: boolean };
  edge_ngram: Grams & { preserve_original?: boolean; side?: "front" | "back" };
  length: { min?: number; max?: number };
  truncate: { length: number };
  limit: { max_token_count?: number; consume_all_tokens?: boolean };
  keep: { keep_words: Words; keep_words_case?: boolean };
  keep_types: { types: Words; mode?: "include" | "exclude" };
  pattern_replace: CharFilters["pattern_replace"] & { all?: boolean };
  pattern_capture: { patterns: Words; preserve_original?: boolean };
  fingerprint: Fingerprint;
  remove_duplicates: unknown;
  decimal_digit: unknown;
  german_normalization: unknown;
  trim: unknown;
  unique: { only_on_same_position?: boolean };
  reverse: unknown;
  cjk_width: unknown;
  cjk_bigram: { ignored_scripts?: readonly ("han" | "hiragana" | "katakana" | "hangul")[]; output_unigrams?: boolean };
  synonym: Synonyms;
  synonym_graph: Synonyms;
}

interface WordDelimiter {
  generate_word_parts?: boolean;
  generate_number_parts?: boolean;
  catenate_words?: boolean;
  catenate_numbers?: boolean;
  catenate_all?: boolean;
  split_on_case_change?: boolean;
  split_on_numerics?: boolean;
  preserve_original?: boolean;
  stem_english_possessive?: boolean;
  protected_words?: Words;
  protected_words_case?: boolean;
  type_table?: Words;
}

interface Shingle {
  min_shingle_size?: number;
  max_shingle_size?: number;
  output_unigrams?: boolean;
  output_unigrams_if_no_shingles?: boolean;
  token_separator?: string;
  filler_token?: string;
}

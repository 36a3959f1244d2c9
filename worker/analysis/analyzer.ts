export interface Token {
  term: string;
  /** From 0. Synonyms share a position, and a removed word leaves a gap. */
  position: number;
  /** How many positions the token spans in a graph of synonyms; 1 for most. */
  positionLength: number;
  /** Where it stands in the original text, in UTF-16 units. */
  start: number;
  end: number;
  /** As `_analyze` prints it: `<ALPHANUM>`, `word`, `SYNONYM`. */
  type: string;
  /** Stemmers leave such a token alone. */
  keyword?: boolean;
}

export interface TokenStream {
  tokens: Token[];
  /** How many positions the text took, removed words at its end included. A field's next value starts from here. */
  positions: number;
}

export type TokenSink = (term: string, position: number, start: number, end: number, type: string) => void;

/** Its methods may throw `Pending` while a language or a WASM module loads. */
export interface Analyzer {
  analyze(text: string): TokenStream;
  /** The same tokens without an object for each, which is quicker to index. Returns `positions`. */
  stream?(text: string, take: TokenSink): number;
  /** Applies only what works on a part of a word, such as lower-casing: for prefixes, wildcards and range bounds. */
  normalize(text: string): string;
  /** Set if the tokens are exactly the built-in standard analyzer's, so that the core can index the text by itself. */
  readonly isStandard?: boolean;
  /** Positions between two values of a field, if the analyzer sets them. The default is 100. */
  readonly positionIncrementGap?: number;
  /** Set if queries must take every `positionLength` as 1: shingles of several sizes make no sound graph. */
  readonly disablesGraph?: boolean;
  /** Set if it holds `updateable` synonyms, which the server allows only in a search analyzer. */
  readonly searchOnly?: boolean;
}

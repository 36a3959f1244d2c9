import type { Analyzer, TokenStream } from "./analyzer.ts";
import { checkTokenCount } from "./limits.ts";

export interface FilteredText {
  text: string;
  /** Where an offset into `text` lies in the filter's input. */
  correct(offset: number): number;
}

export interface CharFilter {
  apply(text: string): FilteredText;
  /** Set if it makes sense on a part of a word, and so may stand in a normalizer. */
  normalizes?: boolean;
}

export interface Tokenizer {
  (text: string): TokenStream;
  /** See `Analyzer`. */
  stream?: Analyzer["stream"];
}

export interface TokenFilter {
  /** Owns `stream`, and may change its tokens in place. `textEnd` is the length of the original text. */
  apply(stream: TokenStream, textEnd: number): TokenStream;
  /** Set if it makes sense on a part of a word, and so may stand in a normalizer. */
  normalize?(term: string): string;
  /** Set if all that it does is to replace each term by this, or to drop the token for undefined. */
  rewrite?(term: string): string | undefined;
  /** What takes its place when a later filter analyzes its synonym rules, if not the filter itself. */
  forSynonyms?: TokenFilter | "skip" | "refuse";
  /** Set if it reads or writes `Token.keyword`, which `_analyze` then shows. */
  usesKeyword?: boolean;
  /** See `Analyzer`. */
  disablesGraph?: boolean;
  searchOnly?: boolean;
}

export interface Stages {
  charFilters?: CharFilter[];
  tokenizer: Tokenizer;
  filters?: TokenFilter[];
}

/** Stages that each look at one term need no list of tokens between them. */
function streamThrough({ stream }: Tokenizer, filters: TokenFilter[]): Analyzer["stream"] {
  const rewrites = filters.flatMap(({ rewrite }) => rewrite ?? []);
  if (!stream || rewrites.length < filters.length) return undefined;
  return (text, take) =>
    stream(text, (word, position, start, end, type) => {
      checkTokenCount(position);
      let term: string | undefined = word;
      for (let at = 0; at < rewrites.length && term !== undefined; at++) term = rewrites[at](term);
      if (term !== undefined) take(term, position, start, end, type);
    });
}

/** An analyzer made of stages: char filters, a tokenizer, token filters. */
export class Chain implements Analyzer {
  readonly charFilters: CharFilter[];
  readonly tokenizer: Tokenizer;
  readonly filters: TokenFilter[];
  readonly disablesGraph: boolean;
  readonly searchOnly: boolean;
  readonly stream: Analyzer["stream"];

  constructor({ charFilters = [], tokenizer, filters = [] }: Stages) {
    this.charFilters = charFilters;
    this.tokenizer = tokenizer;
    this.filters = filters;
    this.disablesGraph = filters.some((filter) => filter.disablesGraph);
    this.searchOnly = filters.some((filter) => filter.searchOnly);
    this.stream = charFilters.length === 0 ? streamThrough(tokenizer, filters) : undefined;
  }

  analyze(text: string): TokenStream {
    let stream = this.tokenize(text);
    for (const filter of this.filters) stream = filter.apply(stream, text.length);
    return stream;
  }

  /** The tokens before any token filter, with offsets into the original text. */
  tokenize(original: string): TokenStream {
    let text = original;
    const steps: FilteredText[] = [];
    for (const filter of this.charFilters) {
      steps.unshift(filter.apply(text));
      text = steps[0].text;
    }
    const stream = this.tokenizer(text);
    for (const step of steps) {
      for (const token of stream.tokens) {
        token.start = step.correct(token.start);
        token.end = step.correct(token.end);
      }
    }
    return stream;
  }

  normalize(original: string): string {
    let text = original;
    for (const filter of this.charFilters) if (filter.normalizes) text = filter.apply(text).text;
    for (const filter of this.filters) if (filter.normalize) text = filter.normalize(text);
    return text;
  }
}

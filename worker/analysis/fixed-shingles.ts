// What the hidden subfields of text fields do to their parent's tokens.
import type { Analyzer, Token, TokenStream } from "./analyzer.ts";
import { checkTokenCount } from "./limits.ts";
import { codePointOffsets, expandTerms, incrementAt, trailingGap } from "./output.ts";

export function followedBy(analyzer: Analyzer, filter: (stream: TokenStream) => TokenStream): Analyzer {
  return {
    disablesGraph: analyzer.disablesGraph,
    normalize: (text) => analyzer.normalize(text),
    analyze: (text) => filter(analyzer.analyze(text)),
  };
}

/** Every run of exactly `size` words. `filler` stands for a removed word, of which `trailing` end the text. */
export function fixedShingles(
  stream: TokenStream,
  size: number,
  filler: string,
  trailing = trailingGap(stream),
): TokenStream {
  const { tokens } = stream;
  const shingles: Token[] = [];
  let position = -1;
  let increment = 0;

  const add = (first: Token, words: string[], end: number): void => {
    checkTokenCount(shingles.length);
    position = Math.max(0, position + increment);
    increment = 0;
    const term = [...words, ...Array(size - words.length).fill(filler)].join(" ");
    shingles.push({ term, position, positionLength: 1, start: first.start, end, type: "shingle" });
  };
  const extend = (first: Token, words: string[], last: number): void => {
    const token = tokens[last];
    let next = last + 1;
    if (words.length < size) while (tokens[next]?.position < token.position + token.positionLength) next++;
    if (words.length === size || next === tokens.length) {
      if (words.length + trailing >= size) add(first, words, token.end);
      return;
    }
    for (let at = next; tokens[at]?.position === tokens[next].position; at++) {
      const gap = Math.max(0, incrementAt(tokens, at) - 1);
      if (words.length + gap >= size) add(first, words, token.end);
      else extend(first, [...words, ...Array(gap).fill(filler), tokens[at].term], at);
    }
  };

  for (const [at, token] of tokens.entries()) {
    increment = incrementAt(tokens, at);
    extend(token, [token.term], at);
  }
  return { tokens: shingles, positions: position + 1 + trailing };
}

/** The starts of each token, from `least` to `most` characters long. */
export function leadingGrams({ tokens }: TokenStream, least: number, most: number, keepsWhole: boolean): TokenStream {
  return expandTerms({ tokens, positions: (tokens.at(-1)?.position ?? -1) + 1 }, (term) => {
    const offsets = codePointOffsets(term, most);
    const grams = offsets.slice(least).map((end) => term.slice(0, end));
    return keepsWhole && grams.at(-1) !== term ? [...grams, term] : grams;
  });
}

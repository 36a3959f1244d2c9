import type { Token, TokenStream } from "../analyzer.ts";
import type { Tokenizer } from "../chain.ts";
import { checkTokenCount } from "../limits.ts";
import { MAX_TOKEN_LENGTH, standardWords } from "../standard.ts";

/** Adds a token at the next position. */
export function addWord(tokens: Token[], term: string, start: number, end: number): void {
  checkTokenCount(tokens.length);
  tokens.push({ term, position: tokens.length, positionLength: 1, start, end, type: "word" });
}

/** For tokens that each take one position. */
export function streamOf(tokens: Token[]): TokenStream {
  return { tokens, positions: tokens.length };
}

export function standardTokenizer(maxLength = MAX_TOKEN_LENGTH): Tokenizer {
  return (text) => streamOf(standardWords(text, maxLength));
}

export type CodePointTest = (codePoint: number) => boolean;

/** Tests code points against a character class, with a table for the ASCII ones. */
export function inClass(pattern: RegExp): CodePointTest {
  const test = (codePoint: number) => pattern.test(String.fromCodePoint(codePoint));
  const ascii = Array.from({ length: 128 }, (_, codePoint) => test(codePoint));
  return (codePoint) => (codePoint < 128 ? ascii[codePoint] : test(codePoint));
}

export const isLetter = inClass(/\p{L}/u);
/** Java's white space, which leaves out the no-break spaces. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: Java counts the four separators as white space
export const isWhitespace = inClass(/(?![\u00a0\u2007\u202f])[\t-\r\x1c-\x1f\p{Z}]/u);

/** Each longest run of accepted code points is a token. A run is cut once it has `maxLength` units. */
export function runsOf(accepts: CodePointTest, maxLength = MAX_TOKEN_LENGTH): Tokenizer {
  return (text) => {
    const tokens: Token[] = [];
    let start = 0;
    for (let at = 0; at < text.length; ) {
      const codePoint = text.codePointAt(at) as number;
      const next = at + (codePoint > 0xffff ? 2 : 1);
      const accepted = accepts(codePoint);
      if (!accepted || next - start >= maxLength || next === text.length) {
        const end = accepted ? next : at;
        if (end > start) addWord(tokens, text.slice(start, end), start, end);
        start = next;
      }
      at = next;
    }
    return streamOf(tokens);
  };
}

export const letterTokenizer = runsOf(isLetter);

export function whitespaceTokenizer(maxLength = MAX_TOKEN_LENGTH): Tokenizer {
  return runsOf((codePoint) => !isWhitespace(codePoint), maxLength);
}

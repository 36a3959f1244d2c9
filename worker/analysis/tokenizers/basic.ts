import { scanStandard } from "../../core/text.ts";
import type { Token, TokenSink, TokenStream } from "../analyzer.ts";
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

/** Gives `add` each word of a text, in order. */
type WordFinder = (text: string, add: (term: string, start: number, end: number) => void) => void;

export function wordTokenizer(find: WordFinder): Tokenizer {
  const tokenize = (text: string) => {
    const tokens: Token[] = [];
    find(text, (term, start, end) => addWord(tokens, term, start, end));
    return streamOf(tokens);
  };
  const stream = (text: string, take: TokenSink) => {
    let position = 0;
    find(text, (term, start, end) => take(term, position++, start, end, "word"));
    return position;
  };
  return Object.assign(tokenize, { stream });
}

export function standardTokenizer(maxLength = MAX_TOKEN_LENGTH): Tokenizer {
  const stream = (text: string, take: TokenSink) => {
    const scan = scanStandard(text, maxLength);
    let position = 0;
    for (let token = scan(0, 0); token; token = scan(token.end, 0)) {
      take(token.term, position++, token.start, token.end, token.type);
    }
    return position;
  };
  return Object.assign((text: string) => streamOf(standardWords(text, maxLength)), { stream });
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
  return wordTokenizer((text, add) => {
    let start = 0;
    for (let at = 0; at < text.length; ) {
      const codePoint = text.codePointAt(at) as number;
      const next = at + (codePoint > 0xffff ? 2 : 1);
      const accepted = accepts(codePoint);
      if (!accepted || next - start >= maxLength || next === text.length) {
        const end = accepted ? next : at;
        if (end > start) add(text.slice(start, end), start, end);
        start = next;
      }
      at = next;
    }
  });
}

export const letterTokenizer = runsOf(isLetter);

export function whitespaceTokenizer(maxLength = MAX_TOKEN_LENGTH): Tokenizer {
  return runsOf((codePoint) => !isWhitespace(codePoint), maxLength);
}

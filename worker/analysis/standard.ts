import { scanStandard, standardTokens } from "../core/text.ts";
import type { Analyzer, Token } from "./analyzer.ts";
import { checkTokenCount, MAX_TOKENS } from "./limits.ts";
import { lowerCase } from "./lower-case.ts";

/** Most tokenizers cut a longer word into pieces of this many UTF-16 units. */
export const MAX_TOKEN_LENGTH = 255;

/** The standard tokenizer's tokens. Only a long text can have too many, so only its are counted. */
export function standardWords(text: string, maxLength: number): Token[] {
  if (text.length <= MAX_TOKENS) return standardTokens(text, maxLength);
  const scan = scanStandard(text, maxLength);
  const tokens: Token[] = [];
  for (let token = scan(0, 0); token; token = scan(token.end, tokens.length)) checkTokenCount(tokens.push(token) - 1);
  return tokens;
}

export const standardAnalyzer: Analyzer = {
  isStandard: true,
  normalize: lowerCase,
  analyze(text) {
    const tokens = standardWords(text, MAX_TOKEN_LENGTH);
    for (const token of tokens) token.term = lowerCase(token.term);
    return { tokens, positions: tokens.length };
  },
};

/** The whole text as one token, after `normalize`. */
function wholeText(normalize: (text: string) => string): Analyzer {
  return {
    normalize,
    analyze: (text) => ({
      tokens: [{ term: normalize(text), position: 0, positionLength: 1, start: 0, end: text.length, type: "word" }],
      positions: 1,
    }),
  };
}

export const keywordAnalyzer = wholeText((text) => text);
export const lowercaseNormalizer = wholeText(lowerCase);

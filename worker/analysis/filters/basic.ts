import type { Token } from "../analyzer.ts";
import type { TokenFilter } from "../chain.ts";
import type { Stem } from "../languages/index.ts";
import { lowerCase } from "../lower-case.ts";

/** Rewrites each term. */
export function mapTerms(change: (term: string) => string): TokenFilter {
  return {
    rewrite: change,
    apply(stream) {
      for (const token of stream.tokens) token.term = change(token.term);
      return stream;
    },
  };
}

/** Rewrites each term in a way that also suits a prefix or a wildcard pattern. */
export function normalizing(change: (term: string) => string): TokenFilter {
  return { ...mapTerms(change), normalize: change };
}

/** Drops the other tokens, and leaves gaps where they stood. */
export function keeping(keep: (token: Token) => boolean): TokenFilter {
  return { apply: ({ tokens, positions }) => ({ tokens: tokens.filter(keep), positions }) };
}

export function stemming(stem: Stem): TokenFilter {
  return {
    usesKeyword: true,
    // A filter that marks keywords has no `rewrite`, so this one meets none.
    rewrite: stem,
    apply(stream) {
      for (const token of stream.tokens) if (!token.keyword) token.term = stem(token.term);
      return stream;
    },
  };
}

/** Shields terms from the stemmers after it. */
export function marking(isKeyword: (term: string) => boolean): TokenFilter {
  return {
    usesKeyword: true,
    apply(stream) {
      for (const token of stream.tokens) if (isKeyword(token.term)) token.keyword = true;
      return stream;
    },
  };
}

export function oneOf(words: Iterable<string>, ignoreCase = false): (term: string) => boolean {
  const set = new Set(ignoreCase ? Array.from(words, lowerCase) : words);
  return ignoreCase ? (term) => set.has(lowerCase(term)) : (term) => set.has(term);
}

export function stopping(words: Iterable<string>, ignoreCase = false): TokenFilter {
  const isStopWord = oneOf(words, ignoreCase);
  return { ...keeping(({ term }) => !isStopWord(term)), rewrite: (term) => (isStopWord(term) ? undefined : term) };
}

/** Removes an article before the first apostrophe: l'avion gives avion. */
export function eliding(articles: Iterable<string>, ignoreCase: boolean): TokenFilter {
  const isArticle = oneOf(articles, ignoreCase);
  return normalizing((term) => {
    const apostrophe = term.search(/['’]/);
    return apostrophe >= 0 && isArticle(term.slice(0, apostrophe)) ? term.slice(apostrophe + 1) : term;
  });
}

export const lowercase = normalizing(lowerCase);

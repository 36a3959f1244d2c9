// Filters that look at one term at a time.

import type { Options } from "../../support/options.ts";
import type { TokenFilter } from "../chain.ts";
import { readReplacing } from "../char-filters/pattern-replace.ts";
import { checkTokenCount } from "../limits.ts";
import { expandTerms } from "../output.ts";
import { Pattern } from "../pattern/pattern.ts";
import { readWords, requireList } from "../settings.ts";
import { isWhitespace } from "../tokenizers/basic.ts";
import { eliding, keeping, mapTerms, normalizing, oneOf, stemming } from "./basic.ts";

export const trim = normalizing((term) => {
  let start = 0;
  let end = term.length;
  while (start < end && isWhitespace(term.charCodeAt(start))) start++;
  while (end > start && isWhitespace(term.charCodeAt(end - 1))) end--;
  return term.slice(start, end);
});

export const reverse = mapTerms((term) => Array.from(term).reverse().join(""));

export const apostrophe = mapTerms((term) => term.split(/['’]/, 1)[0]);

/** Unicode gives each script's digits ten code points in a row, from zero up. */
function digitValue(digit: string): string {
  const codePoint = digit.codePointAt(0) as number;
  let zero = codePoint;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((codePoint - zero) % 10);
}

export const decimalDigit = normalizing((term) => term.replace(/(?!\d)\p{Nd}/gu, digitValue));

export function truncate(options: Options): TokenFilter {
  if (!options.allowOnly("length").has("length")) options.missing("length");
  const length = options.integer("length", 0, 1);
  return stemming((term) => term.slice(0, length));
}

export function length(options: Options): TokenFilter {
  const least = options.allowOnly("min", "max").integer("min", 0, 0);
  const most = options.integer("max", Infinity, least);
  return keeping(({ term }) => term.length >= least && term.length <= most);
}

export function elision(options: Options): TokenFilter {
  options.allowOnly("articles", "articles_case");
  const articles = readWords(options, "articles");
  if (!articles) throw options.error("elision filter requires [articles] or [articles_path] setting", "articles");
  return eliding(articles, options.boolean("articles_case", false));
}

export function keep(options: Options): TokenFilter {
  options.allowOnly("keep_words", "keep_words_case");
  const words = readWords(options, "keep_words") ?? options.missing("keep_words");
  const isKept = oneOf(words, options.boolean("keep_words_case", false));
  return keeping(({ term }) => isKept(term));
}

export function keepTypes(options: Options): TokenFilter {
  const isListed = oneOf(requireList(options.allowOnly("types", "mode"), "types"));
  const include = options.choice("mode", ["include", "exclude"], "include") === "include";
  return keeping(({ type }) => isListed(type) === include);
}

export function patternReplace(options: Options): TokenFilter {
  options.allowOnly("pattern", "flags", "replacement", "all");
  const replace = readReplacing(options, options.boolean("all", true));
  return { apply: (stream) => expandTerms(stream, (term) => [replace(term).text]) };
}

const MAX_PATTERNS = 100;

type Span = [start: number, end: number];

/** The first group of every match, then the second, and so on. */
function groupSpans(pattern: Pattern, term: string): Span[] {
  const byGroup = Array.from({ length: pattern.groupCount }, (): Span[] => []);
  let count = 0;
  for (const matcher = pattern.matcher(term); matcher.find(); ) {
    count += pattern.groupCount;
    checkTokenCount(count);
    for (const [at, spans] of byGroup.entries()) spans.push([matcher.start(at + 1), matcher.end(at + 1)]);
  }
  return byGroup.flat();
}

/** `pattern_capture`: every group of every match becomes a token, in the order in which they start. */
export function patternCapture(options: Options): TokenFilter {
  options.allowOnly("patterns", "preserve_original");
  const sources = options.strings("patterns") ?? options.missing("patterns");
  if (sources.length > MAX_PATTERNS) throw options.invalid("patterns", `a list of at most ${MAX_PATTERNS}`);
  const patterns = sources.map((source) => new Pattern(source));
  const preserve = options.boolean("preserve_original", true);
  const capture = (term: string) => {
    const captured = patterns
      .flatMap((pattern) => groupSpans(pattern, term))
      .filter(([start, end]) => end > start && !(preserve && end - start === term.length))
      .sort((a, b) => a[0] - b[0])
      .map((span) => term.slice(...span));
    return preserve || captured.length === 0 ? [term, ...captured] : captured;
  };
  return { apply: (stream) => expandTerms(stream, capture) };
}

// The expected tokens are OpenSearch 2.19's, or Java 17's.
import { expect, test } from "vitest";
import { Pattern } from "../../worker/analysis/pattern/pattern.ts";
import { forEachSeed } from "../support/random.js";
import { failureOf, termsOf } from "./analyze.js";
import { randomPattern, randomText } from "./random-pattern.js";

test.each([
  ["\\w+", "", "aé_1", "a _1"],
  ["\\w+", "UNICODE_CHARACTER_CLASS", "aé_1", "aé_1"],
  ["(?i)é|a", "", "ÉéA", "é A"],
  ["é", "CASE_INSENSITIVE|UNICODE_CASE", "Éé", "É é"],
  ["a(?i:b)c", "", "aBc aBC", "aBc"],
  ["[a-z&&[^aeiou]]+", "", "string", "str ng"],
  ["[^\\W\\d]+", "", "ab1c", "ab c"],
  ["\\p{Punct}|\\p{IsGreek}+", "", "a!¡αβ", "! αβ"],
  ["\\Qa.\\E+", "", "a.. ab", "a.."],
  ["a++a|b", "", "aab", "b"],
  ["(?<x>.)\\k<x>", "", "abbc", "bb"],
  ["(a)?b\\1", "", "b aba", "aba"],
  ["(?:a|ab){2}+c", "", "abac", ""],
  ["(?:|a)*b?", "", "aab", "b"],
  ["\\w$", "", "a\nb\n", "b"],
  ["^\\w", "MULTILINE", "a\r\nb", "a b"],
  ["\\b\\w", "", "éa b", "b"],
  ["a b # comment", "COMMENTS", "ab", "ab"],
  ["a.", "LITERAL", "ab a.", "a."],
  ["\\x{1F600}|\\u00e9|\\0101", "", "😀éA", "😀 é A"],
])("the Java pattern %j with flags %j on %j", async (pattern, flags, text, expected) => {
  expect(await termsOf({ tokenizer: { type: "pattern", pattern, flags, group: 0 }, text })).toBe(expected);
});

test.each([
  ["(a", /never closed/],
  ["[a", /never closed/],
  ["a)", /closes nothing/],
  ["*a", /nothing to repeat/],
  ["[z-a]", /backward/],
  ["\\p{InGreek}", /no category or script/],
  ["\\G", /escape/],
  ["(a)(?<=\\1)", /look-behind/],
  ["(".repeat(5000), /deeper/],
])("pattern %# is refused", async (pattern, message) => {
  const failure = await failureOf({ tokenizer: { type: "pattern", pattern }, text: "a" });
  expect(failure.type).toBe("pattern_syntax_exception");
  expect(failure.message).toMatch(message);
});

function matchesOf(source, text) {
  const pattern = new Pattern(source);
  const matches = [];
  for (const matcher = pattern.matcher(text); matcher.find(); ) {
    matches.push(Array.from({ length: pattern.groupCount + 1 }, (_, at) => [matcher.start(at), matcher.end(at)]));
  }
  return matches;
}

function expectSameAsRegExp(source, text) {
  const expected = [...text.matchAll(new RegExp(source, "dgu"))]
    .filter(({ index }) => !/^[\udc00-\udfff]/.test(text.slice(index))) // V8 tries the middle of a pair too.
    .map(({ indices }) => indices.map((span) => span ?? [-1, -1]));
  expect(matchesOf(source, text), `${source} on ${text}`).toEqual(expected);
  const isWhole = new RegExp(`^(?:${source})$`, "u").test(text);
  expect(new Pattern(source).matcher(text).matchesAll(), `${source} on all of ${text}`).toBe(isWhole);
}

test("matches and their groups are those of a RegExp", () =>
  forEachSeed(1500, (random) => {
    const source = randomPattern(random);
    // No dead ends are remembered with a back reference or a counted group, so a few of those are refused.
    const mayBeRefused = /\)\{|\\1/.test(source);
    for (const text of random.list(4, 4, () => randomText(random, mayBeRefused ? 6 : 14))) {
      try {
        expectSameAsRegExp(source, text);
      } catch (error) {
        if (!(mayBeRefused && text.length > 4 && error.type === "illegal_argument_exception")) throw error;
      }
    }
  }));

test("camel case splits as in the server's manual", async () => {
  const pattern = String.raw`([^\p{L}\d]+)|(?<=\D)(?=\d)|(?<=\d)(?=\D)|(?<=[\p{L}&&[^\p{Lu}]])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}[\p{L}&&[^\p{Lu}]])`;
  const text = "MooseX::FTPClass2_beta";
  expect(await termsOf({ tokenizer: { type: "pattern", pattern }, text })).toBe("Moose X FTP Class 2 beta");
});

test.each([".*.*.*.*.*.*b", "(a+)+b", "(a|aa)+b", "(\\w|[a-z])*!", "(\\w+\\s?)+!", "a.*?b", "(?<=b.*)a", "(?=.*b)a"])(
  "%s fails on a long text without running away",
  (source) => expect(matchesOf(source, "a".repeat(100_000))).toEqual([]),
);

test("a quoted string may be long", () => {
  const text = `say "${'owl \\" '.repeat(30_000)}".`;
  expect(matchesOf(String.raw`"(\\.|[^"])*"`, text).map(([whole]) => whole)).toEqual([[4, text.length - 1]]);
});

test("a list of a thousand words reads a long text", () => {
  const words = Array.from({ length: 1000 }, (_, at) => `w${at}x`);
  expect(matchesOf(words.join("|"), `${"w9 ".repeat(7000)}w999x`)).toEqual([[[21_000, 21_005]]]);
});

test.each([
  ["(a|a){40}b", 40, /too many steps/],
  ["(a*)*\\1b", 100_000, /too many steps/],
  ["(?:a|b)*c", 2_000_000, /too many choices/],
  ["(a)*+c", 2_000_000, /too often/],
])("%s is refused on %d letters", (source, length, message) => {
  expect(() => matchesOf(source, "a".repeat(length))).toThrow(message);
});

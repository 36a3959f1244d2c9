import { describe, expect, test } from "vitest";
import { universal, universalWith } from "../../worker/analysis/universal/index.ts";
import { ChunkMemo } from "../../worker/analysis/universal/memo.ts";
import { forEachSeed } from "../support/random.js";

/** The terms at each position. */
function slots(text, analyzer = universal) {
  const { tokens, positions } = analyzer.analyze(text);
  const found = Array.from({ length: positions }, () => []);
  for (const { term, position } of tokens) found[position].push(term);
  return found;
}

const layout = (text, analyzer) =>
  slots(text, analyzer)
    .map((slot) => slot.join("|"))
    .join(" ");

const hasSequence = (document, wanted) =>
  document.some((_, start) => wanted.every((terms, at) => terms.some((term) => document[start + at]?.includes(term))));

/** What `match_phrase` does with these tokens. */
const hasPhrase = (text, phrase) => hasSequence(slots(text), slots(phrase));

const asSlots = (terms) => terms.map(({ term }) => [term]);

/** What a search box does: each typed word, by any of its alternatives. */
function hasWords(text, typed) {
  const words = universal.words(typed);
  const found = ({ alternatives }) => alternatives.some((terms) => hasSequence(slots(text), asSlots(terms)));
  return words.length > 0 && words.every(found);
}

test.each([
  ["Cart.addItem()", "cart add|additem item|additem"],
  ["XMLHttpRequest URLs", "xml|xmlhttprequest http request|xmlhttprequest urls"],
  ["max_retry_count os.path", "max|maxretrycount retry count|maxretrycount os path"],
  ["C++ C# page#top __init__ --force a--b", "c|c++ c|c# page top init|__init__ force|--force a b"],
  ["3.11 1,000 10-20", "3|3.11 11|3.11 1|1000 000|1000 10 20"],
  [".NET $el @media #tag a.bcd a@b $5 ...so", "net|.net el|$el media|@media tag|#tag a bcd a b 5 so"],
  ["用C++和Vue.js写", "用 c|c++ 和 vue|vuejs js|vuejs 写"],
  ["df.to_csv", "df to|tocsv csv|tocsv"],
  ["カナ ★ → ʿAlī", "か|かな な ★ ali"],
  ["图书馆，好", "图|图书 书|书馆 馆 好"],
  ["โต๊ะ", "โ|โต๊ ต๊|ต๊ะ ะ"],
  ["Java™ ©2020 10²", "java 2020 10 2"],
])("%s is indexed as %s", (text, expected) => {
  expect(layout(text)).toBe(expected);
});

describe.each([
  ["case", ["Straße", "STRASSE"], ["İstanbul", "istanbul"], ["ırmak", "IRMAK"], ["ΟΔΟΣ", "οδός"]],
  ["accents", ["crème", "creme"], ["cre\u0300me", "CRÈME"], ["Łódź", "lodz"], ["Ærø", "aero"], ["Đặng", "dang"]],
  ["Cyrillic", ["ёлка", "елка"], ["за\u0301мок", "замок"], ["и\u0306од", "йод"]],
  [
    "forms",
    ["Ｃ＋＋", "c++"],
    ["ｶﾞｲﾄﾞ", "ガイド"],
    ["ﬁn", "fin"],
    ["서울".normalize("NFD"), "서울"],
    ["٣٤ ३५", "34 35"],
  ],
  [
    "substrings",
    ["我们的图书馆", "图书馆"],
    ["我们的图书馆", "书"],
    ["서울에서", "서울"],
    ["แมวนอนบน", "นอน"],
    ["ພາສາລາວ", "ລາວ"],
    ["ភាសាខ្មែរ", "ខ្មែរ"],
    ["新iPhone版", "iphone"],
  ],
  ["emoji", ["❤\ufe0f", "❤"], ["👍🏽", "👍🏿"], ["go🚀now", "🚀"], ["👩\u200d💻", "💻"]],
  [
    "apostrophes",
    ["baker’s", "baker's"],
    ["baker’s", "baker"],
    ["don´t", "dont"],
    ["l'été", "ete"],
    ["Hawaiʻi", "hawaii"],
  ],
  ["invisibles", ["Fahr\u00adrad", "fahrrad"], ["a\u200bb\ufeffc\u2060d", "abcd"], ["می\u200cخواهم", "میخواهم"]],
  ["points", ["مُحَمَّد", "محمد"], ["أحمد", "احمد"], ["كـتاب", "کتاب"], ["שָׁלוֹם", "שלום"]],
  [
    "code",
    ["Cart.addItem()", "cart.additem"],
    ["addItem", "add item"],
    ["max_retry_count", "maxRetryCount"],
    ["utf-8", "utf8"],
    ["v3.11.2", "3.11"],
    ["U.S.A.", "usa"],
    ["node.js", "nodejs"],
  ],
  [
    "phrases",
    ["a built-in cache", "a built in cache"],
    ["a built-in cache", "a builtin"],
    ["a built-in cache", "builtin cache"],
    ["call addItem now", "call addItem now"],
  ],
])("%s", (_kind, ...pairs) => {
  test.each(pairs)("%s is found by %s", (text, typed) => {
    expect([hasWords(text, typed), hasPhrase(text, typed)]).toEqual([true, true]);
  });
});

test.each([
  ["йод", "иод"],
  ["її", "іі"],
  ["がき", "かき"],
  ["कुल", "कल"],
  ["ปี", "ป"],
  ["ข้าว", "ขาว"],
  ["図面の書き方", "図書"],
  ["🇩🇪🇸🇪", "🇪🇸"],
  ["3.11", "311"],
  ["77-31", "7731"],
])("%s is not found by %s", (text, typed) => {
  expect([hasWords(text, typed), hasPhrase(text, typed)]).toEqual([false, false]);
});

test("offsets point into the original text", () => {
  const text = "ﬁne Fahr\u00adrad ｶﾞ cre\u0300me 👍🏽 𝐀dd𝐈t";
  const marked = universal.analyze(text).tokens.map(({ start, end }) => text.slice(start, end));
  expect(marked).toEqual(["ﬁne", "Fahr\u00adrad", "ｶﾞ", "cre\u0300me", "👍🏽", "𝐀dd", "𝐀dd𝐈t", "𝐈t", "𝐀dd𝐈t"]);
});

test("typed words come with their alternatives, the most exact first", () => {
  const summary = ({ kind, start, end, positions, alternatives }) => [
    `${kind} ${start}-${end} ${positions}`,
    ...alternatives.map((terms) => terms.map(({ term, isNumber }) => (isNumber ? `#${term}` : term)).join(" ")),
  ];
  expect(universal.words('-"get_sha256" 7731 图书馆🚀').map(summary)).toEqual([
    ["word 2-12 3", "#getsha256", "get #sha256", "get sha #256"],
    ["number 14-18 1", "#7731"],
    ["grams 19-22 3", "图书 书馆", "图 书 馆"],
    ["emoji 22-24 1", "🚀"],
  ]);
});

test("a stem stands beside its word, and is taken before accents are folded", () => {
  const analyzer = universalWith((word) => word.replace(/(ées|s)$/, ""));
  expect(layout("Cats aimées fees dog 90s addItems", analyzer)).toBe(
    "cats|cat aimees|aim fees|fee dog 90|90s s|90s add|additems|additem items|item|additems|additem",
  );
  expect(analyzer.words("Aimées")[0].alternatives).toEqual([[{ term: "aimees", stem: "aim", isNumber: false }]]);
});

test("normalize folds a part of a word as the index does", () => {
  expect(universal.normalize("Ｃrè\u00adm*")).toBe("crem*");
  expect(universal.normalize("MAX_re")).toBe("maxre");
});

test("huge words and piles of marks give short terms", () => {
  const text = `${"a".repeat(100_000)} b${"\u0301\u0316".repeat(100_000)} ${"𐐨".repeat(100)} ก${"\u0e48".repeat(500)}`;
  const terms = new Set(universal.analyze(text).tokens.map(({ term }) => term));
  expect([...terms]).toEqual(["a".repeat(64), "b", "𐐨".repeat(64), `ก${"\u0e48".repeat(8)}`]);
});

test("a text is indexed under just the terms that typing it gives, with sound offsets", () =>
  forEachSeed(1000, (random) => {
    const pieces = [
      ..."abAB1 0_-.,'+#(é’ßİ漢かกั😀🏽ﬁ²\u0301\u00ad\u200b\u200d\u00a0",
      "\ud800",
      "word",
      ..."$@",
      "--",
      "__",
      "++",
    ];
    const alphabet = random.list(2, 9, () => random.pick(pieces));
    const text = random.list(0, 20, () => random.pick(alphabet)).join("");
    const document = slots(text);
    let position = 0;
    for (const word of universal.words(text)) {
      const own = document.slice(position, position + word.positions);
      const terms = word.alternatives.flat().map(({ term }) => term);
      expect(new Set(own.flat())).toEqual(new Set(terms));
      expect(hasSequence(own, asSlots(word.alternatives.at(-1)))).toBe(true);
      position += word.positions;
    }
    expect(position).toBe(document.length);
    for (const { term, start, end } of universal.analyze(text).tokens) {
      expect(term !== "" && term.isWellFormed() && start >= 0 && start < end && end <= text.length).toBe(true);
    }
  }));

test("remembered chunks give the tokens that they first did, also once the memory has filled and been emptied", () => {
  const read = (chunk) => ({
    tokens: [{ term: chunk.toUpperCase(), position: 1, positionLength: 1, start: 1, end: chunk.length, type: "word" }],
    positions: 2,
  });
  const memo = new ChunkMemo(read);
  return forEachSeed(20, (random) => {
    const chunks = random.list(2000, 2000, () => `${random.int(0, 1e6)}`.repeat(random.pick([1, 9, 12])));
    const twice = [...chunks, ...chunks];
    const tokens = [];
    const take = (term, position, start, end) => tokens.push(`${term} ${position} ${start} ${end}`);
    twice.reduce((position, chunk) => memo.read(`( ${chunk})`, 2, 2 + chunk.length, position, take), 0);
    expect(tokens).toEqual(twice.map((chunk, at) => `${chunk} ${at * 2 + 1} 3 ${2 + chunk.length}`));
  });
});

// What visitors type, by kind. The expectations are model-labelled.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { open } from "../../src/node.ts";

const UNIVERSAL = [{ type: "universal" }, { type: "universal", language: "english" }];
const PLAIN = [{ type: "standard" }, { type: "english" }];
const ANY = [...UNIVERSAL, ...PLAIN];
const highlight = { fields: { body: {} }, number_of_fragments: 0, pre_tags: ["["], post_tags: ["]"] };

let db;
let indices = 0;
beforeAll(async () => {
  db = await open("typed");
});
afterAll(() => db.close());

/** Returns a function from typed text to the hits, best first, each with its marks. */
async function finder(texts, analyzer) {
  const index = db.index(`i${indices++}`);
  await index.create({ settings: { analysis: { analyzer: { default: analyzer } } } });
  await index.put(texts.map((body) => ({ body })));
  return async (text) => (await index.find(text, { highlight })).hits.hits.map((hit) => hit.highlight.body[0]);
}

// A row is what is typed, then the documents. Those with marks are the hits, in order; the others must not be found.
describe.each([
  [
    "symbols in names",
    UNIVERSAL,
    [".net", "[.NET] runtime", "[net] income"],
    ["$scope", "[$scope] x", "[scope] x"],
    ['".net"', "ASP.[NET]"],
    ["--for", "[force]"],
    ["c++", "[C++]入门", "[C]入门", "cat"],
    ["tocsv", "df.[to_csv]"],
    ["★", "five [★]", "five ☆"],
    ["💻", "a [👩‍💻] b"],
  ],
  [
    "what grammar fastens to a word",
    UNIVERSAL,
    ["l'église", "une [église]"],
    ["Eve's", "[Eve] left"],
    ["zebra's", "baker's"],
    ["كتاب", "[الكتاب]"],
    ["المدرسة", "[مدرسة]"],
    ['"quran"', "[Qurʾān]"],
  ],
  [
    "scripts without spaces",
    UNIVERSAL,
    ['"北京大学"', "[北京大学]", "北京，大学"],
    ["らーめん", "[ラーメン]"],
    ["サーバー", "[サーバ]設定", "センター"],
    ["ข้าว", "สีขาว"],
    ["ㄆㄇ", "ㄅ[ㄆㄇ]ㄈ"],
    ["서울", "[서울]", "서운"],
  ],
  [
    "phrases of words that a document writes with parts",
    UNIVERSAL,
    ['"we dont know"', "[we] [don’t] [know]"],
    ['"love javascript and typescript too"', "[love] [JavaScript] [and] [TypeScript] [too]"],
    ['"red kite nest"', "red kite, kite nest", "red big kite nest"],
    ["cache -built-in", "[cache] disk", "cache built in", "cache builtin"],
    ["primer -c++", "C [primer]", "C++ primer"],
  ],
  [
    "spaces that come and go",
    ANY,
    ["wifi", "[wi] [fi] setup", "fi wi"],
    ["javascri", "[java] [script]"],
    ["note book", "[notebook]", "[note] x"],
  ],
  [
    "numbers in a row",
    ANY,
    ["2024-01-15", "on [2024]-[01]-[15]", "on 2024-15-01"],
    ["2024-01-1", "on [2024]-[01]-[15]", "on 2024-15-01"],
    ["1939-1945", "from [1939] to [1945]"],
  ],
  [
    "quotes and minus signs",
    ANY,
    ["‘red kite’", "[red] [kite]", "kite red"],
    ["〝red kite〞", "[red] [kite]", "kite red"],
    ['27" monitor 32"', '[27]" [32]" [monitor]'],
    ["tea −green", "[tea]", "tea green"],
    ["cat -🐶", "[cat] 🐱", "cat 🐶"],
  ],
  [
    "typos in endings",
    ANY,
    ["runnign", "[running]"],
    ["internatoinal", "[international]"],
    ["configuraton", "[configuration]"],
    ["acomodation", "[accommodation]"],
  ],
  [
    "spellings that other analyzers keep apart",
    PLAIN,
    ["résumé", "[résumé]", "[resume]"],
    ["ｒｅｄ", "[red]"],
    ["图书", "[图][书]馆", "图画书"],
  ],
])("%s", (_kind, analyzers, ...rows) => {
  test.each(rows)("%s", async (typed, ...marked) => {
    const texts = marked.map((text) => text.replace(/[[\]]/g, "")).reverse();
    for (const analyzer of analyzers) {
      const find = await finder(texts, analyzer);
      expect(await find(typed), analyzer.type).toEqual(marked.filter((text) => text.includes("[")));
    }
  });
});

test.each([
  ["서울시", "ㅅ 서 성 서우 서울 서욼 서울시", UNIVERSAL],
  ["과일", "ㄱ 고 과 광 과이 과일", UNIVERSAL],
  ["한국어", "ㅎ 하 한 한ㄱ 한구 한국 한국ㅇ 한국어", UNIVERSAL],
  ["agreed", "agr agre agree agreed", ANY],
  ["dying", "dy dyi dyin dying", ANY],
  [".gitignore", ".g .git git gitig", UNIVERSAL],
])("no keystroke loses %s", async (text, keystrokes, analyzers) => {
  for (const analyzer of analyzers) {
    const find = await finder([text, "other"], analyzer);
    for (const typed of keystrokes.split(" ")) expect(await find(typed), typed).toHaveLength(1);
  }
});

test.each(ANY)("a sentence's first answer has all of its words, with $type", async (analyzer) => {
  const typed = "alpha beta gamma delta epsilon";
  const texts = ["alpha beta gamma delta", "epsilon x", "epsilon y", `${typed} ${"filler ".repeat(20)}`];
  const hits = await (await finder(texts, analyzer))(typed);
  expect([hits.length, hits[0].includes("filler")]).toEqual([4, true]);
});

test("an address is one thing to look for, not a sentence", async () => {
  const find = await finder(["https://example.org/docs/api/find", "the docs"], UNIVERSAL[0]);
  expect(await find("https://example.org/docs/api/find")).toHaveLength(1);
});

test("a sentence over many fields is not refused for its size", async () => {
  const index = db.index(`i${indices++}`);
  const text = "what is it that they have been to the kite nest";
  await index.put(Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`f${at}`, text])));
  expect((await index.find(text)).hits.hits).toHaveLength(1);
});

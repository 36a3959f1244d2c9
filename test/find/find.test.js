import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { open } from "../../src/node.ts";
import { forEachSeed } from "../support/random.js";

let db;
let indices = 0;
beforeAll(async () => {
  db = await open("find");
});
afterAll(() => db.close());

const ANALYZERS = {
  universal: { type: "universal" },
  stemming: { type: "universal", language: "english" },
  standard: { type: "standard" },
  english: { type: "english" },
};

/** Indexes each text, or object, under its place in the list, and returns a function from typed text to those places. */
async function finder(texts, analyzer = "universal") {
  const index = db.index(`i${indices++}`);
  await index.create({ settings: { analysis: { analyzer: { default: ANALYZERS[analyzer] } } } });
  const documents = texts.map((text) => (typeof text === "string" ? { body: text } : text));
  await index.put(documents, { id: (document) => documents.indexOf(document) });
  return async (text, options) => (await index.find(text, options)).hits.hits.map((hit) => Number(hit._id));
}

describe.each(Object.keys(ANALYZERS))("with the %s analyzer", (analyzer) => {
  test("exact beats prefix beats typo, whatever the lengths and frequencies", async () => {
    const filler = "filler ".repeat(60);
    const find = await finder(["clamp clamp", `lampshade ${filler}`, `lamp ${filler} ${filler}`, "other"], analyzer);
    expect(await find("lamp")).toEqual([2, 1, 0]);
  });

  test("no keystroke loses the document", async () => {
    const text = "running generalizations happiness libraries hoping theory configured sensibility";
    const find = await finder([text, "runner", "general", "unrelated"], analyzer);
    for (let length = 1; length <= text.length; length++) {
      expect(await find(text.slice(0, length)), text.slice(0, length)).toContain(0);
    }
    for (const word of text.split(" ")) {
      for (let length = 1; length <= word.length; length++) {
        expect(await find(word.slice(0, length)), word.slice(0, length)).toContain(0);
      }
    }
  });

  test.each(["highthouse", "ighthouse", "lihgthouse", "lightohuze", "ligthou"])("forgives %s", async (typed) => {
    expect(await (await finder(["lighthouse keeper", "harbour"], analyzer))(typed)).toEqual([0]);
  });

  test("a number has no typos", async () => {
    expect(await (await finder(["room 7738", "sha255"], analyzer))("7731 sha256")).toEqual([]);
  });

  test("close words rank higher", async () => {
    const find = await finder(["red x y z u v kite", "x y red z u kite v", "x y z red kite u v"], analyzer);
    expect(await find("red kite")).toEqual([2, 1, 0]);
  });

  test("partial matches come only when no document has every word", async () => {
    const find = await finder(["red kite", "red nest", "blue kite nest", "other"], analyzer);
    expect(await find("red kite")).toEqual([0]);
    expect((await find("blue kite zebra"))[0]).toBe(2);
    expect(await find("red kite", { filter: { terms: { _id: ["1", "3"] } } })).toEqual([1]);
  });

  test("quotes and minus", async () => {
    const find = await finder(["red kite nest", "kite red nest", "nest"], analyzer);
    expect(await find("„red kite“ nest")).toEqual([0]);
    expect(await find('"nest kite"')).toEqual([]);
    expect((await find('nest -"red kite"')).sort()).toEqual([1, 2]);
    expect(await find("nest -kite")).toEqual([2]);
    expect(await find("-kite")).toEqual([]);
  });

  test("a pasted page finds its source", async () => {
    const page = Array.from({ length: 5000 }, (_, at) => `w${at}x`).join(" ");
    expect((await (await finder(["w1x w2x", page], analyzer))(page))[0]).toBe(1);
  });

  test("nothing typed is an error", async () => {
    const find = await finder(["a b", "max_retry 图书馆 C++ 3.11"], analyzer);
    const pieces = [..."\"“”-+*\\/()[]:^~ \n\0a图1._'", "--", "\ud83d", "🚀", "AND", "__proto__", "x".repeat(40_000)];
    await forEachSeed(100, async (random) => {
      expect(await find(random.list(0, 12, () => random.pick(pieces)).join(""))).toBeInstanceOf(Array);
    });
  });
});

test("a common word is mended too, if no document has it beside the others", async () => {
  const find = await finder([...Array(12).fill("lamp"), "lamb stew"]);
  expect(await find("lamp stew")).toEqual([12]);
});

test("a flag is a word, and its exact spelling comes first", async () => {
  expect(await (await finder(["force", "use --force here", "other"]))("--force")).toEqual([1, 0]);
});

test("a phrase is found however its words are split", async () => {
  const find = await finder(["the JavaScript language", "call additem now", "the language"]);
  expect(await find('"the javascript language"')).toEqual([0]);
  expect(await find('"call addItem now"')).toEqual([1]);
});

test("words may be in different fields, and boosts count", async () => {
  const find = await finder([
    { title: "kite", body: "red" },
    { title: "red", body: "kite" },
  ]);
  expect((await find("red kite")).length).toBe(2);
  expect(await find("red", { fields: ["title^3", "body"] })).toEqual([1, 0]);
  expect(await find("red", { fields: ["b*"] })).toEqual([0]);
});

test("a field that has no words, and an unknown option, are refused by name", async () => {
  const find = await finder([{ year: 1999 }]);
  await expect(find("x", { fields: ["year"] })).rejects.toThrow("[year]");
  await expect(find("x", { feilds: ["year"] })).rejects.toThrow("Did you mean [fields]");
});

describe("as a part of a query", () => {
  test("inside `nested`, it chooses its plan by the objects of that level", async () => {
    const index = db.index(`i${indices++}`);
    await index.create({ mappings: { properties: { cast: { type: "nested" } } } });
    await index.put([
      { id: "apart", cast: [{ name: "clark kent" }, { name: "june gable" }] },
      { id: "together", cast: [{ name: "clark gable" }] },
    ]);
    const ids = async () => {
      const { hits } = await index.search({
        query: { nested: { path: "cast", query: { find: { query: "clark gable" } } } },
      });
      return hits.hits.map((hit) => hit._id);
    };
    expect(await ids()).toEqual(["together"]);
    await index.delete(["together"]);
    await index.put({ id: "top", title: "clark gable" });
    expect(await ids()).toEqual(["apart"]);
  });

  test("it does not lift the limit on the clauses beside it", async () => {
    const index = db.index(`i${indices++}`);
    await index.put({ body: "lamp" });
    const terms = Array.from({ length: 1500 }, (_, at) => ({ term: { body: `w${at}` } }));
    const query = { bool: { should: [{ find: { query: "lamp" } }, ...terms] } };
    await expect(index.search({ query })).rejects.toMatchObject({ type: "too_many_clauses" });
  });

  test("a field with two boosts is refused", async () => {
    const find = await finder(["lamp"]);
    await expect(find("lamp", { fields: ["body^2^3"] })).rejects.toThrow(/must be a positive number/);
  });
});

// Corners in which the server does what one would not guess.
import { expect, test } from "vitest";
import { idsOf, indexWith, openDatabase, sortsOf } from "./support.js";

test("a place is at no distance from itself, though its encoding has moved it", async () => {
  const place = [-178.984375, -15.734375];
  const index = await indexWith({ place: { type: "geo_point" } }, [[{ place }]]);
  expect(sortsOf(await index.search({ sort: [{ _geo_distance: { place } }] }))).toEqual([[0]]);
});

test("a malformed point takes those before it along, and WKT is never wrapped around the globe", async () => {
  const places = [["1,2", "here!", "3,4"], ["1,2", "here!"], "POINT (2 95)", "95,2"].map((place) => ({ place }));
  const index = await indexWith({ place: { type: "geo_point", ignore_malformed: true } }, [places]);
  const near = async (distance) => idsOf(await index.search({ query: { geo_distance: { place: "1,2", distance } } }));
  expect(await near("1km")).toEqual([]);
  expect(await near("30000km")).toEqual(["1", "4"]);
});

test("a tie between indices goes to the one with the foremost value", async () => {
  const db = await openDatabase();
  const fields = { n: { type: "long" }, tag: { type: "keyword" } };
  const documents = (...numbers) => numbers.map((n) => [{ n, tag: String(n) }]);
  await indexWith(fields, documents(5), { db, name: "a" });
  await indexWith(fields, documents(5, 9), { db, name: "b" });
  await indexWith(fields, documents(1, 5), { db, name: "c" });
  const tied = async (key) => {
    const { hits } = await db.index("a,b,c").search({ query: { term: { n: 5 } }, sort: [key] });
    return hits.hits.map((hit) => hit._index).join("");
  };
  expect(await tied({ n: "asc" })).toBe("cab");
  expect(await tied({ tag: "desc" })).toBe("bac");
  expect(await tied({ n: { mode: "sum" } })).toBe("abc");
});

test("a bound that a half_float cannot hold is refused", async () => {
  const index = await indexWith({ half: { type: "half_float" } }, [[{ half: 1 }]]);
  await expect(index.search({ query: { range: { half: { lt: 1e12 } } } })).rejects.toThrow(/only finite/);
});

test("synonym rules go through an earlier synonym_graph, but not through an earlier synonym filter", async () => {
  const db = await openDatabase();
  const status = async (type) => {
    const filter = [
      { type, synonyms: ["breeze, gale"] },
      { type: "synonym", synonyms: ["gale, storm"] },
    ];
    return (await db.fetch("/_analyze", { method: "POST", body: { tokenizer: "standard", filter, text: "a" } })).status;
  };
  expect([await status("synonym"), await status("synonym_graph")]).toEqual([200, 400]);
});

test("a function's name shows in the explanation, and not among the matched queries", async () => {
  const index = await indexWith({}, [[{ n: 1 }]]);
  const query = { function_score: { functions: [{ _name: "twice", weight: 2 }] } };
  const [hit] = (await index.search({ query, explain: true })).hits.hits;
  expect(hit._explanation.description).toContain("(_name: twice)");
  expect(hit.matched_queries).toBeUndefined();
});

test("a bad regexp is refused even on a field that is not mapped", async () => {
  const index = await indexWith({}, [[{ n: 1 }]]);
  expect(idsOf(await index.search({ query: { regexp: { absent: "wi.d" } } }))).toEqual([]);
  await expect(index.search({ query: { regexp: { absent: "(wi" } } })).rejects.toThrow(/expected/);
});

test("a phrase with a synonym of several words is marked only where it stands", async () => {
  const filter = { same: { type: "synonym_graph", synonyms: ["city, new york"] } };
  const settings = { analysis: { filter, analyzer: { same: { tokenizer: "standard", filter: ["same"] } } } };
  const text = { type: "text", analyzer: "standard", search_analyzer: "same" };
  const index = await indexWith({ text }, [[{ text: "big big city new big new york" }]], { settings });
  const { hits } = await index.search({
    query: { match_phrase: { text: "big city" } },
    highlight: { fields: { text: {} } },
  });
  expect(hits.hits[0].highlight.text).toEqual([
    "big <em>big</em> <em>city</em> new <em>big</em> <em>new</em> <em>york</em>",
  ]);
});

test("a boolean that is kept nowhere takes any value, and text that was not coerced is not among the fields", async () => {
  const seen = { type: "boolean", index: false, doc_values: false };
  const price = { type: "float", coerce: false, ignore_malformed: true };
  const index = await indexWith({ seen, price }, [[{ seen: "yes", price: "1.5" }, { price: 1.5 }]]);
  const { hits } = await index.search({ fields: ["price"] });
  expect(hits.hits.map((hit) => hit.fields)).toEqual([undefined, { price: [1.5] }]);
});

test("only COERCE lets a query name a place off the globe", async () => {
  const index = await indexWith({ place: { type: "geo_point" } }, [[{ place: [-170, 5] }]]);
  const circle = { geo_distance: { place: [190, 5], distance: "1km" } };
  const box = { geo_bounding_box: { place: { top: 6, left: 189, bottom: 4, right: 191 } } };
  for (const [type, options] of Object.entries({ ...circle, ...box })) {
    const search = (validation_method) => index.search({ query: { [type]: { ...options, validation_method } } });
    expect(idsOf(await search("COERCE"))).toEqual(["1"]);
    await expect(search("IGNORE_MALFORMED")).rejects.toThrow(/illegal longitude/);
  }
});

test("terms on a boolean refuses a bad value wherever it stands", async () => {
  const index = await indexWith({ seen: { type: "boolean" } }, [[{ seen: true }]]);
  await expect(index.search({ query: { terms: { seen: [false, true, "wind"] } } })).rejects.toThrow(/parse boolean/);
});

test("a format that cannot apply is refused", async () => {
  const index = await indexWith({ day: { type: "date" } }, [[{ day: "2024-03-09" }]]);
  const sort = { day: { format: "yyyy", numeric_type: "double" } };
  await expect(index.search({ sort })).rejects.toThrow(/\[format\]/);
  await expect(index.search({ docvalue_fields: [{ field: "_index", format: "yyyy" }] })).rejects.toThrow(/\[format\]/);
});

import { describe, expect, test } from "vitest";
import { useIndices } from "../support/indices.js";

const indexOf = useIndices("mapping");
const fields = (properties, documents, settings) => indexOf({ properties }, documents, settings);
const KEYWORD = { type: "keyword" };

describe("options", () => {
  test.each([
    ["null_value", { ...KEYWORD, null_value: "none" }, [null, [], "x"], { term: { a: "none" } }, [0]],
    ["ignore_above", { ...KEYWORD, ignore_above: 3 }, ["abc", "abcd"], { exists: { field: "a" } }, [0]],
    ["ignore_malformed", { type: "byte", ignore_malformed: true }, [1, "x", 300], { term: { _ignored: "a" } }, [1, 2]],
    ["coerce", { type: "integer" }, ["5", 5.9, 6], { term: { a: 5 } }, [0, 1]],
    ["index", { type: "long", index: false }, [1, 2], { range: { a: { gt: 1 } } }, [1]],
    ["enabled", { enabled: false }, [{ b: 1 }, "anything"], { exists: { field: "a" } }, []],
    ["copy_to", { ...KEYWORD, copy_to: "x.all" }, ["Red Fox", "Dog"], { match: { "x.all": "fox" } }, [0]],
    ["a constant", { type: "constant_keyword", value: "red" }, ["red", undefined], { prefix: { a: "r" } }, [0, 1]],
    ["match_only_text", { type: "match_only_text" }, ["red fox", "fox red"], { match_phrase: { a: "fox red" } }, [1]],
    ["wildcard", { type: "wildcard" }, ["/a/b.js", "/a/b.ts"], { wildcard: { a: "*.ts" } }, [1]],
  ])("%s", async (_, definition, values, query, expected) => {
    const { ids } = await fields(
      { a: definition },
      values.map((a) => ({ a })),
    );
    expect(await ids(query)).toEqual(expected);
  });

  test("an alias is searched, and cannot be written to", async () => {
    const { ids, put } = await fields({ a: KEYWORD, b: { type: "alias", path: "a" } }, [{ a: "x" }]);
    expect(await ids({ term: { b: "x" } })).toEqual([0]);
    await expect(put({ b: "x" })).rejects.toThrow("field alias [b]");
  });

  test("a field's boost multiplies its scores", async () => {
    const properties = { a: { type: "date", boost: 3 }, n: { type: "long", boost: 3 } };
    const { scores } = await fields(properties, [{ a: "2024-01-01", n: 1 }]);
    expect(await scores({ term: { a: "2024-01-01" } })).toEqual({ 0: 3 });
    expect(await scores({ term: { n: 1 } })).toEqual({ 0: 1 });
  });

  test("nested objects lend their fields to the parent or the root", async () => {
    const bits = { type: "nested", include_in_root: true, properties: { a: KEYWORD } };
    const parts = { type: "nested", properties: { a: KEYWORD, bits } };
    const { ids } = await fields({ parts }, [{ parts: [{ a: "p", bits: [{ a: "x" }] }, { bits: { a: "y" } }] }]);
    const y = { term: { "parts.bits.a": "y" } };
    expect(await ids({ bool: { must: [{ term: { "parts.bits.a": "x" } }, y] } })).toEqual([0]);
    expect(await ids({ term: { "parts.a": "p" } })).toEqual([]);
    expect(await ids({ nested: { path: "parts", query: y } })).toEqual([]);
    expect(await ids({ nested: { path: "parts.bits", query: y } })).toEqual([0]);
  });

  test("routing can be required", async () => {
    const { put, rest } = await indexOf({ _routing: { required: true } });
    await expect(put({})).rejects.toMatchObject({ type: "routing_missing_exception" });
    expect((await rest("PUT", "_doc/1?routing=r", {})).result).toBe("created");
  });
});

describe("new fields", () => {
  const dynamic_templates = [
    { places: { match: "*_at", unmatch: "born_*", mapping: { type: "geo_point" } } },
    { codes: { match_pattern: "regex", match: "c\\d+", mapping: { type: "{dynamic_type}", meta: { of: "{name}" } } } },
    { tags: { path_match: "extra.*", match_mapping_type: "string", mapping: KEYWORD } },
  ];

  test("take the first template that fits", async () => {
    const document = { seen_at: [2, 48], born_at: 1, c1: 1.5, c1x: true, extra: { a: ["x"], n: 1 } };
    expect((await (await indexOf({ dynamic_templates }, [document])).mappings()).properties).toEqual({
      seen_at: { type: "geo_point" },
      born_at: { type: "long" },
      c1: { type: "float", meta: { of: "c1" } },
      c1x: { type: "boolean" },
      extra: { properties: { a: KEYWORD, n: { type: "long" } } },
    });
  });

  test("keep the fractions of a list that starts with a whole number", async () => {
    const { mappings } = await indexOf({}, [{ a: [1, 2.5], b: [1, 2] }]);
    expect((await mappings()).properties).toEqual({ a: { type: "float" }, b: { type: "long" } });
  });

  test("cannot be _doc_count, by which the server would weigh the document", async () => {
    await expect((await indexOf({}, [])).put({ _doc_count: 5 })).rejects.toThrow("[_doc_count] is a metadata field");
  });

  test("need a template under strict_allow_templates", async () => {
    const { put } = await indexOf({ dynamic: "strict_allow_templates", dynamic_templates }, [{ c1: 1 }]);
    await expect(put({ other: 1 })).rejects.toMatchObject({ type: "strict_dynamic_mapping_exception" });
  });

  test("are not copied on and on by a template", async () => {
    const copies = [{ all: { match: "*", mapping: { ...KEYWORD, copy_to: "{name}x" } } }];
    const { mappings } = await indexOf({ dynamic_templates: copies }, [{ a: "1" }]);
    expect(Object.keys((await mappings()).properties)).toEqual(["a", "ax"]);
  });

  test("are forgotten with a document that is refused", async () => {
    const { put, mappings, index } = await fields({ day: { type: "date" } }, [], { "mapping.total_fields.limit": 3 });
    await expect(put([{ a: 1 }, { b: 1, day: "soon" }])).rejects.toThrow("[day]");
    await expect(put({ a: 1, b: 1, c: 1 })).rejects.toThrow("Limit of total fields [3]");
    expect(await mappings()).toEqual({ properties: { day: { type: "date" } } });
    expect(await index.count()).toBe(0);
  });
});

test("a mapping is printed without its defaults", async () => {
  const { mappings } = await fields({
    "a.b": {
      type: "text",
      index: "true",
      store: "true",
      analyzer: "english",
      search_analyzer: "english",
      copy_to: "c",
    },
    a: { type: "object", enabled: true, dynamic: false },
    c: { type: "long", null_value: 2n ** 60n, doc_values: true },
  });
  expect((await mappings()).properties).toEqual({
    a: { dynamic: "false", properties: { b: { type: "text", store: true, analyzer: "english", copy_to: ["c"] } } },
    c: { type: "long", null_value: String(2n ** 60n) },
  });
});

test("an update adds fields and changes what needs no reindexing, and nothing else", async () => {
  const { rest, mappings } = await fields({ a: { ...KEYWORD, ignore_above: 3, fields: { x: KEYWORD } } });
  const update = (properties) => rest("PUT", "_mapping", { properties });
  await update({ a: { ...KEYWORD, index: true, fields: { y: KEYWORD } }, b: { type: "alias", path: "a" } });
  expect((await update({ c: KEYWORD, a: { type: "text" } })).error.reason).toContain("from type [keyword] to [text]");
  expect((await update({ a: { ...KEYWORD, index: false } })).error.reason).toContain("parameter [index]");
  expect((await mappings()).properties).toEqual({
    a: { ...KEYWORD, fields: { x: KEYWORD, y: KEYWORD } },
    b: { type: "alias", path: "a" },
  });
});

test.each([
  [{ type: "text" }, { index_phrases: false }],
  [{ type: "text", index_prefixes: {} }, { index_prefixes: { max_chars: "5", min_chars: 2 } }],
  [{ type: "search_as_you_type" }, { max_shingle_size: 3, doc_values: false }],
])("to spell out the defaults of %j is no change", async (a, spelt) => {
  const { rest } = await fields({ a });
  expect(await rest("PUT", "_mapping", { properties: { a: { ...a, ...spelt } } })).toEqual({ acknowledged: true });
});

const nested = { type: "nested", properties: { b: KEYWORD } };

test.each([
  [{ properties: { a: { type: "keywrod" } } }, "Did you mean [keyword]"],
  [{ properties: { a: { type: "date_nanos" } } }, "Use [date]"],
  [{ properties: { a: {} } }, "No type specified for field [a]"],
  [{ properties: { a: { ...KEYWORD, analyzer: "english" } } }, "[a] does not support [analyzer]"],
  [{ properties: { a: { ...KEYWORD, index: null } } }, "[null]"],
  [{ properties: { a: { type: "byte", null_value: 300 } } }, "out of range for field [a]"],
  [{ properties: { a: KEYWORD, "a.b": KEYWORD } }, "mapper [a]"],
  [{ properties: { _id: KEYWORD } }, "metadata field"],
  [{ properties: { a: { type: "alias", path: "nowhere" } } }, "existing field"],
  [{ properties: { a: { type: "alias", path: "n.b" }, n: nested } }, "same nested scope"],
  [{ properties: { a: { ...KEYWORD, copy_to: "n.b" }, n: nested } }, "another nested object"],
  [{ properties: { a: { type: "long", copy_to: "_seq_no" } } }, "metadata field"],
  [{ properties: { a: { ...KEYWORD, fields: { b: { type: "object" } } } } }, "multi field [a.b]"],
  [{ properties: { ["a.".repeat(50_000)]: KEYWORD } }, "Limit of mapping depth [20]"],
  [{ dynamic_templates: [{ all: { mapping: KEYWORD } }] }, "[all] must have [match]"],
  [{ _source: { enabled: false } }, "rebuilds an index from it"],
])("bad mapping %# is refused", async (mappings, message) => {
  await expect(indexOf(mappings)).rejects.toThrow(message);
});

import { expect, onTestFinished, test, vi } from "vitest";
import { Script } from "../../worker/script/script.ts";
import { Pacer } from "../../worker/support/pacer.ts";
import { indexWith, refusal } from "./support.js";

const PROPERTIES = {
  ms: { type: "long" },
  tag: { type: "keyword" },
  ok: { type: "boolean" },
  text: { type: "text" },
  at: { type: "geo_point" },
  parts: { type: "nested" },
};
const logs = () =>
  indexWith(PROPERTIES, [
    [
      { id: "a", ms: 1500, tag: ["web", "api"], ok: true, text: "up up down", at: "10,20", parts: [{ n: 1 }] },
      { id: "b", ms: 200, tag: "db", ok: false, text: "up", parts: [{ n: 2 }] },
    ],
    [{ id: "c", tag: "web", note: "7" }],
  ]);
const script = (source) => ({ script: { script: { source } } });
const HAS_MS = { exists: { field: "ms" } };

test("a clause beside a script guards it", async () => {
  const { ids } = await logs();
  const slow = script("doc['ms'].value > 1000");
  expect(await ids({ bool: { filter: [slow, HAS_MS] } })).toEqual(["a"]);
  expect(await ids({ bool: { filter: HAS_MS, must_not: slow } })).toEqual(["b"]);
  await expect(ids(slow)).rejects.toMatchObject(refusal("script_exception", "doesn't have a value"));
});

test("a script runs on the documents of its own level, and on no deleted one", async () => {
  const { ids, index } = await logs();
  await index.delete("c");
  expect(await ids(script("doc['ms'].value < 1000"))).toEqual(["b"]);
  expect(await ids({ nested: { path: "parts", query: script("doc['parts.n'].value == 2") } })).toEqual(["b"]);
});

test("params._source loads block by block", async () => {
  const documents = Array.from({ length: 1000 }, (_, id) => ({ id, note: { n: id } }));
  const { ids } = await indexWith({ note: { enabled: false } }, [documents]);
  expect(await ids(script("params._source.note.n % 333 == 0"))).toEqual(["0", "333", "666", "999"]);
});

test("a slow search can be cancelled", async () => {
  const { db } = await indexWith({}, [Array.from({ length: 20_000 }, (_, id) => ({ id }))]);
  const body = JSON.stringify({ query: script("int s = 0; for (int i = 0; i < 200; i++) { s += i } return s < 0") });
  await db.fetch("/test/_search", { method: "POST", body: JSON.stringify({ query: script("true") }) });
  const search = db.fetch("/test/_search", { method: "POST", body, signal: AbortSignal.timeout(20) });
  await expect(search).rejects.toMatchObject({ name: "TimeoutError" });
});

const HEAVY = "int s = 0; for (int i = 0; i < 8000; i++) { s += i } s";

test.each([
  ["a query", { query: script(`${HEAVY} < 0`) }],
  ["a score", { query: { script_score: { query: { match_all: {} }, script: HEAVY } } }],
  ["a sort", { sort: { _script: { type: "number", script: HEAVY } } }],
  ["an aggregation", { aggs: { a: { sum: { script: HEAVY } } } }],
  ["a runtime field", { runtime_mappings: { r: { type: "long", script: HEAVY.replace(/s$/, "emit(s)") } }, sort: "r" }],
])("a script just within its steps, in %s, lets other searches in and stops when cancelled", async (_, body) => {
  const { db } = await indexWith({}, [Array.from({ length: 20_000 }, (_, id) => ({ id }))]);
  const index = db.index("test");
  const pauses = vi.spyOn(Pacer.prototype, "pause");
  const runs = vi.spyOn(Script.prototype, "metered");
  onTestFinished(() => vi.restoreAllMocks());
  const canceller = new AbortController();
  const search = index.search(body, { signal: canceller.signal });
  await vi.waitUntil(() => runs.mock.calls.length > 300, { timeout: 20_000 });
  expect(await index.count()).toBe(20_000);
  canceller.abort();
  await expect(search).rejects.toMatchObject({ name: "AbortError" });
  await vi.waitUntil(() => pauses.mock.settledResults.some(({ type }) => type === "rejected"), { timeout: 20_000 });
  expect(runs.mock.calls.length).toBeLessThan(20_000);
});

test("scripts count towards the limit on clauses", async () => {
  const should = Array(1100).fill(script("true"));
  await expect((await logs()).ids({ bool: { should } })).rejects.toMatchObject({ type: "too_many_clauses" });
});

test("a score script reads the statistics of terms", async () => {
  const { scores } = await logs();
  const source = "termFreq('text', 'up') + 10 * totalTermFreq('text', 'up') + 100 * sumTotalTermFreq('text')";
  expect(await scores({ script_score: { query: HAS_MS, script: { source } } })).toEqual({ a: 432, b: 431 });
});

test("script_fields read every kind of field, and stand in for _source", async () => {
  const { hits } = await logs();
  const script_fields = {
    all: { script: "[doc['tag'].value, doc['ok'].value, doc['ms'].value / 1000, Math.round(doc['at'].lon)]" },
    id: { script: "doc['_id'].value + params._source.text" },
    failing: { script: "doc['text'].value", ignore_failure: true },
  };
  const [hit] = await hits({ term: { ok: true } }, { script_fields });
  expect(hit.fields).toEqual({ all: ["api", true, 1, 20], id: ["aup up down"] });
  expect(hit).not.toHaveProperty("_source");
  await expect(hits(HAS_MS, { script_fields: { text: { script: "doc['text'].value" } } })).rejects.toThrow("fielddata");
});

const runtime_mappings = {
  seconds: { type: "double", script: "if (doc['ms'].size() > 0) emit(doc['ms'].value / 1000.0)" },
  unguarded: { type: "long", script: "emit(-doc['ms'].value)" },
  slow: { type: "boolean", script: "for (s in doc['seconds']) emit(s > 1)" },
  tag: { type: "keyword", script: "for (t in [params._source.tag]) emit(t.toString().toUpperCase())" },
  when: { type: "date", script: "for (ms in doc['ms']) emit(ms * 86400000L)" },
  note: { type: "long" },
  loop: { type: "long", script: "emit(doc['loop'].value)" },
};

test.each([
  [{ range: { seconds: { gt: 0.2 } } }, ["a"]],
  [{ terms: { seconds: [0.2, 3] } }, ["b"]],
  [{ exists: { field: "slow" } }, ["a", "b"]],
  [{ term: { slow: false } }, ["b"]],
  [{ match: { tag: "DB" } }, ["b"]],
  [{ prefix: { tag: "W" } }, ["c"]],
  [{ wildcard: { tag: "*WEB*" } }, ["a", "c"]],
  [{ range: { tag: { gt: "DB", lte: "WEB" } } }, ["c"]],
  [{ range: { when: { gte: "1972-01-01" } } }, ["a"]],
  [{ term: { note: 7 } }, ["c"]],
  [{ bool: { filter: [HAS_MS, { term: { unguarded: -200 } }] } }, ["b"]],
  [{ function_score: { query: HAS_MS, linear: { unguarded: { origin: 0, scale: 1000 } } } }, ["b", "a"]],
])("runtime fields answer %j", async (query, expected) => {
  expect(await (await logs()).ids(query, { runtime_mappings })).toEqual(expected);
});

test("a filter on a runtime field is not cached under its name", async () => {
  const { ids } = await logs();
  const query = { bool: { filter: { range: { made: { gte: 1 } } } } };
  const emitting = (value) => ids(query, { runtime_mappings: { made: { type: "long", script: `emit(${value})` } } });
  for (let run = 0; run < 3; run++) expect(await emitting(1)).toHaveLength(3);
  expect(await emitting(0)).toEqual([]);
});

test("runtime fields are sorted on, aggregated and returned, guarded by the query", async () => {
  const { index } = await logs();
  const aggs = { slow: { terms: { field: "slow" } }, sum: { sum: { field: "unguarded" } } };
  const body = { runtime_mappings, sort: [{ unguarded: "desc" }], fields: ["seconds", "when"], aggs };
  const { hits, aggregations } = await index.search({ ...body, query: HAS_MS });
  expect(hits.hits.map(({ sort }) => sort)).toEqual([[-200], [-1500]]);
  expect(hits.hits[0].fields).toEqual({ seconds: [0.2], when: ["1970-07-20T00:00:00.000Z"] });
  expect(aggregations.sum.value).toBe(-1700);
  expect(aggregations.slow.buckets.map((bucket) => bucket.key_as_string)).toEqual(["false", "true"]);
  await expect(index.search(body)).rejects.toMatchObject({ type: "script_exception" });
});

test("a runtime field cannot read itself", async () => {
  await expect((await logs()).ids({ term: { loop: 1 } }, { runtime_mappings })).rejects.toThrow("Cyclic dependency");
});

test("a hit on a runtime field is explained with its score", async () => {
  const [hit] = await (await logs()).hits(
    { term: { tag: { value: "DB", boost: 2 } } },
    { runtime_mappings, explain: true },
  );
  expect(hit).toMatchObject({ _id: "b", _score: 2, _explanation: { value: 2 } });
});

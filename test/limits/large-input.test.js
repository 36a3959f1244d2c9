// What is large or unlucky, but within the limits, works.
import { expect, test } from "vitest";
import { useIndices } from "../support/indices.js";

const makeIndex = useIndices("large-input");
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const DAY = 86_400_000;

test("a document of 10 MB, with millions of escapes beside a 64-bit integer", async () => {
  const text = `${"a\n".repeat(3.4e6)}owl\\`;
  const { index, ids } = await makeIndex({}, [{ text, serial: 2n ** 60n }]);
  expect(await ids({ match: { text: "owl" } })).toEqual([0]);
  const found = await index.get("0");
  expect([found.text === text, found.serial]).toEqual([true, 2n ** 60n]);
});

test("a shape of half a million points", async () => {
  const ring = times(500_000, (at) => [at, 0.5]);
  const { index } = await makeIndex({ properties: { shape: { type: "object", enabled: false } } }, [
    { shape: { ring } },
  ]);
  expect((await index.get("0")).shape.ring.at(-1)).toEqual([499_999, 0.5]);
});

test.each([
  ["keyword", (at) => `k${at}`],
  ["long", (at) => at],
  ["double", (at) => at / 3],
  ["date", (at) => new Date(at * DAY).toISOString()],
])("65,536 terms on a %s field", async (type, valueAt) => {
  const documents = [0, 1, 131_070, 131_072].map((at) => ({ value: valueAt(at) }));
  const { ids } = await makeIndex({ properties: { value: { type } } }, documents);
  expect(await ids({ terms: { value: times(65_536, (at) => valueAt(2 * at)) } })).toEqual([0, 2]);
});

test("in a long list of dates, a day stands for all of it, even with an instant of it listed too", async () => {
  const documents = [DAY - 1, DAY, 2 * DAY, 2 * DAY + 9, -1].map((value) => ({ value }));
  const { scores } = await makeIndex({ properties: { value: { type: "date" } } }, documents);
  const days = times(2000, (at) => new Date(2 * at * DAY).toISOString().slice(0, 10));
  expect(await scores({ terms: { value: ["1970-01-03T00:00:00.001Z", ...days] } })).toEqual({ 0: 1, 2: 1, 3: 1 });
});

test("a thousand ordinary wildcards in one query", async () => {
  const { ids } = await makeIndex({ properties: { tag: { type: "keyword" } } }, [
    { tag: "a needle999 b" },
    { tag: "hay" },
  ]);
  expect(await ids({ bool: { should: times(1000, (at) => ({ wildcard: { tag: `*needle${at}*` } })) } })).toEqual([0]);
});

test("of thousands of puts at once, each bad one names its document and leaves nothing, not even a field", async () => {
  const { index, mappings } = await makeIndex({ properties: { id: { type: "keyword" }, n: { type: "long" } } });
  const isBad = (at) => at % 5 === 0;
  const puts = times(3000, (at) =>
    isBad(at)
      ? index.put([
          { id: `a${at}`, [`only${at}`]: 1, shared: 1 },
          { id: `b${at}`, n: "many" },
        ])
      : index.put([
          { id: `a${at}`, n: at },
          { id: `b${at}`, shared: at > 2000 ? "text" : null },
        ]),
  );
  const outcomes = await Promise.allSettled(puts);
  expect(outcomes.map(({ reason }) => reason?.details.id)).toEqual(
    times(3000, (at) => (isBad(at) ? `b${at}` : undefined)),
  );
  expect(await index.count()).toBe(4800);
  expect(await index.count({ match: { shared: "text" } })).toBe(800);
  expect(Object.keys((await mappings()).properties)).toEqual(["id", "n", "shared"]);
  await index.check();
});

test("a million digits are out of range at once, and leading zeros do not count", async () => {
  const { put, ids } = await makeIndex({ properties: { n: { type: "long" } } }, [{ n: `${"0".repeat(1e6)}7` }]);
  await expect(put({ n: "1".repeat(1e6) })).rejects.toThrow(/out of range/);
  expect(await ids({ term: { n: "0.07e2" } })).toEqual([0]);
});

test("half a million numbers in one field, in the worst order", async () => {
  const documents = [{ n: [2, 1] }, { n: times(500_000, (at) => 500_002 - at) }, { n: 0 }, { n: [2n ** 60n, -1, 5] }];
  const { hits } = await makeIndex({ properties: { n: { type: "long" } } }, documents);
  const sorted = async (order) =>
    (await hits(undefined, { sort: { n: order }, _source: false })).map((hit) => hit.sort[0]);
  expect(await sorted("asc")).toEqual([-1, 0, 1, 3]);
  expect(await sorted("desc")).toEqual([String(2n ** 60n), 500_002, 2, 0]);
});

test("a script takes the cosine of vectors of 1,536 numbers, in more documents than its reserve would pay for", async () => {
  const vector = times(1536, (at) => at + 0.5);
  const { index } = await makeIndex(
    { dynamic: false },
    times(600, () => ({ vector })),
  );
  const source = `
    def v = params._source.vector;
    double dot = 0, a = 0, b = 0;
    for (int i = 0; i < v.size(); i++) { dot += v[i] * params.q[i]; a += v[i] * v[i]; b += params.q[i] * params.q[i] }
    return dot / Math.sqrt(a * b) > 0.99`;
  expect(await index.count({ script: { script: { source, params: { q: vector } } } })).toBe(600);
});

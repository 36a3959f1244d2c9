import { afterEach, expect, test, vi } from "vitest";
import { ValueSource } from "../../worker/aggregations/values/value-source.ts";
import { useIndices } from "../support/indices.js";

const makeIndex = useIndices("budget");
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const nest = (depth, wrap, inner) => (depth === 0 ? inner : wrap(nest(depth - 1, wrap, inner)));
const maxima = (count) => Object.fromEntries(times(count, (at) => [`m${at}`, { max: { field: "n" } }]));
const byTag = (aggs) => ({ tags: { terms: { field: "tag" }, aggs } });

/** Each of its three documents has all ten tags, so every level of `byTag` has ten times the buckets. */
async function aggregate(aggs) {
  const documents = times(3, (n) => ({ n, tag: times(10, (at) => `t${at}`) }));
  const { index } = await makeIndex({ properties: { n: { type: "long" }, tag: { type: "keyword" } } }, documents);
  return (await index.search({ size: 0, aggs })).aggregations;
}

afterEach(() => vi.restoreAllMocks());

test("too many results in nested buckets are refused before most of them are worked out", async () => {
  const columns = vi.spyOn(ValueSource.prototype, "columns");
  await expect(aggregate(nest(4, byTag, maxima(101)))).rejects.toThrow(/too many results/);
  expect(columns.mock.calls.length).toBeLessThan(30_000);
});

test("top hits count as results, but only those that there are", async () => {
  const hits = (count, top_hits) => Object.fromEntries(times(count, (at) => [`h${at}`, { top_hits }]));
  await expect(aggregate(nest(4, byTag, hits(26, { size: 3 })))).rejects.toThrow(/too many results/);
  const { tags } = await aggregate(nest(2, byTag, hits(101, { size: 100, _source: false })));
  expect(tags.buckets[9].tags.buckets[9].h100.hits.hits).toHaveLength(3);
});

test("a response that is large enough to be surveyed is whole", async () => {
  const ranges = { range: { field: "n", ranges: [{ to: 2 }] }, aggs: nest(3, byTag, maxima(30)) };
  const { buckets } = (await aggregate({ ranges })).ranges;
  const leaves = nest(3, (outer) => outer.flatMap(({ tags }) => tags.buckets), buckets);
  expect(leaves.map(({ doc_count, m0, m29 }) => [doc_count, m0.value, m29.value])).toEqual(
    times(1000, () => [2, 1, 1]),
  );
});

test("an order works out nothing beside its path", async () => {
  const ordered = (aggs) => ({
    tags: {
      terms: { field: "tag", size: 1, order: { all: "desc" } },
      aggs: { all: { filter: { match_all: {} }, aggs } },
    },
  });
  const deepest = nest(30, ({ tags }) => tags.buckets[0].all, await aggregate(nest(30, ordered, maxima(1))));
  expect(deepest).toEqual({ doc_count: 3, m0: { value: 2 } });
});

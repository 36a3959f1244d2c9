// Each quick way against the general one, which a value script forces.
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { open } from "../../src/node.ts";
import { Aggregations } from "../../worker/aggregations/aggregation.ts";
import { forEachSeed } from "../support/random.js";

const properties = {
  group: { type: "keyword" },
  tag: { type: "keyword" },
  price: { type: "double" },
  stock: { type: "integer" },
};

let db;
beforeAll(async () => {
  db = await open("shortcuts");
});
afterAll(() => db.close());

async function fill(name, random) {
  const index = db.index(name);
  await index.create({ mappings: { properties } });
  const [least, most] = random.pick([
    [1, 1],
    [0, 1],
    [0, 3],
  ]);
  const values = (make) => random.list(least, most, make);
  for (let batch = 0; batch < 3; batch++) {
    const made = random.list(1, 60, () => ({
      id: random.int(0, 150),
      group: random.pick(["a", "b", "c"]),
      tag: values(() => `t${random.int(0, 80)}`),
      price: values(() => random.int(-500, 500) / 10),
      stock: values(() => random.int(-20, 20)),
    }));
    await index.put(made);
  }
  return async (it) => (await index.search({ size: 0, aggs: { it } })).aggregations.it;
}

test("kernels, gauges and `missing` on the dictionary give what the general way gives", async () => {
  await forEachSeed(20, async (random, seed) => {
    const run = await fill(`quick-${seed}`, random);
    const field = random.pick(["price", "stock"]);
    const [interval, offset] = [random.pick([0.3, 1, 7]), random.pick([0, 0.5, -2])];
    const missing = random.pick(["", "t1", "t40", "t40a", "z"]);
    const metric = random.pick(["min", "max", "avg", "sum"]);
    const order = random.pick(["asc", "desc"]);
    const aggs = { groups: { terms: { field: "group" } } };
    for (const make of [
      (way) => ({ stats: { field, ...way } }),
      (way) => ({ range: { field, ranges: [{ to: -3 }, { from: -3, to: 2.5 }, { from: 0 }], ...way } }),
      (way) => ({ histogram: { field, interval, offset, hard_bounds: { min: -14, max: 30 }, ...way } }),
      (way) => ({ terms: { field: "tag", order: { by: order } }, aggs: { by: { [metric]: { field, ...way } } } }),
      (way) => ({ terms: { field: "tag", missing, size: 50, order: { _key: order }, ...way }, aggs }),
      (way) => ({ terms: { field: "tag", missing, ...way }, aggs }),
    ]) {
      expect(await run(make({}))).toEqual(await run(make({ script: "_value" })));
    }
  });
});

test("a short list with empty buckets is the start of the whole one", async () => {
  await forEachSeed(20, async (random, seed) => {
    const run = await fill(`zeros-${seed}`, random);
    const order = random.pick([{ _count: "asc" }, { _key: "desc" }, [{ by: "asc" }, { _key: "desc" }]]);
    const exclude = random.pick(["t[0-2].*", "t[789].*", "none"]);
    const buckets = async (size) => {
      const terms = { field: "tag", min_doc_count: 0, order, exclude, size };
      const tags = { terms, aggs: { by: { sum: { field: "stock" } } } };
      return (await run({ filter: { term: { stock: 3 } }, aggs: { tags } })).tags.buckets;
    };
    expect(await buckets(3)).toEqual((await buckets(100)).slice(0, 3));
  });
});

test("an aborted aggregation stops before its next bucket", async () => {
  const index = db.index("aborted");
  await index.create({ mappings: { properties } });
  await index.put(Array.from({ length: 500 }, (_, id) => ({ id, tag: `t${id}`, price: id })));
  const body = { aggs: { tags: { terms: { field: "tag", size: 500 }, aggs: { low: { min: { field: "price" } } } } } };

  const canceller = new AbortController();
  const { collect } = Aggregations.prototype;
  const spy = vi.spyOn(Aggregations.prototype, "collect").mockImplementation(function (...args) {
    if (spy.mock.calls.length === 10) canceller.abort();
    return collect.apply(this, args);
  });
  await expect(index.search(body, { signal: canceller.signal })).rejects.toMatchObject({ name: "AbortError" });
  // The first call is for the whole request, so it settles only when the engine has stopped.
  await expect(spy.mock.results[0].value).rejects.toMatchObject({ type: "task_cancelled_exception" });
  expect(spy).toHaveBeenCalledTimes(10);
  spy.mockRestore();
  expect((await index.search(body)).aggregations.tags.buckets).toHaveLength(500);
});

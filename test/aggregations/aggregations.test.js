import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { open } from "../../src/node.ts";
import { withTypedKeys } from "../../worker/aggregations/typed-keys.ts";
import { decimalFormat } from "../../worker/aggregations/values/decimal-format.ts";
import { forEachSeed } from "../support/random.js";

const mappings = {
  properties: {
    title: { type: "text" },
    tag: { type: "keyword" },
    price: { type: "double" },
    serial: { type: "long" },
    day: { type: "date" },
    spot: { type: "geo_point" },
    parts: { type: "nested", properties: { name: { type: "keyword" }, bolts: { type: "nested" } } },
    owners: { type: "nested" },
    maker: { type: "object" },
  },
};

let db;
let shop;
beforeAll(async () => {
  db = await open("aggregations");
  shop = db.index("shop");
  await shop.create({ mappings });
  await shop.put([
    { id: 1, title: "red owl", tag: ["red", "__proto__"], price: [1, 1, 7], day: "2024-01-05", spot: "1,1" },
    { id: 2, title: "owl", tag: "red", price: 3, day: "2024-03-05", serial: "9007199254740993", owners: [{}, {}] },
  ]);
  await shop.put([
    { id: 3, tag: "blue", parts: [{ name: "a", bolts: [{}, {}] }, { name: "a" }], owners: [{}] },
    { id: 4, serial: "9007199254740992", parts: { name: "b" } },
  ]);
});
afterAll(() => db.close());

const run = async (it, rest) => (await shop.search({ size: 0, aggs: { it }, ...rest })).aggregations.it;
const sizes = ({ buckets }) => buckets.map(({ key, doc_count }) => [key, doc_count]);

test("terms over segments, indices and deletions are those that a naive count finds", async () => {
  const letters = ["a", "b", "ab", "é", "\uffee", "😀", "z".repeat(300)];
  const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
  await forEachSeed(25, async (random, seed) => {
    const longest = random.pick([1, 4]);
    const word = () => random.list(0, longest, () => random.pick(letters)).join("");
    const isDense = random.chance(0.3);
    const docs = new Map();
    for (const name of [`r${seed}-a`, `r${seed}-b`]) {
      const index = db.index(name);
      await index.create({ mappings });
      for (let batch = random.int(1, 4); batch > 0; batch--) {
        const tag = () => (isDense ? [word()] : random.list(0, 3, word));
        const added = random.list(1, 150, () => ({ id: random.int(0, 400), tag: tag(), price: random.int(0, 9) }));
        await index.put(added);
        for (const doc of added) docs.set(name + doc.id, doc);
      }
    }
    const least = random.pick([0, 5, 9]);
    const expected = new Map();
    for (const { tag, price } of docs.values()) {
      for (const key of price >= least ? new Set(tag) : []) {
        const [, count, sum] = expected.get(key) ?? [key, 0, 0];
        expected.set(key, [key, count + 1, sum + price]);
      }
    }
    const size = random.pick([1, 5, 1000]);
    const sorted = [...expected.values()].sort((a, b) => b[1] - a[1] || byCodePoint(a[0], b[0]));
    const aggs = { total: { sum: { field: "price" } } };
    const { aggregations } = await db.index(`r${seed}-*`).search({
      query: { range: { price: { gte: least } } },
      // The first is counted in the core, and the second is not.
      aggs: { fast: { terms: { field: "tag", size }, aggs }, slow: { terms: { script: "doc.tag", size }, aggs } },
    });
    for (const { buckets, sum_other_doc_count } of Object.values(aggregations)) {
      expect(buckets.map(({ key, doc_count, total }) => [key, doc_count, total.value])).toEqual(sorted.slice(0, size));
      expect(sum_other_doc_count).toBe(sorted.slice(size).reduce((sum, [, count]) => sum + count, 0));
    }
  });
}, 60_000);

test("integers are counted alike, whether they lie close together or not", async () => {
  await forEachSeed(10, async (random, seed) => {
    const index = db.index(`integers-${seed}`);
    await index.create({ mappings });
    const [first, step, most] = [random.pick([-(2 ** 31), -3, 1990]), random.pick([1, 1, 9000]), random.pick([1, 3])];
    const expected = new Map();
    for (let batch = 0; batch < 3; batch++) {
      const docs = random.list(1, 40, () => ({ serial: random.list(0, most, () => first + random.int(0, 8) * step) }));
      await index.put(docs);
      for (const key of docs.flatMap(({ serial }) => [...new Set(serial)]))
        expected.set(key, (expected.get(key) ?? 0) + 1);
    }
    const it = { terms: { field: "serial", order: { _key: "asc" } }, aggs: { all: { filter: { match_all: {} } } } };
    const { buckets } = (await index.search({ aggs: { it } })).aggregations.it;
    expect(sizes({ buckets })).toEqual([...expected].sort((a, b) => a[0] - b[0]));
    for (const { doc_count, all } of buckets) expect(all.doc_count).toBe(doc_count);
  });
}, 60_000);

describe("buckets", () => {
  test.each([
    [{ terms: { field: "tag", include: "[rb].*", exclude: ".*ue" } }, { red: 2 }],
    [{ terms: { field: "tag", missing: "none", exclude: ["__proto__"] } }, { red: 2, blue: 1, none: 1 }],
    [{ terms: { field: "serial" } }, { 9007199254740992: 1, "9007199254740993": 1 }],
    [{ terms: { field: "_index" } }, { shop: 4 }],
    [{ histogram: { field: "price", interval: 2 } }, { 0: 1, 2: 1, 4: 0, 6: 1 }],
    [{ range: { field: "price", ranges: [{ from: 1e7 }, { to: 3 }] } }, { "*-3.0": 1, "1.0E7-*": 0 }],
    [
      { geo_distance: { field: "spot", origin: "0,0", unit: "km", ranges: [{ from: 900 }, {}] } },
      { "900.0-*": 0, "*-*": 1 },
    ],
  ])("%j", async (aggregation, expected) => {
    expect(sizes(await run(aggregation)).map(([key, count]) => [String(key), count])).toEqual(Object.entries(expected));
  });

  test("a count of 0 brings in the terms of other documents", async () => {
    const result = await run({ terms: { field: "tag", min_doc_count: 0 } }, { query: { ids: { values: ["3"] } } });
    expect(sizes(result).flat()).toEqual(["blue", 1, "__proto__", 0, "red", 0]);
  });

  test("a bucket without a mean comes last in either direction", async () => {
    for (const direction of ["asc", "desc"]) {
      const aggs = { mean: { avg: { field: "price" } } };
      const { buckets } = await run({ terms: { field: "tag", order: { mean: direction } }, aggs });
      expect(buckets.at(-1)).toEqual({ key: "blue", doc_count: 1, mean: { value: null } });
    }
  });

  test("months start in the time zone", async () => {
    const date_histogram = { field: "day", calendar_interval: "month", time_zone: "Europe/Berlin", keyed: true };
    const { buckets } = await run({ date_histogram });
    expect(Object.keys(buckets)).toEqual([1, 2, 3].map((month) => `2024-0${month}-01T00:00:00.000+01:00`));
  });

  test("nested levels are entered, left and crossed", async () => {
    const aggs = {
      back: { reverse_nested: {} },
      bolts: { nested: { path: "parts.bolts" } },
      owners: { nested: { path: "owners" } },
    };
    const { names } = await run({
      nested: { path: "parts" },
      aggs: { names: { terms: { field: "parts.name" }, aggs } },
    });
    const counts = names.buckets.map((bucket) => [bucket, ...Object.keys(aggs).map((name) => bucket[name])]);
    expect(counts.map((row) => row.map(({ doc_count }) => doc_count).join())).toEqual(["2,1,2,1", "1,1,0,0"]);
  });
});

test("a runtime field is aggregated", async () => {
  const runtime_mappings = { tags: { type: "long", script: "emit(doc.tag.size())" } };
  expect(sizes(await run({ terms: { field: "tags" } }, { runtime_mappings })).flat()).toEqual([1, 2, 0, 1, 2, 1]);
});

test("scripts and top hits see the query's scores", async () => {
  const query = { match: { title: "owl" } };
  const { hits } = await shop.search({ query });
  expect((await run({ max: { script: "_score" } }, { query })).value).toBeCloseTo(hits.max_score, 6);
  expect((await run({ top_hits: {} }, { query })).hits).toEqual(hits);
});

test("a sum keeps what each addition rounds away", async () => {
  await db.index("tenths").create({ mappings });
  await db.index("tenths").put(Array.from({ length: 10 }, () => ({ price: 0.1 })));
  const { aggregations } = await db.index("tenths").search({ aggs: { it: { sum: { field: "price" } } } });
  expect(aggregations.it.value).toBe(1);
});

test("typed keys name each result's type, at any depth", async () => {
  const aggs = {
    tags: { terms: { field: "tag", size: 1 }, meta: { a: 1 }, aggs: { top: { max: { field: "price" } } } },
  };
  const response = await db.fetch("/shop/_search?typed_keys", { method: "POST", body: JSON.stringify({ aggs }) });
  expect((await response.json()).aggregations).toMatchObject({
    "sterms#tags": { meta: { a: 1 }, buckets: [{ key: "red", "max#top": { value: 7 } }] },
  });
  expect(withTypedKeys({ took: 1 })).toEqual({ took: 1 });
});

test.each([
  ["#,##0.00", -1234567.891, "-1,234,567.89"],
  ["0.0", 0.25, "0.2"],
  ["0.0", 0.15, "0.1"],
  ["0", 3.5, "4"],
  ["0%", 0.256, "26%"],
  ["Value is ##0.0", 50, "Value is 50.0"],
  ["000", 2n ** 63n, "9223372036854775808"],
])("the format %s prints %s", (pattern, value, text) => {
  expect(decimalFormat(pattern).print(value)).toBe(text);
});

const wide = { histogram: { field: "price", interval: 1, extended_bounds: { min: 0, max: 300 } } };
const deep = (depth) => ({ filter: { match_all: {} }, aggs: depth ? { it: deep(depth - 1) } : {} });

test.each([
  ["a value_type against the mapping", { terms: { field: "tag", value_type: "long" } }, /fit field \[tag]/],
  ["a format for a count", { cardinality: { field: "day", format: "yyyy" } }, /does not support \[format]/],
  ["a nested path that is a plain object", { nested: { path: "maker" } }, /\[maker] is not nested/],
  ["an unknown type", { percentiles: { field: "price" } }, /Unknown aggregation type \[percentiles]/],
  ["a misspelt option", { terms: { field: "tag", sise: 3 } }, /Did you mean \[size]/],
  ["a text field", { terms: { field: "title" } }, /keyword/],
  ["the mean of keywords", { avg: { field: "tag" } }, /not supported for aggregation \[avg]/],
  ["buckets in a metric", { min: { field: "price" }, aggs: { wide } }, /cannot accept sub-aggregations/],
  ["an order by nothing", { terms: { field: "tag", order: { mean: "asc" } } }, /\[mean] does not exist/],
  ["a tiny interval", { histogram: { field: "price", interval: 1e-9 } }, /too many buckets/],
  ["an interval that moves no key", { histogram: { field: "price", interval: 1e-300 } }, /too many buckets/],
  ["an interval that overflows", { histogram: { field: "price", interval: 5e-324 } }, /too many buckets/],
  ["months of milliseconds", { date_histogram: { field: "day", fixed_interval: "1ms" } }, /too many buckets/],
  ["buckets that multiply", { ...wide, aggs: { wide } }, /too many buckets/],
  ["endless nesting", deep(150), /nested more than 100 deep/],
])("%s is refused", async (_, aggregation, message) => {
  await expect(run(aggregation)).rejects.toThrow(message);
});

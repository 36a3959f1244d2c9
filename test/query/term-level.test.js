import { describe, expect, test } from "vitest";
import { useIndices } from "../support/indices.js";

const indexOf = useIndices("term-level");

const PROPERTIES = {
  title: { type: "text" },
  tag: { type: "keyword", normalizer: "lowercase" },
  stock: { type: "integer" },
  day: { type: "date" },
  seen: { type: "boolean" },
};
const DOCUMENTS = [
  { title: "quick fox", tag: "Red", stock: 1, day: "2024-03-09T23:30:00Z", seen: true },
  { title: "quack quack", tag: "reed", stock: [5, 9], day: "2024-03-10T12:00:00Z", seen: false },
  { title: "", tag: "a*b", owner: { name: "Ann" } },
  { title: "lazy fox", stock: null, owner: {} },
];
const sample = () => indexOf({ properties: PROPERTIES }, DOCUMENTS);

test.each([
  [{ range: { stock: { gt: 1, lte: 5 } } }, [1]],
  [{ range: { stock: { gt: 5, lt: 9 } } }, []],
  [{ range: { stock: { gt: 0.5, lt: 1.5 } } }, [0]],
  [{ range: { stock: { from: 1, to: 5, include_upper: false } } }, [0]],
  [{ range: { stock: { gte: 9, gt: 0 } } }, [0, 1]],
  [{ range: { stock: { gte: null } } }, [0, 1]],
  [{ range: { tag: { gt: "RED" } } }, [1]],
  [{ range: { day: { gte: "10/03/2024", format: "dd/MM/yyyy" } } }, [1]],
  [{ range: { day: { gte: "2024-03-10", time_zone: "+01:00" } } }, [0, 1]],
  [{ range: { day: { lte: "2024-03-11||-2d/d" } } }, [0]],
  [{ range: { seen: { gt: false } } }, [0]],
  [{ wildcard: { tag: "R*D" } }, [0, 1]],
  [{ wildcard: { tag: "a\\*?" } }, [2]],
  [{ wildcard: { title: { wildcard: "QU?CK", case_insensitive: true } } }, [0, 1]],
  [{ wildcard: { _index: "index-*" } }, [0, 1, 2, 3]],
  [{ fuzzy: { title: "quikc" } }, [0]],
  [{ fuzzy: { title: { value: "quikc", transpositions: false } } }, []],
  [{ ids: { values: ["3", 1, "nobody"] } }, [1, 3]],
  [{ exists: { field: "title" } }, [0, 1, 2, 3]],
  [{ exists: { field: "stock" } }, [0, 1]],
  [{ exists: { field: "owner" } }, [2]],
  [{ exists: { field: "s*" } }, [0, 1]],
  [{ exists: { field: "unmapped" } }, []],
  [{ filtered: { query: { match: { title: "fox" } }, filter: { exists: { field: "tag" } } } }, [0]],
  [{ bool: { must_not: { term: { title: "fox" } }, minimum_should_match: 1 } }, [1, 2]],
])("%j finds %j", async (query, expected) => {
  expect(await (await sample()).ids(query)).toEqual(expected);
});

describe("scores", () => {
  const [quick, fox] = ["quick", "fox"].map((word) => ({ term: { title: word } }));

  test("constant_score gives its boost", async () => {
    expect(await (await sample()).scores({ constant_score: { filter: fox, boost: 3 } })).toEqual({ 0: 3, 3: 3 });
  });

  test("dis_max adds a share of the others to the best", async () => {
    const { scores } = await sample();
    const both = await scores({ dis_max: { queries: [quick, fox], tie_breaker: 0.5 } });
    expect(both[0]).toBeCloseTo((await scores(quick))[0] + (await scores(fox))[0] / 2, 5);
  });

  test("boosting demotes without excluding", async () => {
    const { scores } = await sample();
    const plain = await scores(fox);
    const demoted = await scores({ boosting: { positive: fox, negative: quick, negative_boost: 0.25 } });
    expect(demoted).toEqual({ 0: plain[0] / 4, 3: plain[3] });
  });

  test("one boolean in terms scores as a term, and both as a constant", async () => {
    const { scores } = await sample();
    expect((await scores({ terms: { seen: [true] } }))[0]).toBeCloseTo(Math.LN2, 6);
    expect(await scores({ terms: { seen: [true, false] } })).toEqual({ 0: 1, 1: 1 });
  });
});

test.each([
  [{ range: { stock: 3 } }, "object of bounds"],
  [{ range: { stock: { gtee: 3 } } }, "Did you mean [gte]"],
  [{ range: { stock: { gte: "many" } } }, "[stock]"],
  [{ range: { day: { gte: "soon" } } }, "[soon]"],
  [{ wildcard: { stock: "1*" } }, "[stock] which is of type [integer]"],
  [{ exists: {} }, "requires [field]"],
  [{ dis_max: { queries: [], tie_breaker: 2 } }, "from 0 to 1"],
  [{ boosting: { positive: { match_all: {} }, negative: { match_all: {} } } }, "requires [negative_boost]"],
])("%j is refused", async (query, message) => {
  await expect((await sample()).ids(query)).rejects.toThrow(message);
});

test("a prefix in a filter gives the same hits each time, be it common, rare or cut short by its rewrite", async () => {
  const documents = Array.from({ length: 64 }, (_, at) => ({ title: at === 0 ? "zebra" : `a${at % 3}` }));
  const { index } = await indexOf({ properties: PROPERTIES }, documents);
  const count = (title) => index.count({ bool: { filter: { prefix: { title } } } });
  for (let round = 0; round < 3; round++) {
    expect([await count("a"), await count("z"), await count({ value: "a", rewrite: "top_terms_1" })]).toEqual([
      63, 1, 21,
    ]);
  }
});

test("terms on a field that is called boost keeps its name", async () => {
  const { hits } = await indexOf({ properties: { boost: { type: "keyword" } } }, [{ boost: "high" }]);
  expect(await hits({ terms: { boost: ["high"], _name: "mine" } })).toMatchObject([{ matched_queries: ["mine"] }]);
});

test("match on _all is lenient unless it is told not to be", async () => {
  const { ids } = await sample();
  expect(await ids({ match: { _all: "lazy" } })).toEqual([3]);
  await expect(ids({ match: { _all: { query: "lazy", lenient: false } } })).rejects.toThrow(/lazy/);
});

import { expect } from "vitest";

const WORDS = ["wind", "owl", "river", "stone", "lantern", "harbour", "constructor", "__proto__", "ünï", "風"];

export const MAPPINGS = {
  properties: {
    id: { type: "keyword" },
    text: { type: "text", analyzer: "standard" },
    n: { type: "integer" },
    parts: { type: "nested", properties: { name: { type: "keyword" } } },
    noise: { type: "object", enabled: false },
  },
};

export function randomDocument(random, id) {
  const text = random.list(0, 8, () => random.pickSkewed(WORDS)).join(" ");
  const parts = random.chance(0.2) && { parts: random.list(1, 3, () => ({ name: random.pick(WORDS) })) };
  return { id: String(id), text, n: random.int(0, 99), ...parts };
}

/** Documents that hardly compress and are not indexed, so that few of them fill many pages. */
export function bulkyDocuments(random, count, length, prefix = "b") {
  const noise = () =>
    Buffer.from(Uint8Array.from({ length: length * 0.75 }, () => random.int(0, 255))).toString("base64");
  return Array.from({ length: count }, (_, at) => ({
    ...randomDocument(random, `${prefix}${at}`),
    noise: { bytes: noise() },
  }));
}

export function byId(documents) {
  return new Map(documents.map((document) => [document.id, document]));
}

/** Every document, in order of indexing; none if there is no index. */
export async function contentsOf(index) {
  const found = await index.search({ size: 10_000 }).catch((error) => {
    if (error.type !== "index_not_found_exception") throw error;
  });
  return new Map(found?.hits.hits.map(({ _id, _source }) => [_id, _source]));
}

/** The hits of searches that between them read every kind of section. */
export async function answersOf(index) {
  const queries = [
    { match: { text: "wind owl __proto__" } },
    { match_phrase: { text: "wind owl" } },
    { fuzzy: { text: "rivr" } },
    { match: { rare: "seldom" } },
    { range: { n: { gte: 20, lt: 60 } } },
    { nested: { path: "parts", query: { term: { "parts.name": "wind" } } } },
    { ids: { values: ["1", "2", "constructor"] } },
  ];
  const answers = [];
  for (const query of queries) answers.push((await index.search({ query, size: 500 })).hits);
  return answers.map(({ total, hits }) => ({ total, hits: hits.map(({ _index, ...hit }) => hit) }));
}

/** The index has just the model's documents, finds them by their terms, and passes `check`. */
export async function expectToHold(index, model) {
  expect(await contentsOf(index)).toEqual(model);
  const withWind = [...model.values()].filter(({ text }) => text?.split(" ").includes("wind"));
  expect(await index.count({ match: { text: "wind" } })).toBe(withWind.length);
  await index.check();
}

export function failureOf(promise) {
  return promise.then(
    () => undefined,
    (error) => error,
  );
}

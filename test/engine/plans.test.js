import { expect, test } from "vitest";
import { openEngine } from "../../worker/engine.ts";
import { ALL, bool, boosted, constant, termPlan, termSet } from "../../worker/plan/plan.ts";
import { Searcher } from "../../worker/search/searcher.ts";
import { Pacer } from "../../worker/support/pacer.ts";
import { settle } from "../../worker/support/pending.ts";
import { forEachSeed } from "../support/random.js";
import { Model } from "./model.js";

const WORDS = Array.from({ length: 400 }, (_, at) => `${"abc"[at % 3]}${at}`);
const MAPPINGS = { properties: { body: { type: "text" }, number: { type: "integer" } } };

function randomDocuments(random) {
  const count = random.pick([1, 127, 128, 129, 700, 2049, 5000]);
  return Array.from({ length: count }, (_, at) => ({
    id: `${at}`,
    words: random.list(0, random.chance(0.01) ? 900 : 12, () =>
      random.chance(0.25) ? WORDS[0] : random.pickSkewed(WORDS),
    ),
    number: random.chance(0.9) ? random.int(0, 20) + (at >> 6) : undefined,
  }));
}

function randomPlan(random, depth) {
  const word = () => random.pickSkewed(WORDS);
  const words = () => [...new Set(random.list(1, 3, word))];
  const inner = (least, most) => random.list(least, most, () => randomPlan(random, depth - 1));
  const term = () => termPlan("body", word());
  const low = random.int(0, 50);
  const leaves = [
    ...[term, term, term, term, term, term],
    () => ALL,
    () => ({ kind: "synonyms", field: "body", terms: words() }),
    () => ({
      kind: "phrase",
      field: "body",
      slop: 0,
      slots: random.list(2, 3, (offset) => ({ terms: words(), offset })),
    }),
    () => termSet("body", { type: "prefix", prefix: word().slice(0, 2) }),
    () => ({ kind: "range", column: "number", ranges: [[low, low + random.int(0, 30)]] }),
  ];
  const branches = [
    () => bool({ should: inner(1, 6), minimumShouldMatch: random.pick([0, 0, 0, 2, 3]) }),
    () => bool({ must: inner(1, 3) }),
    () => bool({ must: inner(0, 2), filter: inner(0, 1), should: inner(0, 3), mustNot: inner(0, 1) }),
    () => ({ kind: "disMax", clauses: inner(1, 4), tieBreaker: random.pick([0, 0, 0.25, 1]) }),
    () => boosted(inner(1, 1)[0], random.pick([0, 0.5, 3])),
    () => constant(inner(1, 1)[0]),
  ];
  return random.pick(depth > 0 && random.chance(0.8) ? branches : leaves)();
}

async function indexed(documents, partSize) {
  const engine = await openEngine({ name: "plans", storage: "memory" }, () => {});
  await engine.create("i", { mappings: MAPPINGS });
  for (let first = 0; first < documents.length; first += partSize) {
    const part = documents.slice(first, first + partSize);
    const sources = part.map(({ words, number }) => JSON.stringify({ body: words.join(" "), number })).join("\n");
    await engine.put("i", { ids: part.map(({ id }) => id), sources, withBigints: [] });
  }
  return engine;
}

function run(engine, plan, size, countLimit, prunes) {
  return engine.catalog.read("i", async ([snapshot]) => {
    const searcher = new Searcher(snapshot, new Pacer());
    const { total, hits } = searcher.top(await searcher.weigh(plan, true), size, countLimit, prunes);
    const named = await settle(() => hits.map(({ segment, doc, score }) => [segment.reader.id(doc), score]));
    return {
      total: Math.min(total, countLimit + 1),
      hits: named,
      count: searcher.count(await searcher.weigh(plan, false)),
    };
  });
}

test("the engine finds and scores what a scan of every document does", async () => {
  await forEachSeed(10, async (random) => {
    const documents = randomDocuments(random);
    const model = new Model(documents);
    const engine = await indexed(documents, random.pick([documents.length, 1000]));
    for (let round = 0; round < 25; round++) {
      const plan = randomPlan(random, 3);
      const expected = new Map(
        documents
          .map((document) => [document.id, model.score(plan, document)])
          .filter(([, score]) => score !== undefined),
      );
      const { total, hits, count } = await run(engine, plan, documents.length, Infinity, true);
      const wrong = hits.filter(([id, score]) => !(Math.abs(score - expected.get(id)) <= 1e-5 * score));
      expect({ total, count, found: hits.length, wrong }, JSON.stringify(plan)).toEqual({
        total: expected.size,
        count: expected.size,
        found: expected.size,
        wrong: [],
      });
    }
    await engine.close();
  });
});

test("pruning changes neither the hits nor the total", async () => {
  await forEachSeed(14, async (random) => {
    const documents = randomDocuments(random);
    const engine = await indexed(documents, random.pick([documents.length, 2500]));
    await engine.delete(
      "i",
      documents
        .filter(() => random.chance(0.05))
        .slice(0, random.pick([0, 60]))
        .map(({ id }) => id),
    );
    for (let round = 0; round < 250; round++) {
      const search = [
        randomPlan(random, random.int(0, 3)),
        random.pick([0, 1, 3, 10, 100]),
        random.pick([-1, 0, 100, 10_000]),
      ];
      expect(await run(engine, ...search, true), JSON.stringify(search)).toEqual(await run(engine, ...search, false));
    }
    await engine.close();
  });
});

test("one segment answers as many do, and as their merge does", async () => {
  await forEachSeed(8, async (random) => {
    const documents = randomDocuments(random);
    const one = await indexed(documents, documents.length);
    const many = await indexed(documents, Math.ceil(documents.length / random.int(2, 20)));
    for (let round = 0; round < 60; round++) {
      if (round === 30) await (await many.writer("i")).merges.force();
      const search = [randomPlan(random, 2), 20, 10_000, true];
      expect(await run(many, ...search), JSON.stringify(search)).toEqual(await run(one, ...search));
    }
    await Promise.all([one.close(), many.close()]);
  });
});

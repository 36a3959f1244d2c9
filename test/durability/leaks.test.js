import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { memory } from "../../worker/core/search-module.ts";
import { MemoryStore } from "../../worker/store/memory-store.ts";
import { Random } from "../support/random.js";
import { openOn } from "./support/databases.js";
import { failureOf, MAPPINGS, randomDocument } from "./support/documents.js";

const STEPS = process.env.SOAK ? 100_000 : 3000;
const DOCUMENTS = 500;

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** Takes a measure after a fifth of the steps, when code and caches are warm, and another after all the steps. */
async function expectFlat(step) {
  const random = new Random(1);
  const store = new MemoryStore();
  const db = await openOn(store);
  const notes = db.index("notes");
  await notes.create({ mappings: MAPPINGS });
  await notes.put(Array.from({ length: DOCUMENTS }, (_, id) => randomDocument(random, id)));
  const measureAfter = async (steps) => {
    for (let at = 0; at < steps; at++) await step(notes, random);
    await (await db.engine.writer("notes")).merges.settled();
    collectGarbage();
    await new Promise(setImmediate);
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    const pages = [...store.segments.values()].flatMap((segment) => [...segment.values()]);
    return {
      heap: heapUsed + arrayBuffers,
      core: memory.bytes.length,
      stored: pages.reduce((sum, page) => sum + page.length, 0),
    };
  };
  const before = await measureAfter(STEPS / 5);
  const after = await measureAfter(STEPS);
  expect(after.heap - before.heap).toBeLessThan(3 << 20);
  expect(after.core - before.core).toBeLessThan(1 << 20);
  expect(after.stored).toBeLessThan(before.stored * 2);
  await notes.check();
}

test(`memory stays flat over ${STEPS} different queries, of which some fail`, { timeout: STEPS * 40 }, async () => {
  await expectFlat(async (notes, random) => {
    const word = `w${random.int(0, 1e9).toString(36)}`;
    const range = { range: { n: { gte: random.int(0, 99), lt: random.int(0, 1e9) } } };
    const requests = [
      { query: { match: { text: { query: `wind ${word}`, fuzziness: 1 } } }, highlight: { fields: { text: {} } } },
      { query: { bool: { must: { match_phrase: { text: "wind owl" } }, filter: range } }, sort: "n" },
      { query: { regexp: { text: `${word}|w.*` } }, aggs: { [word]: { terms: { field: "id" } } } },
      { query: { term: { [word]: word } } },
      { query: { query_string: { query: `text:(${word} OR owl)` } } },
    ];
    if (random.chance(0.9)) await notes.search(random.pick(requests));
    else expect(await failureOf(notes.search({ query: { term: { n: word } } }))).toBeDefined();
  });
});

test(`memory and stored bytes stay flat over ${STEPS} replacements`, { timeout: STEPS * 40 }, async () => {
  await expectFlat(async (notes, random) => {
    await notes.put(randomDocument(random, random.int(0, DOCUMENTS - 1)));
    if (random.chance(0.1)) await notes.match("text", "wind");
  });
});

test("a write's documents are let go once it is committed", async () => {
  const { engine } = await openOn(new MemoryStore());
  const write = async (operation) => {
    await engine.write("notes", [operation], true);
    return new WeakRef(operation);
  };
  const written = await write({ action: "index", id: "1", json: "{}" });
  await new Promise(setImmediate);
  collectGarbage();
  expect(written.deref()).toBeUndefined();
});

// Databases on the real store class over fake-indexeddb, and a look at what they have stored.
import "fake-indexeddb/auto";
import { openDB } from "idb";
import { expect, onTestFinished } from "vitest";
import { Database } from "../../../src/facade/database.ts";
import { loadCore } from "../../../worker/core/search-module.ts";
import { Engine, openEngine } from "../../../worker/engine.ts";
import { Catalog } from "../../../worker/index/catalog.ts";
import { fromErrorData, toErrorData } from "../../../worker/protocol/errors.ts";

let lastName = 0;

export function newName() {
  return `test-${++lastName}`;
}

async function withFacade(name, start) {
  let engine;
  const db = await Database.open(name, async (onEvent) => {
    engine = await start(onEvent);
    const send = async (method, args) => engine[method](...args);
    const typed = (error) => Promise.reject(fromErrorData(toErrorData(error)));
    return { created: engine.created, send: (...call) => send(...call).catch(typed), dispose() {} };
  });
  onTestFinished(() => db.close());
  return Object.assign(db, { engine, forceMerge: async (index) => (await engine.writer(index)).merges.force() });
}

/** Opens a database as a tab does. It also has its `engine`, and `forceMerge(index)`. */
export function openTab(name = newName()) {
  return withFacade(name, (onEvent) => openEngine({ name, storage: "indexeddb" }, onEvent));
}

/** The same on any store. It hears nothing from other engines, like a tab whose messages are lost. */
export function openOn(store) {
  return withFacade("store", async (onEvent) => {
    const catalog = new Catalog(store, undefined, onEvent);
    await Promise.all([loadCore(), catalog.catchUp()]);
    return new Engine(catalog);
  });
}

/** Runs `work` on a connection of the test's own. */
async function withRaw(name, work) {
  const raw = await openDB(`fossick:${name}`);
  try {
    return await work(raw);
  } finally {
    raw.close();
  }
}

/** Every stored value, as `{ manifests, pages, staged }` of Maps. */
export function dump(name) {
  return withRaw(name, async (raw) => {
    const transaction = raw.transaction(["manifests", "pages", "staged"]);
    const read = async (store) => {
      const [keys, values] = await Promise.all(
        ["getAllKeys", "getAll"].map((all) => transaction.objectStore(store)[all]()),
      );
      return [store, new Map(keys.map((key, at) => [key, values[at]]))];
    };
    return Object.fromEntries(await Promise.all([...transaction.objectStoreNames].map(read)));
  });
}

export function restore(name, dumped) {
  return withRaw(name, async (raw) => {
    const transaction = raw.transaction(Object.keys(dumped), "readwrite");
    for (const [store, values] of Object.entries(dumped)) {
      transaction.objectStore(store).clear();
      for (const [key, value] of values) transaction.objectStore(store).put(value, key);
    }
    await transaction.done;
  });
}

/** The store holds the pages that its manifests name, and no others. */
export async function expectNoOrphans(name) {
  const { manifests, pages, staged } = await dump(name);
  const named = [...manifests.values()]
    .flatMap(({ json }) => JSON.parse(json).segments)
    .flatMap(({ info, live }) => [
      ...info.pageLengths.map((_, page) => `${info.id}/${page}`),
      ...(live ? [live.key] : []),
    ]);
  expect([...pages.keys()].filter((key) => key !== "reserve").sort()).toEqual(named.sort());
  expect([...staged.keys()]).toEqual([]);
}

/** Web Locks, as far as fossick uses them. `held` can be cleared to stand for a tab's death. */
export function fakeLocks() {
  const held = new Map();
  return {
    held,
    query: async () => ({ held: [...held.keys()].map((name) => ({ name })) }),
    async request(name, ...rest) {
      const { signal } = rest.length > 1 ? rest[0] : {};
      const aborted = new Promise((resolve) => signal?.addEventListener("abort", resolve));
      while (held.has(name)) {
        await Promise.race([held.get(name), aborted]);
        signal?.throwIfAborted();
      }
      const running = Promise.resolve().then(rest.at(-1));
      const release = () => held.delete(name);
      held.set(name, running.then(release, release));
      return running;
    },
  };
}

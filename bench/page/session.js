import { latencies, timed } from "./timing.js";

const TOP = 10;

/**
 * One engine and one index, as the harness drives them: in a page, or in a worker.
 *
 * An adapter (engines/) exports `build(documents, setup)`, and `reopen(saved, setup)` if it can. `setup` holds the
 * `schema` and the engine's options. Both resolve to an index with:
 * - `search`: for each query class that it knows, `(query, limit) => hits`
 * - `count(kind, query)`, unless the length of an unlimited search will do
 * - `save()`: its export, as a string or bytes
 */
export function createSession(loadAdapter) {
  let adapter;
  let setup;
  let documents = [];
  let index;

  const savedIndexes = () => caches.open("saved");

  return {
    async start(adapterName, engineSetup) {
      adapter = await loadAdapter(adapterName);
      setup = engineSetup;
    },

    async load(url) {
      documents = await (await fetch(url)).json();
    },

    /** Milliseconds from parsed documents to a searchable index. */
    async build() {
      const ms = await timed(async () => {
        index = await adapter.build(documents, setup);
      });
      documents = [];
      return ms;
    },

    /** Keeps the engine's export for `reopen`, and returns its size in bytes. */
    async save() {
      const saved = await index.save();
      const blob = new Blob([saved], { type: typeof saved === "string" ? "text/plain" : "" });
      await (await savedIndexes()).put(`/${setup.database}`, new Response(blob));
      return blob.size;
    },

    /** Milliseconds to the first result, from an export that is already in memory or from the engine's own storage. */
    async reopen(word) {
      let saved;
      if (!setup.durable) {
        const response = await (await savedIndexes()).match(`/${setup.database}`);
        const isText = response.headers.get("content-type") === "text/plain";
        saved = isText ? await response.text() : new Uint8Array(await response.arrayBuffer());
      }
      return timed(async () => {
        index = await adapter.reopen(saved, setup);
        await index.search.term(word, TOP);
      });
    },

    /** Null if the engine has no such query. */
    latencies(kind, queries, capMs) {
      const search = index.search[kind];
      return search ? latencies((query) => search(query, TOP), queries, capMs) : null;
    },

    /** Runs each query once, within the cap, so that the engine's caches fill. Returns the milliseconds of each. */
    async exercise(kind, queries, capMs = Number.POSITIVE_INFINITY) {
      const deadline = performance.now() + capMs;
      const times = [];
      for (const query of queries) {
        if (performance.now() < deadline) times.push(await timed(() => index.search[kind]?.(query, TOP)));
      }
      return times;
    },

    /** How many documents each query matches. */
    async counts(kind, queries, capMs) {
      if (!index.search[kind]) return null;
      const deadline = performance.now() + capMs;
      const counts = [];
      for (const query of queries) {
        counts.push(index.count ? await index.count(kind, query) : index.search[kind](query, 2 ** 30).length);
        if (performance.now() > deadline) break;
      }
      return counts;
    },

    /** A measure that only this engine has. It gets the loaded documents before `args`. */
    special(name, ...args) {
      return index[name](documents, ...args);
    },
  };
}

// fossick as it is published, called from the page.
import { open } from "fossick";
import { timed } from "../page/timing.js";
import { sum } from "../statistics.js";
import { copiesOf, definition, QUERIES, searches } from "./fossick-dsl.js";

const INDEX = "documents";
const SEARCH_PAUSE_MS = 100;

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const settled = (target, success) =>
  new Promise((resolve, reject) => {
    target.addEventListener(success, () => resolve(target.result));
    target.addEventListener("error", () => reject(target.error));
  });

/** Resolves to a function that commits one value, as durably as fossick does. */
async function openBareStore(name) {
  const request = indexedDB.open(name);
  request.onupgradeneeded = () => request.result.createObjectStore("values", { keyPath: "id" });
  const database = await settled(request, "success");
  return (value) => {
    const transaction = database.transaction("values", "readwrite", { durability: "strict" });
    transaction.objectStore("values").put(value);
    return settled(transaction, "complete");
  };
}

function adapt(db, setup) {
  const index = db.index(INDEX);
  const search = searches((body) => index.search(body), setup);
  return {
    search,
    count: (kind, query) => index.count(QUERIES[kind](query, setup.schema)),

    /** The bytes of the dictionary, postings, positions and norms of the schema's fields. */
    async invertedBytes() {
      const stats = await (await db.fetch(`/${INDEX}/_stats`)).json();
      const sections = stats.indices?.[INDEX].primaries.segments?.sections;
      if (!sections) throw new Error(stats.error?.reason ?? "_stats gives no section sizes.");
      return sum(
        Object.keys(setup.schema.fields).flatMap((field) =>
          ["dictionary", "postings", "positions", "norms"].map((section) => sections[field][section] ?? 0),
        ),
      );
    },

    /** Milliseconds for single puts, taking turns with bare IndexedDB commits of the same documents. */
    async singlePuts(documents, rounds) {
      const commit = await openBareStore(`${setup.database}-bare`);
      const times = { put: [], bare: [] };
      for (const document of copiesOf(documents.slice(0, rounds), 1)) {
        times.put.push(await timed(() => index.put(document)));
        times.bare.push(await timed(() => commit(document)));
      }
      return times;
    },

    /** Puts `copies` of every document in one call, while the page searches and watches for long tasks. */
    async loadWhileSearching(documents, copies, queries) {
      await pause(0); // parsing the corpus was a long task of the harness's own
      const longTasks = [];
      const observer = new PerformanceObserver((list) => longTasks.push(...list.getEntries()));
      observer.observe({ type: "longtask" });

      let loading = true;
      const searchMs = [];
      const keepSearching = async () => {
        for (let at = 0; loading; at++) {
          searchMs.push(await timed(() => search.or(queries[at % queries.length], 10)));
          await pause(SEARCH_PAUSE_MS);
        }
      };
      const load = timed(() => index.put(copiesOf(documents, copies))).finally(() => {
        loading = false;
      });
      const [buildMs] = await Promise.all([load, keepSearching()]);
      longTasks.push(...observer.takeRecords());
      observer.disconnect();
      return { buildMs, searchMs, longTasks: longTasks.length };
    },
  };
}

export async function build(documents, setup) {
  const db = await open(setup.database, setup.durable ? {} : { storage: "memory" });
  await db.index(INDEX).create(definition(setup.schema));
  await db.index(INDEX).put(documents);
  return adapt(db, setup);
}

export async function reopen(_saved, setup) {
  return adapt(await open(setup.database), setup);
}

// fossick's engine from source, with no facade and no message between it and the clock.
import { setModuleReader } from "../../worker/core/modules.ts";
import { openEngine } from "../../worker/engine.ts";
import { seededRandom } from "../random.js";
import { definition, QUERIES, searches } from "./fossick-dsl.js";

const INDEX = "documents";
const LOAD_BATCH = 1000;

let readModule;

/** `reader(target, name)` gives the bytes of one WASM module of one build. */
export function readModulesWith(reader) {
  readModule = reader;
}

const toBatch = (documents) => ({
  ids: documents.map(({ id }) => id),
  sources: documents.map((document) => JSON.stringify(document)).join("\n"),
  withBigints: [],
});

async function loadAtOnce(engine, documents) {
  const load = await engine.beginLoad(INDEX);
  for (let at = 0; at < documents.length; at += LOAD_BATCH) {
    await engine.addToLoad(load, toBatch(documents.slice(at, at + LOAD_BATCH)));
  }
  await engine.commitLoad(load);
}

/** Ends with the same documents, by writes of 1 to 100. After each, up to 10 older ones are deleted, to return next. */
async function growBySmallWrites(engine, documents) {
  const random = seededRandom(1);
  let deleted = [];
  for (let written = 0; written < documents.length; ) {
    const fresh = documents.slice(written, written + random.int(1, 100));
    await engine.put(INDEX, toBatch([...deleted, ...fresh]));
    written += fresh.length;
    deleted = [...new Set(Array.from({ length: random.int(1, 10) }, () => documents[random.int(0, written - 1)]))];
    await engine.delete(INDEX, toBatch(deleted).ids);
  }
  await engine.put(INDEX, toBatch(deleted));
  // The merges that these writes started run between messages, and a loop of searches in the worker sends none.
  await (await engine.writer(INDEX)).merges.settled();
}

export async function build(documents, setup) {
  setModuleReader((name) => readModule(setup.wasm ?? "release", name));
  const engine = await openEngine({ name: setup.database, storage: "memory" }, () => {});
  await engine.create(INDEX, definition(setup.schema));
  await (setup.grown ? growBySmallWrites : loadAtOnce)(engine, documents);
  return {
    search: searches((body) => engine.search(INDEX, body), setup),
    count: (kind, query) => engine.count(INDEX, QUERIES[kind](query, setup.schema)),
    close: () => engine.close(),
  };
}

import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { splitLines, withLine } from "../../worker/index/backup-file.ts";
import { forEachSeed, Random } from "../support/random.js";
import { dump, expectNoOrphans, openOn, openTab } from "./support/databases.js";
import { answersOf, byId, contentsOf, expectToHold, failureOf, MAPPINGS, randomDocument } from "./support/documents.js";
import { hookedStore } from "./support/faults.js";

const numbered = (count, random = new Random(1)) =>
  Array.from({ length: count }, (_, id) => randomDocument(random, id));
const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());
const storedOf = (db, index, id) => db.engine.catalog.read(index, ([snapshot]) => snapshot.get(id));

async function openNotes(count, open = openTab) {
  const db = await open();
  const notes = db.index("notes");
  await notes.create({ settings: { max_result_window: 20_000 }, mappings: MAPPINGS });
  await notes.put(numbered(count));
  return { db, notes, model: byId(numbered(count)) };
}

describe("a backup", () => {
  test("gives the same settings, mappings, documents and scores under any name", async () => {
    const { db, notes } = await openNotes(1500);
    await notes.put({ id: "odd\t\n", exact: 2n ** 60n + 1n, double: 2 ** 60, text: "\ud800 \u2028 風" });
    await notes.put({ id: "double", double: 2 ** 60 });
    await notes.update("7", (document) => document);
    await notes.delete("8");
    await db.forceMerge("notes");
    const progress = [];
    const backup = await notes.export({ onProgress: (step) => progress.push(step) });
    expect(progress.at(-1)).toEqual({ done: 1501, total: 1501 });

    const bytes = await bytesOf(backup);
    for (const file of [backup, bytes, backup.stream(), gunzipSync(bytes)]) {
      const other = await openTab();
      expect(await other.index("copy").import(file)).toBe(1501);
      await expectToHold(other.index("copy"), await contentsOf(notes));
      expect(await answersOf(other.index("copy"))).toEqual(await answersOf(notes));
      const { settings, mappings } = db.engine.catalog.index("notes").manifest;
      expect(other.engine.catalog.index("copy").manifest).toMatchObject({ settings, mappings });
      expect((await storedOf(other, "copy", "7")).version).toBe(2);
    }
  });

  test("keeps routing and the spelling of numbers, and an empty index", async () => {
    const db = await openTab();
    await db.index("empty").create({ mappings: MAPPINGS });
    expect(await db.index("empty-copy").import(await db.index("empty").export())).toBe(0);
    expect(await db.index("empty-copy").count()).toBe(0);

    await db.index("notes").create({ mappings: { properties: { code: { type: "keyword" } } } });
    const written = { id: "1", json: '{"code": 1.0}', routing: "r" };
    await db.engine.write("notes", [{ action: "index", exact: true, ...written }], true);
    await db.index("copy").import(await db.index("notes").export());
    expect(await storedOf(db, "copy", "1")).toMatchObject(written);
    expect(await db.index("copy").count({ term: { code: "1.0" } })).toBe(1);
  });

  test("replaces an index only when told to, and not at all when it is cancelled", async () => {
    const { db, notes, model } = await openNotes(20);
    const backup = await notes.export();
    await notes.put({ id: "later" });
    await expect(notes.import(backup)).rejects.toMatchObject({ type: "resource_already_exists_exception" });
    const canceller = new AbortController();
    const options = { replace: true, signal: canceller.signal, onProgress: () => canceller.abort() };
    await expect(notes.import(backup, options)).rejects.toMatchObject({ name: "AbortError" });
    expect(await notes.count()).toBe(21);
    await notes.import(backup, { replace: true });
    await expectToHold(notes, model);
    await expectNoOrphans(db.name);
  });

  test("that is damaged or cut is refused whole", async () => {
    const { db, notes, model } = await openNotes(50);
    const zipped = await bytesOf(await notes.export());
    await forEachSeed(150, async (random) => {
      const bytes = Buffer.from(random.chance(0.5) ? zipped : gunzipSync(zipped));
      const at = random.int(20, bytes.length - 1);
      bytes[at] ^= 1 << random.int(0, 7);
      const failure = await failureOf(
        notes.import(random.chance(0.3) ? bytes.subarray(0, at) : bytes, { replace: true }),
      );
      // A few bits of a gzip file mean nothing.
      if (failure) expect(failure.type, failure.message).toBe("corrupt_backup_exception");
      await expectToHold(notes, model);
    });
    await expectNoOrphans(db.name);
  });

  const HEADER = '{"fossick_backup":1,"settings":{},"mappings":{}}';
  const sealed = (...lines) => {
    const body = Buffer.from(`${lines.join("\n")}\n`);
    return gzipSync(
      `${body}${JSON.stringify({ end: { documents: 1, checksum: splitLines(body).reduce(withLine, 0) } })}\n`,
    );
  };

  test.each([
    ["nothing", new Uint8Array(0), "corrupt_backup_exception"],
    ["a page of HTML", Buffer.from("<!doctype html>\n<title>Not found</title>\n"), "corrupt_backup_exception"],
    ["a later version", sealed('{"fossick_backup":2}'), "index_format_too_new_exception"],
    ["an unknown action", sealed(HEADER, '{"update":{}}'), "corrupt_backup_exception"],
    ["no id", sealed(HEADER, '{"index":{}}', "{}"), "corrupt_backup_exception"],
    ["no document", sealed(HEADER, '{"index":{"_id":"1"}}'), "corrupt_backup_exception"],
    ["a document that is no JSON", sealed(HEADER, '{"index":{"_id":"1"}}', "{"), "mapper_parsing_exception"],
    ["a document that is a list", sealed(HEADER, '{"index":{"_id":"1"}}', "[]"), "mapper_parsing_exception"],
    ["wrong settings", sealed('{"fossick_backup":1,"settings":7,"mappings":{}}'), "illegal_argument_exception"],
    ["a string", "backup.gz", "illegal_argument_exception"],
  ])("of %s is refused, and stores nothing", async (_, file, type) => {
    const db = await openTab();
    await expect(db.index("notes").import(file)).rejects.toMatchObject({ type });
    expect((await dump(db.name)).manifests.size).toBe(0);
  });

  test("is the index as one commit left it, though a merge takes its pages away meanwhile", async () => {
    const store = hookedStore();
    const { db, notes, model } = await openNotes(1500, () => openOn(store));
    await notes.put({ id: "second" });
    const exporting = (await openOn(store)).index("notes");
    let hasProgressed = false;
    store.before = async (method) => {
      if (method !== "readPage" || !hasProgressed) return;
      store.before = () => {};
      await notes.delete(["0", "second"]);
      await notes.put([{ id: "1" }, { id: "new" }]);
      await db.forceMerge("notes");
    };
    const backup = await exporting.export({ onProgress: () => (hasProgressed = true) });
    model.delete("0");
    await db.index("copy").import(backup);
    await expectToHold(db.index("copy"), new Map([...model, ...byId([{ id: "1" }, { id: "new" }])]));
  });
});

describe("a rebuild", () => {
  const AS_KEYWORD = { mappings: { properties: { ...MAPPINGS.properties, n: { type: "keyword" } } } };

  test("changes mappings and analyzers, and keeps the other settings", async () => {
    const db = await openTab();
    const notes = db.index("notes");
    await notes.create({ settings: { max_result_window: 20_000 } });
    await notes.put({ id: "1", text: "Lanterns" });
    const analysis = { analyzer: { stems: { tokenizer: "standard", filter: ["lowercase", "porter_stem"] } } };
    await notes.rebuild({
      settings: { analysis },
      mappings: { properties: { text: { type: "text", analyzer: "stems" } } },
    });
    expect((await notes.match("text", "lantern", { size: 20_000 })).hits.total.value).toBe(1);
    await notes.check();
    await expectNoOrphans(db.name);
  });

  test("changes nothing if a document does not fit, or if it is cancelled", async () => {
    const { db, notes } = await openNotes(20);
    const before = await dump(db.name);
    const misfit = await failureOf(notes.rebuild({ mappings: { properties: { text: { type: "date" } } } }));
    expect(misfit).toMatchObject({ type: "mapper_parsing_exception", details: { id: expect.any(String) } });
    const canceller = new AbortController();
    const options = { signal: canceller.signal, onProgress: () => canceller.abort() };
    await expect(notes.rebuild(AS_KEYWORD, options)).rejects.toMatchObject({ name: "AbortError" });
    await expect(notes.rebuild({ mapping: {} })).rejects.toThrow("Did you mean [mappings]");
    await expect(db.index("absent").rebuild()).rejects.toMatchObject({ type: "index_not_found_exception" });
    expect(await dump(db.name)).toEqual(before);
  });

  test("reads mappings as create does", async () => {
    const { db, notes } = await openNotes(20);
    const mappings = { dynamic: false, properties: { "author.name": { type: "keyword", index: "true" } } };
    await notes.put({ id: "by", author: { name: "Le Guin" } });
    await notes.rebuild({ mappings });
    await db.index("created").create({ mappings });
    const mappingsOf = (name) => db.engine.catalog.index(name).manifest.mappings;
    expect(await notes.count({ term: { "author.name": "Le Guin" } })).toBe(1);
    expect(mappingsOf("notes")).toEqual(mappingsOf("created"));
  });

  test.each([
    [{ propertes: {} }, "Did you mean [properties]"],
    [{ properties: { other: { type: "alias", path: "absent" } } }, "refer to an existing field"],
    [{ properties: { _seq_no: { type: "long" } } }, "metadata field"],
  ])("refuses the mappings %j, as create does", async (mappings, cause) => {
    const { notes } = await openNotes(2);
    await expect(notes.rebuild({ mappings })).rejects.toThrow(cause);
  });

  test("loses no write that this tab or another makes meanwhile", async () => {
    await forEachSeed(3, async (random) => {
      const { db, notes, model } = await openNotes(3000);
      const otherTab = await openTab(db.name);
      let isDone = false;
      let writes = 0;
      const write = async (index, parity) => {
        for (; !isDone; writes++) {
          const document = randomDocument(random, random.int(0, 1600) * 2 + parity);
          if (random.chance(0.3)) await index.delete(document.id).then(() => model.delete(document.id));
          else await index.put(document).then(() => model.set(document.id, document));
        }
      };
      const writing = Promise.all([write(notes, 0), write(otherTab.index("notes"), 1)]);
      await notes.rebuild(AS_KEYWORD);
      isDone = true;
      await writing;
      expect(writes).toBeGreaterThan(2);
      await notes.check();
      await expectToHold(notes, model);
      expect(await notes.count({ prefix: { n: "1" } })).toBe(
        [...model.values()].filter(({ n }) => /^1/.test(n)).length,
      );
      await Promise.all([db.close(), otherTab.close()]);
      await expectNoOrphans(db.name);
    });
  });

  test("makes a long put that was indexed under the old mappings fail, and an update start again", async () => {
    const { db, notes, model } = await openNotes(3);
    const load = await db.engine.beginLoad("notes");
    await db.engine.addToLoad(load, { ids: ["late"], sources: '{"text":"wind"}', withBigints: [] });
    const text = { type: "text", fields: { raw: { type: "keyword" } } };
    let runs = 0;
    await notes.update("0", async (document) => {
      if (runs++ === 0) await notes.rebuild({ mappings: { properties: { ...MAPPINGS.properties, text } } });
      return document;
    });
    expect(runs).toBe(2);
    await expect(db.engine.commitLoad(load)).rejects.toMatchObject({ type: "version_conflict_engine_exception" });
    await expectToHold(notes, model);
  });
});

test("usage counts what is stored", async () => {
  const { db, notes } = await openNotes(500);
  await notes.delete("1");
  const { pages, manifests } = await dump(db.name);
  pages.delete("reserve");
  const bytes = [...pages.values()].reduce((sum, page) => sum + page.byteLength, manifests.get("notes").json.length);
  expect(await db.usage()).toMatchObject({
    storage: "indexeddb",
    bytes,
    indices: { notes: bytes },
    persistent: false,
  });
  expect(await (await openOn(hookedStore().inner)).persist()).toBe(false);
});

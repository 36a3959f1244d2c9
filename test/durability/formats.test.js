// Each folder in fixtures/ is what one version wrote, and every later version must open it. After a change to a format,
// raise its version and run `npm run fixtures`, which writes the folder of the present versions and leaves the others.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { writeFolder } from "../../src/indexer/folder.ts";
import { buildRecords } from "../../src/indexer/records.ts";
import { open } from "../../src/node.ts";
import { BUNDLE_VERSION } from "../../worker/bundle/format.ts";
import { BACKUP_VERSION } from "../../worker/index/backup-file.ts";
import { ANALYSIS_VERSION, FORMAT_VERSION, sealManifest } from "../../worker/store/format.ts";
import { Random } from "../support/random.js";
import { dump, newName, openTab, restore } from "./support/databases.js";
import { answersOf, contentsOf, failureOf, MAPPINGS, randomDocument } from "./support/documents.js";

const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
const PRESENT = `format${FORMAT_VERSION}-analysis${ANALYSIS_VERSION}-bundle${BUNDLE_VERSION}-backup${BACKUP_VERSION}`;

const readJson = (...path) => JSON.parse(readFileSync(join(FIXTURES, ...path)));
const mapValues = (entries, convert) => [...entries].map(([key, value]) => [key, convert(value)]);

/** The first hits of each search, and their scores. */
async function summaryOf(index) {
  const summarize = ({ total, hits }) => [
    total.value,
    ...hits.slice(0, 10).map(({ _id, _score }) => `${_id} ${_score}`),
  ];
  return (await answersOf(index)).map(summarize);
}

async function renew(folder) {
  const random = new Random(1);
  const db = await openTab();
  const notes = db.index("notes");
  await notes.create({ mappings: MAPPINGS });
  const rare = (id) => id % 50 === 7 && { rare: "seldom ".repeat(1 + (id % 3)) };
  await notes.put(Array.from({ length: 300 }, (_, id) => ({ ...randomDocument(random, id), ...rare(id) })));
  await notes.put([randomDocument(random, 1), { id: "constructor", ratio: 0.5, when: "2020-02-29" }]);
  await notes.delete("3");
  const documents = [...(await contentsOf(notes)).values()];
  const backup = await notes.export();
  await db.index("copy").import(backup);
  const expected = { stored: await summaryOf(notes), compact: await summaryOf(db.index("copy")), documents };
  await db.index("copy").drop();
  const { manifests, pages } = await dump(db.name);
  pages.delete("reserve");

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const write = (name, json) => writeFileSync(join(folder, name), `${JSON.stringify(json)}\n`);
  write("expected.json", expected);
  write("stored.json", {
    manifests: [...manifests],
    pages: mapValues(pages, (page) => Buffer.from(page).toString("base64")),
  });
  writeFileSync(join(folder, "backup.ndjson.gz"), Buffer.from(await backup.arrayBuffer()));
  const scratch = mkdtempSync(join(tmpdir(), "fossick-fixtures-"));
  writeFileSync(join(scratch, "notes.json"), JSON.stringify(documents));
  await writeFolder(
    join(folder, "bundle"),
    (await buildRecords([join(scratch, "notes.json")], { mappings: MAPPINGS })).files,
  );
  rmSync(scratch, { recursive: true });
}

async function openStored(version, edit = (stored) => stored) {
  const { manifests, pages } = readJson(version, "stored.json");
  const name = newName();
  await (await openTab(name)).close();
  const buffers = mapValues(pages, (text) => new Uint8Array(Buffer.from(text, "base64")).buffer);
  await restore(name, { manifests: mapValues(manifests, edit), pages: buffers });
  return openTab(name);
}

test("the present versions have their fixtures", async () => {
  if (import.meta.env.MODE === "renew") await renew(join(FIXTURES, PRESENT));
  expect(readdirSync(FIXTURES)).toContain(PRESENT);
});

describe.each(readdirSync(FIXTURES))("of %s", (version) => {
  async function expectAsWritten(index, kind) {
    const expected = readJson(version, "expected.json");
    await index.check();
    expect([...(await contentsOf(index)).values()]).toEqual(expected.documents);
    expect(await summaryOf(index)).toEqual(expected[kind]);
  }

  test("the stored index opens, and takes writes", async () => {
    const db = await openStored(version);
    const notes = db.index("notes");
    await expectAsWritten(notes, "stored");
    await notes.put({ id: "new" });
    await notes.delete("new");
    await db.forceMerge("notes");
    await expectAsWritten(notes, "compact");
  });

  test("the bundle mounts", async () => {
    const db = await open("fixtures");
    await expectAsWritten(await db.mount("notes", join(FIXTURES, version, "bundle")), "compact");
    await db.close();
  });

  test("the backup imports", async () => {
    const notes = (await openTab()).index("notes");
    await notes.import(readFileSync(join(FIXTURES, version, "backup.ndjson.gz")));
    await expectAsWritten(notes, "compact");
  });
});

test.each([
  ["format", ({ revision }) => ({ format: FORMAT_VERSION + 1, revision, contents: "not known yet" })],
  ["analysis", ({ json }) => sealManifest({ ...JSON.parse(json), analysisVersion: ANALYSIS_VERSION + 1 })],
])("an index of a later %s is refused and left untouched", async (_, edit) => {
  const db = await openStored(PRESENT, edit);
  const before = await dump(db.name);
  const notes = db.index("notes");
  await db.index("other").put({ id: 1 });
  const backup = await db.index("other").export();
  await db.index("other").repair();
  await db.index("other").drop();
  const calls = ["count", "check", "repair", "rebuild", "export", "create", "drop"].map((method) => notes[method]());
  calls.push(notes.put({ id: 1 }), notes.delete(1), notes.import(backup, { replace: true }));
  const failures = await Promise.all(calls.map(failureOf));
  expect(failures.map((error) => error?.type)).toEqual(calls.map(() => "index_format_too_new_exception"));
  const after = await dump(db.name);
  after.pages.delete("reserve");
  expect(after).toEqual(before);
});

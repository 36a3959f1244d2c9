import { describe, expect, test } from "vitest";
import { checksum } from "../../worker/store/checksum.ts";
import { sealManifest } from "../../worker/store/format.ts";
import { forEachSeed, Random } from "../support/random.js";
import { dump, expectNoOrphans, newName, openTab, restore } from "./support/databases.js";
import {
  answersOf,
  bulkyDocuments,
  byId,
  contentsOf,
  expectToHold,
  failureOf,
  MAPPINGS,
  randomDocument,
} from "./support/documents.js";

const CORRUPT = { type: "corrupt_index_exception", status: 500 };

/** An index of three segments, of which the first has deletions and, if it is `bulky`, several pages. */
async function makeSample({ bulky }) {
  const random = new Random(7);
  const db = await openTab();
  const notes = db.index("notes");
  const numbered = (from, count) => Array.from({ length: count }, (_, at) => randomDocument(random, from + at));
  const batches = [
    [...(bulky ? bulkyDocuments(random, 150, 3000) : []), ...numbered(0, 400)],
    numbered(395, 20),
    numbered(500, 2),
  ];
  await notes.create({ mappings: MAPPINGS });
  for (const batch of batches) await notes.put(batch);
  await notes.delete(["1", "3"]);
  const sample = { model: await contentsOf(notes), answers: await answersOf(notes), everPut: batches.flat() };
  await db.close();
  return { ...sample, stored: await dump(db.name) };
}

/** Opens a copy of the sample, after `harm({ pages, manifests }, manifest)`. */
async function openHarmed({ stored }, harm) {
  const copy = structuredClone(stored);
  harm(copy, JSON.parse(copy.manifests.get("notes").json));
  const name = newName();
  await (await openTab(name)).close();
  await restore(name, copy);
  return openTab(name);
}

function flip(buffer, random) {
  new Uint8Array(buffer)[random.int(0, buffer.byteLength - 1)] ^= 1 << random.int(0, 7);
  return buffer;
}

test("a damaged page gives a typed error or the right answer, and repair says what is lost", async () => {
  const sample = await makeSample({ bulky: true });
  const keys = [...sample.stored.pages.keys()].filter((key) => key !== "reserve");
  await forEachSeed(keys.length * 4, async (random, seed) => {
    const key = keys[(seed >> 2) % keys.length];
    const db = await openHarmed(sample, ({ pages }) => {
      const page = pages.get(key);
      const harmed = [flip(page.slice(0), random), page.slice(0, random.int(0, page.byteLength - 1)), "text"][seed & 3];
      if (harmed) pages.set(key, harmed);
      else pages.delete(key);
    });
    const notes = db.index("notes");
    const orRight = (right) => (error) => expect(error).toMatchObject(CORRUPT) && right;
    expect(await answersOf(notes).catch(orRight(sample.answers))).toEqual(sample.answers);
    expect(await contentsOf(notes).catch(orRight(sample.model))).toEqual(sample.model);
    expect(await failureOf(notes.check())).toMatchObject(CORRUPT);

    const { saved, lost, lostIds, undeleted } = await notes.repair();
    const found = await contentsOf(notes);
    const missing = [...sample.model.keys()].filter((id) => !found.has(id));
    const isCurrent = (document) => JSON.stringify(document) === JSON.stringify(sample.model.get(document.id));
    expect(found.size).toBe(saved);
    expect(missing).toEqual(expect.arrayContaining(lostIds));
    expect(missing.length).toBeLessThanOrEqual(lost);
    expect([...found.values()].filter((document) => !isCurrent(document)).length).toBeLessThanOrEqual(undeleted);
    if (key.includes("live")) expect(lost).toBe(0);
    await expectToHold(notes, found);
    await db.close();
    await expectNoOrphans(db.name);
  });
});

test("repair names each document of a lost page of sources, and keeps all the others", async () => {
  const sample = await makeSample({ bulky: true });
  const db = await openHarmed(sample, ({ pages }, { segments }) => pages.delete(`${segments[0].info.id}/0`));
  const report = await db.index("notes").repair();
  expect(report).toMatchObject({ lost: report.lostIds.length, saved: sample.model.size - report.lost, undeleted: 0 });
  expect(report.lost).toBeGreaterThan(0);
  expect(report.lost).toBeLessThan(sample.model.size / 4);
  await expectToHold(db.index("notes"), new Map([...sample.model].filter(([id]) => !report.lostIds.includes(id))));
});

test("whichever page is lost, repair loses only the documents whose sources it held", async () => {
  const sample = await makeSample({ bulky: true });
  const { info } = JSON.parse(sample.stored.manifests.get("notes").json).segments[0];
  const table = new Uint8Array(sample.stored.pages.get(`${info.id}/${info.pageLengths.length - 1}`));
  const [docCounts, lengths] = [0, 1].map(
    (row) => new Int32Array(table.buffer, (row * table.length) / 3, table.length / 12),
  );
  const startOf = (list, at) => list.slice(0, at).reduce((sum, length) => sum + length, 0);
  for (const [page, pageLength] of info.pageLengths.entries()) {
    const from = startOf(info.pageLengths, page);
    const overlaps = (_, block) => startOf(lengths, block) < from + pageLength && startOf(lengths, block + 1) > from;
    const held = startOf(docCounts.filter(overlaps), docCounts.length);
    const db = await openHarmed(sample, ({ pages }) => pages.delete(`${info.id}/${page}`));
    const { lost, saved } = await db.index("notes").repair();
    expect(lost, `page ${page}`).toBeLessThanOrEqual(held);
    expect(sample.model.size - saved).toBeLessThanOrEqual(lost);
  }
});

describe("a damaged manifest", () => {
  const HARMS = {
    "a changed digit": (stored) => ({ ...stored, json: stored.json.replace(/"createdAt":\d/, '"createdAt":9') }),
    "a wrong revision": (stored) => ({ ...stored, revision: Number.NaN }),
    "a lost format": (stored) => ({ ...stored, format: undefined }),
    "a cut": (stored) => ({ ...stored, json: stored.json.slice(0, 100) }),
    "a null": () => null,
  };
  const openWith = (sample, harm) =>
    openHarmed(sample, ({ manifests }) => manifests.set("notes", harm(manifests.get("notes"))));

  test.each(Object.entries(HARMS))(
    "with %s is refused, spares other indices, and drops with its pages",
    async (_, harm) => {
      const db = await openWith(await makeSample({}), harm);
      const notes = db.index("notes");
      for (const call of [notes.count(), notes.put({ id: 1 }), notes.check(), notes.export()].map(failureOf)) {
        expect(await call).toMatchObject(CORRUPT);
      }
      await db.index("other").put({ id: "1" });
      await notes.drop();
      await expectNoOrphans(db.name);
      await expectToHold(db.index("other"), byId([{ id: "1" }]));
    },
  );

  test("is repaired if it still parses", async () => {
    const sample = await makeSample({});
    const db = await openWith(sample, HARMS["a changed digit"]);
    expect(await db.index("notes").repair()).toMatchObject({ lost: 0, manifestDamaged: true });
    await expectToHold(db.index("notes"), sample.model);
    await expectNoOrphans(db.name);
  });

  test("that is past repair is left as it is, until a backup replaces it", async () => {
    const sample = await makeSample({});
    const backup = await (await openHarmed(sample, () => {})).index("notes").export();
    const db = await openWith(sample, HARMS["a cut"]);
    const before = await dump(db.name);
    await expect(db.index("notes").repair()).rejects.toThrow("past repair");
    expect(await dump(db.name)).toEqual(before);
    await db.index("notes").import(backup, { replace: true });
    await expectToHold(db.index("notes"), sample.model);
    await expectNoOrphans(db.name);
  });
});

describe("nonsense with the right checksums", () => {
  /** `harm(manifest, pages)` is followed by new checksums. */
  const openForged = (sample, harm) =>
    openHarmed(sample, ({ pages, manifests }, manifest) => {
      harm(manifest, pages);
      const sumOf = (key) => checksum(new Uint8Array(pages.get(key)));
      for (const { info, live } of manifest.segments) {
        info.pageChecksums = info.pageChecksums.map((_, page) => sumOf(`${info.id}/${page}`));
        if (live) live.checksum = sumOf(live.key);
      }
      manifests.set("notes", sealManifest(manifest));
    });

  test.each([
    ["a replaced document that lives on", ({ segments }) => delete segments[0].live, "is there twice"],
    ["a wrong count of deletions", ({ segments }) => segments[0].live.deletedCount++, "count of deletions"],
    ["segments out of order", ({ segments }) => segments.reverse(), "out of order"],
    ["sequence numbers from the future", (manifest) => Object.assign(manifest, { nextSeqNo: 400 }), "never given"],
    ["wrong statistics", ({ segments }) => segments[1].info.fields[0].tokenCount++, "statistics"],
    ["a section past the end", ({ segments }) => segments[1].info.ids.fill(2 ** 30), "outside"],
    [
      "a huge count of documents",
      ({ segments }) => Object.assign(segments[2].info, { docCount: 2 ** 31 - 1 }),
      "cut short",
    ],
  ])("check finds %s", async (_, harm, flaw) => {
    const db = await openForged(await makeSample({}), harm);
    expect(await failureOf(db.index("notes").check())).toMatchObject({
      ...CORRUPT,
      message: expect.stringContaining(flaw),
    });
  });

  test("check refuses random bytes with a typed error, or else they are safe to search and to merge", async () => {
    const sample = await makeSample({});
    let refused = 0;
    await forEachSeed(150, async (random) => {
      const db = await openForged(sample, ({ segments: [{ info }] }, pages) => {
        const sections = [info.source, info.sourceBlocks, info.ids, ...info.columns.map(({ data }) => data)];
        for (const field of info.fields)
          sections.push(field.keys, field.terms, field.postings, field.positions, field.norms);
        const [start, length] = random.pick(sections.filter(([, length]) => length > 0));
        const bytes = new Uint8Array(pages.get(`${info.id}/0`));
        const at = start + random.int(0, length - 1);
        bytes[at] = random.pick([0, 0x7f, 0x80, 0xff, bytes[at] + 1, bytes[at] ^ (1 << random.int(0, 7))]);
      });
      const failure = await failureOf(db.index("notes").check());
      if (failure) {
        expect(failure).toMatchObject(CORRUPT);
        refused++;
      } else {
        await answersOf(db.index("notes"));
        await db.forceMerge("notes");
        expect(await db.index("notes").count()).toBe(sample.model.size);
      }
      await db.close();
    });
    expect(refused).toBeGreaterThan(0);
  });

  test("a search that trips over it reports a corrupt index", async () => {
    const db = await openForged(await makeSample({}), ({ segments: [{ info }] }, pages) => {
      const { keys } = info.fields.find(({ name }) => name === "text");
      new Uint8Array(pages.get(`${info.id}/0`)).fill(0x7f, keys[0], keys[0] + 8);
    });
    expect(await failureOf(db.index("notes").match("text", "wind"))).toMatchObject(CORRUPT);
  });
});

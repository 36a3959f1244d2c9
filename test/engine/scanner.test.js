// A load is scanned in the core, and a small put is walked in JavaScript. Both must write the same segment.
import { afterAll, describe, expect, test, vi } from "vitest";
import { SegmentBuilder } from "../../worker/core/segment-builder.ts";
import { openEngine } from "../../worker/engine.ts";
import { forEachSeed } from "../support/random.js";

const engine = await openEngine({ name: "scanner", storage: "memory" }, () => {});
afterAll(() => engine.close());

const PIECES = [
  "a",
  "Bb",
  "word",
  " ",
  "  ",
  ".",
  ",",
  ":",
  '"',
  "\\",
  "\\\\",
  "/",
  "{",
  "}",
  "[",
  "]",
  "\n",
  "\t",
  "\r",
];
PIECES.push("\b", "\f", "\0", "\x1f", "\x7f", "é", "中", "😀", "\ud83d", "\ude00", "null", "\\u0041", "x".repeat(17));

const text = (random) => random.list(0, 12, () => random.pick(PIECES)).join("");
const scalar = (random) => (random.chance(0.8) ? text(random) : random.pick([0, -1.5, 1e21, true, false, null]));
const strings = (random) => (random.chance(0.7) ? scalar(random) : random.list(0, 3, () => scalar(random)));
const anything = (random, depth = 0) => {
  const inner = () => anything(random, depth + 1);
  if (depth > 2 || random.chance(0.5)) return scalar(random);
  return random.chance(0.5)
    ? random.list(0, 3, inner)
    : Object.fromEntries(random.list(0, 3, () => [text(random), inner()]));
};

const MEMBERS = [
  ["title", { type: "text" }, strings],
  ["gaps", { type: "text", position_increment_gap: 3, norms: false }, strings],
  ["both", { type: "text", fields: { raw: { type: "keyword", ignore_above: 9 } } }, strings],
  ["tag", { type: "keyword", norms: true }, strings],
  ['a "quoted" \\ näme', { type: "keyword", index_options: "freqs" }, strings],
  ["__proto__", { type: "text", index_options: "docs" }, strings],
  ["mixed", { type: "text", fields: { stems: { type: "text", analyzer: "whitespace" } } }, strings],
  ["fallback", { type: "keyword", null_value: "none" }, strings],
  ["count", { type: "integer" }, (random) => random.int(-5, 5)],
  ["inner", { properties: { name: { type: "text" } } }, (random) => ({ name: strings(random) })],
  ["inner.name", undefined, strings],
  ["blob", { type: "object", enabled: false }, anything],
  ["unmapped", undefined, text],
];

const toBatch = (entries) => ({
  ids: entries.map(([id]) => id),
  sources: entries.map(([, document]) => JSON.stringify(document)).join("\n"),
  withBigints: [],
});

const WRITERS = {
  put: (name, batches) => engine.put(name, toBatch(batches.flat())),
  async load(name, batches) {
    const load = await engine.beginLoad(name);
    try {
      for (const batch of batches) await engine.addToLoad(load, toBatch(batch));
      await engine.commitLoad(load);
    } finally {
      await engine.abortLoad(load);
    }
  },
};

async function contentsOf({ manifest, segments: [{ reader, live }] }) {
  const { file, info, stored } = reader;
  const hex = async (extent) => Buffer.from(await file.read(extent)).toString("hex");
  const sections = { ids: await hex(info.ids) };
  for (const { name, data } of info.columns) sections[`column ${name}`] = await hex(data);
  for (const field of info.fields) {
    for (const part of ["keys", "terms", "postings", "positions", "norms"]) {
      sections[`${part} ${field.name}`] = await hex(field[part]);
    }
  }
  const lines = [];
  for (const block of (await stored.loadBlocks()).unpackedBytes.keys())
    lines.push(...(await stored.lines(block)).lines);
  return { sections, lines, live, mappings: manifest.mappings };
}

/** What each way of writing leaves, or its error, and how many batches the core took. */
async function writeBothWays(mappings, batches) {
  const scanned = vi.spyOn(SegmentBuilder.prototype, "addScanned");
  const results = {};
  for (const [name, write] of Object.entries(WRITERS)) {
    await engine.create(name, { mappings });
    results[name] = await write(name, batches).then(
      () => engine.catalog.read(name, ([snapshot]) => contentsOf(snapshot)),
      async ({ type, message }) => ({ type, message, count: await engine.count(name) }),
    );
    await engine.check(name);
    await engine.drop(name);
  }
  const scannedCount = scanned.mock.calls.length;
  scanned.mockRestore();
  expect(results.load).toEqual(results.put);
  return { ...results.load, scannedCount };
}

test("a scanned load writes the bytes that a walk of each document does", async () => {
  await forEachSeed(60, async (random) => {
    const mapped = MEMBERS.filter(([, definition]) => definition);
    const mappings = { dynamic: random.chance(0.5), properties: Object.fromEntries(mapped) };
    const entry = () => {
      const members = MEMBERS.filter(() => random.chance(0.5)).map(([name, , make]) => [name, make(random)]);
      const id = `${random.pick(["", '"', "\\", "\n", "é", "😀"])}${random.int(0, 60)}`;
      return [id, Object.fromEntries(random.chance(0.5) ? members : members.reverse())];
    };
    const batches = random.list(1, 3, () => random.list(1, 60, entry));
    expect(await writeBothWays(mappings, batches)).toMatchObject({ scannedCount: batches.length });
  });
});

describe("what the core cannot take is walked", () => {
  const plain = [["1", { title: "one", tag: "a" }]];
  const properties = { title: { type: "text" }, tag: { type: "keyword" } };

  test.each([
    ["a list in a list", {}, { title: [["deep"], "flat"] }, 2],
    ["copy_to", { properties: { ...properties, extra: { type: "text", copy_to: "title" } } }, { extra: "copied" }, 0],
    ["a nested object", { properties: { ...properties, parts: { type: "nested" } } }, { parts: [{ a: 1 }] }, 0],
    ["a template", { dynamic_templates: [{ all: { match: "x*", mapping: { copy_to: "title" } } }] }, { x: "y" }, 0],
  ])("%s", async (_, more, document, scannedCount) => {
    const batches = [plain, [["2", document]], plain];
    expect(await writeBothWays({ properties, ...more }, batches)).toMatchObject({ scannedCount, sections: {} });
  });

  test.each([
    ["an object for text", {}, { title: { a: 1 } }, "failed to parse field [title]"],
    ["an immense term", {}, { tag: "é".repeat(16_384) }, "immense term"],
    ["a dot after a field", { dynamic: false }, { "title.x": 1 }, "is not an object"],
    ["a reserved name", { dynamic: false }, { _id: 1 }, "metadata field"],
    ["a new field in a strict mapping", { dynamic: "strict" }, { other: 1 }, "strict"],
  ])("and %s is refused in the same words", async (_, more, document, cause) => {
    const result = await writeBothWays({ properties, ...more }, [plain, [...plain, ["2", document]]]);
    expect(result).toMatchObject({ message: expect.stringContaining(cause), count: 0 });
  });
});

// The edges of building a segment.
import { expect, onTestFinished, test, vi } from "vitest";
import { OCCURRENCES_PER_STEP, WriteCore } from "../../worker/core/write-module.ts";
import { Pacer } from "../../worker/support/pacer.ts";
import { useIndices } from "../support/indices.js";

const newIndex = useIndices("writing");
/** A `put` that can be cancelled is a load, however small. */
const WAYS = [
  ["put", {}],
  ["load", { signal: new AbortController().signal }],
];

test.each(WAYS)("each value of a keyword with frequencies counts in its length (%s)", async (_, options) => {
  const words = { type: "text", index_options: "freqs" };
  const tags = { type: "keyword", index_options: "freqs", norms: true };
  const { index, scores } = await newIndex({ properties: { words, tags } });
  const documents = [["a"], ["a", "b", "c"], ["b", "a", "a"]].map((all, id) => ({ id, words: all, tags: all }));
  await index.put(documents, options);
  expect(await scores({ term: { tags: "a" } })).toEqual(await scores({ term: { words: "a" } }));
});

test.each(WAYS)("a hidden toJSON must give an object too (%s)", async (_, options) => {
  const { index } = await newIndex({ properties: { text: { type: "text" } } });
  const hiding = (value) => Object.defineProperty({ id: 1 }, "toJSON", { value: () => value });
  for (const value of [undefined, "text", 7, []]) {
    await expect(index.put(hiding(value), options)).rejects.toThrow("Document 0 must be an object");
  }
  await index.put(hiding({ text: "shown" }), options);
  expect(await index.count({ match: { text: "shown" } })).toBe(1);
});

test("gaps between values cannot take a position past 2^31", async () => {
  const { index } = await newIndex({ properties: { text: { type: "text", position_increment_gap: 1000 } } });
  await expect(index.put({ text: new Array(2_200_000).fill("") })).rejects.toThrow("too many positions");
}, 60_000);

test("a field of few terms takes little memory to write", async () => {
  const fields = Array.from({ length: 900 }, (_, at) => `field${at}`);
  const { put } = await newIndex({ properties: Object.fromEntries(fields.map((name) => [name, { type: "text" }])) });
  const spy = vi.spyOn(WriteCore.prototype, "dispose");
  onTestFinished(() => spy.mockRestore());
  await put([Object.fromEntries(fields.map((name) => [name, "a few words"]))]);
  expect(spy.mock.contexts[0].memory.bytes.length).toBeLessThan(fields.length * 4096);
});

test("a large field is written in steps, between which searches can be answered", async () => {
  const { index } = await newIndex({ properties: { text: { type: "text" } } });
  const spy = vi.spyOn(Pacer.prototype, "pause");
  onTestFinished(() => spy.mockRestore());
  const steps = 40;
  const text = Array.from({ length: steps * OCCURRENCES_PER_STEP }, (_, at) => `w${at % 1000}`).join(" ");
  await index.put({ text });
  expect(spy.mock.calls.length).toBeGreaterThanOrEqual(steps);
  expect(await index.count({ match_phrase: { text: "w998 w999 w0" } })).toBe(1);
  await index.check();
});

test("rare fields take no byte for each document, and score as they do among few documents", async () => {
  const rare = Array.from({ length: 300 }, (_, at) => ({ [`field${at % 100}`]: `word${" more".repeat(at % 7)}` }));
  const few = await newIndex(
    {},
    rare.filter((document) => document.field3),
  );
  const many = await newIndex({}, [...rare, ...new Array(20_000).fill({})]);
  const scoresIn = async ({ hits }) => (await hits({ match: { field3: "word" } })).map(({ _score }) => _score);
  const expectSame = async () => {
    expect(await scoresIn(many)).toEqual(await scoresIn(few));
    expect(await many.ids({ exists: { field: "field3.keyword" } })).toEqual([3, 103, 203]);
    expect((await many.rest("GET", "_stats"))._all.primaries.store.size_in_bytes).toBeLessThan(1 << 20);
    await many.index.check();
  };
  await expectSame();
  await many.put([{}]);
  await many.rest("POST", "_forcemerge");
  await expectSame();
});

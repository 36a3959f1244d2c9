// The edges of building a segment.
import { expect, onTestFinished, test, vi } from "vitest";
import { WriteCore } from "../../worker/core/write-module.ts";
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

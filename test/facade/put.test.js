import { describe, expect, test } from "vitest";
import { Database } from "../../src/facade/database.ts";
import { FossickError } from "../../worker/protocol/errors.ts";

/** An index on an engine that only notes what it is asked, and answers with `answers[method]` where there is one. */
async function watchedIndex(answers = {}) {
  const calls = [];
  const send = async (method, args) => {
    calls.push({ method, args });
    return answers[method]?.(...args) ?? (method === "beginLoad" ? 7 : undefined);
  };
  const db = await Database.open("db", async () => ({ created: true, send, dispose() {} }));
  return { index: db.index("films"), calls, methods: () => calls.map(({ method }) => method) };
}

const bulky = (count) => Array.from({ length: count }, (_, id) => ({ id, text: "x".repeat(100_000) }));

describe("ids", () => {
  test.each([
    [{ id: "a" }, {}, "a"],
    [{ id: 0 }, {}, "0"],
    [{ id: 2n ** 63n }, {}, "9223372036854775808"],
    [{ id: 1, isbn: "x" }, { id: "isbn" }, "x"],
    [{ book: { isbn: "x" } }, { id: "book.isbn" }, "x"],
    [{ "book.isbn": "x" }, { id: "book.isbn" }, "x"],
    [{ a: 1, b: 2 }, { id: ({ a, b }) => `${a}-${b}` }, "1-2"],
  ])("%o with %o is %s", async (document, options, id) => {
    expect(await (await watchedIndex()).index.put(document, options)).toEqual([id]);
  });

  test("are made up, all different, for documents with none", async () => {
    const ids = await (await watchedIndex()).index.put([{}, { id: null }, { id: undefined }]);
    expect(new Set(ids).size).toBe(3);
    for (const id of ids) expect(id).toMatch(/^[\w-]{20}$/);
  });
});

test("documents are written as JSON lines, with bigints as bare digits", async () => {
  const { index, calls } = await watchedIndex();
  const odd = JSON.parse('{"id":2,"__proto__":{"a":"line\\nbreak"}}');
  await index.put([
    { id: 1, gone: undefined },
    odd,
    { id: 3, n: [2n ** 60n, -1n], at: new Date(0), list: [undefined] },
  ]);
  expect(calls[0].args[1]).toEqual({
    ids: ["1", "2", "3"],
    sources: `{"id":1}\n${JSON.stringify(odd)}\n{"id":3,"n":[1152921504606846976,-1],"at":"1970-01-01T00:00:00.000Z","list":[null]}`,
    withBigints: [2],
  });
});

const circular = { a: {} };
circular.a.back = circular;
const doubled = Array.from({ length: 60 }).reduce((half) => ({ a: half, b: half }), {});

test.each([
  ["null", null, "Document 1 must be an object"],
  ["text", "film", "Document 1 must be an object"],
  ["an array", [{}], "Document 1 must be an object"],
  ["a Map", new Map(), "but is a Map"],
  ["a Set in a field", { id: "x", tags: new Set() }, "Document 1 (id [x]) holds a Set at [tags]"],
  ["NaN", { a: { b: [1, NaN] } }, "holds NaN at [a.b.1]"],
  ["a function", { run() {} }, "holds a function at [run]"],
  ["an invalid date", { at: new Date("soon") }, "holds an invalid Date at [at]"],
  ["a circle", circular, "is circular"],
  ["a tree that doubles", doubled, "values"],
  ["an empty id", { id: "" }, "The id of document 1"],
  ["an object as id", { id: {} }, "The id of document 1"],
  ["a long id", { id: "é".repeat(257) }, "512 bytes"],
  ["a rounded id", { id: 2 ** 60 }, "below 2^53"],
])("%s is named, and nothing is sent", async (_, document, message) => {
  const { index, calls } = await watchedIndex();
  const error = await index.put([{ id: 0 }, document]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FossickError);
  expect(error.message).toContain(message);
  expect(error.details.document).toBe(1);
  expect(calls).toEqual([]);
});

test("a small put is one call, sent before any later call", async () => {
  const { index, methods } = await watchedIndex();
  await Promise.all([index.put({ id: 1 }), index.delete(1)]);
  expect(methods()).toEqual(["put", "delete"]);
});

test("a large put is a load of every document in order, with a few batches in flight", async () => {
  let [inFlight, most] = [0, 0];
  const { index, calls, methods } = await watchedIndex({
    async addToLoad() {
      most = Math.max(most, ++inFlight);
      await new Promise((resolve) => setTimeout(resolve, 50));
      inFlight--;
    },
  });
  const progress = [];
  const ids = await index.put(bulky(60).values(), { onProgress: (step) => progress.push(step) });
  expect(methods().join()).toMatch(/^beginLoad(,addToLoad){10},commitLoad$/);
  expect(calls.flatMap(({ args }) => args[1]?.ids ?? [])).toEqual(ids);
  expect(most).toBeLessThanOrEqual(4);
  expect(progress.at(-1)).toEqual({ done: 60, total: undefined });
});

describe("a load is aborted, not committed,", () => {
  async function expectAborted({ methods }, put, message) {
    await expect(put).rejects.toThrow(message);
    expect(methods().at(-1)).toBe("abortLoad");
    expect(methods()).not.toContain("commitLoad");
  }

  test("when a late document is bad", async () => {
    const watched = await watchedIndex();
    await expectAborted(watched, watched.index.put([...bulky(20), 7]), "Document 20");
  });

  test("when the engine refuses a batch", async () => {
    const watched = await watchedIndex({ addToLoad: () => Promise.reject(new Error("refused")) });
    await expectAborted(watched, watched.index.put(bulky(60)), "refused");
  });

  test("when it is cancelled at its last progress report", async () => {
    const watched = await watchedIndex();
    const canceller = new AbortController();
    const onProgress = () => canceller.abort(new Error("enough"));
    await expectAborted(watched, watched.index.put({ id: 1 }, { signal: canceller.signal, onProgress }), "enough");
  });

  test("when it is cancelled while its source has stalled", async () => {
    const watched = await watchedIndex();
    const canceller = new AbortController();
    async function* stalling() {
      yield* bulky(10);
      setTimeout(() => canceller.abort(new Error("enough")));
      await new Promise(() => {});
    }
    await expectAborted(watched, watched.index.put(stalling(), { signal: canceller.signal }), "enough");
  });
});

test("a put that is cancelled too late resolves, as it was written", async () => {
  const canceller = new AbortController();
  const { index } = await watchedIndex({ commitLoad: () => canceller.abort() });
  expect(await index.put({ id: 1 }, { signal: canceller.signal })).toEqual(["1"]);
});

import { afterEach, beforeEach, expect, test } from "vitest";
import { open, searchkitConnection } from "../../src/node.ts";

let db;
let films;

beforeEach(async () => {
  db = await open("library");
  films = db.index("films");
  await films.put([
    { id: 1, title: "Gone with the Wind", year: 1939 },
    { id: 2, title: "Inherit the Wind", year: 1960 },
    { id: 3, title: "Rear Window", year: 1954 },
  ]);
});

afterEach(() => db.close());

const idsOf = ({ hits }) => hits.hits.map((hit) => hit._id);

test("documents are put, read, updated, deleted and dropped", async () => {
  expect(db.created).toBe(true);
  expect(await films.update(3, async (film) => ({ ...film, seen: true }))).toEqual(await films.get("3"));
  expect(await films.delete(new Set([1, "2", 9]))).toBe(2);
  expect([await films.get(1), await films.count(), await films.count({ term: { seen: true } })]).toEqual([
    undefined,
    1,
    1,
  ]);
  await expect(films.update(1, (film) => film)).rejects.toMatchObject({
    type: "document_missing_exception",
    status: 404,
  });
  await films.check();
  await films.drop();
  await expect(films.search()).rejects.toMatchObject({ type: "index_not_found_exception" });
});

test("updates of one document at once all take effect", async () => {
  await Promise.all(Array.from({ length: 50 }, () => films.update(1, (film) => ({ ...film, year: film.year + 1 }))));
  expect((await films.get(1)).year).toBe(1989);
});

test("the short forms split their options between the query and the search", async () => {
  expect(idsOf(await films.match("title", "wnid", { fuzziness: 1, size: 1, operator: undefined }))).toEqual(["2"]);
  expect(idsOf(await films.match("title", "wind", { filter: [{ term: { year: 1939 } }] }))).toEqual(["1"]);
  expect(idsOf(await films.terms("year", new Set([1954, 1960]).values(), { from: 1, boost: 2 }))).toEqual(["3"]);
  expect(idsOf(await films.regexp("title", "WIND.+", { case_insensitive: true }))).toEqual(["3"]);
});

test.each([
  [() => open("library", { storag: "memory" }), "Did you mean [storage]?"],
  [() => open("library", { storage: "indexeddb" }), "Node has no IndexedDB"],
  [() => open(), "needs a name"],
  [() => films.put({}, { onprogress() {} }), "Did you mean [onProgress]?"],
  [() => films.search({}, { signal: true }), "must be an AbortSignal"],
  [() => films.search({ size: Infinity }), "holds Infinity at [size]"],
  [() => films.match("title", "wind", { fuzzyness: 1 }), "Did you mean [fuzziness]?"],
  [() => films.terms("year", [1], { bost: 1 }), "Did you mean [boost]?"],
  [() => films.get(), "An id cannot be [undefined]"],
  [() => films.update(1, () => {}), "must return the document, but gave [undefined]"],
  [() => films.put(Promise.resolve([])), "Document 0 must be an object, but is a Promise that was not awaited"],
  [() => films.put({ id: 4, plot: Promise.resolve("") }), "holds a Promise that was not awaited at [plot]"],
  [() => films.put(new Response("[]")), "Document 0 must be an object, but is a Response"],
  [() => films.put(new Date()), "Document 0 must be an object"],
  [() => films.import(Promise.resolve(new Blob())), "not awaited"],
  [async () => searchkitConnection(Promise.resolve(db)), "must be a database, but is a Promise"],
  [() => films.search({}, AbortSignal.abort()), "options of [search] must be an object, but is an AbortSignal"],
  [() => films.match("wind"), "The text of [match], which follows the field,"],
  [() => films.match("title", "wind", { query: "gone" }), "takes no [query]"],
  [() => films.match("title", "wind", { limit: 1 }), "the query's parameters and [size, from,"],
  [() => films.match("title", "wind", { szie: 1 }), "Did you mean [size]?"],
  [() => films.terms("year", [1], { szie: 1 }), "Did you mean [size]?"],
  [() => films.find("wind", { hilight: {} }), "Did you mean [highlight]?"],
  [() => films.regexp("title", /wi.d/), "must be a string, but is a RegExp"],
  [() => films.search({ match: { title: "wind" } }), "It takes such keys as [query,"],
  [() => films.find("wind", { filter: { year: 1939 } }), 'such as { "term":'],
  [() => films.delete(1, 2), "an array of them"],
  [() => films.drop(1), "For documents, use [delete]"],
  [async () => db.index("books", { mappings: {} }), "to the handle's [create]"],
  [() => films.scan({ from: 1 }).next(), "takes no [from]"],
  [() => films.scan({ timeout: "1ms" }).next(), "takes no [timeout]"],
  [() => films.scan({ size: 1.5 }).next(), "a whole number"],
  [() => db.fetch(), "The address of [fetch]"],
  [() => db.fetch("/", { signal: new AbortController() }), "must be an AbortSignal, but is an AbortController"],
  [async () => db.on("changed", () => {}), "Did you mean [change]?"],
])("%s is refused", async (call, message) => {
  await expect(call()).rejects.toMatchObject({ name: "FossickError", message: expect.stringContaining(message) });
});

test("a listener hears of changes until it is removed", async () => {
  const heard = [];
  const stop = db.on("change", (event) => heard.push(event));
  await films.put({ id: 4 });
  stop();
  await films.put({ id: 5 });
  expect(heard).toEqual([{ type: "change", index: "films" }]);
});

test("fetch takes what window.fetch takes, and gives a Response", async () => {
  const { fetch } = db;
  const body = { query: { term: { year: 1954 } } };
  const text = JSON.stringify(body);
  for (const answer of [
    fetch("films/_count", { body }),
    fetch(new URL("http://localhost:9200/films/_count?pretty#top"), { method: "post", body: new Blob([text]) }),
    fetch(new Request("http://localhost/films/_count", { method: "POST", body: text })),
    fetch("/films/_count", { body: new TextEncoder().encode(text) }),
  ]) {
    expect(await answer).toBeInstanceOf(Response);
    expect(await (await answer).json()).toMatchObject({ count: 1 });
  }
  expect((await fetch("/books/_search")).status).toBe(404);
});

test("close waits for the calls under way, and refuses later ones", async () => {
  const put = films.put({ id: 4 });
  await db.close();
  expect(await put).toEqual(["4"]);
  await expect(films.count()).rejects.toThrow("The database is closed");
});

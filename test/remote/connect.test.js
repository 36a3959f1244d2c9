import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { connect, FossickError, open } from "../../src/node.ts";
import { startReference } from "../reference/server.js";
import { idsOf, startServer } from "../rest/support.js";

const FILMS = [
  { id: "1", title: "Gone with the Wind", plot: "A plantation falls in a war", year: 1939, genre: "drama" },
  { id: "2", title: "Gone Girl", plot: "A wife goes missing", year: 2014, genre: "thriller" },
  { id: "..", title: "The Wind Rises", plot: "An engineer dreams of flight", year: 2013, genre: "drama" },
  {
    id: "a/b?",
    title: "Rear Window",
    plot: "A neighbour is watched",
    year: 1954,
    genre: "thriller",
    n: 2n ** 62n + 1n,
  },
];
const DEFINITION = {
  settings: { analysis: { analyzer: { prose: { type: "english" } } } },
  mappings: {
    properties: { title: { type: "text" }, plot: { type: "text", analyzer: "prose" }, genre: { type: "keyword" } },
  },
};

const typeOf = (failing) => failing.catch((error) => [error instanceof FossickError, error.type, error.status]);
const scored = ({ hits }) => hits.hits.map(({ _id, _score }) => [_id, _score?.toPrecision(4)]);

/** A user's program, which gives all that it saw. */
async function program(db, name) {
  const films = db.index(name);
  const seen = [await typeOf(films.search()), await typeOf(films.get(1)), await films.delete(1)];
  await films.create(DEFINITION);
  seen.push(
    await typeOf(films.create()),
    await films.put(FILMS),
    await Promise.all(["..", "a/b?", "none"].map((id) => films.get(id))),
    scored(await films.match("title", "wnid", { fuzziness: "AUTO" })),
    scored(await films.terms("genre", ["drama"])),
    scored(await films.regexp("title", "wind.*")),
    (await films.search({ size: 1, sort: { n: "desc" } })).hits.hits[0].sort,
    (await films.search({ size: 0, aggs: { genres: { terms: { field: "genre" } } } })).aggregations,
    await typeOf(films.search({ query: { trem: {} } })),
    await typeOf(films.match("year", "soon")),
    await typeOf(films.put({ id: 5, year: "soon" })),
    await typeOf(films.update("none", (film) => film)),
  );
  for (const text of ["gone wi", "gone wnid", "the dreaming", '"the wind" -rises', "wind zebra", "?!"]) {
    seen.push([text, idsOf(await films.find(text)).sort()]);
  }
  seen.push(idsOf(await films.find("gone", { fields: ["title^2"], filter: { term: { genre: "drama" } } })));
  await Promise.all([1, 2, 3].map(() => films.update("..", (film) => ({ ...film, year: film.year + 1 }))));
  seen.push(await films.get(".."), await films.delete(["1", "none"]), await films.count({ term: { genre: "drama" } }));
  for await (const hit of films.scan({ size: 2 })) seen.push(hit._id);
  seen.push((await (await db.fetch(`/${name}/_count`, { body: { query: { match_all: {} } } })).json()).count);
  return seen;
}

function testsOn(start) {
  async function both() {
    const [local, remote] = [await open("local"), await connect(await start())];
    const name = `rest-${crypto.randomUUID()}`;
    onTestFinished(async () => {
      await remote.fetch(`/${name}`, { method: "DELETE" });
      await Promise.all([local.close(), remote.close()]);
    });
    return { local, remote, name };
  }

  test("the same program sees the same hits and errors", async () => {
    const { local, remote, name } = await both();
    expect(await program(remote, name)).toEqual(await program(local, name));
  });

  test("a large put goes in batches, and is searchable when it resolves", async () => {
    const { remote, name } = await both();
    const notes = Array.from({ length: 3000 }, (_, id) => ({ id, text: `n${id} `.repeat(100) }));
    await remote.index(name).put(notes);
    expect(await remote.index(name).count()).toBe(3000);
    await expect(remote.index(name).check()).rejects.toThrow("[check]");
  });

  test("an index copies there and back with its mappings, and gives the same hits", async () => {
    const { local, remote, name } = await both();
    const indices = [local.index("films"), remote.index(name), local.index("back")];
    await indices[0].create(DEFINITION);
    await indices[0].put([...FILMS, ...Array.from({ length: 2500 }, (_, n) => ({ id: `x${n}`, plot: "a war" }))]);
    const progress = [];
    expect(await indices[0].copyTo(indices[1], { onProgress: ({ done }) => progress.push(done) })).toBe(2504);
    expect(progress).toEqual([1000, 2000, 2504]);
    expect(await indices[1].copyTo(indices[2])).toBe(2504);

    const look = async (index) => [scored(await index.match("plot", "dreaming plantations")), await index.get("a/b?")];
    const [original, ...copies] = await Promise.all(indices.map(look));
    expect(original[0]).toHaveLength(2);
    expect(copies).toEqual([original, original]);
    const { films, back } = await (await local.fetch("/_mapping")).json();
    expect(back).toEqual(films);
  });
}

describe("on fossick serve", () => {
  testsOn(async () => (await startServer()).url);

  test("headers and a URL's password go with every request", async () => {
    const { server, url } = await startServer();
    const seen = [];
    server.on("request", ({ headers }) => seen.push([headers.authorization, headers["x-team"]]));
    const db = await connect(url.replace("//", "//me:p%40ss%@"), { headers: { "X-Team": "owls" } });
    await db.index("a").create();
    expect(seen).toEqual(Array(2).fill([`Basic ${btoa("me:p@ss%")}`, "owls"]));
    expect(db.name).toBe(url);

    server.closeAllConnections();
    server.close();
    expect(await typeOf(db.index("a").count())).toEqual([true, "connect_exception", 503]);
  });
});

// `REFERENCE=1` starts a real node, which needs Java; `REFERENCE_URL` names one that is running.
describe.runIf(process.env.REFERENCE || process.env.REFERENCE_URL)("on a real OpenSearch node", () => {
  let node;
  beforeAll(async () => {
    node = await startReference();
  }, 900_000);
  afterAll(() => node?.stop());
  testsOn(() => node.url);

  test("an index with the universal analyzer copies into one that defines a stand-in", async () => {
    const [local, cluster] = [await open("local"), await connect(node.url)];
    const [pages, copy] = [local.index("pages"), cluster.index(`rest-${crypto.randomUUID()}`)];
    const mappings = { properties: { body: { type: "text", analyzer: "universal" } } };
    await pages.create({ mappings });
    await pages.put({ id: 1, body: "Crème brûlée with maxRetryCount" });
    await expect(pages.copyTo(copy)).rejects.toThrow(/\[universal\].*Create/s);

    const filter = ["cjk_width", "word_delimiter_graph", "flatten_graph", "lowercase", "asciifolding", "cjk_bigram"];
    const universal = { tokenizer: "standard", filter };
    await copy.create({ mappings, settings: { analysis: { analyzer: { universal } } } });
    onTestFinished(() => copy.drop());
    await pages.copyTo(copy);
    expect(idsOf(await copy.find("retry creme brul"))).toEqual(["1"]);
    await local.close();
  });
});

test("headers that HTTP cannot carry are refused, and not repeated", async () => {
  const error = await connect("http://localhost", { headers: { Authorization: "secret…" } }).catch((thrown) => thrown);
  expect(error).toMatchObject({ type: "illegal_argument_exception", message: expect.stringContaining("[headers]") });
  expect(error.message).not.toContain("secret");
});

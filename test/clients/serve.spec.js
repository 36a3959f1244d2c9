import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Client as Elasticsearch } from "@elastic/elasticsearch";
import { Client as OpenSearch } from "@opensearch-project/opensearch";
import { test as base, expect, visit } from "../browser/support/fixtures.js";
import { DIST } from "../browser/support/server.js";
import { FILMS, MAPPINGS } from "./films.js";

const CLI = join(DIST, "node/cli.js");

const test = base.extend({
  /** `fossickServe(...args)` runs `fossick serve`, and gives its URL. It must exit with 0 when it is told to stop. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  fossickServe: async ({}, use) => {
    let child;
    await use(async (...args) => {
      child = spawn(process.execPath, [CLI, "serve", "--port", "0", ...args], { stdio: ["ignore", "pipe", "inherit"] });
      const [line] = await once(createInterface(child.stdout), "line");
      return /http:\/\/127\.0\.0\.1:\d+/.exec(line)[0];
    });
    child.kill();
    expect((await once(child, "exit"))[0]).toBe(0);
  },
});

const MANY = Array.from({ length: 2500 }, (_, n) => ({ id: 100 + n, title: `Film ${n}`, year: 1900 }));
const BAD = { id: "bad", year: "soon" };

/** The helpers are alike in both clients. `searchFor` puts a search's body where the client wants it. */
async function useHelpers({ helpers }, searchFor) {
  const dropped = [];
  const stats = await helpers.bulk({
    datasource: [...FILMS, BAD, ...MANY],
    flushBytes: 20_000,
    refreshOnCompletion: true,
    onDocument: ({ id }) => ({ index: { _index: "films", _id: String(id) } }),
    onDrop: ({ document, error }) => dropped.push([document.id, error.type]),
  });
  expect([stats.successful, dropped]).toEqual([2507, [["bad", "mapper_parsing_exception"]]]);

  const ids = new Set();
  const old = searchFor({ query: { term: { year: 1900 } }, size: 1000 });
  for await (const film of helpers.scrollDocuments(old)) ids.add(film.id);
  expect(ids.size).toBe(2500);
  expect(await helpers.search(searchFor({ query: { match: { title: "casablanca" } } }))).toMatchObject([FILMS[6]]);
}

test("the OpenSearch client", async ({ fossickServe }) => {
  const client = new OpenSearch({ node: await fossickServe(), compression: "gzip" });
  expect((await client.ping()).body).toBe(true);
  expect((await client.indices.exists({ index: "films" })).body).toBe(false);
  await client.indices.create({ index: "films", body: { mappings: MAPPINGS } });
  await useHelpers(client, (body) => ({ index: "films", body }));

  await client.update({ index: "films", id: "7", body: { doc: { year: 1943 } } });
  expect((await client.get({ index: "films", id: "7" })).body._source.year).toBe(1943);
  await client.bulk({ index: "films", body: [{ delete: { _id: "7" } }] });
  await expect(client.get({ index: "films", id: "7" })).rejects.toMatchObject({ statusCode: 404 });
  await client.close();
});

test("the Elasticsearch client", async ({ fossickServe }) => {
  const client = new Elasticsearch({ node: await fossickServe() });
  expect(await client.ping()).toBe(true);
  await client.indices.create({ index: "films", mappings: MAPPINGS });
  expect(await client.indices.exists({ index: "films" })).toBe(true);
  await useHelpers(client, (body) => ({ index: "films", ...body }));

  const { responses } = await client.msearch({
    searches: [{ index: "films" }, { query: { match: { title: "wind" } } }],
  });
  expect(responses[0].hits.total.value).toBe(4);
  expect((await client.deleteByQuery({ index: "films", query: { term: { year: 1900 } } })).deleted).toBe(2500);
  await expect(client.search({ index: "gone" })).rejects.toThrow(/index_not_found_exception/);
  await client.close();
});

test("a served bundle is searched, fetched from and scrolled, and refuses writes", async ({ fossickServe }) => {
  const [file, bundle] = ["films.json", "bundle"].map((name) => test.info().outputPath(name));
  writeFileSync(file, JSON.stringify(FILMS));
  execFileSync(process.execPath, [CLI, "index", file, "--out", bundle, "--quiet"]);
  const client = new Elasticsearch({ node: await fossickServe(bundle, "--index", "films") });

  expect((await client.search({ index: "films", q: "title:wind" })).hits.total.value).toBe(4);
  expect((await client.get({ index: "films", id: "7" }))._source).toEqual(FILMS[6]);
  const scrolled = [];
  for await (const film of client.helpers.scrollDocuments({ index: "films", size: 2 })) scrolled.push(film);
  expect(scrolled).toEqual(FILMS);
  await expect(client.index({ index: "films", document: {} })).rejects.toMatchObject({ statusCode: 403 });
  await client.close();
});

test("a page of an allowed origin copies its index to the server, and loads that code only then", async ({
  fossickServe,
  serve,
  page,
}) => {
  const [site, stranger] = [await serve(), await serve()];
  const url = await fossickServe("--allow-origin", site.url);
  await visit(page, site);
  await page.evaluate(async (documents) => {
    globalThis.films = (await fossick.open("library")).index("films");
    await films.put(documents);
  }, FILMS);
  expect(site.requests).not.toContain("/dist/cluster.js");

  const found = await page.evaluate(async (address) => {
    const remote = (await fossick.connect(address)).index("films");
    await films.copyTo(remote);
    return Promise.all([films, remote].map(async (index) => (await index.find("gone wi")).hits));
  }, url);
  expect(found[0].hits.map(({ _id }) => _id)).toEqual(["1"]);
  expect(found[1]).toEqual(found[0]);

  await visit(page, stranger);
  const failure = await page.evaluate((address) => failureOf(fossick.connect(address)), url);
  expect(failure).toMatchObject({ typed: true, type: "connect_exception" });
});

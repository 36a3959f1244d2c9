import { expect, test } from "vitest";
import { idsOf, openRest } from "./support.js";

test("an alias takes searches and writes, and moves from one index to another", async () => {
  const { db, call } = await openRest();
  await db.index("v1").create({ aliases: { films: {} } });
  await db.index("films").put({ id: 1 });
  await db.index("v2").put({ id: 2 });
  expect(await db.index("v1").get(1)).toEqual({ id: 1 });

  await call("PUT /v2/_alias/films");
  expect(idsOf(await db.index("films").search())).toEqual(["1", "2"]);
  await expect(db.index("films").put({ id: 3 })).rejects.toThrow("no write index is defined");
  await expect(db.index("films").drop()).rejects.toThrow("matches an alias");
  await expect(db.index("films").create()).rejects.toThrow("already exists as alias");
  await db.index("fil*").drop();

  const actions = [
    { remove: { index: "v1", alias: "films" } },
    { add: { index: "v2", alias: "films", is_write_index: true } },
  ];
  expect((await call("POST /_aliases", { actions: [...actions, { add: { index: "v2", alias: "v1" } }] })).status).toBe(
    400,
  );
  expect(await db.index("films").count()).toBe(2);
  await call("POST /_aliases", { actions });
  expect((await call("PUT /films/_doc/3", {})).body._index).toBe("v2");
  expect((await call("GET /_alias/films")).body).toEqual({ v2: { aliases: { films: { is_write_index: true } } } });
  expect((await call("DELETE /v1/_alias/films")).status).toBe(404);
});

test("a filtered alias narrows searches, counts, scrolls and deletions, and leaves scores alone", async () => {
  const { db, call } = await openRest();
  await db.index("all").create({ aliases: { mine: { filter: { term: { owner: "me" } } } } });
  await db.index("all").put(["me", "you", "me"].map((owner, id) => ({ id, owner, text: "owl" })));
  await db.index("other").put({ id: 9, text: "owl" });
  const [mine, all] = await Promise.all(["mine", "all"].map((name) => db.index(name).match("text", "owl")));
  expect([idsOf(mine), mine.hits.max_score]).toEqual([["0", "2"], all.hits.max_score]);
  expect(await Promise.all(["mine,other", "mine,all", "m*"].map((name) => db.index(name).count()))).toEqual([3, 3, 2]);
  expect(idsOf((await call("GET /mine/_search?scroll=1m")).body)).toEqual(["0", "2"]);
  await expect(db.index("mine").search({ aggs: { every: { global: {} } } })).rejects.toThrow("[global]");
  await call("POST /mine/_delete_by_query?q=owl");
  expect(idsOf(await db.index("all").search())).toEqual(["1"]);
});

test("mappings gain fields and limits change, but how a field is indexed does not", async () => {
  const { call } = await openRest();
  await call("PUT /a", { mappings: { properties: { title: { type: "text" } } } });
  await call("PUT /a/_mapping", { properties: { name: { type: "alias", path: "title" } } });
  expect(Object.keys((await call("GET /a/_mapping")).body.a.mappings.properties)).toEqual(["name", "title"]);
  expect((await call("PUT /a/_mapping", { properties: { title: { type: "long" } } })).status).toBe(400);

  await call("PUT /a/_settings", { index: { max_result_window: 5 } });
  expect((await call("GET /a/_search")).body.error.root_cause[0].reason).toContain("[5]");
  expect((await call("GET /a/_settings/index.max*?flat_settings")).body.a.settings).toEqual({
    "index.max_result_window": "5",
  });
  const analysis = { analyzer: { default: { type: "keyword" } } };
  expect((await call("PUT /a/_settings", { analysis })).body.error.reason).toContain("non dynamic");
});

test.each([
  ["a,gone", 404],
  ["a,gone?ignore_unavailable", ["a"]],
  ["gone*", []],
  ["gone*?allow_no_indices=false", 404],
  ["*,-a", ["b"]],
  ["*?expand_wildcards=none", []],
])("the indices of %s", async (target, expected) => {
  const { call } = await openRest();
  for (const name of ["a", "b"]) await call(`PUT /${name}`);
  const { status, body } = await call(`GET /${target}`);
  expect(status === 200 ? Object.keys(body) : status).toEqual(expected);
});

test("statistics count documents, and give the size of each field's sections", async () => {
  const { db, call } = await openRest();
  await db.index("a").put(Array.from({ length: 300 }, (_, id) => ({ id, text: `owl owl n${id}` })));
  await db.index("a").delete(7);
  const { docs, segments } = (await call("GET /a/_stats")).body.indices.a.primaries;
  expect(docs).toEqual({ count: 299, deleted: 1 });
  for (const part of ["dictionary", "postings", "positions", "norms"]) {
    expect(segments.sections.text[part]).toBeGreaterThan(0);
  }
  await call("POST /a/_forcemerge?max_num_segments=1");
  expect((await call("GET /_cat/indices?v&h=index,docs.deleted")).text).toBe("index docs.deleted\na     0\n");
});

test("_mapping/field gives the fields and multi-fields that fit", async () => {
  const { call } = await openRest();
  const raw = { type: "keyword" };
  await call("PUT /a", { mappings: { properties: { "by.name": { type: "text", fields: { raw } }, n: raw } } });
  expect((await call("GET /a/_mapping/field/*.raw,by,n")).body.a.mappings).toEqual({
    "by.name.raw": { full_name: "by.name.raw", mapping: { raw } },
    n: { full_name: "n", mapping: { n: raw } },
  });
});

test("_cat lists aliases and counts, and sorts numbers as numbers", async () => {
  const { db, call } = await openRest();
  for (const [name, length] of Object.entries({ a: 9, b: 10 })) {
    await db.index(name).put(Array.from({ length }, (_, id) => ({ id })));
  }
  await call("PUT /b/_alias", { alias: "few", filter: { ids: { values: ["1"] } } });
  expect((await call("GET /_cat/indices?h=index&s=docs.count:desc")).text).toBe("b\na\n");
  expect((await call("GET /_cat/aliases")).text).toBe("few b * - - -\n");
  expect((await call("GET /_cat/count/a,few?h=count&format=json")).body).toEqual([{ count: "10" }]);
});

test("settings that only tune a server are kept, and a count of shards is checked", async () => {
  const { call } = await openRest();
  const settings = { "search.slowlog.threshold.query.warn": "10s", "requests.cache.enable": true };
  expect((await call("PUT /a", { settings })).status).toBe(200);
  expect((await call("PUT /b", { settings: { number_of_shards: 0 } })).status).toBe(400);
});

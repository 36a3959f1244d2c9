import { expect, test } from "vitest";
import { forEachSeed } from "../support/random.js";
import { idsOf, openRest } from "./support.js";

test("a write with if_seq_no holds only if nobody has written since", async () => {
  const { call } = await openRest();
  const { body: first } = await call("PUT /notes/_doc/a%2Fb", '{\n  "text": "one"\n}');
  expect(first).toMatchObject({ _id: "a/b", _version: 1, result: "created", _primary_term: 1 });
  const guard = `if_seq_no=${first._seq_no}&if_primary_term=1`;
  expect((await call(`PUT /notes/_doc/a%2Fb?${guard}`, { text: "two" })).status).toBe(200);
  for (const line of ["PUT /notes/_doc", "POST /notes/_update", "DELETE /notes/_doc"]) {
    const { status, body } = await call(`${line}/a%2Fb?${guard}`, { doc: { text: "three" } });
    expect([status, body.error.type]).toEqual([409, "version_conflict_engine_exception"]);
  }
  expect((await call("PUT /notes/_doc/1?if_seq_no=0", {})).body.error.type).toBe("action_request_validation_exception");
  expect((await call("GET /notes/_source/a%2Fb")).body).toEqual({ text: "two" });
  expect(await call("HEAD /notes/_doc/none")).toMatchObject({ status: 404, text: "" });
});

test("64-bit numbers keep their digits, and 1.0 its spelling, through an update", async () => {
  const { call } = await openRest();
  await call("PUT /n/_doc/1", '{"big":9007199254740993,"inner":{"a":1}}');
  await call("POST /n/_update/1", '{"doc":{"ratio":1.0,"inner":{"b":9223372036854775807}}}');
  expect((await call("GET /n/_source/1")).text).toBe(
    '{"big":9007199254740993,"inner":{"a":1,"b":9223372036854775807},"ratio":1}',
  );
  expect((await call("GET /n/_mapping")).body.n.mappings.properties.ratio.type).toBe("float");
  expect((await call("GET /n/_search?sort=big&q=big:9007199254740993")).text).toContain('"sort":[9007199254740993]');
});

test("updates of one document at the same time all take effect", async () => {
  const { call } = await openRest();
  const add = { script: "ctx._source.n += 1", upsert: { n: 1 } };
  await Promise.all(Array.from({ length: 40 }, () => call("POST /counts/_update/1", add)));
  const { body } = await call("POST /counts/_update/1?_source=n", { script: "ctx.op = 'none'" });
  expect(body).toMatchObject({ result: "noop", _version: 40, get: { _source: { n: 40 } } });
  expect((await call("POST /counts/_update/1", { script: "ctx.op = 'delete'" })).body.result).toBe("deleted");
});

test("an update that is refused writes nothing", async () => {
  const { call } = await openRest();
  await call("PUT /a/_doc/1", { n: 1 });
  const deep = `{"doc":${'{"a":'.repeat(50_000)}1${"}".repeat(50_000)}}`;
  for (const body of [deep, { doc: { n: 2 }, _source: { bad: 1 } }, { script: "ctx.op = 'erase'" }]) {
    expect((await call("POST /a/_update/1", body)).status).toBe(400);
  }
  expect((await call("GET /a/_doc/1")).body._version).toBe(1);
  expect((await call("POST /a/_update/1", { doc: { text: `\\"${"[".repeat(600)}` } })).status).toBe(200);
});

test("a bulk request acts as its items would, one after another", async () => {
  const { call } = await openRest();
  const cases = [];
  forEachSeed(20, (random) => {
    const item = () => [random.pick(["index", "create", "update", "delete"]), `${random.int(0, 4)}`, random.int(0, 3)];
    cases.push(Array.from({ length: 30 }, item));
  });
  for (const [at, items] of cases.entries()) {
    const model = new Map();
    const statuses = items.map(([kind, id, n]) => {
      const exists = model.has(id);
      if (kind === "create" && exists) return 409;
      if (kind === "delete") return model.delete(id) ? 200 : 404;
      if (kind === "update" && !exists) return 404;
      model.set(id, { ...(kind === "update" && model.get(id)), [kind]: n });
      return exists ? 200 : 201;
    });
    const lines = items.flatMap(([kind, _id, n]) => [
      { [kind]: { _id } },
      ...(kind === "delete" ? [] : [kind === "update" ? { doc: { update: n } } : { [kind]: n }]),
    ]);
    const { body } = await call(`POST /case${at}/_bulk`, lines);
    expect(body.items.map((item) => Object.values(item)[0].status)).toEqual(statuses);
    const { hits } = (await call(`GET /case${at}/_search`)).body.hits;
    expect(new Map(hits.map((hit) => [hit._id, hit._source]))).toEqual(model);
  }
});

test("a bad document fails alone, and a bad action line fails before anything is written", async () => {
  const { call } = await openRest();
  const lines = [
    '{"index":{}}',
    '{"n":1}',
    '{"index":{}}',
    '{"n":"x"}',
    '{"index":{}}',
    "{",
    '{"index":{"_index":"B"}}',
  ];
  const { body } = await call("POST /a/_bulk", `${[...lines, "{}", '{"create":{}}', '{"n":2}'].join("\r\n")}\r\n`);
  expect(body.errors).toBe(true);
  expect(body.items.map((item) => Object.values(item)[0].error?.type)).toEqual([
    undefined,
    "mapper_parsing_exception",
    "mapper_parsing_exception",
    "invalid_index_name_exception",
    undefined,
  ]);
  const refused = await call("POST /a/_bulk", [{ index: {} }, { n: 3 }, { upsert: {} }, {}]);
  expect([refused.status, refused.body.error.reason]).toEqual([400, expect.stringContaining("line [3]")]);
  expect((await call("GET /a/_count")).body.count).toBe(2);
});

test("delete_by_query deletes the matches, up to max_docs", async () => {
  const { db, call } = await openRest();
  await db.index("a").put(Array.from({ length: 6 }, (_, id) => ({ id, odd: id % 2 === 1 })));
  expect((await call("POST /a/_delete_by_query?q=odd:true&max_docs=2")).body).toMatchObject({ total: 2, deleted: 2 });
  expect((await call("POST /a/_delete_by_query", { query: { term: { odd: false } } })).body.deleted).toBe(3);
  expect((await call("POST /a/_delete_by_query", {})).status).toBe(400);
  expect(idsOf(await db.index("a").search())).toEqual(["5"]);
});

test("update_by_query fills a field that the mapping has gained, in batches", async () => {
  const { db, call } = await openRest();
  await db.index("a").put(Array.from({ length: 1001 }, (_, id) => ({ id, name: "Running" })));
  await call("PUT /a/_mapping", { properties: { name: { type: "text", fields: { raw: { type: "keyword" } } } } });
  expect((await call("GET /a/_count?q=name.raw:Running")).body.count).toBe(0);
  expect((await call("POST /a/_update_by_query")).body).toMatchObject({ total: 1001, updated: 1001, batches: 2 });
  expect((await call("GET /a/_count?q=name.raw:Running")).body.count).toBe(1001);
});

test("update_by_query's script may change, skip or delete, and one that fails writes nothing", async () => {
  const { db, call } = await openRest();
  await db.index("a").put([0, 1, 2].map((id) => ({ id, n: id })));
  expect((await call("POST /a/_update_by_query", { script: "ctx._source.n = 1 / (2 - ctx._source.n)" })).status).toBe(
    400,
  );
  const script =
    "if (ctx._id == '0') ctx.op = 'noop'; else if (ctx._id == '1') ctx.op = 'delete'; else ctx._source.n++";
  const { body } = await call("POST /a/_update_by_query", { script });
  expect(body).toMatchObject({ total: 3, updated: 1, deleted: 1, noops: 1, failures: [] });
  expect((await db.index("a").search()).hits.hits.map((hit) => hit._source.n)).toEqual([0, 3]);
});

test("updates by query that overlap lose no write: each is made or reported as a conflict", async () => {
  const { db, call } = await openRest();
  await db.index("a").put({ id: 1, n: 0 });
  const add = () => call("POST /a/_update_by_query?conflicts=proceed", { script: "ctx._source.n++" });
  const reports = (await Promise.all([add(), add(), add()])).map(({ body }) => body);
  expect(reports.map(({ updated, version_conflicts }) => updated + version_conflicts)).toEqual([1, 1, 1]);
  expect((await call("GET /a/_source/1")).body.n).toBe(reports.filter(({ updated }) => updated).length);
});

test("each update of a bulk returns the document as that update left it", async () => {
  const { call } = await openRest();
  await call("PUT /a/_doc/1", `\uFEFF{"n":0}`);
  const lines = [1, 2].flatMap((n) => [{ update: { _id: "1" } }, { doc: { n }, _source: true }]);
  const { items } = (await call("POST /a/_bulk", lines)).body;
  expect(items.map(({ update }) => update.get._source)).toEqual([{ n: 1 }, { n: 2 }]);
  expect((await call("POST /a/_update/1", { doc: { n: 3 }, if_seq_no: 0, if_primary_term: 1 })).status).toBe(409);
});

test.each([
  ["DELETE /a/_doc/1?op_type=create", 400, "[op_type]"],
  ["POST /_forcemerge?max_num_segments=few", 400, "[max_num_segments]"],
  ["GET /a/_doc/1?_sorce=false", 400, "Did you mean [_source]?"],
  ["GET /_nodes", 400, "no handler found for uri [/_nodes]"],
  ["PUT /a/_search", 405, "allowed: [GET, POST]"],
  ["GET /a/_doc/%E0%A4", 400, "percent-encoded"],
  ["PUT /a/_doc/1", 400, "request body is required"],
  ["DELETE /missing/_doc/1", 404, "no such index [missing]"],
  ["GET /_search?format=yaml", 400, "[format]"],
])("%s is refused", async (line, status, reason) => {
  const { body } = await (await openRest()).call(line);
  expect(body).toMatchObject({ status, error: { root_cause: [{ reason: expect.stringContaining(reason) }] } });
});

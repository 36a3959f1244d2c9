import { expect, test } from "vitest";
import { openRest } from "../rest/support.js";

test("by REST, 2.0 in params is a double and 2 an int", async () => {
  const { call } = await openRest();
  await call("PUT /n/_doc/1", { n: 7 });
  const script = (source) => `{"script":{"source":"${source}","params":{"whole":2,"list":[2.0],"big":2e0}}}`;
  const quotients = script("[7 / params.whole, 7 / params.list[0], 7 / params.big]");
  const { body } = await call("POST /n/_search", `{"size":1.0,"script_fields":{"q":${quotients}}}`);
  expect(body.hits.hits[0].fields.q).toEqual([3, 3.5, 3.5]);
  const filter = script("doc['n'].value / params.big > 3");
  expect((await call("POST /n/_count", `{"query":{"script":${filter}}}`)).body.count).toBe(1);
});

test("a whole double stays a double through an update's script", async () => {
  const { call } = await openRest();
  await call("PUT /n/_doc/1", '{"price":5.0,"count":5}');
  const source = "ctx._source.half = ctx._source.price / 2; ctx._source.rate = params.rate; ctx._source.count /= 2";
  await call("POST /n/_update/1", `{"script":{"source":"${source}","params":{"rate":2.0}}}`);
  expect((await call("GET /n/_mapping")).body.n.mappings.properties.rate.type).toBe("float");
  await call("POST /n/_update/1", { script: "ctx._source.half += 1 / ctx._source.rate" });
  expect((await call("GET /n/_source/1")).body).toEqual({ price: 5, count: 2, half: 3, rate: 2 });
});

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { open } from "../../src/node.ts";

/** The ids of the tests that pass. `UPDATE=1` adds those that have begun to; it takes none away. */
const PASSING = new URL("rest-passing.txt", import.meta.url);

/** These meet a deliberate difference, and no error: writes are visible at once, no routing, one shard. */
const DELIBERATE = /_refresh\.json|_routing\.json|_reduce_size\.json|_search_shards\.json|_on_coordinator\.json/;

test("OpenSearch's REST tests that have passed still do, and the others are refused", {
  timeout: 600_000,
}, async () => {
  const { runRestSuite } = await import(pathToFileURL("../shared/suites/run-rest.mjs").href);
  const db = await open("rest");
  const { results } = await runRestSuite({ fetch: db.fetch });
  await db.close();

  const expected = readFileSync(PASSING, "utf8").split("\n").filter(Boolean);
  const passed = new Set(results.filter(({ status }) => status === "passed").map(({ id }) => id));
  const lost = expected.filter((id) => !passed.has(id));
  expect(lost.map((id) => `${id}: ${results.find((result) => result.id === id)?.message}`)).toEqual([]);
  const failed = results.filter(({ status, id }) => status === "failed" && !DELIBERATE.test(id));
  expect(failed.filter(({ message }) => !/got 400 .*"reason"/s.test(message))).toEqual([]);
  if (process.env.UPDATE) writeFileSync(PASSING, `${[...passed].join("\n")}\n`);
});

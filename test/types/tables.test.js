// The types are written by hand. This catches an entry that is added to one of the engine's tables and not to them.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { AGGREGATION_TYPES } from "../../worker/aggregations/aggregation-types.ts";
import { CHAR_FILTERS } from "../../worker/analysis/char-filters/index.ts";
import { TOKEN_FILTERS } from "../../worker/analysis/filters/index.ts";
import { TOKENIZERS } from "../../worker/analysis/tokenizers/index.ts";
import { FIELD_TYPES } from "../../worker/mapping/field-types.ts";
import { QUERY_TYPES } from "../../worker/query/query-types.ts";

/** Such as `edgeNGram`, which the engine takes from old settings and new code should not write. */
const isOldSpelling = (name) => /[A-Z]/.test(name);

const sourceOf = (file) => readFileSync(new URL(`../../src/types/${file}`, import.meta.url), "utf8");

test.each([
  ["QueryOn", "query.ts", QUERY_TYPES],
  ["Aggregation", "aggregations.ts", AGGREGATION_TYPES],
  ["ResultByKind", "response.ts", AGGREGATION_TYPES],
  ["CharFilters", "analysis.ts", CHAR_FILTERS],
  ["Tokenizers", "analysis.ts", TOKENIZERS],
  ["TokenFilters", "analysis.ts", TOKEN_FILTERS],
])("%s has a key for each entry of the engine's table", (name, file, table) => {
  const [body] = new RegExp(`interface ${name}\\b.*?^}`, "ms").exec(sourceOf(file));
  const keys = body.match(/(?<=^ {2})\w+(?=\??:)/gm);
  expect([...table.keys()].filter((key) => !keys.includes(key) && !isOldSpelling(key))).toEqual([]);
});

test("the mappings name every field type", () => {
  const source = sourceOf("mappings.ts");
  expect([...FIELD_TYPES.keys()].filter((type) => !source.includes(`"${type}"`))).toEqual([]);
});

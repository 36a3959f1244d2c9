import type { ValueKind } from "../../mapping/field.ts";
import { type AggregationType, type Aggregator, countDocs, type Part } from "../aggregation.ts";
import { NUMBER_KINDS, readKeySource, VALUE_OPTIONS } from "../values/source.ts";
import { ValueSource } from "../values/value-source.ts";

const ANY_KIND: ValueKind[] = ["keyword", "geo_point", ...NUMBER_KINDS];

function counter(type: string, count: (parts: Part[]) => Promise<number>): Aggregator {
  return {
    type,
    collect: async (parts) => ({ value: await count(parts) }),
    metric: (name = "value") => (name === "value" ? ({ value }) => value as number : undefined),
  };
}

/** `value_count`: how many values there are. */
export const valueCount: AggregationType = (definition) => {
  definition.options.allowOnly(...VALUE_OPTIONS);
  const source = readKeySource(definition, ANY_KIND);
  return counter("value_count", async (parts) => {
    if (source instanceof ValueSource) return countDocs(await source.read(parts));
    return Array.from((await source.tally(parts)).counts).reduce((sum, count) => sum + count, 0);
  });
};

/** `cardinality`: how many values differ. It is exact, whatever precision is asked for. */
export const cardinality: AggregationType = (definition) => {
  const { options } = definition;
  options.allowOnly(...VALUE_OPTIONS.filter((key) => key !== "format"), "precision_threshold", "execution_hint");
  options.integer("precision_threshold", 0, 0);
  options.choice("execution_hint", ["direct", "ordinals"]);
  const source = readKeySource(definition, ANY_KIND);
  return counter("cardinality", async (parts) => (await source.tally(parts)).counts.length);
};

import { lazy } from "../../support/pending.ts";
import type { AggregationType } from "../aggregation.ts";
import { GROWING } from "../budget.ts";
import { readOrder } from "../order.ts";
import { type KeySource, NUMBER_KINDS, readKeySource, VALUE_OPTIONS } from "../values/source.ts";
import { allPlaces, bucketsAt } from "../values/tally.ts";

const filters = lazy(() => import("./terms-filter.ts"));
const zeros = lazy(() => import("./terms-zeros.ts"));

const OPTIONS = ["size", "shard_size", "order", "min_doc_count", "shard_min_doc_count", "include", "exclude"];
const HINTS = ["collect_mode", "execution_hint", "show_term_doc_count_error"];

function typeOf({ kind, isUnsigned }: KeySource): string {
  return kind === "keyword" ? "sterms" : kind === "double" ? "dterms" : isUnsigned ? "ulterms" : "lterms";
}

/** `terms`: a bucket for each of the most frequent values. */
export const terms: AggregationType = (definition) => {
  const options = definition.options.allowOnly(...VALUE_OPTIONS, ...OPTIONS, ...HINTS);
  options.choice("collect_mode", ["depth_first", "breadth_first"]);
  options.choice("execution_hint", ["map", "global_ordinals"]);
  const source = readKeySource(definition, ["keyword", ...NUMBER_KINDS]);
  const inner = definition.inner();
  const order = readOrder(options, inner, { _count: "desc" });
  const size = options.integer("size", 10, 1);
  const least = options.integer("min_doc_count", 1, 0);
  const shardSize = Math.max(size, options.integer("shard_size", order.isByKey ? 1 : Math.floor(size * 1.5 + 10), 1));
  const shardLeast = Math.min(least, options.integer("shard_min_doc_count", 0, 0));
  const showsError = options.boolean("show_term_doc_count_error");
  const admit =
    options.has("include") || options.has("exclude") ? filters().readTermsFilter(definition, source) : undefined;
  const widen = least === 0 ? zeros().withZeroCounts(definition, source, size, admit) : undefined;
  const format = source.isUnsigned && !options.has("format") ? undefined : source.format;

  return {
    type: typeOf(source),
    size: GROWING,
    async collect(parts) {
      const own = await source.tally(parts);
      const wide = widen && (await widen(own));
      const tally = wide?.tally ?? own;
      const { counts } = tally;
      const sum = (places: number[]) => places.reduce((total, place) => total + counts[place], 0);
      const admitted = admit && !wide ? await admit(tally) : allPlaces(tally);
      // As on the server, `min_doc_count` thins out the best `shard_size`, and what it drops is counted nowhere.
      const candidates = shardLeast > 1 ? admitted.filter((place) => counts[place] >= shardLeast) : admitted;
      const best = await order.best(tally, candidates, least > 1 ? shardSize : size);
      const shown = best.filter((place) => counts[place] >= least).slice(0, size);
      const dropped = best.filter((place) => counts[place] < least);
      // Counts are exact, but the server calls their error unknown when it cuts a list in any other order.
      const isUnknown = !order.isByKey && !order.isByFrequency && (wide?.population ?? candidates.length) >= shardSize;
      const error = isUnknown ? -1 : 0;
      return {
        doc_count_error_upper_bound: error,
        sum_other_doc_count: sum(admitted) - sum(shown) - sum(dropped),
        buckets: await bucketsAt(tally, shown, inner, (key) => ({
          key: source.coding?.print(key as string) ?? key,
          ...(format && { key_as_string: format.print(key as number) }),
          ...(showsError && { doc_count_error_upper_bound: error }),
        })),
      };
    },
  };
};

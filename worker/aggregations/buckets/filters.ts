import { matchingBits } from "../../core/counting.ts";
import type { Segment } from "../../index/snapshot.ts";
import { planAt, ROOT } from "../../joins/nesting.ts";
import { constant } from "../../plan/plan.ts";
import { parseQuery } from "../../query/parse.ts";
import { hasBit } from "../../support/bits.ts";
import { illegalArgument, isObject } from "../../support/failures.ts";
import { mapTogether } from "../../support/pending.ts";
import { compareText } from "../../support/text.ts";
import type { AggregationType, Part, Place, Result } from "../aggregation.ts";
import { MAX_BUCKETS, tooMany } from "../budget.ts";
import { withDocs, without } from "../parts.ts";
import { singleBucket } from "./single-bucket.ts";

/** Gives what keeps the documents that match a query. The query runs once, however many buckets ask. */
function readFilter(json: unknown, { contexts, level = ROOT }: Place): (parts: Part[]) => Promise<Part[]> {
  const query = parseQuery(json);
  const plans = mapTogether(contexts, (context) => constant(planAt(context, level, query)));
  const matching = new Map<Segment, Uint8Array>();
  return async (parts) => {
    for (const { context, segment } of parts) {
      if (matching.has(segment)) continue;
      const { searcher, index, request } = context;
      const weight = await searcher.weigh(plans[contexts.indexOf(context)], false);
      for (const each of index.segments) {
        const bits = matchingBits(() => weight(each, { factors: new Map() }), each.docCount);
        matching.set(each, bits);
      }
      await request.pacer.pause();
    }
    return withDocs(parts, ({ segment, docs }) => {
      const bits = matching.get(segment) as Uint8Array;
      const kept = new Int32Array(docs.length);
      let count = 0;
      for (let at = 0; at < docs.length; at++) if (hasBit(bits, docs[at])) kept[count++] = docs[at];
      return kept.subarray(0, count);
    });
  };
}

/** `filter`: the documents that also match a query. */
export const filter: AggregationType = (definition) =>
  singleBucket("filter", definition.inner(), readFilter(definition.body, definition));

/** `filters`: a bucket for each of several queries, and perhaps one for the documents that match none. */
export const filters: AggregationType = (definition) => {
  const { options } = definition;
  options.allowOnly("filters", "other_bucket", "other_bucket_key");
  const named = isObject(options.raw("filters")) ? options.object("filters") : undefined;
  const names = named?.keys().sort(compareText);
  const queries = names?.map((name) => named?.raw(name)) ?? options.list("filters");
  if (queries.length === 0) throw illegalArgument(`[filters] cannot be empty in [${options.where}].`);
  if (queries.length > MAX_BUCKETS) throw tooMany();
  const selections = mapTogether(queries, (json) => readFilter(json, definition));
  const hasOther = options.boolean("other_bucket", options.has("other_bucket_key"));
  const otherKey = options.string("other_bucket_key", "_other_");
  if (hasOther) names?.push(otherKey);
  const inner = definition.inner();

  return {
    type: "filters",
    size: inner.inBuckets(selections.length + Number(hasOther)),
    async collect(parts) {
      const buckets: Result[] = [];
      let others = parts;
      for (const select of selections) {
        const selected = await select(parts);
        buckets.push(await inner.bucket(selected));
        if (!hasOther) continue;
        others = withDocs(others, ({ segment, docs }) => {
          const taken = selected.find((part) => part.segment === segment);
          return taken ? without(docs, taken.docs) : docs;
        });
      }
      if (hasOther) buckets.push(await inner.bucket(others));
      return { buckets: names ? Object.fromEntries(names.map((name, at) => [name, buckets[at]])) : buckets };
    },
  };
};

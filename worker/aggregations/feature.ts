import type { FeatureType } from "../search/features.ts";
import { didYouMean, illegalArgument } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { lazy, mapTogether, settle } from "../support/pending.ts";
import { Aggregations, type Place, partsMatching } from "./aggregation.ts";
import { terms } from "./buckets/terms.ts";
import { Budget } from "./budget.ts";

/** A search box's filters need only `terms`, so not even the table of the others loads with it. */
const types = lazy(async () => (await import("./aggregation-types.ts")).AGGREGATION_TYPES);

const MAX_DEPTH = 100;
const MAX_AGGREGATIONS = 5000;
const COMMON_KEYS = ["aggs", "aggregations", "meta"];

function listIn(options: Options): Options | undefined {
  if (options.has("aggs") && options.has("aggregations")) {
    throw options.error(`[${options.where}] has both [aggs] and [aggregations]. Keep one.`);
  }
  return options.object("aggs") ?? options.object("aggregations");
}

function parseAggregation(list: Options, name: string, place: Place) {
  if (!/^[^[\]>]+$/.test(name)) {
    throw list.error(`Invalid aggregation name [${name}]. It can contain any character except '[', ']', and '>'.`);
  }
  const body = new Options(list.raw(name), name);
  const [type, second] = body.keys().filter((key) => !COMMON_KEYS.includes(key));
  if (type === undefined) throw body.error(`Missing definition for aggregation [${name}]. Give it a type.`);
  if (second) throw body.error(`Found two aggregation type definitions in [${name}]: [${type}] and [${second}].`);
  const make = type === "terms" ? terms : types().get(type);
  if (!make) {
    const known = [...types().keys()];
    const remedy = didYouMean(type, known) || ` Use one of [${known.join(", ")}].`;
    throw body.error(`Unknown aggregation type [${type}] in [${name}].${remedy}`, type);
  }
  let unread = listIn(body);
  const aggregator = make({
    ...place,
    name,
    type,
    body: body.raw(type),
    options: new Options(body.raw(type), `${name}.${type}`, "x_content_parse_exception"),
    inner(changes) {
      unread = undefined;
      return parseAggregations(listIn(body), { ...place, depth: place.depth + 1, ...changes });
    },
  });
  if (unread?.keys().length) throw body.error(`Aggregator [${name}] of type [${type}] cannot accept sub-aggregations.`);
  return [name, { aggregator, meta: body.object("meta") && body.raw("meta") }] as const;
}

/** May throw `Pending`. */
function parseAggregations(list: Options | undefined, place: Place): Aggregations {
  if (place.depth > MAX_DEPTH) throw illegalArgument(`Aggregations are nested more than ${MAX_DEPTH} deep.`);
  place.budget.aggregations += list?.keys().length ?? 0;
  if (place.budget.aggregations > MAX_AGGREGATIONS) {
    throw illegalArgument(`A search may have ${MAX_AGGREGATIONS} aggregations. Split it into several.`);
  }
  const members = list ? mapTogether(list.keys(), (name) => parseAggregation(list, name, place)) : [];
  return new Aggregations(place, new Map(members));
}

export const aggregations: FeatureType = (body) => {
  const list = listIn(body);
  if (!list?.keys().length) return undefined;
  return {
    async answer(contexts) {
      if (contexts.length === 0) return {};
      const { pacer } = contexts[0].request;
      const all = await settle(() => parseAggregations(list, { contexts, pacer, budget: new Budget(), depth: 0 }));
      const parts = await partsMatching(contexts);
      const { budget } = all.place;
      const collect = () => budget.spend(all.size).then(() => all.collect(parts));
      budget.survey = collect;
      return { aggregations: await collect() };
    },
  };
};

import type { Segment } from "../index/snapshot.ts";
import type { Plan } from "../plan/plan.ts";
import { FossickError } from "../protocol/errors.ts";
import type { SearchContext } from "../search/context.ts";
import type { Options } from "../support/options.ts";
import type { Pacer } from "../support/pacer.ts";
import { markType } from "./typed-keys.ts";

/** Some documents of one segment, in order. A bucket is a list of these, in order of index and segment. */
export interface Part {
  context: SearchContext;
  segment: Segment;
  docs: Int32Array;
}

export type Result = Record<string, unknown>;

/** One aggregation of one request. It is asked once for each bucket of its parent. */
export interface Aggregator {
  /** As `typed_keys` names it. */
  type: string;
  collect(parts: Part[]): Promise<Result>;
  /** Set if its result is one bucket, through which an order's path may lead. */
  inner?: Aggregations;
  /** Reads a number to order by from its results; undefined if it has none of that name. */
  metric?(name: string | undefined): ((result: Result) => number) | undefined;
  /** A quicker way to that number, for the many buckets that are ordered and never shown. */
  gauge?(name: string | undefined): Promise<((parts: Part[]) => number) | undefined>;
}

/** Where an aggregation stands in its request. */
export interface Place {
  contexts: readonly SearchContext[];
  pacer: Pacer;
  budget: Budget;
  depth: number;
  /** The path of the nested objects that are its documents; undefined outside any `nested` aggregation. */
  level?: string;
  /** Whether its documents owe nothing to the query. */
  isGlobal?: boolean;
}

export interface Definition extends Place {
  name: string;
  type: string;
  /** The JSON under its type, and a reader of it. */
  body: unknown;
  options: Options;
  /** Reads its sub-aggregations. Only an aggregation that makes buckets calls it. */
  inner(changes?: Partial<Place>): Aggregations;
}

/** Checks an aggregation's options against the mappings. It may throw `Pending`. */
export type AggregationType = (definition: Definition) => Aggregator;

export const MAX_BUCKETS = 65_535;
/** Each bucket may hold any number of metrics and hits, so these are bounded too. */
const MAX_RESULTS = 1_000_000;

export function tooMany(what = "buckets", limit = MAX_BUCKETS): FossickError {
  const cause = `Trying to create too many ${what}. Must be less than or equal to: [${limit}].`;
  const remedy = "Ask for a smaller [size], a wider interval or fewer sub-aggregations.";
  return new FossickError("too_many_buckets_exception", `${cause} ${remedy}`, { max_buckets: MAX_BUCKETS }, 503);
}

/** Bounds the size of one response. */
export class Budget {
  aggregations = 0;
  buckets = 0;
  results = 0;

  spend(buckets: number, results = 0): void {
    this.buckets += buckets;
    this.results += results;
    if (this.buckets > MAX_BUCKETS) throw tooMany();
    if (this.results > MAX_RESULTS) throw tooMany("results", MAX_RESULTS);
  }
}

/** The documents that match a plan, or else the search's query. */
export async function partsMatching(contexts: readonly SearchContext[], plan?: Plan): Promise<Part[]> {
  const parts: Part[] = [];
  for (const context of contexts) {
    const weight = await context.searcher.weigh(plan ?? context.narrowedPlan ?? context.plan, false);
    for (const segment of context.index.segments) {
      await context.request.pacer.pause();
      const { docs } = context.searcher.matches(weight, segment);
      if (docs.length > 0) parts.push({ context, segment, docs });
    }
  }
  return parts;
}

export function countDocs(parts: Part[]): number {
  return parts.reduce((sum, { docs }) => sum + docs.length, 0);
}

/** The aggregations of a search, or of each bucket of another. */
export class Aggregations {
  readonly members = new Map<string, { aggregator: Aggregator; meta: unknown }>();
  readonly place: Place;

  constructor(place: Place) {
    this.place = place;
  }

  async collect(parts: Part[]): Promise<Result> {
    const results: [string, Result][] = [];
    this.place.budget.spend(0, this.members.size);
    for (const [name, { aggregator, meta }] of this.members) {
      await this.place.pacer.pause();
      const result = await aggregator.collect(parts);
      results.push([name, markType(meta ? { meta, ...result } : result, aggregator.type)]);
    }
    return Object.fromEntries(results);
  }

  /** The bucket that holds these documents. */
  async bucket(parts: Part[]): Promise<Result> {
    return { doc_count: countDocs(parts), ...(await this.collect(parts)) };
  }
}

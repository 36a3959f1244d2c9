import type { Segment } from "../index/snapshot.ts";
import type { Plan } from "../plan/plan.ts";
import type { SearchContext } from "../search/context.ts";
import type { Options } from "../support/options.ts";
import type { Pacer } from "../support/pacer.ts";
import type { Budget, Size } from "./budget.ts";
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
  /** Of each of its results. A plain metric has none. */
  size?: Size;
  /** Set if its result is one bucket, through which an order's path may lead. */
  single?: { inner: Aggregations; select(parts: Part[]): Promise<Part[]> };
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

export interface Member {
  aggregator: Aggregator;
  meta: unknown;
}

/** The aggregations of a search, or of each bucket of another. */
export class Aggregations {
  readonly members: Map<string, Member>;
  readonly place: Place;
  /** Whoever calls `collect` has paid for this. */
  readonly size: Size;

  constructor(place: Place, members: Map<string, Member>) {
    this.place = place;
    this.members = members;
    this.size = { buckets: 0, results: members.size, grows: false };
    for (const { aggregator } of members.values()) {
      if (!aggregator.size) continue;
      this.size.buckets += aggregator.size.buckets;
      this.size.results += aggregator.size.results;
      this.size.grows ||= aggregator.size.grows;
    }
  }

  /** The size of `count` buckets that each hold these aggregations. */
  inBuckets(count: number): Size {
    const { buckets, results, grows } = this.size;
    // Nested ranges can multiply to infinity, which no buckets of a parent would turn into NaN.
    const times = (each: number) => Math.min(count * each, Number.MAX_SAFE_INTEGER);
    return { buckets: times(1 + buckets), results: times(results), grows };
  }

  /** Adds their results to `into`. */
  async collect(parts: Part[], into: Result = {}): Promise<Result> {
    const { budget, pacer } = this.place;
    for (const [name, { aggregator, meta }] of this.members) {
      if (budget.isSurveying && !aggregator.size?.grows) continue;
      await pacer.pause();
      const result = await aggregator.collect(parts);
      const value = markType(meta ? { meta, ...result } : result, aggregator.type);
      if (name !== "__proto__") into[name] = value;
      else Object.defineProperty(into, name, { value, enumerable: true, writable: true, configurable: true });
    }
    return into;
  }

  /** The bucket that holds these documents. */
  bucket(parts: Part[]): Promise<Result> {
    return this.collect(parts, { doc_count: countDocs(parts) });
  }
}

import type { Aggregations, Part, Result } from "../aggregation.ts";

/** A value as buckets are keyed by it. Booleans are 0 and 1, and only an integer past 2^53 is a bigint. */
export type Key = string | number | bigint;

/** The distinct values of some documents. Each has a *place* in it, in no particular order. */
export interface Tally {
  /** By place: how many documents have the value. */
  counts: ArrayLike<number>;
  /** By place: numbers that sort as the values do. */
  ranks: ArrayLike<number>;
  key(place: number): Key;
  /** Gives a getter for the documents that have each of `places`. */
  split(places: number[]): Promise<(at: number) => Part[]>;
}

export function allPlaces({ counts }: Tally): number[] {
  const places = new Array<number>(counts.length);
  for (let place = 0; place < places.length; place++) places[place] = place;
  return places;
}

/** The buckets at `places`. Their documents are sorted out only if there are sub-aggregations to take them. */
export async function bucketsAt(
  tally: Tally,
  places: number[],
  inner: Aggregations,
  describe: (key: Key) => Result,
): Promise<Result[]> {
  const { budget, pacer } = inner.place;
  await budget.spend(inner.inBuckets(places.length));
  if (budget.isSurveying && !inner.size.grows) return [];
  const partsAt = inner.members.size > 0 && (await tally.split(places));
  const buckets: Result[] = [];
  for (const [at, place] of places.entries()) {
    if (at % 256 === 255) await pacer.pause();
    const bucket = describe(tally.key(place));
    bucket.doc_count = tally.counts[place];
    buckets.push(partsAt ? await inner.collect(partsAt(at), bucket) : bucket);
  }
  return buckets;
}

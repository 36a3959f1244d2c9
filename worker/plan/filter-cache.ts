import { core, memory, toScratch } from "../core/search-module.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { bitsetBytes } from "../support/bits.ts";
import { Lru } from "../support/lru.ts";
import { isComputed, type Plan } from "./plan.ts";
import type { Weight } from "./weight.ts";

const CACHE_BYTES = 8 << 20;
/**
 * A prefix costs only its postings, so a rare one is not worth a bitset. One that a document in this many has, as a
 * first letter does, is kept from its first use on: the next word that is typed may well start with it too.
 */
const COMMON_PREFIX = 16;

/** By segment id and filter. Segments never change and deletions are applied later, so an entry is never stale. */
const cache = new Lru<string, Uint8Array>(CACHE_BYTES, (bits, key) => bits.length + key.length * 2 + 100);
/** A filter is kept from its second use on, so that those used once do not push the others out. */
const seenOnce = new Lru<string, true>(CACHE_BYTES / 8, (_, key) => key.length * 2 + 100);

function keyOf(plan: Plan): string {
  // JSON has no bigints, and would write both infinities as null.
  return JSON.stringify(plan, (name, value) => {
    if (name === "dfa") return undefined;
    return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? `${value}` : value;
  });
}

/** The weight of a clause that does not score. `weigh` is called unless every segment's matches are cached. */
export function cachedFilter(plan: Plan, index: Snapshot, weigh: () => Weight): Weight {
  // Reading a term's postings is as quick as reading the cache.
  if (plan.kind === "term" || plan.kind === "all" || isComputed(plan)) return weigh();
  const isPrefix = plan.kind === "multiTerm" && plan.selector.type === "prefix" && !plan.rewrite;
  const key = isPrefix ? JSON.stringify(plan) : keyOf(plan);
  const cached = index.segments.map(({ reader }) => cache.get(reader.info.id + key));
  const weight = cached.includes(undefined) ? weigh() : undefined;
  if (weight && !isPrefix && !seenOnce.get(key)) {
    seenOnce.set(key, true);
    return weight;
  }
  return (segment, run) => {
    const { place, docCount, reader } = segment;
    const known = cached[place];
    if (known) return core.bitsetCursor(toScratch(known), docCount);
    const cursor = weight?.(segment, run);
    if (isPrefix && !(cursor && core.leastCount(cursor) * COMMON_PREFIX >= docCount)) return cursor ?? 0;
    const bits = cursor ? core.matchingBits(cursor, 0, docCount) : core.newBitset(docCount);
    cached[place] = memory.bytes.slice(bits, bits + bitsetBytes(docCount));
    cache.set(reader.info.id + key, cached[place]);
    return core.bitsetCursor(bits, docCount);
  };
}

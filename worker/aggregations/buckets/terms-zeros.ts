import { inBlocks } from "../../scoring/blocks.ts";
import { hasBit } from "../../support/bits.ts";
import type { Definition, Part } from "../aggregation.ts";
import type { KeySource } from "../values/source.ts";
import { allPlaces, type Key, type Tally } from "../values/tally.ts";
import { widened } from "../values/tally-values.ts";
import type { TermsFilter } from "./terms-filter.ts";

/** The values that all documents have, and that `include` and `exclude` let in. */
interface Census {
  all: Tally;
  /** Their places in `all`, by key. */
  ascending: number[];
  placeOf: Map<Key, number>;
}

/** Nested documents too, as on the server. */
function everyDocument({ contexts }: Definition): Part[] {
  return contexts.flatMap((context) =>
    context.index.segments.map((segment) => {
      const { live, docCount } = segment;
      const docs = new Int32Array(docCount).map((_, doc) => doc);
      return { context, segment, docs: live ? docs.filter((doc) => hasBit(live, doc)) : docs };
    }),
  );
}

/**
 * For `min_doc_count: 0`: adds to a tally values that only documents outside it have. Empty buckets differ in nothing
 * but their keys, so in any order only the `size` least and the `size` greatest can be among the best.
 * `population` counts the values, with those that were not added.
 */
export function withZeroCounts(
  definition: Definition,
  source: KeySource,
  size: number,
  admit: TermsFilter | undefined,
): (tally: Tally) => Promise<{ tally: Tally; population: number }> {
  const { pacer } = definition;
  const identify = (tally: Tally, place: number) => (source.hasFixedRanks ? tally.ranks[place] : tally.key(place));

  async function takeCensus(): Promise<Census> {
    const all = await source.tally(everyDocument(definition));
    const { ranks } = all;
    const ascending = (admit ? await admit(all) : allPlaces(all)).sort((a, b) => ranks[a] - ranks[b]);
    const placeOf = new Map<Key, number>();
    await inBlocks(ascending.length, pacer, (at) => placeOf.set(identify(all, ascending[at]), ascending[at]));
    return { all, ascending, placeOf };
  }

  let census: Promise<Census> | undefined;
  return async (own) => {
    census ??= takeCensus();
    const { all, ascending, placeOf } = await census;
    /** By place in `all`: the place in `own`, or -1. */
    const chosen = new Map<number, number>();
    for (let place = 0; place < own.counts.length; place++) {
      const twin = placeOf.get(identify(own, place));
      if (twin !== undefined) chosen.set(twin, place);
    }
    const addEmpty = (from: number, step: number) => {
      for (let at = from, full = chosen.size + size; at >= 0 && at < ascending.length; at += step) {
        if (chosen.size === full) break;
        if (!chosen.has(ascending[at])) chosen.set(ascending[at], -1);
      }
    };
    addEmpty(0, 1);
    addEmpty(ascending.length - 1, -1);
    const twins = [...chosen.keys()];
    const ranks = twins.map((twin) => all.ranks[twin]);
    const tally = widened(own, [...chosen.values()], ranks, (place) => all.key(twins[place]));
    return { tally, population: ascending.length };
  };
}

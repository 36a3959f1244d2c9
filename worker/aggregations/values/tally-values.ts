import { compareText } from "../../support/text.ts";
import { tooMany } from "../budget.ts";
import { type Labelled, splitLabelled } from "./split.ts";
import type { Key, Tally } from "./tally.ts";
import type { Valued } from "./value-source.ts";

const VALUES_PER_STEP = 16_384;

function compareKeys(a: Key, b: Key): number {
  return typeof a === "string" ? compareText(a, b as string) : a < (b as typeof a) ? -1 : Number(a !== b);
}

function ranksOf(keys: Key[]): ArrayLike<number> {
  if (keys.every((key) => typeof key === "number")) return keys;
  const ranks = new Int32Array(keys.length);
  const sorted = keys.map((_, place) => place).sort((a, b) => compareKeys(keys[a], keys[b]));
  for (const [rank, place] of sorted.entries()) ranks[place] = rank;
  return ranks;
}

/**
 * Counts documents by the keys of their values; one counts once for a key, however many of its values have it.
 * `keyOf` gives undefined to leave a value out. More than `limit` keys are refused.
 */
export async function tallyValues(
  parts: Valued[],
  keyOf?: (value: Key) => Key | undefined,
  limit = Infinity,
): Promise<Tally> {
  const places = new Map<Key, number>();
  const keys: Key[] = [];
  const counts: number[] = [];
  const lastDocs: number[] = [];
  const labelled: Labelled[] = [];
  for (const { context, segment, docs, values } of parts) {
    const labels = new Int32Array(docs.length).fill(-1);
    lastDocs.fill(-1);
    const count = (from: number, to: number) => {
      for (let at = from; at < to; at++) {
        const key = keyOf ? keyOf(values[at]) : values[at];
        if (key === undefined) continue;
        let place = places.get(key);
        if (place === undefined) {
          place = keys.push(key) - 1;
          if (place >= limit) throw tooMany();
          places.set(key, place);
          counts.push(0);
          lastDocs.push(-1);
        }
        if (lastDocs[place] === docs[at]) continue;
        lastDocs[place] = docs[at];
        labels[at] = place;
        counts[place]++;
      }
    };
    for (let from = 0; from < docs.length; from += VALUES_PER_STEP) {
      if (from > 0) await context.request.pacer.pause();
      count(from, Math.min(docs.length, from + VALUES_PER_STEP));
    }
    labelled.push({ context, segment, docs, labels });
  }
  let ranks: ArrayLike<number> | undefined;
  return {
    counts,
    get ranks() {
      ranks ??= ranksOf(keys);
      return ranks;
    },
    key: (place) => keys[place],
    split: async (wanted) => splitLabelled(labelled, keys.length, wanted),
  };
}

/** A tally with other keys. `ownPlaces` has the place of each in `tally`, or -1 if no document has it. */
export function widened(tally: Tally, ownPlaces: number[], ranks: number[], key: Tally["key"]): Tally {
  return {
    counts: ownPlaces.map((place) => (place < 0 ? 0 : tally.counts[place])),
    ranks,
    key,
    async split(places) {
      const filled: number[] = [];
      const slots = places.map((place) => (ownPlaces[place] < 0 ? -1 : filled.push(ownPlaces[place]) - 1));
      const partsAt = await tally.split(filled);
      return (at) => (slots[at] < 0 ? [] : partsAt(slots[at]));
    },
  };
}

import type { FieldReader } from "../core/field-reader.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { mapTogether } from "../support/pending.ts";

/** Every completion matches, but only the commonest few are worth scoring by their frequency. */
export const SCORED_COMPLETIONS = 3;
/** Few prefixes have this many terms, so the answers for all of them can be kept. */
const WORTH_KEEPING = 256;

type Counted = [term: string, docFreq: number];

const kept = new WeakMap<FieldReader, Map<string, Counted[]>>();

function commonestIn(field: FieldReader, prefix: string): Counted[] {
  const known = kept.get(field)?.get(prefix);
  if (known) return known;
  const [from, to] = field.withPrefix(prefix);
  const ordinals = field.commonest(from + Number(field.find(prefix) >= 0), to, SCORED_COMPLETIONS);
  const found = Array.from(ordinals, (ordinal): Counted => [field.term(ordinal), field.docFreq(ordinal)]);
  if (to - from >= WORTH_KEEPING) kept.set(field, (kept.get(field) ?? new Map()).set(prefix, found));
  return found;
}

/** The commonest terms of a field that are longer than `prefix` and start with it. May throw `Pending`. */
export function commonestCompletions({ segments }: Snapshot, name: string, prefix: string): string[] {
  const docFreqs = new Map<string, number>();
  mapTogether(segments, ({ reader }) => {
    const field = reader.field(name);
    for (const [term, docFreq] of field ? commonestIn(field, prefix) : []) {
      docFreqs.set(term, (docFreqs.get(term) ?? 0) + docFreq);
    }
  });
  return [...docFreqs]
    .sort((a, b) => b[1] - a[1])
    .slice(0, SCORED_COMPLETIONS)
    .map(([term]) => term);
}

// `missing` on keywords: the core counts the terms as ever, and the documents that have none are added afterwards.
import { settle } from "../../support/pending.ts";
import { countDocs, type Part } from "../aggregation.ts";
import { withDocs } from "../parts.ts";
import type { Dictionary } from "./dictionary.ts";
import type { KeySource } from "./source.ts";
import type { Tally } from "./tally.ts";

/** Halfway between two ranks, if no segment has the term. */
function rankOf({ members }: Dictionary, term: string): number {
  let below = -1;
  for (const { field, ranks } of members.values()) {
    const found = field.find(term);
    if (found >= 0) return ranks[found];
    if (~found > 0) below = Math.max(below, ranks[~found - 1]);
  }
  return below + 0.5;
}

function docsWithoutTerms({ members }: Dictionary, { segment, docs }: Part): Int32Array {
  const column = members.get(segment.reader)?.column;
  const starts = column?.starts();
  if (!starts) return column ? docs.subarray(0, 0) : docs;
  const found = new Int32Array(docs.length);
  let count = 0;
  for (let at = 0; at < docs.length; at++) if (starts[docs[at]] === starts[docs[at] + 1]) found[count++] = docs[at];
  return found.subarray(0, count);
}

/** The documents of two buckets, both drawn from `whole`, that have none in common. */
function union(whole: Part[], first: Part[], second: Part[]): Part[] {
  return withDocs(whole, ({ context, segment }) => {
    const isOwn = (part: Part) => part.context === context && part.segment === segment;
    const [a, b] = [first, second].map((parts) => parts.find(isOwn)?.docs ?? new Int32Array(0));
    const docs = new Int32Array(a.length + b.length);
    docs.set(a);
    docs.set(b, a.length);
    return a.length > 0 && b.length > 0 ? docs.sort() : docs;
  });
}

function tallyWithMissing(dictionary: Dictionary, parts: Part[], term: string): Tally {
  const tally = dictionary.tally(parts, false);
  const lacking = withDocs(parts, (part) => docsWithoutTerms(dictionary, part));
  if (lacking.length === 0) return tally;
  const [counts, ranks] = [Array.from(tally.counts), Array.from(tally.ranks)];
  const rank = rankOf(dictionary, term);
  const own = ranks.includes(rank) ? ranks.indexOf(rank) : ranks.push(rank) - 1;
  counts[own] = (counts[own] ?? 0) + countDocs(lacking);
  return {
    counts,
    ranks,
    key: (place) => (place === own ? term : tally.key(place)),
    async split(places) {
      const added = places.indexOf(tally.counts.length);
      const partsAt = await tally.split(places.filter((_, at) => at !== added));
      return (at) => {
        if (at === added) return lacking;
        const found = partsAt(added >= 0 && at > added ? at - 1 : at);
        return places[at] === own ? union(parts, found, lacking) : found;
      };
    },
  };
}

export function keywordsOrElse(dictionary: () => Dictionary, term: string): KeySource {
  return {
    kind: "keyword",
    hasFixedRanks: true,
    tally: (parts) => settle(() => tallyWithMissing(dictionary(), parts, term)),
  };
}

import { bytesOf, type SegmentEntry } from "../store/format.ts";

/** Merging takes a field of all its inputs into memory, so segments stop growing here. */
const MAX_MERGED_BYTES = 48 << 20;
/** Below this size a merge is mostly the cost of its commit, so it waits for several segments. */
const SMALL_BYTES = 128 << 10;
const SMALL_SEGMENTS_PER_MERGE = 6;
const MOST_SEGMENTS_PER_MERGE = 32;
/** Each segment is kept at least this many times the size of all the later ones together. */
const GROWTH = 8;
const LEAST_DELETIONS_TO_PURGE = 64;

function liveBytes({ info, live }: SegmentEntry): number {
  return bytesOf(info) * (1 - (live?.deletedCount ?? 0) / info.docCount);
}

/**
 * The places of the next segments to merge, from one up to another. Only neighbours merge, so that documents stay in
 * order of indexing. Every query pays for each segment, so the policy keeps them few: about the logarithm of the size.
 */
export function nextMerge(segments: SegmentEntry[]): [from: number, to: number] | undefined {
  const sizes = segments.map(liveBytes);
  for (let from = 0; from < sizes.length; from++) {
    let later = 0;
    let to = from + 1;
    for (; to < sizes.length && to - from < MOST_SEGMENTS_PER_MERGE; to++) {
      if (sizes[from] + later + sizes[to] > MAX_MERGED_BYTES) break;
      later += sizes[to];
    }
    const isWorthIt = sizes[from] + later >= SMALL_BYTES || to - from >= SMALL_SEGMENTS_PER_MERGE;
    if (isWorthIt && sizes[from] <= later * GROWTH) return [from, to];
  }
  return undefined;
}

/** A segment to rewrite by itself, for the room that its deleted documents take. */
export function nextPurge(segments: SegmentEntry[]): [from: number, to: number] | undefined {
  const wasteful = segments.findIndex(({ info, live }) => {
    return live && live.deletedCount >= Math.max(LEAST_DELETIONS_TO_PURGE, info.docCount / 3);
  });
  return wasteful < 0 ? undefined : [wasteful, wasteful + 1];
}

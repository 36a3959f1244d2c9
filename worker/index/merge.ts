import { SegmentMerger } from "../core/segment-merger.ts";
import { DEFAULT_STORED_LAYOUT } from "../core/stored-writer.ts";
import { WriteCore } from "../core/write-module.ts";
import { hasBit } from "../support/bits.ts";
import type { Pacer } from "../support/pacer.ts";
import { Change } from "./change.ts";
import type { Segment, Snapshot } from "./snapshot.ts";
import type { Staging } from "./staging.ts";

function counterpartOf({ entry }: Segment, snapshot: Snapshot): Segment | undefined {
  return snapshot.segments.find((segment) => segment.entry.info.id === entry.info.id);
}

/** Only a merge makes a new segment of sequence numbers that were given out before. */
function hasMergedBetween(earlier: Snapshot, later: Snapshot): boolean {
  const { nextSeqNo } = earlier.manifest;
  return later.segments.some((segment) => segment.entry.firstSeqNo < nextSeqNo && !counterpartOf(segment, earlier));
}

/**
 * Writes neighbouring segments of `start` as one. It resolves to a function that makes the commit for a later snapshot,
 * with the deletions made meanwhile; that gives undefined if another merge may have taken an input, or none is left.
 */
export async function prepareMerge(
  start: Snapshot,
  [from, to]: [number, number],
  staging: Staging,
  pacer: Pacer,
): Promise<(base: Snapshot | undefined) => Change | undefined> {
  const inputs = start.segments.slice(from, to);
  const core = await WriteCore.acquire();
  const merger = new SegmentMerger(inputs, core, pacer);
  const info = await merger
    .merge(DEFAULT_STORED_LAYOUT, () => staging.offer(merger.output))
    .finally(() => core.dispose());

  return (base) => {
    if (!base) return undefined;
    // A segment also goes when its last document is deleted, as each save of one note does to the save before it.
    const now = inputs.map((input) => counterpartOf(input, base));
    const left = now.filter((segment) => segment !== undefined);
    if (left.length === 0 || (left.length < inputs.length && hasMergedBetween(start, base))) return undefined;

    const change = new Change(base);
    const entry = { info, firstSeqNo: 0 };
    change.manifest.segments.splice(left[0].place, left.length, entry);
    change.pages.push(...merger.output.pages);
    for (const [at, segment] of now.entries()) {
      if (segment && segment.live === inputs[at].live) continue;
      const isLive = (doc: number) => segment && (!segment.live || hasBit(segment.live, doc));
      merger.newDocs[at].forEach((newDoc, doc) => {
        if (newDoc >= 0 && !isLive(doc)) change.delete(entry, newDoc, newDoc + 1);
      });
    }
    return change;
  };
}

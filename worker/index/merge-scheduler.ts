import type { SegmentEntry } from "../store/format.ts";
import { Pacer } from "../support/pacer.ts";
import type { Change } from "./change.ts";
import { prepareMerge } from "./merge.ts";
import { nextMerge, nextPurge } from "./merge-policy.ts";
import type { Snapshot } from "./snapshot.ts";
import { Staging } from "./staging.ts";
import type { IndexWriter } from "./writer.ts";

/** With more segments than this, a write waits for the merge that is running. */
const MOST_SEGMENTS_UNMERGED = 24;
/** A merge that has failed, on damage or a full quota, is likely to fail again. */
const COMMITS_BEFORE_MERGING_AGAIN = 8;

interface Policy {
  next: typeof nextMerge;
  commitsToWait: number;
}

function allSegments({ segments }: Snapshot): [from: number, to: number] | undefined {
  return segments.length > 1 || segments[0]?.live ? [0, segments.length] : undefined;
}

/** Runs an index's merges one at a time, so that none takes the inputs of another. */
export class MergeScheduler {
  private readonly writer: IndexWriter;
  private readonly closing: AbortSignal;
  /** Never rejects. */
  private merging: Promise<void> | undefined;
  /** Each waits by itself after a failure: on a full quota a purge may fit, and make room, where a merge does not. */
  private readonly policies: Policy[] = [nextPurge, nextMerge].map((next) => ({ next, commitsToWait: 0 }));

  constructor(writer: IndexWriter, closing: AbortSignal) {
    this.writer = writer;
    this.closing = closing;
  }

  /** Call it after each commit. It starts the merges that are due, and waits only if they have fallen far behind. */
  async startDue(): Promise<void> {
    for (const policy of this.policies) policy.commitsToWait--;
    if (!this.merging && this.due()) this.track(this.mergeDue());
    if (this.segments.length > MOST_SEGMENTS_UNMERGED) await this.merging;
  }

  private get segments(): SegmentEntry[] {
    return this.writer.index.current?.manifest.segments ?? [];
  }

  private due(): Policy | undefined {
    return this.policies.find(({ next, commitsToWait }) => commitsToWait < 0 && next(this.segments));
  }

  /** Resolves once the merges that are running have ended. */
  async settled(): Promise<void> {
    await this.merging;
  }

  /** Merges the index into one segment with no deleted documents. */
  async force(): Promise<void> {
    while (this.merging) await this.merging;
    const forced = this.mergeAll();
    this.track(forced);
    await forced;
  }

  private track(merges: Promise<void>): void {
    const end = () => {
      this.merging = undefined;
    };
    this.merging = merges.then(end, end);
  }

  private async mergeDue(): Promise<void> {
    for (let policy = this.due(); policy && !this.closing.aborted; policy = this.due()) {
      const { next } = policy;
      try {
        await this.merge(({ manifest }) => next(manifest.segments));
      } catch {
        // A merge that fails has changed nothing that a search can see.
        policy.commitsToWait = COMMITS_BEFORE_MERGING_AGAIN;
      }
    }
  }

  private async mergeAll(): Promise<void> {
    while ((await this.merge(allSegments)) === "overtaken");
  }

  /** Resolves to undefined if `choose` finds nothing to merge. It is overtaken if another tab merges its inputs. */
  private merge(
    choose: (base: Snapshot) => [from: number, to: number] | undefined,
  ): Promise<"merged" | "overtaken" | undefined> {
    return this.writer.withLatest(async (base) => {
      const chosen = base && choose(base);
      if (!chosen) return undefined;
      const staging = new Staging(this.writer.index.storage);
      try {
        const changeFor = await prepareMerge(base, chosen, staging, new Pacer(this.closing));
        let change: Change | undefined;
        const make = (latest: Snapshot | undefined) => {
          change = changeFor(latest);
          return change;
        };
        await this.writer.change(make, staging, false);
        return change ? "merged" : "overtaken";
      } finally {
        await staging.discard();
      }
    });
  }
}

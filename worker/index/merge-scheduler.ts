import { Pacer } from "../support/pacer.ts";
import type { Change } from "./change.ts";
import { prepareMerge } from "./merge.ts";
import { nextMerge } from "./merge-policy.ts";
import type { Snapshot } from "./snapshot.ts";
import { Staging } from "./staging.ts";
import type { IndexWriter } from "./writer.ts";

/** With more segments than this, a write waits for the merge that is running. */
const MOST_SEGMENTS_UNMERGED = 24;
/** A merge that has failed, on damage or a full quota, is likely to fail again. */
const COMMITS_BEFORE_MERGING_AGAIN = 8;

function allSegments({ segments }: Snapshot): [from: number, to: number] | undefined {
  return segments.length > 1 || segments[0]?.live ? [0, segments.length] : undefined;
}

/** Runs an index's merges one at a time, so that none takes the inputs of another. */
export class MergeScheduler {
  private readonly writer: IndexWriter;
  private readonly closing: AbortSignal;
  /** Never rejects. */
  private merging: Promise<void> | undefined;
  private commitsBeforeMerging = 0;

  constructor(writer: IndexWriter, closing: AbortSignal) {
    this.writer = writer;
    this.closing = closing;
  }

  /** Call it after each commit. It starts the merges that are due, and waits only if they have fallen far behind. */
  async startDue(): Promise<void> {
    const segments = () => this.writer.index.current?.manifest.segments ?? [];
    if (--this.commitsBeforeMerging < 0 && !this.merging && nextMerge(segments())) this.track(this.mergeDue());
    if (segments().length > MOST_SEGMENTS_UNMERGED) await this.merging;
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

  /** A merge that fails has changed nothing that a search can see. */
  private track(merges: Promise<void>): void {
    this.merging = merges
      .catch(() => {
        this.commitsBeforeMerging = COMMITS_BEFORE_MERGING_AGAIN;
      })
      .finally(() => {
        this.merging = undefined;
      });
  }

  private async mergeDue(): Promise<void> {
    while (!this.closing.aborted && (await this.merge(({ manifest }) => nextMerge(manifest.segments))));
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

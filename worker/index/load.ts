import type { DocumentBatch } from "../protocol/engine.ts";
import { FossickError } from "../protocol/errors.ts";
import { Pacer } from "../support/pacer.ts";
import { operationsOf } from "./batch.ts";
import { type Draft, OPERATIONS_PER_STEP } from "./draft.ts";
import type { Snapshot } from "./snapshot.ts";
import type { IndexWriter } from "./writer.ts";

/**
 * A write of many batches, all or nothing. It holds up no other write while it waits for its batches: what it replaces
 * is settled at its commit.
 */
export class Load {
  private readonly writer: IndexWriter;
  private draft: Draft | undefined;
  /** The batches so far. Once one has failed, so does all that follows. */
  private steps: Promise<void> = Promise.resolve();

  constructor(writer: IndexWriter) {
    this.writer = writer;
  }

  add(batch: DocumentBatch): Promise<void> {
    return this.step(async () => {
      if (batch.ids.length === 0 || (await this.withDraft((draft, base) => draft.applyScanned(batch, base)))) return;
      const operations = operationsOf(batch);
      for (let at = 0; at < operations.length; at += OPERATIONS_PER_STEP) {
        const part = operations.slice(at, at + OPERATIONS_PER_STEP);
        const last = (await this.withDraft((draft, base) => draft.apply(part, base, true))).at(-1);
        if (last instanceof FossickError) throw last;
      }
    });
  }

  private withDraft<T>(work: (draft: Draft, base: Snapshot | undefined) => Promise<T>): Promise<T> {
    return this.writer.withLatest((base) => {
      this.draft ??= this.writer.newDraft(base);
      return work(this.draft, base);
    });
  }

  commit(signal?: AbortSignal): Promise<void> {
    return this.step(async () => {
      const { draft, writer } = this;
      if (!draft || draft.isEmpty) return;
      await draft.endSegment();
      await writer.change(async (base) => {
        const change = await draft.changeFor(base);
        await draft.staging.settled();
        await new Pacer(signal).pause();
        return change;
      }, draft.staging);
      await writer.merges.startDue();
    }).finally(() => this.abort());
  }

  /** Waits for the step that is under way, so a commit that has begun still ends. */
  async abort(): Promise<void> {
    await this.steps.catch(() => {});
    await this.draft?.dispose();
    this.draft = undefined;
  }

  private step(work: () => Promise<void>): Promise<void> {
    this.steps = this.steps.then(work);
    return this.steps;
  }
}

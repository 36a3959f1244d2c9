import { FossickError } from "../protocol/errors.ts";
import { CONFLICT } from "./change.ts";
import type { Operation, Outcome } from "./operations.ts";
import type { Snapshot } from "./snapshot.ts";
import type { IndexWriter } from "./writer.ts";

interface Request {
  operations: Operation[];
  isAtomic: boolean;
  resolve(outcomes: Outcome[]): void;
  reject(error: unknown): void;
}

type Outcomes = Map<Request, Outcome[]>;

/** Writes that have waited together, and share a commit. */
export class WriteGroup {
  private readonly writer: IndexWriter;
  private readonly requests: Request[];
  private hasBegun = false;

  constructor(writer: IndexWriter, requests: Request[]) {
    this.writer = writer;
    this.requests = requests;
  }

  /** False if it is too late. */
  join(request: Request): boolean {
    if (!this.hasBegun) this.requests.push(request);
    return !this.hasBegun;
  }

  /** Rejects the requests that fail. One that is too large for the memory or the quota does not fail the others. */
  async commit(): Promise<Outcomes> {
    const { writer, requests } = this;
    try {
      return await writer.untilCommitted(() => writer.withLatest((base) => this.attempt(base)));
    } catch (error) {
      this.hasBegun = true;
      const isShared = requests.length === 1 || (error instanceof FossickError && error.type === "storage_exception");
      const outcomes: Outcomes = new Map();
      for (const request of requests) {
        if (isShared) request.reject(error);
        else for (const entry of await new WriteGroup(writer, [request]).commit()) outcomes.set(...entry);
      }
      return outcomes;
    }
  }

  /**
   * Takes out the atomic requests that fail, and rejects them. If it `isWary`, it tries each out first, so that many
   * bad ones do not each make the rest start afresh.
   */
  private async attempt(base: Snapshot | undefined, isWary = false): Promise<Outcomes | typeof CONFLICT> {
    const { writer, requests } = this;
    this.hasBegun = true;
    const draft = writer.newDraft(base);
    try {
      const outcomes: Outcomes = new Map();
      for (const request of [...requests]) {
        const { operations, isAtomic } = request;
        const failure = isWary && isAtomic && operations.length > 1 && (await draft.rehearse(operations));
        const results = failure ? [failure] : await draft.apply(operations, base, isAtomic);
        const last = results.at(-1);
        if (isAtomic && last instanceof FossickError) {
          requests.splice(requests.indexOf(request), 1);
          request.reject(last);
          // Its earlier documents are in the draft, so the others start afresh.
          if (results.length > 1) return await this.attempt(base, true);
        } else {
          outcomes.set(request, results);
        }
      }
      if (draft.isEmpty) return outcomes.size > 0 && (await this.isOutdated(base)) ? CONFLICT : outcomes;
      return (await (await draft.changeFor(base)).commit(writer.index, draft.staging)) ? outcomes : CONFLICT;
    } finally {
      await draft.dispose();
    }
  }

  /** An answer that commits nothing has no commit to tell it that it came from an old snapshot. */
  private async isOutdated(base: Snapshot | undefined): Promise<boolean> {
    const { index } = this.writer;
    await index.storage.refresh();
    return base ? index.current !== base : index.stored !== undefined;
  }
}

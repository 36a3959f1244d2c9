import { Mapping } from "../mapping/mapping.ts";
import { Settings } from "../mapping/settings.ts";
import { FossickError } from "../protocol/errors.ts";
import { isCorruption, type Manifest } from "../store/format.ts";
import { Options } from "../support/options.ts";
import { settle } from "../support/pending.ts";
import type { Alias } from "./aliases.ts";
import { Change, CONFLICT } from "./change.ts";
import { Draft } from "./draft.ts";
import { type Index, indexNotFound } from "./index.ts";
import { checkIndexName } from "./index-name.ts";
import { Load } from "./load.ts";
import { MergeScheduler } from "./merge-scheduler.ts";
import type { Operation, Outcome } from "./operations.ts";
import { Plea } from "./plea.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Staging } from "./staging.ts";
import { Turns } from "./turns.ts";
import { WriteGroup } from "./write-group.ts";

/** Undefined if the index does not exist or its manifest is damaged. Throws if it is too new. */
export function readableManifest(index: Index): Manifest | undefined {
  try {
    return index.manifest;
  } catch (error) {
    if (isCorruption(error)) return undefined;
    throw error;
  }
}

function ignore(): void {}

/** Makes all the commits of one index in this engine, one at a time. */
export class IndexWriter {
  readonly index: Index;
  readonly merges: MergeScheduler;
  private queue = Promise.resolve();
  /** The writes that are last in the queue. Until they begin, another can join them. */
  private waiting: WriteGroup | undefined;
  private readonly turns: Turns;
  private readonly closing = new AbortController();

  constructor(index: Index) {
    this.index = index;
    this.turns = new Turns(index);
    this.merges = new MergeScheduler(this, this.closing.signal);
  }

  /** Runs `work` on the latest snapshot, and again if a merge has taken away pages that it had yet to read. */
  async withLatest<T>(work: (base: Snapshot | undefined) => Promise<T>): Promise<T> {
    const { storage, name } = this.index;
    let plea: Plea | undefined;
    try {
      for (;;) {
        const base = await this.index.acquire();
        try {
          return await work(base);
        } catch (error) {
          if (!isCorruption(error)) throw error;
          await storage.refresh();
          if (this.index.current === base) throw error;
          plea ??= new Plea(storage.tabs, [name]);
          plea.ask();
        } finally {
          base?.release();
        }
      }
    } finally {
      plea?.end();
    }
  }

  /** Runs `attempt` after the commits before it, and again until it meets no conflict. */
  commit<T>(attempt: () => Promise<T | typeof CONFLICT>): Promise<T> {
    return this.enqueue(() => this.untilCommitted(attempt));
  }

  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    if (this.closing.signal.aborted) {
      return Promise.reject(new FossickError("illegal_state_exception", "The database is closed. Open it again."));
    }
    this.waiting = undefined;
    const run = this.queue.then(work);
    // It keeps no result, which may hold the documents of a write.
    this.queue = run.then(ignore, ignore);
    return run;
  }

  /** Like `commit`, for work whose turn in the queue has come. */
  async untilCommitted<T>(attempt: () => Promise<T | typeof CONFLICT>): Promise<T> {
    const { storage, name } = this.index;
    const others = this.turns.othersDone();
    if (others) await others.then(() => storage.refresh());
    let plea: Plea | undefined;
    try {
      // Asking for the lock costs a round trip, so it is done only once there is contention.
      let result = await attempt();
      while (result === CONFLICT) {
        plea ??= new Plea(storage.tabs, [name]);
        plea.ask();
        result = await storage.store.takeTurn(name, () => storage.refresh().then(attempt));
      }
      return result;
    } catch (error) {
      if (error instanceof FossickError && error.details.uncertain) await this.lookForCommit(name);
      throw error;
    } finally {
      plea?.end();
    }
  }

  /** A commit may have landed though its answer was lost. If the store cannot tell now, the next write finds out. */
  private async lookForCommit(name: string): Promise<void> {
    const { storage, stored } = this.index;
    const manifests = await storage.store.readManifests().catch(() => undefined);
    if (!manifests || manifests.get(name)?.revision === stored?.revision) return;
    await storage.refresh().catch(() => {});
    storage.announce(name, true);
  }

  /** Commits the change that `make` gives for the latest snapshot. If it gives none, nothing happens. */
  change(
    make: (base: Snapshot | undefined) => Promise<Change | undefined> | Change | undefined,
    staging?: Staging,
    isVisible = true,
  ): Promise<void> {
    const attempt = async (base: Snapshot | undefined) => {
      const change = await make(base);
      return !change || (await change.commit(this.index, staging, isVisible)) ? undefined : CONFLICT;
    };
    return this.commit(() => this.withLatest(attempt));
  }

  async create(body: unknown, aliases = new Map<string, Alias>()): Promise<void> {
    const { name } = this.index;
    checkIndexName(name);
    const options = new Options(body ?? {}, "create index").allowOnly("settings", "mappings", "aliases");
    const settings = await settle(() => new Settings({}).with(options.raw("settings") ?? {}));
    const { defineMapping } = await import("../mapping/define.ts");
    const mapping = await settle(() => defineMapping(options.raw("mappings") ?? {}, settings));
    await this.change((base) => {
      if (base)
        throw new FossickError("resource_already_exists_exception", `index [${name}] already exists. Drop it first.`);
      const change = new Change(undefined);
      change.setMapping(mapping);
      change.manifest.aliases = Object.fromEntries(aliases);
      return change;
    });
  }

  /** It needs no snapshot, so that a damaged index can be dropped. */
  drop(): Promise<void> {
    const { index } = this;
    const { name, storage } = index;
    return this.commit(async () => {
      const { stored } = index;
      if (!stored) throw indexNotFound(name);
      const manifest = readableManifest(index);
      const droppedSegments = manifest?.segments.map(({ info }) => info.id) ?? [];
      const nothing = { manifest: undefined, pages: [], published: [], droppedPages: [], makesRoom: true };
      const commit = { index: name, expected: stored.revision, droppedSegments, ...nothing };
      if (!(await storage.store.commit(commit))) return CONFLICT;
      if (index.stored?.revision === stored.revision) index.observe(undefined);
      storage.announce(name, true);
      if (!manifest) await storage.store.removeOrphans?.().catch(() => {});
    });
  }

  /** A draft on top of `base`. Writing to an index that does not exist creates it. */
  newDraft(base: Snapshot | undefined): Draft {
    if (!base) checkIndexName(this.index.name);
    return new Draft(this.index.storage, base, base?.mapping ?? new Mapping({}, new Settings({})));
  }

  beginLoad(): Load {
    return new Load(this);
  }

  /**
   * Commits operations, along with any others that are waiting. If it `isAtomic`, the first failure rejects and none
   * of them is written; otherwise each has its own outcome.
   */
  write(operations: Operation[], isAtomic: boolean): Promise<Outcome[]> {
    return new Promise((resolve, reject) => {
      const request = { operations, isAtomic, resolve, reject };
      if (this.waiting?.join(request)) return;
      const group = new WriteGroup(this, [request]);
      this.enqueue(() => group.commit())
        .then(async (outcomes) => {
          if (this.waiting === group) this.waiting = undefined;
          await this.merges.startDue();
          for (const [each, outcome] of outcomes) each.resolve(outcome);
        })
        .catch(reject);
      if (!this.closing.signal.aborted) this.waiting = group;
    });
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.merges.settled();
    await this.queue;
  }
}

import { FossickError } from "../protocol/errors.ts";
import { Connection, type Transaction, unheeded } from "./connection.ts";
import type { StoredManifest } from "./format.ts";
import type { Bytes, Commit, Page, Store } from "./store.ts";

const TURN_TIMEOUT_MS = 1000;

/** A delete has to write a little too. This page holds room for it, and is given up when the quota is full. */
export const RESERVE = "reserve";
/** Chromium lets an origin overshoot its quota by up to about half of this. */
const RESERVE_BYTES = 512 << 10;

/** Random, as browsers compress what they store. */
function newReserve(): Page {
  const bytes = new Uint8Array(RESERVE_BYTES);
  for (let at = 0; at < RESERVE_BYTES; at += 1 << 16) crypto.getRandomValues(bytes.subarray(at, at + (1 << 16)));
  return [RESERVE, bytes];
}

function putPages(transaction: Transaction, pages: Page[]): void {
  for (const [key, bytes] of pages) unheeded(transaction.objectStore("pages").put(bytes.buffer, key));
}

function keysOf(segment: string): IDBKeyRange {
  // "0" is the character after "/".
  return IDBKeyRange.bound(`${segment}/`, `${segment}0`, false, true);
}

export function deleteSegment(transaction: Transaction, segment: string): void {
  unheeded(transaction.objectStore("pages").delete(keysOf(segment)));
}

/** Even a damaged envelope needs a revision that equals itself, or it could not be dropped. */
function withRevision(stored: StoredManifest | undefined): StoredManifest | undefined {
  return stored === undefined ? stored : { ...stored, revision: String(stored?.revision) };
}

function swept(): FossickError {
  const cause = "Part of this write has been deleted: the data was evicted, or the write stood still for an hour.";
  return new FossickError("storage_exception", `${cause} Nothing of it is stored. Write it again.`);
}

/** Resolves to a function that releases the lock, or to undefined where there are no Web Locks. */
function holdLock(name: string): Promise<(() => void) | undefined> {
  return new Promise<() => void>((granted, refused) => {
    navigator.locks.request(name, () => new Promise<void>(granted)).catch(refused);
  }).catch(() => undefined);
}

/** It connects on first use. */
export class IndexedDbStore implements Store {
  readonly cacheBytes = 16 << 20;
  private readonly connection: Connection;
  private reading: { keys: string[]; pages: Promise<unknown[]> } | undefined;
  /** The segments that this store has staged, each with the lock that tells other tabs that its writer lives. */
  private readonly staging = new Map<string, { lock: ReturnType<typeof holdLock>; pageCount: number }>();
  private hasReserve = false;

  constructor(name: string) {
    this.connection = new Connection(`fossick:${name}`);
  }

  onLost(listener: (isEvicted: boolean) => void): void {
    this.connection.onLost = (isEvicted) => {
      this.hasReserve = false;
      listener(isEvicted);
    };
  }

  readManifests(): Promise<Map<string, StoredManifest>> {
    return this.connection.run(async (transaction) => {
      const store = transaction.objectStore("manifests");
      const [names, manifests] = await Promise.all([store.getAllKeys(), store.getAll()]);
      return new Map(names.map((name, at) => [name, withRevision(manifests[at]) as StoredManifest]));
    });
  }

  /** Pages that are asked for together share a transaction. */
  async readPage(key: string): Promise<Bytes | undefined> {
    if (!this.reading) {
      const keys: string[] = [];
      const pages = Promise.resolve().then(() => {
        this.reading = undefined;
        return this.connection.run((reading) =>
          Promise.all(keys.map((each) => reading.objectStore("pages").get(each))),
        );
      });
      this.reading = { keys, pages };
    }
    const at = this.reading.keys.push(key) - 1;
    const page = (await this.reading.pages)[at];
    return page instanceof ArrayBuffer ? new Uint8Array(page) : undefined;
  }

  /** It only writes, so that the browser can store the pages while this thread is busy with the next. */
  async stage(segment: string, pages: Page[]): Promise<void> {
    const known = this.staging.get(segment);
    const own = known ?? { lock: holdLock(`${this.connection.name}#${segment}`), pageCount: 0 };
    this.staging.set(segment, own);
    own.pageCount += pages.length;
    const isLocked = Boolean(await own.lock);
    const others = await this.connection.run(async (transaction) => {
      const staged = transaction.objectStore("staged");
      const segments = known ? [] : staged.getAllKeys();
      unheeded(staged.put({ time: Date.now(), isLocked }, segment));
      putPages(transaction, pages);
      transaction.commit();
      return segments;
    }, "relaxed");
    this.sweepIfAnyOf(others);
  }

  async discard(segments: string[]): Promise<void> {
    await this.connection
      .run(async (transaction) => {
        const staged = transaction.objectStore("staged");
        // A commit that was reported as failed may have published them all the same.
        for (const segment of await staged.getAllKeys()) {
          if (!segments.includes(segment)) continue;
          deleteSegment(transaction, segment);
          unheeded(staged.delete(segment));
        }
      }, "relaxed")
      .finally(() => this.unlock(segments));
  }

  async commit(commit: Commit): Promise<boolean> {
    try {
      return await this.commitOnce(commit);
    } catch (error) {
      if ((error as FossickError).type !== "quota_exceeded_exception") throw error;
      return (await import("./sweep.ts")).retryWithRoom(this.connection, commit, error, () => {
        this.hasReserve = false;
        return this.commitOnce(commit);
      });
    }
  }

  /** A small write is three requests: it reads the manifest, then writes a page and the manifest. */
  private async commitOnce(commit: Commit): Promise<boolean> {
    const { index, manifest, published } = commit;
    // The first commit also looks for the reserve, and for what a crash has left.
    const looksAround = !this.hasReserve;
    let isSubmitted = false;
    const work = async (transaction: Transaction) => {
      const manifests = transaction.objectStore("manifests");
      const pages = transaction.objectStore("pages");
      const staged = transaction.objectStore("staged");
      const [current, segments, reserve, ...pageCounts] = await Promise.all([
        manifests.get(index),
        looksAround || published.length > 0 ? staged.getAllKeys() : ([] as string[]),
        looksAround ? pages.getKey(RESERVE) : RESERVE,
        ...published.map((segment) => pages.count(keysOf(segment))),
      ]);
      if (withRevision(current)?.revision !== commit.expected) return undefined;
      // A segment that was swept halfway has its mark again, but not its first pages.
      if (published.some((segment, at) => pageCounts[at] !== this.staging.get(segment)?.pageCount)) throw swept();

      putPages(transaction, reserve || commit.makesRoom ? commit.pages : [...commit.pages, newReserve()]);
      for (const segment of published) unheeded(staged.delete(segment));
      for (const segment of commit.droppedSegments) deleteSegment(transaction, segment);
      for (const key of commit.droppedPages) unheeded(pages.delete(key));
      unheeded(manifest ? manifests.put(manifest, index) : manifests.delete(index));
      isSubmitted = true;
      // This saves a round trip, and the commit no longer waits on a tab that may be frozen next.
      transaction.commit();
      return { segments, hasReserve: Boolean(reserve) || !commit.makesRoom };
    };
    const found = await this.connection.run(work, "strict", () => isSubmitted);
    if (!found) return false;
    this.hasReserve = found.hasReserve;
    this.sweepIfAnyOf(found.segments);
    this.unlock(published);
    return true;
  }

  async takeTurn<T>(index: string, work: () => Promise<T>): Promise<T> {
    let hasStarted = false;
    const start = () => {
      hasStarted = true;
      return work();
    };
    try {
      const signal = AbortSignal.timeout(TURN_TIMEOUT_MS);
      return await navigator.locks.request(`${this.connection.name}/${index}`, { signal }, start);
    } catch (thrown) {
      // There are no locks, or their holder is frozen.
      if (hasStarted) throw thrown;
      return work();
    }
  }

  async removeOrphans(): Promise<void> {
    await (await import("./sweep.ts")).removeOrphans(this.connection);
  }

  close(): void {
    this.unlock([...this.staging.keys()]);
    this.connection.close();
  }

  /** What a sweep fails to remove is left for the next one. */
  private sweepIfAnyOf(staged: string[]): void {
    if (staged.every((segment) => this.staging.has(segment))) return;
    unheeded(import("./sweep.ts").then(({ sweep }) => sweep(this.connection)));
  }

  private unlock(segments: string[]): void {
    for (const segment of segments) {
      this.staging.get(segment)?.lock.then((release) => release?.());
      this.staging.delete(segment);
    }
  }
}

import type { StoredManifest } from "./format.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

/** A page owns its whole buffer: storing a view would store all that is behind it. */
export type Page = [key: string, bytes: Bytes];

/** One atomic change to one index. */
export interface Commit {
  index: string;
  /** The revision that the change was made from; undefined for a new index. */
  expected: string | undefined;
  /** Undefined drops the index. */
  manifest: StoredManifest | undefined;
  pages: Page[];
  /** Staged segments that the manifest now names. The commit fails if one has been swept. */
  published: string[];
  droppedSegments: string[];
  droppedPages: string[];
  /** Whether it adds nothing, as a delete does, or far less than it drops, and so is to be let through on a full quota. */
  makesRoom: boolean;
}

/** Where a database's manifests and pages live. */
export interface Store {
  /** How many bytes of its pages are worth keeping in memory. */
  readonly cacheBytes: number;
  readManifests(): Promise<Map<string, StoredManifest>>;
  readPage(key: string): Promise<Bytes | undefined>;
  /** Writes pages of a segment that no manifest names yet. They are swept if their writer dies. */
  stage(segment: string, pages: Page[]): Promise<void>;
  /** Removes segments that are still staged. */
  discard(segments: string[]): Promise<void>;
  /** Resolves to false, having changed nothing, if the index is not at the expected revision. */
  commit(commit: Commit): Promise<boolean>;
  /** Runs `work` when other writers of the index have had their turn. It is a courtesy: `commit` alone is the guard. */
  takeTurn<T>(index: string, work: () => Promise<T>): Promise<T>;
  /** Removes pages that no manifest names, as a damaged one leaves them. */
  removeOrphans?(): Promise<void>;
  /** Hears that all that was stored is gone or, if it is not `evicted`, now belongs to a later version. */
  onLost?(listener: (isEvicted: boolean) => void): void;
  close(): void;
}

import type { SiteAnswer, SiteSearch } from "./site.ts";

/** Documents on their way into an index, as the facade sends them. */
export interface DocumentBatch {
  /** One id for each document. */
  ids: string[];
  /** The documents, one to a line, exactly as `JSON.stringify` writes them: the core relies on that. */
  sources: string;
  /** The places in `ids` of documents that hold a bigint, which is written as bare digits. */
  withBigints: number[];
}

export interface StoredDocument {
  source: unknown;
  /** Changes with every write to the document. */
  seqNo: number;
}

export interface RestRequest {
  method: string;
  /** With its query string. */
  path: string;
  body?: string;
}

export interface RestResponse {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export interface EngineOptions {
  name: string;
  storage: "indexeddb" | "memory";
}

export interface MountRequest {
  /** Absolute, with a final slash. */
  url: string;
  language?: string;
  /** The text of the bundle's entry, if the page has fetched it while the worker started. */
  entry?: string;
  /** Whether to keep pages in IndexedDB. By default, if the database is there. */
  keeps?: boolean;
}

export interface DownloadProgress {
  done: number;
  total: number;
}

/** Hears how many documents are done, of about how many. */
export type OnProgress = (progress: { done: number; total: number }) => void;

/** What `repair` saved, and what it could not. */
export interface RepairReport {
  /** How many documents the index has now. */
  saved: number;
  /** At most this many documents are gone. */
  lost: number;
  /** The ids of the lost documents, as far as they could be read. */
  lostIds: string[];
  /** At most this many deleted or replaced documents are back, as the record of their deletion was damaged. */
  undeleted: number;
  /** If so, the settings and mappings were read as they were found, and may not be those that were given. */
  manifestDamaged: boolean;
}

export interface Usage {
  storage: EngineOptions["storage"];
  /** The stored bytes of this database, and of each of its indices. */
  bytes: number;
  indices: Record<string, number>;
  /** The browser's estimates for the whole origin, where it gives them. */
  origin?: { bytes?: number; quota?: number };
  /** Whether the browser has promised not to evict the data. */
  persistent: boolean;
}

/** What happened to a database, in this tab or in another. */
export type EngineEvent = { type: "change"; index: string } | { type: "evicted" };

/**
 * All that the facade asks of an engine. Arguments and results survive structured cloning, except a `signal`, which
 * is always the last argument. `indices` may be a list or a pattern ("a,b", "a*"); `index` is one name.
 */
export interface EngineApi {
  create(index: string, body: unknown): Promise<void>;
  drop(indices: string): Promise<void>;

  /** Writes one batch, all or nothing. Concurrent calls share a commit. */
  put(index: string, batch: DocumentBatch): Promise<void>;
  /** Starts a write of many batches and returns its handle. Nothing of it shows before `commitLoad`. */
  beginLoad(index: string): Promise<number>;
  /** Batches are indexed in the order of the calls; the next may be sent before this one resolves. */
  addToLoad(load: number, batch: DocumentBatch): Promise<void>;
  commitLoad(load: number, signal?: AbortSignal): Promise<void>;
  /** Forgets a load that was cancelled or has failed. */
  abortLoad(load: number): Promise<void>;
  /** Writes a batch of one document if that document's `seqNo` is still the one given. Resolves to whether it was. */
  replace(index: string, batch: DocumentBatch, seqNo: number): Promise<boolean>;
  delete(index: string, ids: string[]): Promise<number>;

  get(index: string, id: string): Promise<StoredDocument | undefined>;
  count(indices: string, query: unknown, signal?: AbortSignal): Promise<number>;
  /** `body` and the result are the server's JSON, with integers past 2^53 as bigints. */
  search(indices: string, body: unknown, signal?: AbortSignal): Promise<unknown>;
  check(indices: string): Promise<void>;
  repair(index: string): Promise<RepairReport>;
  rebuild(index: string, definition: unknown, onProgress?: OnProgress, signal?: AbortSignal): Promise<void>;
  export(index: string, onProgress?: OnProgress, signal?: AbortSignal): Promise<Blob>;
  /** Resolves to the number of documents. */
  import(index: string, file: Blob, replaces: boolean, onProgress?: OnProgress, signal?: AbortSignal): Promise<number>;
  usage(): Promise<Usage>;
  mount(index: string, request: MountRequest): Promise<void>;
  download(index: string, onProgress?: (progress: DownloadProgress) => void, signal?: AbortSignal): Promise<void>;
  /** For the search box. It resolves to the URL of the site's root. */
  mountSite(index: string, request: MountRequest): Promise<string>;
  searchSite(index: string, ...search: SiteSearch): Promise<SiteAnswer>;
  rest(request: RestRequest, signal?: AbortSignal): Promise<RestResponse>;
  close(): Promise<void>;
}

import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { FossickError } from "../protocol/errors.ts";
import { randomId } from "../support/text.ts";
import type { StoredManifest } from "./format.ts";

/** A segment whose pages are being written: when one last was, and whether its writer holds a Web Lock for it. */
export interface Staged {
  time: number;
  isLocked: boolean;
}

interface Schema extends DBSchema {
  manifests: { key: string; value: StoredManifest };
  pages: { key: string; value: ArrayBuffer };
  staged: { key: string; value: Staged };
}

const VERSION = 1;
const STORES = ["manifests", "pages", "staged"] as const;
const SILENT_SECONDS = 30;

type Database = IDBPDatabase<Schema>;
export type Transaction = IDBPTransaction<Schema, typeof STORES, "readwrite">;
/** It may await only the transaction's own requests: anything else would commit it halfway. */
type Work<T> = (transaction: Transaction) => Promise<T>;

function storageError(cause: unknown, uncertain: boolean): FossickError {
  if (cause instanceof FossickError) return cause;
  const { name, message } = cause as Error;
  if (name === "QuotaExceededError") {
    const remedy = "Delete documents or drop an index to make room.";
    return new FossickError("quota_exceeded_exception", `The browser's storage quota is full. ${remedy}`);
  }
  if (name === "VersionError") {
    return new FossickError(
      "index_format_too_new_exception",
      "A later fossick wrote this database. Upgrade to open it.",
    );
  }
  const outcome = uncertain ? " The write is stored whole or not at all." : "";
  const text = `IndexedDB failed: ${name}: ${message}${outcome} Try again, and reload the page if it goes on.`;
  return new FossickError("storage_exception", text, { cause: name, uncertain });
}

/** The requests of a transaction need no waiting for: if one fails, so does the transaction. */
export function unheeded(request: Promise<unknown>): void {
  request.catch(() => {});
}

/** A connection to IndexedDB that is opened again when it drops, and on which nothing waits for ever. */
export class Connection {
  readonly name: string;
  /** Hears that the database has been deleted or, if it is not `evicted`, upgraded by a later version. */
  onLost: ((isEvicted: boolean) => void) | undefined;
  private db: Database | undefined;
  private opening: Promise<Database> | undefined;
  /** The names of its object stores. One is random, and so tells it from a later database of the same name. */
  private identity: string | undefined;
  private isClosed = false;
  private answers = 0;

  constructor(name: string) {
    this.name = name;
  }

  /**
   * Runs `work` in one transaction, which writes if it has a `durability`. After a failure that a new connection may
   * cure it tries once more, unless the work `mayHaveLanded`.
   */
  async run<T>(work: Work<T>, durability?: IDBTransactionDurability, mayHaveLanded = () => false): Promise<T> {
    for (let isRetry = false; ; isRetry = true) {
      let db: Database | undefined;
      let transaction: Transaction | undefined;
      try {
        db = this.db ?? (await this.open());
        transaction = db.transaction(STORES, durability ? "readwrite" : "readonly", { durability }) as Transaction;
        return (await this.watch(Promise.all([work(transaction), durability && transaction.done])))[0];
      } catch (thrown) {
        const error = storageError(
          (!(thrown instanceof FossickError) && transaction?.error) || thrown,
          mayHaveLanded(),
        );
        try {
          transaction?.abort();
        } catch {
          // It has already ended.
        }
        if (!error.details.cause) throw error;
        this.drop(db);
        if (isRetry || mayHaveLanded() || error.details.cause === "TimeoutError") throw error;
      } finally {
        if (transaction) unheeded(transaction.done);
      }
    }
  }

  close(): void {
    this.isClosed = true;
    this.drop(this.db);
  }

  private drop(db: Database | undefined): void {
    db?.close();
    if (this.db === db) this.db = undefined;
  }

  private open(): Promise<Database> {
    if (this.isClosed) throw new FossickError("illegal_state_exception", "The database is closed. Open it again.");
    this.opening ??= this.watch(this.connect()).finally(() => {
      this.opening = undefined;
    });
    return this.opening;
  }

  private async connect(): Promise<Database> {
    const db: Database = await openDB<Schema>(this.name, VERSION, {
      upgrade(created, _from, _to, transaction) {
        unheeded(transaction.done);
        for (const store of [...STORES, randomId() as never]) created.createObjectStore(store);
      },
      blocking: (_, version) => {
        this.drop(db);
        if (version === null) this.identity = undefined;
        this.onLost?.(version === null);
      },
      // Only opening it again tells an eviction from a dropped connection.
      terminated: () => {
        this.drop(db);
        unheeded(this.run(async () => {}));
      },
    });
    const known = this.identity;
    this.identity = [...db.objectStoreNames].join();
    // An opening that was given up on may still succeed.
    if (this.isClosed || this.db) db.close();
    else this.db = db;
    if (known && known !== this.identity) this.onLost?.(true);
    return this.db ?? db;
  }

  /**
   * Rejects once IndexedDB has answered nothing for a while. It counts ticks rather than reading the clock, so that
   * time in a frozen tab or a sleeping laptop does not count.
   */
  private watch<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      let { answers } = this;
      let seconds = 0;
      const timer = setInterval(() => {
        seconds = answers === this.answers ? seconds + 1 : 0;
        answers = this.answers;
        if (seconds < SILENT_SECONDS) return;
        clearInterval(timer);
        reject(new DOMException(`It did not answer for ${seconds} s.`, "TimeoutError"));
      }, 1000);
      answer.then(resolve, reject).then(() => {
        this.answers++;
        clearInterval(timer);
      });
    });
  }
}

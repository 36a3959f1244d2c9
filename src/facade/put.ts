import type { DocumentBatch } from "../../worker/protocol/engine.ts";
import { type Channel, untilAborted } from "../transport/channel.ts";
import type { Path } from "../types/fields.ts";
import { checkOptions } from "./arguments.ts";
import { BatchBuilder, checkDocument } from "./batch.ts";
import { type Id, makeUpId, readId, valueAt } from "./ids.ts";
import { nextTask } from "./next-task.ts";
import { PROGRESS_OPTIONS, type Progress } from "./progress.ts";

export interface PutOptions<T> {
  /** The field that holds a document's id, or a function that gives it. The default is the field `id`. */
  id?: Path<T> | ((document: T) => Id | null | undefined);
  /** Hears how many documents are indexed. None of them is stored or searchable until the `put` resolves. */
  onProgress?: (progress: Progress) => void;
  /** Cancels the `put`, which then writes nothing. Once the commit has begun it is too late, and the `put` resolves. */
  signal?: AbortSignal;
}

/** A batch of this size is joined and posted in about a millisecond, and keeps a search waiting for only a few more. */
const BATCH_CHARACTERS = 512 * 1024;
/** Enough that the worker never waits for the page, and few enough that a slow worker holds the page back. */
const BATCHES_IN_FLIGHT = 4;
const SLICE_MILLISECONDS = 6;
/** Reading the clock costs as much as a small document does. */
const DOCUMENTS_PER_CLOCK_READ = 16;

/** One `put`: turns documents into batches, a slice of time at a go, while the engine indexes the earlier ones. */
export class Put<T> {
  private readonly channel: Channel;
  private readonly index: string;
  private readonly options: PutOptions<T>;
  private readonly ids: string[] = [];
  private readonly batch = new BatchBuilder();
  private readonly inFlight: Promise<void>[] = [];
  private load: number | undefined;
  private total: number | undefined;
  private done = 0;
  private failed = false;
  private sliceStart = performance.now();

  constructor(channel: Channel, index: string, options: PutOptions<T>) {
    checkOptions("put", options, { id: "a string or a function", ...PROGRESS_OPTIONS });
    this.channel = channel;
    this.index = index;
    this.options = options;
  }

  async run(given: T | Iterable<T> | AsyncIterable<T>): Promise<string[]> {
    this.options.signal?.throwIfAborted();
    try {
      if (isIterable<AsyncIterable<T>>(given, Symbol.asyncIterator)) await this.drain(given[Symbol.asyncIterator]());
      else {
        const documents = isIterable<Iterable<T>>(given, Symbol.iterator) ? given : [given];
        if (Array.isArray(documents)) this.total = documents.length;
        // A small put awaits nothing before it is sent, so it keeps its place among calls that are not awaited.
        for (const document of documents) if (this.add(document)) await this.pause();
      }
      await this.commit();
      return this.ids;
    } catch (error) {
      this.failed = true;
      // The first failure is the one to report, and a closed or dead engine has forgotten the load already.
      if (this.load !== undefined) await this.channel.call("abortLoad", this.load).catch(() => {});
      throw error;
    }
  }

  /** Like `for await`, but a source that has stalled does not hold up a cancellation. */
  private async drain(source: AsyncIterator<T>): Promise<void> {
    try {
      for (;;) {
        const next = await untilAborted(Promise.resolve(source.next()), this.options.signal);
        if (next.done) return;
        if (this.add(next.value)) await this.pause();
      }
    } catch (error) {
      Promise.resolve(source.return?.()).catch(() => {});
      throw error;
    }
  }

  /** Returns whether it is time to pause. */
  private add(document: T): boolean {
    const place = this.ids.length;
    checkDocument(document, place);
    const { id: source = "id" } = this.options;
    const given = typeof source === "function" ? source(document) : valueAt(document, source);
    const id = given === undefined || given === null ? makeUpId() : readId(given, place);
    this.batch.add(id, document, place);
    this.ids.push(id);
    if (this.ids.length === this.total) return false;
    return this.batchIsFull() || (this.ids.length % DOCUMENTS_PER_CLOCK_READ === 0 && this.sliceIsOver());
  }

  private batchIsFull(): boolean {
    return this.batch.characters >= BATCH_CHARACTERS;
  }

  private sliceIsOver(): boolean {
    return performance.now() - this.sliceStart > SLICE_MILLISECONDS;
  }

  private async pause(): Promise<void> {
    if (this.batchIsFull()) await this.send(this.batch.take());
    await nextTask();
    this.options.signal?.throwIfAborted();
    this.sliceStart = performance.now();
  }

  private async send(batch: DocumentBatch): Promise<void> {
    this.load ??= await this.channel.call("beginLoad", this.index);
    const indexed = this.channel.call("addToLoad", this.load, batch).then(() => this.report(batch.ids.length));
    // Its failure is heard when its turn comes to be awaited.
    indexed.catch(() => {});
    if (this.inFlight.push(indexed) >= BATCHES_IN_FLIGHT) await this.inFlight.shift();
  }

  private async commit(): Promise<void> {
    const { signal } = this.options;
    if (this.ids.length === 0) return;
    // Only a load can be cancelled once it is sent.
    if (this.load === undefined && !signal) {
      await this.channel.call("put", this.index, this.batch.take());
      return this.report(this.ids.length);
    }
    if (this.batch.length > 0) await this.send(this.batch.take());
    for (const indexed of this.inFlight) await indexed;
    await this.channel.call("commitLoad", this.load as number, signal);
  }

  private report(indexed: number): void {
    this.done += indexed;
    const progress = { done: this.done, total: this.total };
    // A microtask of its own, so that a callback which throws cannot fail a put that is already stored.
    if (!this.failed) queueMicrotask(() => this.options.onProgress?.(progress));
  }
}

/** A string or a Map is iterable too, but is a mistake for a document rather than a list of them. */
function isIterable<Kind>(value: unknown, protocol: symbol): value is Kind {
  return typeof value === "object" && value !== null && protocol in value && !(value instanceof Map);
}

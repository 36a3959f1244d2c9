import type { Extent, SegmentInfo } from "../store/format.ts";
import type { PageSource } from "../store/pages.ts";
import type { Bytes } from "../store/store.ts";
import { Pending } from "../support/pending.ts";
import { type Address, core, memory } from "./search-module.ts";

/** The last place in `ascending` whose value is at most `value`. */
export function lastAtMost(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = ascending.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function runningSums(lengths: ArrayLike<number>): Float64Array {
  const starts = new Float64Array(lengths.length + 1);
  for (let at = 0; at < lengths.length; at++) starts[at + 1] = starts[at] + lengths[at];
  return starts;
}

/** A segment's bytes, wherever its pages are. It owns the memory that its sections take in the core. */
export class SegmentFile {
  readonly info: SegmentInfo;
  readonly pages: PageSource;
  readonly pageStarts: Float64Array;
  isClosed = false;
  private readonly allocations: Address[] = [];

  constructor(info: SegmentInfo, pages: PageSource) {
    this.info = info;
    this.pages = pages;
    this.pageStarts = runningSums(info.pageLengths);
  }

  /** The bytes, if they lie in one page that is at hand. */
  peek([start, length]: Extent): Bytes | undefined {
    const page = lastAtMost(this.pageStarts, start);
    const from = start - this.pageStarts[page];
    if (start + length > this.pageStarts[page + 1]) return undefined;
    return this.pages.peek(this.info, page)?.subarray(from, from + length);
  }

  /** A copy of the bytes, outside the core. */
  async read([start, length]: Extent, keepsPages = false): Promise<Bytes> {
    const bytes = new Uint8Array(length);
    const loads: Promise<void>[] = [];
    for (let page = lastAtMost(this.pageStarts, start); length > 0 && this.pageStarts[page] < start + length; page++) {
      const loading = this.pages.load(this.info, page, keepsPages);
      loads.push(loading.then((loaded) => this.copyOverlap(page, loaded, start, bytes)));
    }
    await Promise.all(loads);
    return bytes;
  }

  /** Copies what a page holds of the bytes from `start` on to their place in `into`. */
  copyOverlap(page: number, bytes: Bytes, start: number, into: Uint8Array): void {
    const offset = this.pageStarts[page] - start;
    into.set(bytes.subarray(Math.max(0, -offset), into.length - offset), Math.max(0, offset));
  }

  allocate(bytes: number): Address {
    const address = memory.allocate(bytes);
    this.allocations.push(address);
    return address;
  }

  close(): void {
    this.isClosed = true;
    for (const address of this.allocations.splice(0)) core.release(address);
    this.pages.forget(this.info);
  }
}

/** A stretch of a segment that the core reads. It gets flat memory on first use, which is filled page by page. */
export class Section {
  /** Whether every page of it is in the core. */
  isComplete: boolean;
  address: Address = 0;
  readonly length: number;
  private readonly file: SegmentFile;
  private readonly start: number;
  /** Each page that has been asked for: its load, or null once it is in the core. */
  private readonly pages = new Map<number, Promise<void> | null>();
  private residentBytes = 0;

  constructor(file: SegmentFile, [start, length]: Extent) {
    this.file = file;
    this.start = start;
    this.length = length;
    this.isComplete = length === 0;
  }

  /** Returns the section's address once the bytes from `from` up to `to` are there. Throws `Pending` until then. */
  need(from = 0, to = this.length): Address {
    if (this.isComplete || from >= to) return this.address;
    const { file, start } = this;
    this.address ||= file.allocate(this.length);
    let loads: Promise<void>[] | undefined;
    for (let page = lastAtMost(file.pageStarts, start + from); file.pageStarts[page] < start + to; page++) {
      const load = this.pages.has(page) ? this.pages.get(page) : this.fetch(page);
      if (!load) continue;
      loads ??= [];
      loads.push(load);
    }
    if (loads) throw new Pending(Promise.all(loads));
    return this.address;
  }

  /** Starts to load the page of a byte that is likely to be needed. */
  prefetch(at: number): void {
    const page = lastAtMost(this.file.pageStarts, this.start + at);
    this.address ||= this.file.allocate(this.length);
    if (!this.pages.has(page)) this.fetch(page);
  }

  private fetch(page: number): Promise<void> | null {
    const { pages, info, pageStarts } = this.file;
    const atHand = pages.peek(info, page);
    if (atHand) {
      this.fill(page, atHand);
      return null;
    }
    const isShared = pageStarts[page] < this.start || pageStarts[page + 1] > this.start + this.length;
    const load = pages.load(info, page, isShared).then((bytes) => this.fill(page, bytes));
    load.catch(() => this.pages.delete(page));
    this.pages.set(page, load);
    return load;
  }

  private fill(page: number, bytes: Bytes): void {
    const { file, start, length, address } = this;
    if (file.isClosed) return;
    file.copyOverlap(page, bytes, start, memory.bytes.subarray(address, address + length));
    this.pages.set(page, null);
    this.residentBytes += Math.min(file.pageStarts[page + 1], start + length) - Math.max(file.pageStarts[page], start);
    this.isComplete = this.residentBytes === length;
  }
}

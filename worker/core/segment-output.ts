import { checksum } from "../store/checksum.ts";
import { type Extent, pageKey, type SegmentInfo } from "../store/format.ts";
import type { Page } from "../store/store.ts";
import { randomId } from "../support/text.ts";

/**
 * Chromium keeps a value over 64 KB in a file of its own. Smaller ones are faster, but stay in its log when they are
 * deleted, so that a refused write would leave the quota full for good. Each file costs about a millisecond to write.
 */
const PAGE_BYTES = 256 << 10;

/** The bytes of a new segment, cut into pages as they come. */
export class SegmentOutput {
  readonly id = randomId();
  readonly pageLengths: number[] = [];
  readonly pageChecksums: number[] = [];
  length = 0;
  /** The pages that are finished and have not been taken. */
  readonly pages: Page[] = [];
  private page = new Uint8Array(1024);
  private filled = 0;

  append(data: ArrayBufferView): Extent {
    let rest = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    const extent: Extent = [this.length, rest.length];
    this.length += rest.length;
    while (rest.length > 0) {
      const part = rest.subarray(0, PAGE_BYTES - this.filled);
      if (this.filled + part.length > this.page.length) {
        const larger = new Uint8Array(Math.min(PAGE_BYTES, (this.filled + part.length) * 4));
        larger.set(this.page);
        this.page = larger;
      }
      this.page.set(part, this.filled);
      this.filled += part.length;
      rest = rest.subarray(part.length);
      if (this.filled === PAGE_BYTES) this.endPage();
    }
    return extent;
  }

  /** Ends the segment, whose sections lie where `contents` says. */
  seal(contents: Omit<SegmentInfo, "id" | "pageLengths" | "pageChecksums">): SegmentInfo {
    this.endPage();
    const { id, pageLengths, pageChecksums } = this;
    return { id, pageLengths, pageChecksums, ...contents };
  }

  endPage(): void {
    if (this.filled === 0) return;
    const bytes = this.page.slice(0, this.filled);
    this.pages.push([pageKey(this, this.pageLengths.length), bytes]);
    this.pageLengths.push(bytes.length);
    this.pageChecksums.push(checksum(bytes));
    this.filled = 0;
  }
}

import type { SegmentInfo } from "../store/format.ts";
import { IdWriter } from "./id-writer.ts";
import type { Address } from "./search-module.ts";
import type { SegmentOutput } from "./segment-output.ts";
import type { StoredRecord } from "./stored-reader.ts";
import type { WriteCore } from "./write-module.ts";

export interface StoredLayout {
  /** A block ends with the document that takes it past this many characters. */
  blockLength: number;
  compresses: boolean;
  /** Whether a block that is now `length` long ends with this document all the same. */
  endsEarly?(id: string, line: string, length: number): boolean;
}

/** Small enough to unpack in microseconds, large enough for the documents in it to share their keys. */
export const DEFAULT_STORED_LAYOUT: StoredLayout = { blockLength: 8192, compresses: true };

/** `json` must be on one line. */
export function recordLine({ id, routing, exact, json }: StoredRecord): string {
  return `${JSON.stringify(routing === undefined && !exact ? id : { id, routing, exact: exact || undefined })}\t${json}`;
}

/** Writes documents and their ids, as stored-reader.ts and segment-reader.ts read them. It has the output first. */
export class StoredWriter {
  private readonly core: WriteCore;
  private readonly output: SegmentOutput;
  private readonly layout: StoredLayout;
  private readonly ids = new IdWriter();
  /** The block that is being filled. */
  private pendingIds: string[] = [];
  private lines: string[] = [];
  private length = 0;
  private readonly docCounts: number[] = [];
  private readonly storedBytes: number[] = [];
  private readonly unpackedBytes: number[] = [];

  constructor(core: WriteCore, output: SegmentOutput, layout: StoredLayout) {
    this.core = core;
    this.output = output;
    this.layout = layout;
  }

  /** Both are empty for a nested document. */
  add(id: string, line: string): void {
    this.pendingIds.push(id);
    this.lines.push(line);
    this.length += line.length + 1;
    if (this.length >= this.layout.blockLength || this.layout.endsEarly?.(id, line, this.length)) this.endBlock();
  }

  /** Adds lines that lie in the core already. `ends` says where each of them does, after its newline. */
  addRecords(ids: string[], records: Address, ends: Int32Array): void {
    this.endBlock();
    this.ids.add(ids);
    for (let at = 0, first = 0, start = 0; at < ends.length; at++) {
      if (ends[at] - start < this.layout.blockLength && at + 1 < ends.length) continue;
      this.writeBlock(records + start, ends[at] - start, at + 1 - first);
      first = at + 1;
      start = ends[at];
    }
  }

  private endBlock(): void {
    if (this.lines.length === 0) return;
    const { memory, exports } = this.core;
    const text = memory.allocate(this.length * 3);
    this.lines.push("");
    this.writeBlock(text, memory.putText(text, this.length * 3, this.lines.join("\n")), this.pendingIds.length);
    exports.release(text);
    this.ids.add(this.pendingIds);
    this.pendingIds = [];
    this.lines = [];
    this.length = 0;
  }

  private writeBlock(text: Address, length: number, docCount: number): void {
    const { memory, exports } = this.core;
    const packed = memory.allocate(length + (length >> 7) + 64);
    const packedLength = this.layout.compresses ? exports.compress(text, length, packed) - packed : length;
    const start = packedLength < length ? packed : text;
    this.docCounts.push(docCount);
    this.storedBytes.push(this.output.append(memory.bytes.subarray(start, start + Math.min(packedLength, length)))[1]);
    this.unpackedBytes.push(packedLength < length ? length : 0);
    exports.release(packed);
  }

  finish(): Pick<SegmentInfo, "source" | "sourceBlocks" | "ids"> {
    const { output } = this;
    this.endBlock();
    const sourceLength = output.length;
    return { source: [0, sourceLength], sourceBlocks: output.append(this.table()), ids: this.ids.write(output) };
  }

  /** Call it after all else is written. */
  writeSpare(): Pick<SegmentInfo, "spareBlocks"> {
    const { output } = this;
    if (output.pageLengths.length === 0) return {};
    output.endPage();
    return { spareBlocks: output.append(this.table()) };
  }

  private table(): Int32Array {
    return new Int32Array(this.docCounts.concat(this.storedBytes, this.unpackedBytes));
  }
}

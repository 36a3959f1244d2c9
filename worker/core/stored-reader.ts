// Documents as they were put. Each is one line: a JSON header, a tab, and its JSON. A nested document's line is empty.
// Lines are grouped into blocks of a few kilobytes, each compressed by itself, and stay outside the core's memory.
//
//   sourceBlocks:  documents i32[n] | bytes as stored i32[n] | bytes unpacked, or 0 if not compressed i32[n]
import { corruptIndex, type Extent } from "../store/format.ts";
import type { Bytes } from "../store/store.ts";
import { parseJson } from "../support/json.ts";
import { core, inCore, memory, toScratch } from "./search-module.ts";
import { lastAtMost, runningSums, type SegmentFile } from "./segment-file.ts";

/** A header is just the id, unless there is more to say. */
export interface RecordHeader {
  id: string;
  routing?: string;
  /** Whether the JSON's integers past 2^53 are to be read as bigints. */
  exact?: boolean;
}

export interface StoredRecord extends RecordHeader {
  json: string;
}

export function sourceOf(record: StoredRecord): Record<string, unknown> {
  return (record.exact ? parseJson : JSON.parse)(record.json);
}

export function parseRecord(line: string): StoredRecord {
  const tab = line.indexOf("\t");
  const header: string | RecordHeader = JSON.parse(line.slice(0, tab));
  const json = line.slice(tab + 1);
  return typeof header === "string" ? { id: header, json } : { ...header, json };
}

interface Blocks {
  firstDocs: Float64Array;
  starts: Float64Array;
  unpackedBytes: Int32Array;
}

const NEWLINE = 10;
/** How many documents' blocks are in memory at once. */
const READ_AHEAD = 128;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class StoredReader {
  private readonly file: SegmentFile;
  private blocks: Blocks | undefined;

  constructor(file: SegmentFile) {
    this.file = file;
  }

  async loadBlocks(from = this.file.info.sourceBlocks): Promise<Blocks> {
    if (this.blocks) return this.blocks;
    const table = new Int32Array((await this.file.read(from)).buffer);
    const count = table.length / 3;
    this.blocks = {
      firstDocs: runningSums(table.subarray(0, count)),
      starts: runningSums(table.subarray(count, count * 2)),
      unpackedBytes: table.subarray(count * 2),
    };
    return this.blocks;
  }

  private extentOf({ starts }: Blocks, block: number): Extent {
    return [this.file.info.source[0] + starts[block], starts[block + 1] - starts[block]];
  }

  /** Only within `inCore`, as the bytes may be in its arena. */
  private unpack(stored: Bytes, length: number): Bytes {
    if (length === 0) return stored;
    const out = core.scratch(length + 8);
    if (!core.decompress(toScratch(stored), stored.length, out, length)) {
      throw corruptIndex(`A block of documents in segment [${this.file.info.id}] does not unpack.`);
    }
    return memory.bytes.subarray(out, out + length);
  }

  /** The records of top-level documents, in the order asked for. Neighbours in `docs` share the work on a block. */
  async records(docs: ArrayLike<number>): Promise<StoredRecord[]> {
    const blocks = this.blocks ?? (await this.loadBlocks());
    const records: StoredRecord[] = [];
    while (records.length < docs.length) {
      const runs: { block: number; docs: number[] }[] = [];
      for (let at = records.length; at < docs.length && runs.length < READ_AHEAD; at++) {
        const block = lastAtMost(blocks.firstDocs, docs[at]);
        if (runs.at(-1)?.block === block && docs[at] > docs[at - 1]) runs[runs.length - 1].docs.push(docs[at]);
        else runs.push({ block, docs: [docs[at]] });
      }
      const extents = runs.map(({ block }) => this.extentOf(blocks, block));
      const stored = await Promise.all(extents.map((extent) => this.file.peek(extent) ?? this.file.read(extent, true)));
      for (const [at, run] of runs.entries()) {
        inCore(() => {
          const bytes = this.unpack(stored[at], blocks.unpackedBytes[run.block]);
          let line = blocks.firstDocs[run.block];
          let start = 0;
          for (const doc of run.docs) {
            for (; line < doc; line++) start = bytes.indexOf(NEWLINE, start) + 1;
            records.push(parseRecord(decoder.decode(bytes.subarray(start, bytes.indexOf(NEWLINE, start)))));
          }
        });
      }
    }
    return records;
  }

  /** Every line of one block, for reading a segment through. `loadBlocks` tells how many there are. */
  async lines(block: number): Promise<{ firstDoc: number; lines: string[] }> {
    const blocks = await this.loadBlocks();
    const extent = this.extentOf(blocks, block);
    const stored = this.file.peek(extent) ?? (await this.file.read(extent, true));
    const text = inCore(() => decoder.decode(this.unpack(stored, blocks.unpackedBytes[block])));
    return { firstDoc: blocks.firstDocs[block], lines: text.slice(0, -1).split("\n") };
  }
}

import type { ColumnInfo, FieldInfo, SegmentInfo } from "../store/format.ts";
import { hasBit } from "../support/bits.ts";
import type { Pacer } from "../support/pacer.ts";
import { settle } from "../support/pending.ts";
import { narrowed } from "./column-reader.ts";
import { ColumnWriter } from "./column-writer.ts";
import { readSections } from "./norms.ts";
import { SegmentOutput } from "./segment-output.ts";
import type { SegmentReader } from "./segment-reader.ts";
import { parseRecord } from "./stored-reader.ts";
import { type StoredLayout, StoredWriter } from "./stored-writer.ts";
import { OCCURRENCES_PER_STEP, type WriteCore } from "./write-module.ts";

export interface MergeInput {
  readonly reader: SegmentReader;
  /** The documents that are not deleted; undefined if none is. */
  readonly live: Uint8Array | undefined;
}

/** Writes one segment with the live documents of several, in the same order. Its `_seq_no` counts from 0. */
export class SegmentMerger {
  readonly output = new SegmentOutput();
  /** For each input, each document's number in the new segment, or -1. */
  readonly newDocs: Int32Array[];
  private readonly docCount: number;
  private readonly readers: SegmentReader[];
  private readonly core: WriteCore;
  private readonly pacer: Pacer;

  constructor(inputs: readonly MergeInput[], core: WriteCore, pacer: Pacer) {
    let next = 0;
    this.newDocs = inputs.map(({ reader, live }) =>
      new Int32Array(reader.info.docCount).map((_, doc) => (!live || hasBit(live, doc) ? next++ : -1)),
    );
    this.docCount = next;
    this.readers = inputs.map((input) => input.reader);
    this.core = core;
    this.pacer = pacer;
  }

  /** `onProgress` is called as pages are finished, so that they can be stored while the rest is written. */
  async merge(layout: StoredLayout, onProgress: () => void): Promise<SegmentInfo> {
    const { output, docCount } = this;
    const namesOf = (kind: "fields" | "columns") =>
      new Set(this.readers.flatMap(({ info }) => info[kind].map(({ name }) => name)));
    const writer = new StoredWriter(this.core, output, layout);
    await this.mergeStored(writer, onProgress);
    const stored = writer.finish();
    const columns: ColumnInfo[] = [];
    for (const name of namesOf("columns")) {
      const column = await this.mergeColumn(name);
      if (column) columns.push(column);
    }
    const fields: FieldInfo[] = [];
    for (const name of namesOf("fields")) {
      onProgress();
      const field = await this.mergeField(name);
      if (field) fields.push(field);
    }
    return output.seal({ docCount, ...stored, fields, columns, ...writer.writeSpare() });
  }

  private async mergeStored(writer: StoredWriter, onProgress: () => void): Promise<void> {
    for (const [input, { stored }] of this.readers.entries()) {
      const { unpackedBytes } = await stored.loadBlocks();
      for (let block = 0; block < unpackedBytes.length; block++) {
        const { firstDoc, lines } = await stored.lines(block);
        for (const [at, line] of lines.entries()) {
          if (this.newDocs[input][firstDoc + at] >= 0) writer.add(line && parseRecord(line).id, line);
        }
        onProgress();
        await this.pacer.pause();
      }
    }
  }

  private async mergeColumn(name: string): Promise<ColumnInfo | undefined> {
    const writer = new ColumnWriter();
    for (const [input, reader] of this.readers.entries()) {
      const column = await settle(() => reader.column(name));
      if (!column) continue;
      const values = column.values();
      const docs = column.docs();
      for (let at = 0; at < values.length; at++) {
        const doc = this.newDocs[input][docs ? docs[at] : at];
        if (doc >= 0) writer.append(doc, narrowed(values[at]));
      }
      await this.pacer.pause();
    }
    return writer.write(name, this.docCount, this.output);
  }

  private async mergeField(name: string): Promise<FieldInfo | undefined> {
    const { core, docCount } = this;
    const inputs = await Promise.all(
      this.readers.flatMap(({ info: segment, file }, input) =>
        segment.fields
          .filter((info) => info.name === name)
          .map(async (info) => ({ info, sections: await readSections(file, info), newDocs: this.newDocs[input] })),
      ),
    );
    const mergedNorms = new Uint8Array(docCount);
    for (const { sections, newDocs } of inputs) {
      for (let doc = 0; doc < newDocs.length; doc++)
        if (newDocs[doc] >= 0) mergedNorms[newDocs[doc]] = sections[4][doc];
    }
    if (!mergedNorms.some((norm) => norm > 0)) return undefined;

    core.exports.resetMemory();
    const { detail } = inputs[0].info;
    const norms = core.copyIn(mergedNorms);
    const writer = core.run((exports) => exports.newFieldWriter(detail, norms, docCount));
    const merger = core.run((exports) => exports.newMerger(writer));
    for (const { info, sections, newDocs } of inputs) {
      const addresses = sections.map((section) => core.copyIn(section));
      const field = core.copyIn(Int32Array.of(newDocs.length, info.termCount, detail, ...addresses));
      core.run((exports) => exports.addMergeInput(merger, field, core.copyIn(newDocs)));
    }
    while (core.run((exports) => exports.mergeStep(merger, OCCURRENCES_PER_STEP))) await this.pacer.pause();
    return core.emitField(this.output, { name, detail, writer, norms, docCount });
  }
}

import { BLOCK_SIZE } from "../codec/packing";
import { intAt } from "../memory/arrays";
import { Buffer } from "../memory/buffer";
import { scratch } from "../memory/scratch";
import { Field, WITH_POSITIONS } from "./field";
import { FieldWriter } from "./field-writer";
import { Postings } from "./postings";
import { TermInfo } from "./term-info";
import { TermStream } from "./term-stream";

/** One segment's terms, with their postings. */
class Input extends TermStream {
  /** Each document's number in the merged segment, or -1 if it is deleted. */
  readonly newDocs: usize;
  /** Whether `term` is the one that is being merged. */
  isCurrent: bool = false;
  readonly info: TermInfo = changetype<TermInfo>(scratch(offsetof<TermInfo>()));

  constructor(field: Field, newDocs: usize) {
    super(field);
    this.newDocs = newDocs;
    this.info.reset(field);
  }
}

/** Merges one field of several segments, and leaves out deleted documents. */
export class Merger {
  private readonly writer: FieldWriter;
  private readonly inputs: Buffer = new Buffer();
  private count: i32 = 0;
  private readonly postings: Postings = new Postings(BLOCK_SIZE);
  private readonly occurrences: Buffer = new Buffer();
  private readonly positions: Buffer = new Buffer();

  constructor(writer: FieldWriter) {
    this.writer = writer;
  }

  /** Inputs are added in order of segment. */
  addInput(field: Field, newDocs: usize): void {
    this.inputs.push(changetype<i32>(new Input(field, newDocs)));
    this.count++;
  }

  @inline private input(at: i32): Input {
    return load<Input>(this.inputs.start + (at << 2));
  }

  /** Merges terms until it has handled about `budget` occurrences. Returns whether any are left. */
  step(budget: i32): bool {
    const occurrences = this.occurrences;
    while (budget > 0) {
      const least = this.markLeast();
      if (least < 0) return false;
      occurrences.length = 0;
      for (let at = least; at < this.count; at++) if (this.input(at).isCurrent) this.copyOccurrences(this.input(at));
      const count = <i32>(occurrences.length >> 3);
      if (count > 0) this.writer.add(this.input(least).term, this.input(least).length, occurrences.start, count);
      for (let at = least; at < this.count; at++) if (this.input(at).isCurrent) this.input(at).advance();
      budget -= count + 8;
    }
    return true;
  }

  /** Returns the first input with the least term, or -1. Of those from it on, it marks the ones that have the same. */
  private markLeast(): i32 {
    let least = -1;
    for (let at = 0; at < this.count; at++) {
      const input = this.input(at);
      const order = input.isDone ? 1 : least < 0 ? -1 : input.compareTo(this.input(least));
      input.isCurrent = order <= 0;
      if (order < 0) least = at;
    }
    return least;
  }

  private copyOccurrences(input: Input): void {
    const postings = this.postings.open(input.field, input.info.moveTo(input.ordinal));
    const hasPositions = input.field.detail == WITH_POSITIONS;
    for (let block = 0; block < postings.blockCount; block++) {
      postings.unpack(block);
      for (; postings.index < postings.count; postings.index++) {
        const doc = intAt(input.newDocs, intAt(postings.docs, postings.index));
        if (doc < 0) continue;
        const freq = postings.freq();
        const positions = this.positions.reserve(freq * 4);
        if (hasPositions) postings.readPositions(positions, 0);
        for (let i = 0; i < freq; i++) this.occurrences.pushPair(doc, hasPositions ? intAt(positions, i) : 0);
      }
    }
  }
}

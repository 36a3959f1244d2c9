import { intAt, setInt } from "../memory/arrays";
import { allocate, release } from "../memory/heap";
import { FieldWriter } from "./field-writer";
import { encodeLength } from "./norms";
import { entryOf, ITEM_BYTES } from "./term-sort";
import { TermTable } from "./term-table";

/** A field's terms in order, each with its occurrences, on their way from an inverter to a writer. */
export class InvertedField {
  /** First counts each term's occurrences, then says where its next one goes, and so at last where they end. */
  readonly ends: usize;
  /** Pairs of a document and a position. */
  occurrences: usize = 0;
  private readonly table: TermTable;
  private readonly items: usize;
  private readonly termCount: i32;
  private writtenTerms: i32 = 0;

  /** It takes over the table and its sorted items. */
  constructor(table: TermTable, items: usize, termCount: i32) {
    this.table = table;
    this.items = items;
    this.termCount = termCount;
    const ends = allocate(termCount * 4);
    memory.fill(ends, 0, termCount * 4);
    this.ends = ends;
  }

  @inline private startOf(rank: i32): i32 {
    return rank > 0 ? intAt(this.ends, rank - 1) : 0;
  }

  /** Turns the counts into places. */
  makeRoom(): void {
    let total = 0;
    for (let rank = 0; rank < this.termCount; rank++) {
      const count = intAt(this.ends, rank);
      setInt(this.ends, rank, total);
      total += count;
    }
    this.occurrences = allocate(total * 8);
  }

  /** Keeps one occurrence of each term in each document. */
  dropRepeats(): void {
    const occurrences = this.occurrences;
    for (let rank = 0, read = 0, kept = 0; rank < this.termCount; rank++) {
      for (let lastDoc = -1, end = intAt(this.ends, rank); read < end; read++) {
        const doc = intAt(occurrences, read * 2);
        setInt(occurrences, kept * 2, doc);
        kept += <i32>(doc != lastDoc);
        lastDoc = doc;
      }
      setInt(this.ends, rank, kept);
    }
  }

  /** Without frequencies, a field's length is the number of different terms in it. */
  countTermsAsLengths(norms: usize, docCount: i32): void {
    const lengths = allocate(docCount * 4);
    memory.fill(lengths, 0, docCount * 4);
    for (let i = 0, total = this.startOf(this.termCount); i < total; i++) {
      const doc = intAt(this.occurrences, i * 2);
      setInt(lengths, doc, intAt(lengths, doc) + 1);
      store<u8>(norms + doc, encodeLength(intAt(lengths, doc)));
    }
    release(lengths);
  }

  /** Writes terms until it has handled about `budget` occurrences. Returns whether any are left, or else frees itself. */
  writeStep(writer: FieldWriter, budget: i32): bool {
    while (this.writtenTerms < this.termCount) {
      if (budget <= 0) return true;
      const rank = this.writtenTerms++;
      const entry = entryOf(this.items + rank * ITEM_BYTES);
      const start = this.startOf(rank);
      const count = intAt(this.ends, rank) - start;
      writer.add(entry.text, entry.length, this.occurrences + start * 8, count);
      budget -= count + 8;
    }
    release(this.occurrences);
    release(this.ends);
    release(this.items);
    this.table.free();
    return false;
  }
}

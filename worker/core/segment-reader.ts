import type { SegmentEntry, SegmentInfo } from "../store/format.ts";
import type { PageSource } from "../store/pages.ts";
import { type Column, ordinalsColumn, storedColumn } from "./column-reader.ts";
import { FieldReader } from "./field-reader.ts";
import { memory } from "./search-module.ts";
import { Section, SegmentFile } from "./segment-file.ts";
import { StoredReader } from "./stored-reader.ts";

/** Every nested document has this keyword field. It follows its parent, and comes before its parent's next sibling. */
export const NESTED_PATH = "_nested_path";

/**
 * Reads one segment, loading its pages as they are needed. Snapshots share it, and the last to release it frees its
 * memory. It knows nothing of deletions.
 */
export class SegmentReader {
  readonly info: SegmentInfo;
  readonly file: SegmentFile;
  readonly stored: StoredReader;
  /** Whether any document has a `_routing` or an `_ignored` field. */
  readonly hasMarks: boolean;
  private readonly fields = new Map<string, FieldReader>();
  private readonly columns: Map<string, () => Column>;
  private readonly ordinalColumns = new Map<string, Column>();
  /** Where each id ends, i32[docCount], then the ids as UTF-8. */
  private readonly ids: Section;
  private users = 0;

  constructor({ info, firstSeqNo }: SegmentEntry, pages: PageSource) {
    this.info = info;
    this.file = new SegmentFile(info, pages);
    this.stored = new StoredReader(this.file);
    this.hasMarks = info.fields.some(({ name }) => name === "_routing" || name === "_ignored");
    this.ids = new Section(this.file, info.ids);
    this.columns = new Map(
      info.columns.map((column) => [
        column.name,
        storedColumn(this.file, column, column.name === "_seq_no" ? firstSeqNo : 0),
      ]),
    );
  }

  /** Undefined if no document in the segment has the field. */
  field(name: string): FieldReader | undefined {
    let field = this.fields.get(name);
    if (field) return field;
    const info = this.info.fields.find((candidate) => candidate.name === name);
    if (!info) return undefined;
    field = new FieldReader(this.file, info);
    this.fields.set(name, field);
    return field;
  }

  /** A field's numbers. May throw `Pending`. */
  column(name: string): Column | undefined {
    return this.columns.get(name)?.();
  }

  /** A field's terms by document, as ordinals of `field(name)`. May throw `Pending`. */
  ordinals(name: string): Column | undefined {
    const field = this.field(name);
    if (field && !this.ordinalColumns.has(name)) this.ordinalColumns.set(name, ordinalsColumn(this.file, field));
    return this.ordinalColumns.get(name);
  }

  /** May throw `Pending`. A stored record has the id too. */
  id(doc: number): string {
    const text = this.info.docCount * 4;
    // Ids tend to be alike in length, so a guess at the text's page saves a round trip.
    if (!this.ids.isComplete)
      this.ids.prefetch(text + Math.floor(((this.ids.length - text) * doc) / this.info.docCount));
    const ends = (this.ids.need(Math.max(0, doc - 1) * 4, doc * 4 + 4) >> 2) + doc;
    const start = text + (doc > 0 ? memory.ints[ends - 1] : 0);
    const end = text + memory.ints[ends];
    return memory.text(this.ids.need(start, end) + start, end - start);
  }

  /** May throw `Pending`. */
  seqNo(doc: number): number {
    return Number(this.column("_seq_no")?.valuesOf(doc)[0]);
  }

  /** May throw `Pending`. Only versions past the first are stored. */
  version(doc: number): number {
    return Number(this.column("_version")?.valuesOf(doc)[0] ?? 1);
  }

  /** The first document after `doc` that is not nested. May throw `Pending`. */
  nextRoot(doc: number): number {
    const nested = this.field(NESTED_PATH);
    let next = doc + 1;
    while (next < this.info.docCount && nested?.isIn(next)) next++;
    return next;
  }

  retain(): this {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users === 0) this.file.close();
  }
}

// Runs scripts on the documents of an index. It imports no more than the types of the compiler.
import { type StoredRecord, sourceOf } from "../core/stored-reader.ts";
import type { Segment } from "../index/snapshot.ts";
import { levelOf, ROOT } from "../joins/nesting.ts";
import type { PlanContext } from "../query/query.ts";
import { isComputedField, printedValueReader, type ValueReader } from "../scoring/field-values.ts";
import { murmur, saltedSeed, toFraction } from "../scoring/random.ts";
import { illegalArgument } from "../support/failures.ts";
import { mapTogether, Pending } from "../support/pending.ts";
import type { FieldKind, FieldValue, Script, ScriptDocument } from "./script.ts";

export type ScriptScope = Pick<PlanContext, "index" | "field" | "request">;

const SOURCES_AT_ONCE = 256;
const debts = new WeakMap<object, { steps: number }>();

/** Stands for each document of a segment in turn. Every method may throw `Pending`. */
export class SegmentDocument implements ScriptDocument {
  readonly debt: { steps: number };
  private readonly scope: ScriptScope;
  private readonly segment: Segment;
  private readonly expected: Int32Array | number[] | undefined;
  private readonly readers = new Map<string, ValueReader>();
  private readonly totals = new Map<string, number>();
  private records = new Map<number, StoredRecord>();
  private doc = 0;
  private docScore = 0;

  /** `expected` lists the documents that will be asked for, in order, so that their sources can load together. */
  constructor(scope: ScriptScope, segment: Segment, expected?: Int32Array | number[]) {
    this.scope = scope;
    this.segment = segment;
    this.expected = expected;
    this.debt = debts.get(scope.request) ?? { steps: 0 };
    debts.set(scope.request, this.debt);
  }

  /** Loads the fields that a script names, in one round trip. One that cannot be read fails only if it is read. */
  load(script: Script): this {
    mapTogether(script.fields, (name) => {
      const field = this.scope.field(name);
      if (field?.hasDocValues && !isComputedField(field)) printedValueReader(field, this.segment);
    });
    return this;
  }

  at(doc: number, score = 0): this {
    this.doc = doc;
    this.docScore = score;
    return this;
  }

  kindOf(name: string): FieldKind | undefined {
    const field = this.scope.field(name);
    // `doc.containsKey` is true of a text field too; it is `values` that refuses it.
    return field && (field.hasDocValues ? field.valueKind() : "keyword");
  }

  values(name: string): FieldValue[] {
    let read = this.readers.get(name);
    if (!read) {
      const field = this.scope.field(name);
      if (!field) throw illegalArgument(`No field found for [${name}] in mapping.`, { field: name });
      read = printedValueReader(field, this.segment);
      this.readers.set(name, read);
    }
    return read(this.doc);
  }

  score(): number {
    return this.docScore;
  }

  /** A nested document has the source of the document that holds it. */
  source(): unknown {
    const roots = levelOf(this.segment, ROOT);
    const root = roots.ownerOf(this.doc);
    const record = this.records.get(root);
    if (record) return sourceOf(record);

    const coming = this.expected ?? roots.docs;
    const first = coming.indexOf(this.expected ? this.doc : root);
    const next = first < 0 ? [] : coming.slice(first, first + SOURCES_AT_ONCE);
    const docs = [...new Set([root, ...next.map((doc) => roots.ownerOf(doc))])];
    throw new Pending(
      this.segment.reader.stored.records(docs).then((records) => {
        this.records = new Map(docs.map((doc, at) => [doc, records[at]]));
      }),
    );
  }

  random(seed: number, field?: string): number {
    const value = field === undefined ? this.segment.base + this.doc : (this.values(field)[0] ?? "");
    return toFraction(murmur(String(value), saltedSeed(seed, this.scope.index.name)));
  }

  termStatistic(name: "termFreq" | "totalTermFreq" | "sumTotalTermFreq", field: string, term = ""): number {
    const { index } = this.scope;
    if (name === "sumTotalTermFreq") return index.scoring(field).tokenCount;
    const inSegment = ({ reader }: Segment) => {
      const terms = reader.field(field);
      const ordinal = terms?.find(term) ?? -1;
      if (!terms || ordinal < 0) return 0;
      if (name === "termFreq") return terms.freqIn(ordinal, this.doc);
      return terms.docsWith(ordinal).reduce((sum, doc) => sum + terms.freqIn(ordinal, doc), 0);
    };
    if (name === "termFreq") return inSegment(this.segment);
    const key = JSON.stringify([field, term]);
    const total = this.totals.get(key) ?? mapTogether(index.segments, inSegment).reduce((sum, part) => sum + part, 0);
    this.totals.set(key, total);
    return total;
  }
}

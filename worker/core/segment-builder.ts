import type { Analyzer } from "../analysis/analyzer.ts";
import { checkTokenCount } from "../analysis/limits.ts";
import type { DocumentBatch } from "../protocol/engine.ts";
import type { FieldInfo, SegmentInfo } from "../store/format.ts";
import { illegalArgument } from "../support/failures.ts";
import type { Pacer } from "../support/pacer.ts";
import { BatchScanner, type ScannedBatch, type ScanPlan } from "./batch-scanner.ts";
import { ColumnWriter } from "./column-writer.ts";
import { FieldInput, type IndexedField } from "./field-input.ts";
import { SegmentOutput } from "./segment-output.ts";
import type { StoredRecord } from "./stored-reader.ts";
import { recordLine, type StoredLayout, StoredWriter } from "./stored-writer.ts";
import { OCCURRENCES_PER_STEP, type WriteCore } from "./write-module.ts";

/** They wait outside the core until their document is whole. Those of the standard analyzer do not. */
const MAX_TOKENS_OF_A_DOCUMENT = 10_000_000;
const MAX_POSITION = 2 ** 31 - 129;
/** The core does not check positions. With this gap, the most values that a document may have stay below the limit. */
const MAX_UNCHECKED_GAP = 400;
/** In place of a term's position: see assembly/index/inverter.ts. */
const NO_TERM = -1;
const NEXT_POSITION = -2;

/** Whether the core can split a field's text by itself. */
export function isTokenizedInCore(analyzer: Analyzer, gap: number): boolean {
  return analyzer.isStandard === true && gap <= MAX_UNCHECKED_GAP;
}

/** Returns how many positions the text took. */
function eachToken(analyzer: Analyzer, text: string, take: (term: string, position: number) => void): number {
  if (analyzer.stream) return analyzer.stream(text, take);
  const { tokens, positions } = analyzer.analyze(text);
  for (const { term, position } of tokens) take(term, position);
  return positions;
}

const IGNORED: IndexedField = { name: "_ignored", detail: 0, keepsLengths: false };

/** Builds one segment. A document is begun with `newDoc`, given values, and then kept or dropped. */
export class SegmentBuilder {
  readonly output = new SegmentOutput();
  /** The documents kept so far. */
  docCount = 0;
  /** The length of their JSON, as a measure of the memory in use. */
  sourceLength = 0;
  private nextDoc = 0;
  private tokensOfDocument = 0;
  private readonly core: WriteCore;
  private readonly stored: StoredWriter;
  private readonly inputs = new Map<string, FieldInput>();
  private readonly columns = new Map<string, ColumnWriter>();
  private scanner: BatchScanner | undefined;

  constructor(core: WriteCore, layout: StoredLayout) {
    this.core = core;
    this.stored = new StoredWriter(core, this.output, layout);
  }

  /** The first call after `keep` or `drop` begins a document; each further one, a document nested in it. */
  newDoc(): number {
    if (this.nextDoc === this.docCount) this.tokensOfDocument = 0;
    return this.nextDoc++;
  }

  private input(field: IndexedField, tokenizes: boolean): FieldInput {
    let input = this.inputs.get(field.name);
    if (!input) {
      input = new FieldInput(this.core, field, tokenizes);
      this.inputs.set(field.name, input);
    }
    return input;
  }

  addTerm(doc: number, field: IndexedField, term: string): void {
    this.input(field, false).push(doc, term, NEXT_POSITION);
  }

  /** Notes that a document's value for a field was malformed and left out. */
  addIgnored(doc: number, field: string): void {
    // The values of a field come in order of document, so those of nested documents are noted on their root.
    this.addTerm(Math.min(doc, this.docCount), IGNORED, field);
  }

  /** `gap` is the number of positions to leave before the field's next value. May throw `Pending`. */
  addText(doc: number, field: IndexedField, text: string, analyzer: Analyzer, gap: number): void {
    const input = this.input(field, isTokenizedInCore(analyzer, gap));
    if (input.tokenizes) {
      input.push(doc, text, gap);
      return;
    }
    const first = input.doc === doc ? input.position : 0;
    let count = 0;
    const positions = eachToken(analyzer, text, (term, position) => {
      checkTokenCount(count++);
      input.push(doc, term, first + position);
    });
    this.tokensOfDocument += count;
    if (this.tokensOfDocument > MAX_TOKENS_OF_A_DOCUMENT) {
      throw illegalArgument(
        `The document gives over ${MAX_TOKENS_OF_A_DOCUMENT} tokens. Split it, or use fewer n-grams.`,
      );
    }
    if (first + positions > MAX_POSITION) {
      throw illegalArgument(`Field [${field.name}] has too many positions. Lower its [position_increment_gap].`);
    }
    if (count === 0) input.push(doc, "", NO_TERM);
    input.doc = doc;
    input.position = first + positions + gap;
  }

  column(name: string): ColumnWriter {
    let column = this.columns.get(name);
    if (!column) {
      column = new ColumnWriter();
      this.columns.set(name, column);
    }
    return column;
  }

  keep(record: StoredRecord): void {
    this.stored.add(record.id, recordLine(record));
    for (let nested = this.docCount + 1; nested < this.nextDoc; nested++) this.stored.add("", "");
    this.docCount = this.nextDoc;
    this.sourceLength += record.json.length;
  }

  /** Ends a document of the batch that was scanned. The batch brings its record. */
  keepScanned(): void {
    this.docCount = this.nextDoc;
  }

  drop(): void {
    for (const input of this.inputs.values()) input.truncate(this.docCount);
    for (const column of this.columns.values()) column.truncate(this.docCount);
    this.nextDoc = this.docCount;
    // A field that only the dropped document had may come back with another type.
    for (const [name, input] of this.inputs) if (input.isUnused) this.inputs.delete(name);
  }

  /**
   * Reads a batch in the core, and adds nothing yet. Each of its documents is then to be begun, given its leftovers and
   * kept, and after that the batch is added. Undefined if it has a value that the core cannot take.
   */
  scan(batch: DocumentBatch, plan: ScanPlan): ScannedBatch | undefined {
    this.flush();
    if (this.scanner?.plan !== plan) {
      this.scanner?.free();
      this.scanner = new BatchScanner(this.core, plan);
    }
    return this.scanner.scan(batch, this.docCount);
  }

  addScanned({ ids, records, recordEnds, tapped }: ScannedBatch): void {
    this.stored.addRecords(ids, records, recordEnds);
    this.sourceLength += recordEnds[ids.length - 1];
    for (const { field, tokenizes, tap } of tapped) {
      const { inverter } = this.input(field, tokenizes);
      this.core.run((core) => core.invertTapped(inverter, tap));
    }
  }

  /** Hands the values of the documents kept so far to the core. */
  flush(): void {
    for (const input of this.inputs.values()) input.flush();
  }

  /** `onProgress` is called as pages are finished, so that they can be stored while the rest is written. */
  async finish(pacer: Pacer, onProgress: () => void): Promise<SegmentInfo> {
    const { output, docCount } = this;
    this.flush();
    this.scanner?.free();
    const stored = this.stored.finish();
    const columns = [...this.columns].flatMap(([name, column]) => column.write(name, docCount, output) ?? []);
    const fields: FieldInfo[] = [];
    for (const input of this.inputs.values()) {
      onProgress();
      fields.push(await this.writeField(input, pacer));
    }
    return output.seal({ docCount, ...stored, fields, columns, ...this.stored.writeSpare() });
  }

  private async writeField({ field: { name, detail }, inverter }: FieldInput, pacer: Pacer): Promise<FieldInfo> {
    const { core, docCount } = this;
    await pacer.pause();
    const norms = core.run((exports) => exports.endInverter(inverter, docCount));
    const inverted = core.run((exports) => exports.sortInverted(inverter));
    await pacer.pause();
    core.run((exports) => exports.groupInverted(inverter, inverted));
    const writer = core.run((exports) => exports.newFieldWriter(detail, norms, docCount));
    do await pacer.pause();
    while (core.run((exports) => exports.writeStep(inverted, writer, OCCURRENCES_PER_STEP)));
    return core.emitField(this.output, { name, detail, writer, norms, docCount });
  }
}

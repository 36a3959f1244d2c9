import type { Detail } from "../store/format.ts";
import { illegalArgument, shown } from "../support/failures.ts";
import { writeText } from "./memory.ts";
import type { Address } from "./search-module.ts";
import type { WriteCore } from "./write-module.ts";

const MAX_TERM_BYTES = 32_766;
const INTS_PER_VALUE = 3;
const NEWLINE = 10;

/** What the builder needs to know of an inverted field. */
export interface IndexedField {
  readonly name: string;
  readonly detail: Detail;
  /** Whether a document's length in it counts in scores. */
  readonly keepsLengths: boolean;
}

/** One field's values, gathered in the form that `Inverter.add` takes, so that they cross into the core in one call. */
export class FieldInput {
  readonly field: IndexedField;
  /** Whether the core is to split the values, or each is one term. */
  readonly tokenizes: boolean;
  /** The document of the last analyzed value, and the position at which its next value starts. */
  doc = -1;
  position = 0;
  private readonly core: WriteCore;
  private address: Address = 0;
  private text = new Uint8Array(64);
  private textLength = 0;
  private entries = new Int32Array(4 * INTS_PER_VALUE);
  private entriesLength = 0;

  constructor(core: WriteCore, field: IndexedField, tokenizes: boolean) {
    this.core = core;
    this.field = field;
    this.tokenizes = tokenizes;
  }

  get isUnused(): boolean {
    return !this.address && this.entriesLength === 0;
  }

  get inverter(): Address {
    this.address ||= this.core.run((core) => core.newInverter(this.field.detail, this.field.keepsLengths));
    return this.address;
  }

  push(doc: number, value: string, number: number): void {
    const at = this.entriesLength;
    const mostText = this.textLength + value.length * 3 + 1;
    if (mostText > this.text.length || at === this.entries.length) this.makeRoom(mostText);
    const { text, entries } = this;
    const length = writeText(text, this.textLength, value.length * 3, value);
    if (length > MAX_TERM_BYTES && !this.tokenizes) throw immenseTerm(this.field, value);
    text[this.textLength + length] = NEWLINE;
    this.textLength += length + 1;
    entries[at] = doc;
    entries[at + 1] = length;
    entries[at + 2] = number;
    this.entriesLength += INTS_PER_VALUE;
  }

  private makeRoom(textBytes: number): void {
    const { text, entries } = this;
    if (textBytes > text.length) {
      this.text = new Uint8Array(Math.max(textBytes, text.length * 2));
      this.text.set(text.subarray(0, this.textLength));
    }
    if (this.entriesLength === entries.length) {
      this.entries = new Int32Array(entries.length * 2);
      this.entries.set(entries);
    }
  }

  /** Forgets the values of the documents from `doc` on. */
  truncate(doc: number): void {
    while (this.entriesLength > 0 && this.entries[this.entriesLength - INTS_PER_VALUE] >= doc) {
      this.entriesLength -= INTS_PER_VALUE;
      this.textLength -= this.entries[this.entriesLength + 1] + 1;
    }
    this.doc = -1;
  }

  /** Hands the values to the core. */
  flush(): void {
    const { core, entriesLength, textLength } = this;
    if (entriesLength === 0) return;
    const entries = core.copyIn(this.entries.subarray(0, entriesLength));
    const text = core.copyIn(this.text.subarray(0, textLength));
    core.run((exports) => exports.invert(this.inverter, text, entries, entriesLength / INTS_PER_VALUE, this.tokenizes));
    core.exports.release(text);
    core.exports.release(entries);
    this.entriesLength = this.textLength = 0;
  }
}

function immenseTerm({ name }: IndexedField, term: string): Error {
  const cause = `Document contains at least one immense term in field [${name}]: ${shown(term)}`;
  return illegalArgument(`${cause} is over ${MAX_TERM_BYTES} bytes. Map it as text, or set [ignore_above].`);
}

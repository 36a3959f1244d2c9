import type { Detail, FieldInfo } from "../store/format.ts";
import type { Bytes } from "../store/store.ts";
import { settle } from "../support/pending.ts";
import { type AllocatorExports, Memory } from "./memory.ts";
import { instantiate, lazyModule } from "./modules.ts";
import { packNorms } from "./norms.ts";
import type { Address } from "./search-module.ts";
import type { SegmentOutput } from "./segment-output.ts";

/** The exports of assembly/write.ts. */
interface WriteExports extends AllocatorExports {
  resetMemory(): void;
  compress(from: Address, bytes: number, to: Address): Address;
  newInverter(detail: Detail, keepsLengths: boolean): Address;
  invert(into: Address, text: Address, entries: Address, count: number, tokenize: boolean): void;
  newScanner(dropsUnknown: boolean): Address;
  newTap(tokenizes: boolean, gap: number, ignoreAbove: number): Address;
  addMember(scanner: Address, key: Address, length: number, tap: Address): void;
  scan(scanner: Address, ids: Address, lines: Address, bytes: number, count: number, firstDoc: number): Address;
  tappedCount(tap: Address): number;
  invertTapped(into: Address, tap: Address): void;
  clearTap(tap: Address): void;
  freeTap(tap: Address): void;
  freeScanner(scanner: Address): void;
  /** Returns the norms. */
  endInverter(inverter: Address, docCount: number): Address;
  sortInverted(inverter: Address): Address;
  groupInverted(inverter: Address, field: Address): void;
  writeStep(field: Address, writer: Address, budget: number): number;
  newFieldWriter(detail: Detail, norms: Address, docCount: number): Address;
  finishField(writer: Address): Address;
  newMerger(writer: Address): Address;
  addMergeInput(merger: Address, field: Address, newDocs: Address): void;
  mergeStep(merger: Address, budget: number): number;
}

/** The budget of `writeStep` and `mergeStep`: about a millisecond's worth. */
export const OCCURRENCES_PER_STEP = 20_000;

/** A WASM memory never shrinks, so an instance that has grown past this is left to the garbage collector. */
const KEPT_BYTES = 2 << 20;

const writeModule = lazyModule("write");
let idle: WriteCore | undefined;

/** An instance of the writing module, for the use of one segment at a time. */
export class WriteCore {
  readonly exports: WriteExports;
  readonly memory: Memory;

  static async acquire(): Promise<WriteCore> {
    const kept = idle;
    idle = undefined;
    return kept ?? new WriteCore(instantiate<WriteExports>(await settle(writeModule)));
  }

  private constructor(exports: WriteExports) {
    this.exports = exports;
    this.memory = new Memory(exports);
  }

  /** Ends its use. */
  dispose(): void {
    this.exports.resetMemory();
    if (this.memory.bytes.length <= KEPT_BYTES) idle = this;
  }

  copyIn(data: ArrayBufferView): Address {
    return this.memory.put(this.memory.allocate(data.byteLength), data);
  }

  /** Runs calls that may be refused memory. */
  run<T>(work: (exports: WriteExports) => T): T {
    try {
      return work(this.exports);
    } catch (thrown) {
      throw this.memory.explain(thrown);
    }
  }

  /** Ends a field writer, and moves its sections to the output. */
  emitField(output: SegmentOutput, field: WrittenField): FieldInfo {
    const summary = this.memory.copyInts(
      this.run((exports) => exports.finishField(field.writer)),
      11,
    );
    const emit = (address: Address, length: number, pack = (bytes: Bytes) => bytes) => {
      const extent = output.append(pack(this.memory.bytes.subarray(address, address + length)));
      this.exports.release(address);
      return extent;
    };
    return {
      name: field.name,
      detail: field.detail,
      termCount: summary[0],
      tokenCount: summary[1],
      docCount: summary[2],
      // What every search reads comes first and together.
      norms: emit(field.norms, field.docCount, packNorms),
      keys: emit(summary[3], summary[4]),
      terms: emit(summary[5], summary[6]),
      postings: emit(summary[7], summary[8]),
      positions: emit(summary[9], summary[10]),
    };
  }
}

export interface WrittenField {
  name: string;
  detail: Detail;
  writer: Address;
  norms: Address;
  docCount: number;
}

import type { DocumentBatch } from "../protocol/engine.ts";
import type { IndexedField } from "./field-input.ts";
import type { Address } from "./search-module.ts";
import type { WriteCore } from "./write-module.ts";

/** A field whose values the core takes from a document's JSON by itself. */
export interface TappedField {
  field: IndexedField;
  /** Whether a value is text for the standard analyzer, with `gap` positions after it, or one term. */
  tokenizes: boolean;
  gap: number;
  ignoreAbove: number;
}

export interface ScanPlan {
  /** The keys that the mapping knows, each with the fields that take its value. With none, the value is left over. */
  members: Map<string, TappedField[]>;
  /** Whether any other key is of no use. */
  dropsUnknown: boolean;
}

interface Tap extends TappedField {
  tap: Address;
}

/** Good until the next scan. */
export interface ScannedBatch {
  ids: string[];
  /** The documents as they are stored, and where each ends. */
  records: Address;
  recordEnds: Int32Array;
  /** The fields that got values. */
  tapped: Tap[];
  /** For each document, the members that no field took. */
  leftovers: object[];
}

const NOTHING = {};
const encoder = new TextEncoder();

/** The other half of assembly/json/scanner.ts. */
export class BatchScanner {
  readonly plan: ScanPlan;
  private readonly core: WriteCore;
  private readonly address: Address;
  private readonly taps: Tap[] = [];

  constructor(core: WriteCore, plan: ScanPlan) {
    this.core = core;
    this.plan = plan;
    this.address = core.run((exports) => {
      const scanner = exports.newScanner(plan.dropsUnknown);
      for (const [name, fields] of plan.members) {
        const key = encoder.encode(JSON.stringify(name));
        const address = core.copyIn(key);
        const taps = fields.map((each) => ({
          ...each,
          tap: exports.newTap(each.tokenizes, each.gap, each.ignoreAbove),
        }));
        if (taps.length === 0) exports.addMember(scanner, address, key.length, 0);
        for (const { tap } of taps) exports.addMember(scanner, address, key.length, tap);
        this.taps.push(...taps);
      }
      return scanner;
    });
  }

  /** Undefined if a field has a value that it cannot take this way. */
  scan({ ids, sources }: DocumentBatch, firstDoc: number): ScannedBatch | undefined {
    const { memory, exports } = this.core;
    const idList = JSON.stringify(ids);
    const start = memory.allocate((idList.length + sources.length) * 3);
    const lines = start + memory.putText(start, idList.length * 3, idList);
    const end = lines + memory.putText(lines, sources.length * 3, sources);
    for (const { tap } of this.taps) exports.clearTap(tap);
    const result = this.core.run(() => exports.scan(this.address, start, lines, end - start, ids.length, firstDoc));
    exports.release(start);
    if (!result) return undefined;
    const [records, recordEnds, leftovers, leftoverBytes] = memory.copyInts(result, 4);
    return {
      ids,
      records,
      recordEnds: memory.copyInts(recordEnds, ids.length),
      tapped: this.taps.filter(({ tap }) => exports.tappedCount(tap) > 0),
      leftovers: JSON.parse(memory.text(leftovers, leftoverBytes)).map((members: object | 0) => members || NOTHING),
    };
  }

  free(): void {
    const { exports } = this.core;
    for (const { tap } of this.taps) exports.freeTap(tap);
    exports.freeScanner(this.address);
  }
}

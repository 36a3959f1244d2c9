// The entry point of write.wasm, which builds and merges segments. worker/core/write-module.ts is its other half.
import { Field } from "./index/field";
import { FieldWriter } from "./index/field-writer";
import { InvertedField } from "./index/inverted-field";
import { Inverter } from "./index/inverter";
import { Merger } from "./index/merger";
import { Scanner } from "./json/scanner";
import { Tap } from "./json/tap";
import { setInt } from "./memory/arrays";

export { compress } from "./codec/lz4";
export { allocate, outOfMemory, release } from "./memory/heap";
export { resetMemory } from "./memory/scratch";

export function newInverter(detail: i32, keepsLengths: bool): Inverter {
  return new Inverter(detail, keepsLengths);
}

export function invert(into: Inverter, text: usize, entries: usize, count: i32, tokenize: bool): void {
  into.add(text, entries, count, tokenize);
}

export function newScanner(dropsUnknown: bool): Scanner {
  return new Scanner(dropsUnknown);
}

export function newTap(tokenizes: bool, gap: i32, ignoreAbove: i32): Tap {
  return new Tap(tokenizes, gap, ignoreAbove);
}

export function addMember(scanner: Scanner, key: usize, length: i32, tap: Tap | null): void {
  scanner.addMember(key, length, tap);
}

/** Returns 0, or four integers: the addresses of the records, of their ends and of the leftovers, and their length. */
export function scan(scanner: Scanner, ids: usize, lines: usize, bytes: usize, count: i32, firstDoc: i32): usize {
  if (!scanner.scan(ids, lines, bytes, count, firstDoc)) return 0;
  const result = memory.data(16);
  setInt(result, 0, <i32>scanner.records.start);
  setInt(result, 1, <i32>scanner.recordEnds.start);
  setInt(result, 2, <i32>scanner.leftovers.start);
  setInt(result, 3, <i32>scanner.leftovers.length);
  return result;
}

export function tappedCount(tap: Tap): i32 {
  return <i32>tap.entries.length / 12;
}

export function invertTapped(into: Inverter, tap: Tap): void {
  into.add(tap.texts.start, tap.entries.start, tappedCount(tap), tap.tokenizes);
}

export function clearTap(tap: Tap): void {
  tap.clear();
}

export function freeTap(tap: Tap): void {
  tap.free();
}

export function freeScanner(scanner: Scanner): void {
  scanner.free();
}

export function endInverter(inverter: Inverter, docCount: i32): usize {
  return inverter.end(docCount);
}

export function sortInverted(inverter: Inverter): InvertedField {
  return inverter.sort();
}

export function groupInverted(inverter: Inverter, field: InvertedField): void {
  inverter.group(field);
}

export function writeStep(field: InvertedField, writer: FieldWriter, budget: i32): bool {
  return field.writeStep(writer, budget);
}

export function newFieldWriter(detail: i32, norms: usize, docCount: i32): FieldWriter {
  return new FieldWriter(detail, norms, docCount);
}

export function finishField(writer: FieldWriter): usize {
  return writer.finish();
}

export function newMerger(writer: FieldWriter): Merger {
  return new Merger(writer);
}

export function addMergeInput(merger: Merger, field: Field, newDocs: usize): void {
  merger.addInput(field, newDocs);
}

export function mergeStep(merger: Merger, budget: i32): bool {
  return merger.step(budget);
}

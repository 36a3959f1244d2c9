import { settle } from "../support/pending.ts";
import { type AllocatorExports, Memory } from "./memory.ts";
import { instantiate, lazyModule } from "./modules.ts";

/** An address in the module's memory; 0 is none. */
export type Address = number;

/** Some places in a column of numbers. */
export type Selection = [places: Address, count: number, values: Address, areInts: boolean];

type FillRange<T> = (values: Address, count: number, docs: Address, low: T, high: T, bits: Address) => void;

/** The exports of assembly/search.ts. What they return lies in the scratch arena, until `resetScratch`. */
export interface SearchExports extends AllocatorExports {
  scratch(bytes: number): Address;
  resetScratch(): void;
  decompress(from: Address, bytes: number, to: Address, toBytes: number): number;
  decodeLength(norm: number): number;

  findBlock(field: Address, term: Address, length: number): number;
  findTerm(field: Address, term: Address, length: number): number;
  readTerm(field: Address, ordinal: number, out: Address): number;
  /** Five integers: the document frequency, and where the postings and the positions start and end. */
  termInfo(field: Address, ordinal: number): Address;
  newDfa(classStarts: Address, classCount: number, next: Address, accepting: Address): Address;
  newLevenshtein(
    codePoints: Address,
    length: number,
    edits: number,
    transpositions: boolean,
    isPrefix: boolean,
  ): Address;
  /** A count, then that many pairs of an ordinal and the automaton's verdict. */
  walkDfa(field: Address, dfa: Address, from: number, to: number): Address;
  findInfix(list: Address, bytes: number, infix: Address, length: number, dfa: Address): Address;
  flattenTerms(field: Address, out: Address): number;
  walkLevenshtein(field: Address, automaton: Address, from: number, to: number, prefixBytes: number): Address;
  commonestTerms(field: Address, from: number, to: number, count: number): Address;
  countPostings(field: Address): number;
  uninvert(field: Address, docs: Address, ordinals: Address): void;
  selectValues(docs: Address, docCount: number, owners: Address, valueCount: number, places: Address): number;
  /** A count, then that many pairs of an ordinal and how often it occurs. */
  countOrdinals(places: Address, placeCount: number, ordinals: Address, first: number, termCount: number): Address;
  rankTerms(fields: Address, fieldCount: number, ranks: Address): number;
  addToTotals(...args: [...Selection, totals: Address]): void;
  countBetween(...args: [...Selection, from: number, to: number]): number;
  countSteps(...args: [...Selection, offset: number, interval: number, first: number, stepCount: number]): Address;

  newBitset(docCount: number): Address;
  countBits(bits: Address, docCount: number): number;
  listBits(bits: Address, docCount: number, out: Address): void;
  /** `runs` are pairs of ordinals: from, and up to. */
  fillTerms(field: Address, runs: Address, runCount: number, bits: Address): void;
  fillPresent(field: Address, bits: Address): void;
  fillRangeI32: FillRange<number>;
  fillRangeF64: FillRange<number>;
  fillRangeI64: FillRange<bigint>;
  fillRangeU64: FillRange<bigint>;
  /** The two columns, a box and a circle, and last the bitset: see assembly/index/points.ts. */
  fillPoints(lats: Address, lons: Address, count: number, docs: Address, ...shapeAndBits: number[]): void;

  openPostings(field: Address, ordinal: number): Address;
  freqIn(postings: Address, doc: number): number;
  readPositions(postings: Address, out: Address): void;
  scoreOf(bm25: Address, doc: number, freq: number): number;
  listPostings(postings: Address, docs: Address): void;
  lengthFactors(k1: number, b: number, averageLength: number): Address;
  newBm25(field: Address, weight: number, factors: Address): Address;
  newSlot(postings: Address, count: number, offset: number, group: number): Address;
  termCursor(postings: Address, bm25: Address): Address;
  synonymCursor(slot: Address, bm25: Address): Address;
  phraseCursor(slots: Address, count: number, slop: number, bm25: Address, mayStack: boolean): Address;
  phraseFreqIn(phrase: Address, doc: number): number;
  /** No fewer documents match than this, deleted ones included. */
  leastCount(cursor: Address): number;
  bitsetCursor(bits: Address, docCount: number): Address;
  constantCursor(inner: Address, score: number): Address;
  listCursor(docs: Address, scores: Address, count: number): Address;
  unionCursor(clauses: Address, count: number, leastClauses: number, tieBreaker: number, docCount: number): Address;
  intersectionCursor(required: Address, count: number, optional: Address, excluded: Address, docCount: number): Address;

  /** Returns 1 or 0. */
  hasMatch(cursor: Address, live: Address): number;
  matchingBits(cursor: Address, live: Address, docCount: number): Address;
  /** Returns how many matches it wrote. */
  listScored(cursor: Address, live: Address, docs: Address, scores: Address): number;
  newTopHits(capacity: number, countLimit: number): Address;
  collectTop(
    top: Address,
    cursor: Address,
    live: Address,
    liveCount: number,
    docCount: number,
    base: number,
    prunes: boolean,
  ): void;
  /** The total, the number of hits, then each hit's document and score. */
  drainTop(top: Address): Address;
}

/** Room for the longest term, and enough more that a longer text, cut to fit, equals none. */
export const TERM_BUFFER_BYTES = 32_800;

/** The one instance that all indices share. These are set once `loadCore` has resolved. */
export let core: SearchExports;
export let memory: Memory;
/** Where a term is put for the core to look up, or read back. */
export let termBuffer: Address;

const searchModule = lazyModule("search");

export async function loadCore(): Promise<void> {
  const module = await settle(searchModule);
  if (core) return;
  core = instantiate<SearchExports>(module);
  memory = new Memory(core);
  termBuffer = memory.allocate(TERM_BUFFER_BYTES);
}

/** Runs calls into the core on an empty scratch arena. `work` must not await, nor call `inCore` again. */
export function inCore<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw memory.explain(thrown);
  } finally {
    core.resetScratch();
  }
}

export function toScratch(data: ArrayBufferView): Address {
  return memory.put(core.scratch(data.byteLength), data);
}

export function intsToScratch(values: readonly number[]): Address {
  const address = core.scratch(values.length * 4);
  const ints = memory.ints;
  for (let at = 0; at < values.length; at++) ints[(address >> 2) + at] = values[at];
  return address;
}

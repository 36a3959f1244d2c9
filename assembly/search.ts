// The entry point of search.wasm, which reads segments. worker/core/search-module.ts describes each call.
import { Dfa } from "./automaton/dfa";
import { searchInfix } from "./automaton/infix";
import { Levenshtein } from "./automaton/levenshtein";
import { walk } from "./automaton/walk";
import { BLOCK_SIZE } from "./codec/packing";
import { fillRange } from "./index/column";
import { MAX_TERM_BYTES } from "./index/dictionary";
import { Field } from "./index/field";
import { END, Postings } from "./index/postings";
import { sharedInfo, TermInfo } from "./index/term-info";
import { intAt, setInt } from "./memory/arrays";
import { hasBit, setBit } from "./memory/bitset";
import { Buffer } from "./memory/buffer";
import { scratch } from "./memory/scratch";
import { Bm25 } from "./search/bm25";
import { Cursor, Cursors } from "./search/cursor";
import { IntersectionCursor } from "./search/intersection";
import { PhraseCursor } from "./search/phrase";
import { BitsetCursor, ConstantCursor, ListCursor } from "./search/sets";
import { Slot, SynonymCursor } from "./search/slot";
import { fillPostings, TermCursor } from "./search/term";
import { TopHits } from "./search/top-hits";
import { flattenSums, UnionCursor } from "./search/union";

export { flattenTerms } from "./automaton/infix";
export { decompress } from "./codec/lz4";
export { findBlock, findTerm, readTerm } from "./index/dictionary";
export { decodeLength } from "./index/norms";
export { countPostings, uninvert } from "./index/ordinals";
export { fillPoints } from "./index/points";
export { commonestTerms } from "./index/term-info";
export { countBits, listBits, newBitset } from "./memory/bitset";
export { allocate, outOfMemory, release } from "./memory/heap";
export { resetScratch, scratch } from "./memory/scratch";
export { lengthFactors } from "./search/bm25";
export { countOrdinals, rankTerms, selectValues } from "./search/counting";
export { addToTotals, countBetween, countSteps } from "./search/numbers";
export { matchingBits } from "./search/top-hits";

export function termInfo(field: Field, ordinal: i32): TermInfo {
  return sharedInfo.reset(field).moveTo(ordinal);
}

/** Moves what a walk found to the scratch arena, after the number of pairs. */
function listFound(found: Buffer): usize {
  const list = scratch(4 + found.length);
  store<usize>(list, found.length >> 3);
  memory.copy(list + 4, found.start, found.length);
  found.free();
  return list;
}

export function newDfa(classStarts: usize, classCount: i32, next: usize, accepting: usize): Dfa {
  return new Dfa(classStarts, classCount, next, accepting);
}

export function walkDfa(field: Field, dfa: Dfa, from: i32, to: i32): usize {
  const found = new Buffer();
  walk<Dfa>(field, dfa, from, to, 0, scratch(MAX_TERM_BYTES + 16), found);
  return listFound(found);
}

export function findInfix(list: usize, bytes: usize, infix: usize, length: i32, dfa: Dfa): usize {
  const found = new Buffer();
  searchInfix(list, bytes, infix, length, dfa, found);
  return listFound(found);
}

export function newLevenshtein(
  codePoints: usize,
  length: i32,
  edits: i32,
  transpositions: bool,
  isPrefix: bool,
): Levenshtein {
  return new Levenshtein(codePoints, length, edits, transpositions, isPrefix);
}

export function walkLevenshtein(field: Field, automaton: Levenshtein, from: i32, to: i32, prefixBytes: i32): usize {
  const found = new Buffer();
  walk<Levenshtein>(field, automaton, from, to, prefixBytes, scratch(MAX_TERM_BYTES + 16), found);
  return listFound(found);
}

export function fillTerms(field: Field, runs: usize, runCount: i32, bits: usize): void {
  const postings = new Postings(BLOCK_SIZE);
  const info = sharedInfo.reset(field);
  for (let run = 0; run < runCount; run++) {
    for (let ordinal = intAt(runs, run * 2); ordinal < intAt(runs, run * 2 + 1); ordinal++) {
      if (info.moveTo(ordinal).onlyDoc >= 0) setBit(bits, info.onlyDoc);
      else fillPostings(postings.open(field, info), bits);
    }
  }
}

export function fillPresent(field: Field, bits: usize): void {
  for (let doc = 0; doc < field.docCount; doc++) if (load<u8>(field.norms + doc)) setBit(bits, doc);
}

export function fillRangeI32(values: usize, count: i32, docs: usize, low: i32, high: i32, bits: usize): void {
  fillRange<i32>(values, count, docs, low, high, bits);
}

export function fillRangeF64(values: usize, count: i32, docs: usize, low: f64, high: f64, bits: usize): void {
  fillRange<f64>(values, count, docs, low, high, bits);
}

export function fillRangeI64(values: usize, count: i32, docs: usize, low: i64, high: i64, bits: usize): void {
  fillRange<i64>(values, count, docs, low, high, bits);
}

export function fillRangeU64(values: usize, count: i32, docs: usize, low: u64, high: u64, bits: usize): void {
  fillRange<u64>(values, count, docs, low, high, bits);
}

export function openPostings(field: Field, ordinal: i32): Postings {
  const info = termInfo(field, ordinal);
  return new Postings(info.docFreq).open(field, info);
}

export function freqIn(postings: Postings, doc: i32): i32 {
  return postings.seek(doc) == doc ? postings.freq() : 0;
}

/** After `freqIn`: writes the term's positions in that document to `out`. */
export function readPositions(postings: Postings, out: usize): void {
  postings.readPositions(out, 0);
}

export function scoreOf(bm25: Bm25, doc: i32, freq: f32): f32 {
  return bm25.score(doc, freq);
}

export function newBm25(field: Field, weight: f32, factors: usize): Bm25 {
  return new Bm25(weight, factors, field.norms);
}

export function newSlot(postings: usize, count: i32, offset: i32, group: i32): Slot {
  return new Slot(postings, count, offset, group);
}

export function termCursor(postings: Postings, bm25: Bm25): Cursor {
  return new TermCursor(postings, bm25);
}

export function synonymCursor(slot: Slot, bm25: Bm25): Cursor {
  return new SynonymCursor(slot, bm25);
}

export function phraseCursor(slots: usize, count: i32, slop: i32, bm25: Bm25, mayStack: bool): Cursor {
  return new PhraseCursor(slots, count, slop, bm25, mayStack);
}

export function phraseFreqIn(phrase: PhraseCursor, doc: i32): f32 {
  return phrase.has(doc) ? phrase.freq : 0;
}

export function leastCount(cursor: Cursor): i32 {
  return cursor.leastCount;
}

export function bitsetCursor(bits: usize, docCount: i32): Cursor {
  return new BitsetCursor(bits, docCount);
}

export function constantCursor(inner: Cursor, score: f32): Cursor {
  return new ConstantCursor(inner, score);
}

export function listCursor(docs: usize, scores: usize, count: i32): Cursor {
  return new ListCursor(docs, scores, count);
}

export function unionCursor(clauses: usize, count: i32, leastClauses: i32, tieBreaker: f32, docCount: i32): Cursor {
  const list = new Cursors(clauses, count);
  return new UnionCursor(
    leastClauses == 1 && tieBreaker == 1 ? flattenSums(list) : list,
    leastClauses,
    tieBreaker,
    docCount,
  );
}

export function intersectionCursor(
  required: usize,
  count: i32,
  optional: Cursor | null,
  excluded: Cursor | null,
  docCount: i32,
): Cursor {
  return new IntersectionCursor(new Cursors(required, count), optional, excluded, docCount);
}

export function newTopHits(capacity: i32, countLimit: i32): TopHits {
  return new TopHits(capacity, countLimit);
}

export function collectTop(
  top: TopHits,
  cursor: Cursor,
  live: usize,
  liveCount: i32,
  docCount: i32,
  base: i32,
  prunes: bool,
): void {
  top.collect(cursor, live, liveCount, docCount, base, prunes);
}

export function drainTop(top: TopHits): usize {
  return top.drain();
}

export function hasMatch(cursor: Cursor, live: usize): bool {
  let doc = cursor.seek(0);
  while (live && doc != END && !hasBit(live, doc)) doc = cursor.seek(doc + 1);
  return doc != END;
}

export function listScored(cursor: Cursor, live: usize, docs: usize, scores: usize): i32 {
  let count = 0;
  for (let doc = cursor.seek(0); doc != END; doc = cursor.seek(doc + 1)) {
    if (live && !hasBit(live, doc)) continue;
    setInt(docs, count, doc);
    store<f32>(scores + (count++ << 2), cursor.score());
  }
  return count;
}

export function listPostings(postings: Postings, docs: usize): void {
  for (let block = 0; block < postings.blockCount; block++) {
    postings.unpack(block);
    memory.copy(docs + block * BLOCK_SIZE * 4, postings.docs, postings.count * 4);
  }
}

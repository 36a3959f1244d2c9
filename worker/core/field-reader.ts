import type { Dfa } from "../automaton/dfa.ts";
import type { FieldInfo } from "../store/format.ts";
import { mapTogether } from "../support/pending.ts";
import { spreadNorms } from "./norms.ts";
import {
  type Address,
  core,
  inCore,
  intsToScratch,
  memory,
  TERM_BUFFER_BYTES,
  termBuffer,
  toScratch,
} from "./search-module.ts";
import { Section, type SegmentFile } from "./segment-file.ts";

const BLOCK_SHIFT = 6;
const LEAST_TERMS_TO_FLATTEN = 256;

/** Pairs of ordinals, each from one term up to but not including another. They ascend. */
export type Runs = number[];

export interface FuzzyWord {
  word: string;
  edits: number;
  /** How many code points at its start must match exactly. */
  prefixLength: number;
  transpositions: boolean;
  /** Also takes the terms that only start within that many edits of it. */
  isPrefix?: boolean;
}

/** A term near a word, with its distance and its length in code points. */
export interface NearTerm {
  ordinal: number;
  edits: number;
  length: number;
}

/** How much of a term's postings a reader needs. */
export type Need = "docs" | "scores" | "positions";

/** One inverted field of one segment. A term's ordinal is its rank in it. Every method may throw `Pending`. */
export class FieldReader {
  readonly info: FieldInfo;
  /** Of its `Field` in the core. */
  readonly address: Address;
  private readonly file: SegmentFile;
  /** Every term written out, once a pattern has needed that. See assembly/automaton/infix.ts. */
  private flat: [list: Address, bytes: number] | undefined;
  /** The norms of a rare field, once its list has been spread out. */
  private spread: Address = 0;
  private readonly keys: Section;
  private readonly terms: Section;
  private readonly postings: Section;
  private readonly positions: Section;
  private readonly norms: Section;

  constructor(file: SegmentFile, info: FieldInfo) {
    this.info = info;
    this.file = file;
    this.keys = new Section(file, info.keys);
    this.terms = new Section(file, info.terms);
    this.postings = new Section(file, info.postings);
    this.positions = new Section(file, info.positions);
    this.norms = new Section(file, info.norms);
    this.address = file.allocate(32);
    memory.ints.set([file.info.docCount, info.termCount, info.detail, 0, 0, 0, 0, 0], this.address >> 2);
  }

  /** `slot` is the place of the section's address in assembly/index/field.ts. */
  private need(section: Section, slot: number, from?: number, to?: number): Address {
    const address = section.need(from, to);
    memory.ints[(this.address >> 2) + slot] = address;
    return address;
  }

  private needBlocks(first: number, last: number): void {
    const starts = this.need(this.keys, 3) >> 2;
    this.need(this.terms, 4, memory.ints[starts + first], memory.ints[starts + last + 1]);
  }

  private needTerms(from: number, to: number): void {
    if (from < to) this.needBlocks(from >> BLOCK_SHIFT, (to - 1) >> BLOCK_SHIFT);
  }

  /** Brings in the blocks from that of the first `shortest` bytes in the term buffer to that of the first `longest`. */
  private needBuffered(shortest: number, longest: number): void {
    const { address } = this;
    this.need(this.keys, 3);
    if (this.terms.isComplete) this.need(this.terms, 4);
    else this.needBlocks(core.findBlock(address, termBuffer, shortest), core.findBlock(address, termBuffer, longest));
  }

  /** The ordinal of `term`. If it is absent, the complement (`~`) of the ordinal that it would take. */
  find(term: string): number {
    if (this.info.termCount === 0) return ~0;
    const length = memory.putText(termBuffer, TERM_BUFFER_BYTES, term);
    this.needBuffered(length, length);
    return core.findTerm(this.address, termBuffer, length);
  }

  /** The ordinals of the terms that start with `prefix`. Those terms come in the same round trip. */
  withPrefix(prefix: string): [from: number, to: number] {
    if (prefix === "" || this.info.termCount === 0) return [0, this.info.termCount];
    const length = memory.putText(termBuffer, TERM_BUFFER_BYTES - 1, prefix);
    // No term holds this byte, so it sorts after all that have the prefix.
    memory.bytes[termBuffer + length] = 0xff;
    this.needBuffered(length, length + 1);
    const from = core.findTerm(this.address, termBuffer, length);
    const to = core.findTerm(this.address, termBuffer, length + 1);
    return [from < 0 ? ~from : from, to < 0 ? ~to : to];
  }

  term(ordinal: number): string {
    this.needTerms(ordinal, ordinal + 1);
    return memory.text(termBuffer, core.readTerm(this.address, ordinal, termBuffer));
  }

  /** Counts deleted documents too, as Lucene does. */
  docFreq(ordinal: number): number {
    this.needTerms(ordinal, ordinal + 1);
    return memory.ints[core.termInfo(this.address, ordinal) >> 2];
  }

  /** Of the terms from `from` up to `to`, the `count` that the most documents have. */
  commonest(from: number, to: number, count: number): Int32Array {
    this.needTerms(from, to);
    const size = Math.max(0, Math.min(count, to - from));
    return inCore(() => memory.copyInts(core.commonestTerms(this.address, from, to, size), size));
  }

  accepted(dfa: Dfa): Runs {
    const [from, to] = this.withPrefix(dfa.prefix);
    this.needTerms(from, to);
    const infix = (dfa.prefix === "" && to >= LEAST_TERMS_TO_FLATTEN && dfa.infix) || "";
    const flat = infix.length > 1 ? this.flatten() : undefined;
    return inCore(() => {
      const { classStarts, next, accepting } = dfa;
      const automaton = core.newDfa(toScratch(classStarts), classStarts.length, toScratch(next), toScratch(accepting));
      const infixBytes = memory.putText(termBuffer, TERM_BUFFER_BYTES, infix);
      const found = flat
        ? core.findInfix(...flat, termBuffer, infixBytes, automaton)
        : core.walkDfa(this.address, automaton, from, to);
      const list = found >> 2;
      const ints = memory.ints;
      const runs: Runs = [];
      for (let at = list + 1, end = at + ints[list] * 2; at < end; at += 2) {
        if (runs.length > 0 && runs[runs.length - 1] === ints[at]) runs[runs.length - 1]++;
        else runs.push(ints[at], ints[at] + 1);
      }
      return runs;
    });
  }

  private flatten(): [list: Address, bytes: number] {
    this.flat ??= inCore(() => {
      const list = this.file.allocate(core.flattenTerms(this.address, 0) + 64);
      return [list, core.flattenTerms(this.address, list)];
    });
    return this.flat;
  }

  /** The terms within `edits` of the word, in order. */
  near({ word, edits, prefixLength, transpositions, isPrefix = false }: FuzzyWord): NearTerm[] {
    const characters = [...word];
    const fixed = characters.splice(0, prefixLength);
    const prefix = fixed.join("");
    const [from, to] = this.withPrefix(prefix);
    this.needTerms(from, to);
    return inCore(() => {
      const codePoints = intsToScratch(characters.map((character) => character.codePointAt(0) as number));
      const automaton = core.newLevenshtein(codePoints, characters.length, edits, transpositions, isPrefix);
      const prefixBytes = memory.putText(termBuffer, TERM_BUFFER_BYTES, prefix);
      const list = core.walkLevenshtein(this.address, automaton, from, to, prefixBytes) >> 2;
      const ints = memory.ints;
      const found: NearTerm[] = [];
      for (let at = list + 1, end = at + ints[list] * 2; at < end; at += 2) {
        found.push({ ordinal: ints[at], edits: ints[at + 1] & 3, length: fixed.length + (ints[at + 1] >> 2) });
      }
      return found;
    });
  }

  /** Brings the postings of the terms from `from` up to `to` into the core, all in one round trip. */
  load(from: number, to: number, need: Need): void {
    if (from >= to) return;
    this.needTerms(from, to);
    const hasAll = this.postings.isComplete && (need !== "positions" || this.positions.isComplete);
    if (hasAll) {
      this.need(this.postings, 5);
      if (need === "positions") this.need(this.positions, 6);
      if (need !== "docs") this.loadNorms();
      return;
    }
    const [, postingsStart, , positionsStart] = memory.copyInts(core.termInfo(this.address, from), 5);
    const [, , postingsEnd, , positionsEnd] = memory.copyInts(core.termInfo(this.address, to - 1), 5);
    const steps = [() => this.need(this.postings, 5, postingsStart, postingsEnd)];
    if (need !== "docs") steps.push(() => this.loadNorms());
    if (need === "positions") steps.push(() => this.need(this.positions, 6, positionsStart, positionsEnd));
    mapTogether(steps, (step) => step());
  }

  /** Like `load` of the documents, for many runs. */
  loadRuns(runs: Runs): void {
    const isAllThere = this.terms.isComplete && this.postings.isComplete;
    const starts = Array.from({ length: isAllThere ? 1 : runs.length / 2 }, (_, run) => run * 2);
    mapTogether(starts, (at) => this.load(runs[at], runs[at + 1], "docs"));
  }

  loadNorms(): Address {
    const { norms, file } = this;
    const { docCount } = file.info;
    if (norms.length === docCount) return this.need(norms, 7);
    if (!this.spread) {
      const list = norms.need();
      const into = file.allocate(docCount);
      spreadNorms(memory.bytes.subarray(list, list + norms.length), memory.bytes.subarray(into, into + docCount));
      memory.ints[(this.address >> 2) + 7] = this.spread = into;
    }
    return this.spread;
  }

  /** Whether a document has the field, even if it is empty. */
  isIn(doc: number): boolean {
    const norms = this.loadNorms();
    return memory.bytes[norms + doc] !== 0;
  }

  /** The field's length in a document, as rounded for scoring. */
  lengthIn(doc: number): number {
    const norms = this.loadNorms();
    return core.decodeLength(memory.bytes[norms + doc]);
  }

  freqIn(ordinal: number, doc: number): number {
    this.load(ordinal, ordinal + 1, "docs");
    return inCore(() => core.freqIn(core.openPostings(this.address, ordinal), doc));
  }

  /** The documents that have a term, deleted ones included. */
  docsWith(ordinal: number): Int32Array {
    this.load(ordinal, ordinal + 1, "docs");
    const count = this.docFreq(ordinal);
    return inCore(() => {
      const docs = core.scratch(count * 4);
      core.listPostings(core.openPostings(this.address, ordinal), docs);
      return memory.copyInts(docs, count);
    });
  }
}

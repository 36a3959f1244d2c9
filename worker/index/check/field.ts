// A second reader of the layouts in assembly/index/dictionary.ts, term-info.ts and postings.ts. The core trusts its
// bytes, for speed; this one trusts nothing.
import { readSections } from "../../core/norms.ts";
import type { SegmentFile } from "../../core/segment-file.ts";
import type { FieldInfo } from "../../store/format.ts";
import type { Pacer } from "../../support/pacer.ts";
import { ByteReader } from "./bytes.ts";
import { ensure } from "./layout.ts";

const TERMS_PER_BLOCK = 64;
const DOCS_PER_BLOCK = 128;
const MAX_SHARED = 255;
const MAX_TERM_BYTES = 32_766;
const NO_BRANCH = 0xff;
const SKIP_BYTES = 20;
const SATURATED_FREQ = 255;

/** Hears of each document of each term. `term` is good only during the call. */
export type PostingVisitor = (term: Uint8Array, doc: number) => void;

function commonPrefix(a: Uint8Array, b: Uint8Array): number {
  let length = 0;
  while (length < a.length && length < b.length && a[length] === b[length]) length++;
  return length;
}

class FieldVerifier {
  tokenCount = 0;
  readonly hasTerms: Uint8Array;
  readonly postings: ByteReader;
  readonly positions: ByteReader;
  private readonly info: FieldInfo;
  private readonly norms: Uint8Array;
  private readonly visit: PostingVisitor | undefined;
  private readonly buffers = [new Uint8Array(MAX_TERM_BYTES), new Uint8Array(MAX_TERM_BYTES)];
  private term: Uint8Array = new Uint8Array(0);
  private ordinal = 0;

  constructor(info: FieldInfo, [postings, positions, norms]: Uint8Array[], visit: PostingVisitor | undefined) {
    this.info = info;
    this.postings = new ByteReader(postings);
    this.positions = new ByteReader(positions);
    this.norms = norms;
    this.hasTerms = new Uint8Array(norms.length);
    this.visit = visit;
  }

  termBlock(block: ByteReader, key: Uint8Array, leastShared: number): void {
    const count = Math.min(TERMS_PER_BLOCK, this.info.termCount - this.ordinal);
    const shift = block.uint(1);
    ensure(shift <= 2, "a block of terms is of no known kind");
    const shared = block.take(count);
    const branches = block.take(count);
    const starts = block.uints(count + 1, 1 << shift);
    const tails = new ByteReader(block.take(starts[count]));
    ensure(starts[0] === 0 && Math.min(...shared) === leastShared, "a block of terms disagrees with its summary");
    ensure(block.varint() === this.postings.at && block.varint() === this.positions.at, "postings are out of place");
    for (let at = 0; at < count; at++) {
      const common = this.nextTerm(shared[at], branches[at], tails.take(starts[at + 1] - starts[at]));
      const keyLength = this.ordinal++ === 0 ? 0 : common + 1;
      ensure(at > 0 || (key.length === keyLength && commonPrefix(key, this.term) === keyLength), "a key is wrong");
      this.termInfo(block);
    }
    ensure(block.isDone, "a block of terms has bytes to spare");
  }

  /** Returns how many bytes the term has in common with the one before. */
  private nextTerm(shared: number, branch: number, tail: Uint8Array): number {
    if (branch === NO_BRANCH) {
      ensure(this.ordinal + shared + tail.length === 0, "the empty term is not the first");
      return 0;
    }
    const previous = this.term;
    ensure(shared <= previous.length && shared + tail.length < MAX_TERM_BYTES, "a term is too long");
    const term = this.buffers[this.ordinal & 1].subarray(0, shared + 1 + tail.length);
    for (let at = 0; at < shared; at++) term[at] = previous[at];
    term[shared] = branch;
    term.set(tail, shared + 1);
    this.term = term;
    const common = commonPrefix(previous, term);
    const ascends = (term[common] ?? -1) > (previous[common] ?? -1);
    ensure(ascends && shared === Math.min(common, MAX_SHARED), "terms are out of order");
    return common;
  }

  private termInfo(block: ByteReader): void {
    const hasPositions = this.info.detail === 2;
    const header = block.varint();
    if (header & 1) {
      if (hasPositions) block.varint();
      this.posting(header >> 1, 1);
      return;
    }
    const postings = new ByteReader(this.postings.take(block.varint()));
    const positions = new ByteReader(this.positions.take(hasPositions ? block.varint() : 0));
    const docFreq = header >> 1;
    ensure(docFreq > 0, "a term has no documents");
    const skipCount = docFreq < DOCS_PER_BLOCK ? 0 : Math.ceil(docFreq / DOCS_PER_BLOCK);
    const skips = new ByteReader(postings.take(skipCount * SKIP_BYTES));
    for (let left = docFreq, doc = -1; left > 0; left -= DOCS_PER_BLOCK) {
      const skip = skipCount > 0 ? skips.uints(3, 4) : undefined;
      const bounds = skip && skips.take(8);
      ensure(!skip || (skip[1] === postings.at && skip[2] === positions.at), "a skip entry points astray");
      const [gaps, freqs] = left >= DOCS_PER_BLOCK ? this.fullBlock(postings) : this.shortBlock(postings, left);
      let total = 0;
      for (let at = 0; at < gaps.length; at++) {
        doc += gaps[at] + 1;
        total += freqs[at];
        this.posting(doc, freqs[at]);
        ensure(!bounds || isBounded(bounds, freqs[at], this.norms[doc]), "a score bound is too low");
      }
      ensure(!skip || skip[0] === doc, "a skip entry has the wrong document");
      if (hasPositions) positions.skipSequence(total);
    }
    ensure(postings.isDone && positions.isDone, "a term's postings have bytes to spare");
  }

  private fullBlock(postings: ByteReader): [gaps: number[], freqs: number[]] {
    const gaps = postings.block();
    return [gaps, this.info.detail === 0 ? gaps.map(() => 1) : postings.block().map((stored) => stored + 1)];
  }

  private shortBlock(postings: ByteReader, count: number): [gaps: number[], freqs: number[]] {
    const freqBits = Number(this.info.detail !== 0);
    const [gaps, freqs]: number[][] = [[], []];
    for (let at = 0; at < count; at++) {
      const code = postings.varint();
      gaps.push(code >> freqBits);
      freqs.push(~code & freqBits ? postings.varint() : 1);
    }
    return [gaps, freqs];
  }

  private posting(doc: number, freq: number): void {
    ensure(this.norms[doc] > 0 && freq > 0, "a term is in a document that lacks the field");
    this.hasTerms[doc] = 1;
    this.tokenCount += freq;
    this.visit?.(this.term, doc);
  }
}

function isBounded(bounds: Uint8Array, freq: number, norm: number): boolean {
  for (let pair = 0; pair < 4; pair++) {
    if (bounds[pair] >= Math.min(freq, SATURATED_FREQ) && bounds[pair + 4] <= norm) return true;
  }
  return false;
}

/** Walks every term and posting of a field. */
export async function verifyField(file: SegmentFile, info: FieldInfo, pacer: Pacer, visit?: PostingVisitor) {
  const sections = await readSections(file, info);
  const [keys, terms] = sections.map((section) => new ByteReader(section));
  const verifier = new FieldVerifier(info, sections.slice(2), visit);
  const blocks = Math.ceil(info.termCount / TERMS_PER_BLOCK);
  const blockStarts = keys.uints(blocks + 1, 4);
  const keyStarts = keys.uints(blocks + 1, 4);
  const leastShared = keys.take(blocks);
  ensure(blockStarts[0] === 0 && keyStarts[0] === 0, "the dictionary does not start at its start");
  for (let at = 0; at < blocks; at++) {
    const block = new ByteReader(terms.take(blockStarts[at + 1] - blockStarts[at]));
    verifier.termBlock(block, keys.take(keyStarts[at + 1] - keyStarts[at]), leastShared[at]);
    await pacer.pause();
  }
  const { postings, positions, hasTerms, tokenCount } = verifier;
  ensure(keys.isDone && terms.isDone && postings.isDone && positions.isDone, "a section has bytes to spare");
  const docCount = hasTerms.reduce((sum, has) => sum + has, 0);
  ensure(docCount === info.docCount && tokenCount === info.tokenCount, "its statistics are wrong");
}

import { MAX_VARINT_BYTES, writeVarint } from "../codec/varint";
import { commonPrefix, copyShort, intAt, setInt } from "../memory/arrays";
import { countBits, newBitset, setBit } from "../memory/bitset";
import { Buffer } from "../memory/buffer";
import { scratch } from "../memory/scratch";
import { MAX_SHARED, MAX_TERM_BYTES, NO_BRANCH, TERMS_PER_BLOCK } from "./dictionary";
import { WITH_POSITIONS } from "./field";
import { PostingsWriter } from "./postings-writer";

/** Writes the sections of one field from its terms, in order. dictionary.ts and term-info.ts have the layout. */
export class FieldWriter {
  termCount: i32 = 0;
  occurrenceCount: i32 = 0;
  private readonly detail: i32;
  private readonly docCount: i32;
  private readonly docsWithTerms: usize;
  private readonly postings: PostingsWriter;
  private readonly terms: Buffer = new Buffer();
  private readonly blockStarts: Buffer = new Buffer();
  private readonly keyStarts: Buffer = new Buffer();
  private readonly leastShared: Buffer = new Buffer();
  private readonly keys: Buffer = new Buffer();

  /** Fields are written one after another, and share this room: a segment may have thousands. */
  private readonly previous: usize = memory.data(MAX_TERM_BYTES + 16);
  private previousLength: i32 = 0;

  // The block that is being filled.
  private size: i32 = 0;
  private readonly shared: usize = scratch(TERMS_PER_BLOCK);
  private readonly branches: usize = scratch(TERMS_PER_BLOCK);
  private readonly tailStarts: usize = scratch((TERMS_PER_BLOCK + 1) * 4);
  private readonly tails: Buffer = new Buffer();
  private readonly infos: Buffer = new Buffer();

  constructor(detail: i32, norms: usize, docCount: i32) {
    this.detail = detail;
    this.docCount = docCount;
    this.docsWithTerms = newBitset(docCount);
    this.postings = new PostingsWriter(detail, norms);
  }

  /** Adds the next term, with its `count` (document, position) pairs. */
  add(term: usize, length: i32, occurrences: usize, count: i32): void {
    const common = commonPrefix(this.previous, term, min(this.previousLength, length));
    if (this.size == 0) this.startBlock(term, this.termCount == 0 ? 0 : common + 1);
    copyShort(this.previous + common, term + common, length - common);
    this.previousLength = length;

    const shared = min(common, MAX_SHARED);
    const tailLength = max(0, length - shared - 1);
    store<u8>(this.shared + this.size, shared);
    store<u8>(this.branches + this.size, length == 0 ? NO_BRANCH : load<u8>(term + shared));
    setInt(this.tailStarts, this.size, <i32>this.tails.length);
    copyShort(this.tails.reserve(tailLength + 8), term + shared + 1, tailLength);
    this.tails.length += tailLength;

    this.writeInfo(occurrences, count);
    for (let i = 0; i < count; i++) setBit(this.docsWithTerms, intAt(occurrences, i * 2));
    this.termCount++;
    this.occurrenceCount += count;
    if (++this.size == TERMS_PER_BLOCK) this.endBlock();
  }

  private writeInfo(occurrences: usize, count: i32): void {
    let out = this.infos.reserve(3 * MAX_VARINT_BYTES);
    let aboutPositions = intAt(occurrences, 1);
    if (count == 1) {
      out = writeVarint(out, (intAt(occurrences, 0) << 1) | 1);
    } else {
      const writer = this.postings;
      const postingsStart = writer.postings.length;
      const positionsStart = writer.positions.length;
      out = writeVarint(out, writer.write(occurrences, count) << 1);
      out = writeVarint(out, <u32>(writer.postings.length - postingsStart));
      aboutPositions = <i32>(writer.positions.length - positionsStart);
    }
    this.infos.keepUpTo(this.detail == WITH_POSITIONS ? writeVarint(out, aboutPositions) : out);
  }

  private startBlock(firstTerm: usize, keyLength: i32): void {
    this.blockStarts.push(<i32>this.terms.length);
    this.keyStarts.push(<i32>this.keys.length);
    this.keys.append(firstTerm, keyLength);
    const out = writeVarint(this.infos.reserve(2 * MAX_VARINT_BYTES), <u32>this.postings.postings.length);
    this.infos.keepUpTo(writeVarint(out, <u32>this.postings.positions.length));
  }

  private endBlock(): void {
    const size = this.size;
    const terms = this.terms;
    const tailBytes = this.tails.length;
    const shift = tailBytes <= 0xff ? 0 : tailBytes <= 0xffff ? 1 : 2;
    store<u8>(terms.reserve(1), shift);
    terms.length++;
    terms.append(this.shared, size);
    terms.append(this.branches, size);
    setInt(this.tailStarts, size, <i32>tailBytes);
    const starts = terms.reserve((size + 1) * 4);
    // Each start is written as four bytes, of which the next overwrites those that are not needed.
    for (let i = 0; i <= size; i++) store<i32>(starts + (i << shift), intAt(this.tailStarts, i));
    terms.length += (size + 1) << shift;
    terms.append(this.tails.start, tailBytes);
    terms.append(this.infos.start, this.infos.length);

    let least = MAX_SHARED;
    for (let i = 0; i < size; i++) least = min(least, <i32>load<u8>(this.shared + i));
    store<u8>(this.leastShared.reserve(1), least);
    this.leastShared.length++;
    this.tails.length = this.infos.length = 0;
    this.size = 0;
  }

  /**
   * Ends the field. Returns eleven integers: the counts of terms, of occurrences and of documents with a term, then
   * the address and length of the keys, terms, postings and positions sections.
   */
  finish(): usize {
    if (this.size > 0) this.endBlock();
    this.keyStarts.push(<i32>this.keys.length);
    const keys = this.blockStarts;
    keys.push(<i32>this.terms.length);
    keys.append(this.keyStarts.start, this.keyStarts.length);
    keys.append(this.leastShared.start, this.leastShared.length);
    keys.append(this.keys.start, this.keys.length);
    this.freeWorkspace();

    const summary = scratch(44);
    setInt(summary, 0, this.termCount);
    setInt(summary, 1, this.occurrenceCount);
    setInt(summary, 2, countBits(this.docsWithTerms, this.docCount));
    describe(summary + 12, keys);
    describe(summary + 20, this.terms);
    describe(summary + 28, this.postings.postings);
    describe(summary + 36, this.postings.positions);
    return summary;
  }

  /** Frees all but the sections, which the caller releases. */
  private freeWorkspace(): void {
    this.keyStarts.free();
    this.leastShared.free();
    this.keys.free();
    this.tails.free();
    this.infos.free();
    this.postings.freeWorkspace();
  }
}

function describe(out: usize, section: Buffer): void {
  store<usize>(out, section.start);
  store<usize>(out, section.length, 4);
}

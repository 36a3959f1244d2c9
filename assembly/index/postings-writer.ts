import { BLOCK_BYTES, BLOCK_SIZE, packBlock, packSequence } from "../codec/packing";
import { MAX_VARINT_BYTES, writeVarint } from "../codec/varint";
import { intAt, setInt } from "../memory/arrays";
import { Buffer } from "../memory/buffer";
import { DOCS_ONLY, WITH_POSITIONS } from "./field";
import { SATURATED_FREQ, SKIP_BYTES, SKIP_FREQS, SKIP_NORMS } from "./postings";

const BOUND_PAIRS = 4;

/** Writes the postings and positions sections of one field, a term at a time. postings.ts has the layout. */
export class PostingsWriter {
  readonly postings: Buffer = new Buffer();
  readonly positions: Buffer = new Buffer();
  private readonly detail: i32;
  private readonly norms: usize;
  /** The term's (document, frequency) pairs, and the gaps between its positions. */
  private readonly entries: Buffer = new Buffer();
  private readonly positionGaps: Buffer = new Buffer();

  constructor(detail: i32, norms: usize) {
    this.detail = detail;
    this.norms = norms;
  }

  /** Writes a term from its (document, position) pairs, which are sorted. Returns how many documents it has. */
  write(occurrences: usize, count: i32): i32 {
    const docFreq = this.group(occurrences, count);
    const start = this.postings.length;
    const positionsStart = this.positions.length;
    const skipBytes = docFreq < BLOCK_SIZE ? 0 : ((docFreq + BLOCK_SIZE - 1) / BLOCK_SIZE) * SKIP_BYTES;
    this.postings.keepUpTo(this.postings.reserve(skipBytes) + skipBytes);

    let gaps = this.positionGaps.start;
    for (let first = 0, skip = start; first < docFreq; first += BLOCK_SIZE, skip += SKIP_BYTES) {
      const entries = this.entries.start + first * 8;
      const size = min(BLOCK_SIZE, docFreq - first);
      if (skipBytes > 0) {
        const entry = this.postings.start + skip;
        store<i32>(entry, intAt(entries, (size - 1) * 2));
        store<u32>(entry, this.postings.length - start, 4);
        store<u32>(entry, this.positions.length - positionsStart, 8);
        this.writeBounds(entries, size, entry);
      }
      const previous = first > 0 ? intAt(entries, -2) : -1;
      if (size == BLOCK_SIZE) this.writeFullBlock(entries, previous);
      else this.writeShortBlock(entries, size, previous);

      if (this.detail != WITH_POSITIONS) continue;
      let total = 0;
      for (let i = 0; i < size; i++) total += intAt(entries, i * 2 + 1);
      this.positions.keepUpTo(packSequence(gaps, total, this.positions.reserve(total * 4 + 16)));
      gaps += total * 4;
    }
    return docFreq;
  }

  freeWorkspace(): void {
    this.entries.free();
    this.positionGaps.free();
  }

  private group(occurrences: usize, count: i32): i32 {
    const entries = this.entries.reserve(count * 8);
    const gaps = this.positionGaps.reserve(count * 4);
    let docFreq = 0;
    for (let i = 0, lastDoc = -1, lastPosition = 0, freq = 0; i < count; i++) {
      const doc = intAt(occurrences, i * 2);
      const position = intAt(occurrences, i * 2 + 1);
      const isNew = doc != lastDoc;
      docFreq += <i32>isNew;
      freq = select(1, freq + 1, isNew);
      setInt(entries, docFreq * 2 - 2, doc);
      setInt(entries, docFreq * 2 - 1, freq);
      setInt(gaps, i, position - select(0, lastPosition, isNew));
      lastDoc = doc;
      lastPosition = position;
    }
    return docFreq;
  }

  private writeFullBlock(entries: usize, previous: i32): void {
    const values = memory.data(<i32>BLOCK_BYTES);
    for (let i = 0; i < BLOCK_SIZE; i++) {
      setInt(values, i, intAt(entries, i * 2) - previous - 1);
      previous = intAt(entries, i * 2);
    }
    let out = packBlock(values, this.postings.reserve(2 * BLOCK_BYTES + 2));
    if (this.detail != DOCS_ONLY) {
      for (let i = 0; i < BLOCK_SIZE; i++) setInt(values, i, intAt(entries, i * 2 + 1) - 1);
      out = packBlock(values, out);
    }
    this.postings.keepUpTo(out);
  }

  private writeShortBlock(entries: usize, size: i32, previous: i32): void {
    let out = this.postings.reserve(size * 2 * MAX_VARINT_BYTES);
    for (let i = 0; i < size; i++) {
      const gap = intAt(entries, i * 2) - previous - 1;
      const freq = intAt(entries, i * 2 + 1);
      previous += gap + 1;
      out = writeVarint(out, this.detail == DOCS_ONLY ? gap : (gap << 1) | <i32>(freq == 1));
      if (freq > 1) out = writeVarint(out, freq);
    }
    this.postings.keepUpTo(out);
  }

  /** Finds the (frequency, norm) pairs that no other beats in both, and folds them into four. */
  private writeBounds(entries: usize, size: i32, skip: usize): void {
    const shortest = memory.data(SATURATED_FREQ + 1);
    memory.fill(shortest, 0xff, SATURATED_FREQ + 1);
    let highest = 0;
    for (let i = 0; i < size; i++) {
      const freq = min(intAt(entries, i * 2 + 1), SATURATED_FREQ);
      store<u8>(shortest + freq, min(load<u8>(shortest + freq), load<u8>(this.norms + intAt(entries, i * 2))));
      highest = max(highest, freq);
    }

    const frontier = memory.data((SATURATED_FREQ + 1) * 2);
    let pairs = 0;
    for (let freq = highest, least = 256; freq > 0; freq--) {
      const norm = <i32>load<u8>(shortest + freq);
      if (norm >= least) continue;
      least = norm;
      store<u16>(frontier + pairs++ * 2, freq | (norm << 8));
    }

    // Frequencies and norms both fall along the frontier, so a run's first frequency and last norm cover the run.
    for (let slot = 0; slot < BOUND_PAIRS; slot++) {
      const first = (slot * pairs) / BOUND_PAIRS;
      const last = max(first, ((slot + 1) * pairs) / BOUND_PAIRS - 1);
      store<u8>(skip + slot, load<u8>(frontier + first * 2), SKIP_FREQS);
      store<u8>(skip + slot, load<u8>(frontier + last * 2, 1), SKIP_NORMS);
    }
  }
}

// A set of documents: one bit each, in whole multiples of 16 bytes, with the bits past the last document clear.
import { intAt, setInt } from "./arrays";
import { zeroedScratch } from "./scratch";

function bitsetBytes(docCount: i32): usize {
  return ((<usize>docCount + 127) >> 7) << 4;
}

export function newBitset(docCount: i32): usize {
  return zeroedScratch(bitsetBytes(docCount));
}

export function hasBit(bits: usize, doc: i32): bool {
  return <bool>((load<u8>(bits + (doc >> 3)) >> (<u8>doc & 7)) & 1);
}

export function setBit(bits: usize, doc: i32): void {
  store<u8>(bits + (doc >> 3), <i32>load<u8>(bits + (doc >> 3)) | (1 << (doc & 7)));
}

export function setBits(bits: usize, docs: usize, count: i32): void {
  for (let i = 0; i < count; i++) setBit(bits, intAt(docs, i));
}

export function setAll(bits: usize, docCount: i32): void {
  memory.fill(bits, 0xff, docCount >> 3);
  for (let doc = docCount & ~7; doc < docCount; doc++) setBit(bits, doc);
}

export const OR = 0;
export const AND = 1;
export const AND_NOT = 2;

export function combine(into: usize, operation: i32, other: usize, docCount: i32): void {
  const end = into + bitsetBytes(docCount);
  if (ASC_FEATURE_SIMD) {
    for (; into < end; into += 16, other += 16) {
      const a = v128.load(into);
      const b = v128.load(other);
      v128.store(into, operation == OR ? v128.or(a, b) : operation == AND ? v128.and(a, b) : v128.andnot(a, b));
    }
  } else {
    for (; into < end; into += 8, other += 8) {
      const a = load<u64>(into);
      const b = load<u64>(other);
      store<u64>(into, operation == OR ? a | b : operation == AND ? a & b : a & ~b);
    }
  }
}

export function countBits(bits: usize, docCount: i32): i32 {
  let count = 0;
  for (let at = bits, end = bits + bitsetBytes(docCount); at < end; at += 8) count += <i32>popcnt(load<u64>(at));
  return count;
}

/** The first set bit at or after `from`; `size` or more if there is none. */
export function nextBit(bits: usize, from: i32, size: i32): i32 {
  for (; from < size; from = (from | 63) + 1) {
    const word = load<u64>(bits + ((from >> 6) << 3)) >> (from & 63);
    if (word != 0) return from + <i32>ctz(word);
  }
  return from;
}

/** Writes the set bits to `out`, in order. */
export function listBits(bits: usize, docCount: i32, out: usize): void {
  for (let first = 0, count = 0; first < docCount; first += 64) {
    for (let word = load<u64>(bits + (first >> 3)); word != 0; word &= word - 1) {
      setInt(out, count++, first + <i32>ctz(word));
    }
  }
}

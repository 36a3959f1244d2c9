// Sets of documents, laid out as the core lays them out: a bit each, in whole multiples of 16 bytes.

export function fullBits(docCount: number): Uint8Array<ArrayBuffer> {
  const bits = new Uint8Array(bitsetBytes(docCount)).fill(0xff, 0, docCount >> 3);
  if (docCount & 7) bits[docCount >> 3] = (1 << (docCount & 7)) - 1;
  return bits;
}

export function bitsetBytes(docCount: number): number {
  return ((docCount + 127) >> 7) << 4;
}

export function hasBit(bits: Uint8Array, doc: number): boolean {
  return (bits[doc >> 3] & (1 << (doc & 7))) !== 0;
}

export function setBit(bits: Uint8Array, doc: number): void {
  bits[doc >> 3] |= 1 << (doc & 7);
}

export function clearBit(bits: Uint8Array, doc: number): void {
  bits[doc >> 3] &= ~(1 << (doc & 7));
}

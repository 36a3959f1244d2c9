// A field's norms are a byte for each document of the segment, which is 0 if it lacks the field. Those of a rare field
// are stored as a list instead, so that a thousand rare fields do not each cost a byte for every document:
//
//   documents i32[n] | their norms u8[n]
//
// A list is always shorter than the bytes would be, which is how it is told from them.
import type { FieldInfo } from "../store/format.ts";
import type { Bytes } from "../store/store.ts";
import type { SegmentFile } from "./segment-file.ts";

const BYTES_PER_ITEM = 5;
/** A field is rare if fewer than one document in this many has it. */
const RARITY = 20;

export function packNorms(norms: Bytes): Bytes {
  const docs: number[] = [];
  for (let doc = 0; doc < norms.length; doc++) {
    if (norms[doc] > 0 && docs.push(doc) * RARITY >= norms.length) return norms;
  }
  const list = new Uint8Array(docs.length * BYTES_PER_ITEM);
  new Int32Array(list.buffer, 0, docs.length).set(docs);
  for (const [at, doc] of docs.entries()) list[docs.length * 4 + at] = norms[doc];
  return list;
}

/** `list` must start at a multiple of 4 in its buffer. */
export function spreadNorms(list: Bytes, into: Bytes): Bytes {
  const docs = new Int32Array(list.buffer, list.byteOffset, list.length / BYTES_PER_ITEM);
  into.fill(0);
  for (const [at, doc] of docs.entries()) into[doc] = list[docs.length * 4 + at];
  return into;
}

/** A byte for each document, outside the core. */
export async function readNorms(file: SegmentFile, { norms }: FieldInfo): Promise<Bytes> {
  const { docCount } = file.info;
  const stored = await file.read(norms);
  return stored.length === docCount ? stored : spreadNorms(stored, new Uint8Array(docCount));
}

/** A field's keys, terms, postings, positions and norms, outside the core. */
export function readSections(file: SegmentFile, info: FieldInfo): Promise<Bytes[]> {
  const sections = [info.keys, info.terms, info.postings, info.positions].map((extent) => file.read(extent));
  return Promise.all([...sections, readNorms(file, info)]);
}

// What is stored about an index, as JSON. docs/format.md describes the bytes that it points to.
import { FossickError } from "../protocol/errors.ts";
import { checksum } from "./checksum.ts";

/** Goes up with any change to the manifest or to a segment's bytes. */
export const FORMAT_VERSION = 1;
/** Goes up with any change to the tokens of an analyzer: an older index must then be rebuilt from `_source`. */
export const ANALYSIS_VERSION = 1;

/** A stretch of a segment's bytes. */
export type Extent = [start: number, length: number];

/** What a field's postings keep besides documents: nothing, frequencies, or positions too. */
export type Detail = 0 | 1 | 2;

export interface FieldInfo {
  name: string;
  detail: Detail;
  termCount: number;
  /** How many tokens the field has in all, and how many documents have at least one. */
  tokenCount: number;
  docCount: number;
  keys: Extent;
  terms: Extent;
  postings: Extent;
  positions: Extent;
  norms: Extent;
}

/** A column takes the first of these that holds all its values exactly. */
export type ColumnEncoding = "i32" | "f64" | "i64" | "u64";

export interface ColumnInfo {
  name: string;
  encoding: ColumnEncoding;
  count: number;
  /** Whether every document has exactly one value. */
  isDense: boolean;
  data: Extent;
}

/** An immutable segment: one run of bytes, cut into pages. */
export interface SegmentInfo {
  id: string;
  /** Nested documents included. */
  docCount: number;
  pageLengths: number[];
  pageChecksums: number[];
  source: Extent;
  sourceBlocks: Extent;
  /** A copy of `sourceBlocks` on a page of its own, as without it no document can be repaired. A small segment has none. */
  spareBlocks?: Extent;
  ids: Extent;
  fields: FieldInfo[];
  columns: ColumnInfo[];
}

export interface SegmentEntry {
  info: SegmentInfo;
  /** The `_seq_no` column counts from this, which is known only at the commit. */
  firstSeqNo: number;
  /** The page with a bitset of the documents that are not deleted. Absent if none is. */
  live?: { key: string; checksum: number; deletedCount: number };
}

/** Flat keys, such as `index.max_terms_count`. */
export type StoredSettings = Record<string, string | string[]>;

export interface Manifest {
  analysisVersion: number;
  /** Tells an index from an earlier one of the same name. */
  uuid: string;
  generation: number;
  createdAt: number;
  settings: StoredSettings;
  mappings: Record<string, unknown>;
  aliases: Record<string, unknown>;
  nextSeqNo: number;
  /** In order of indexing. */
  segments: SegmentEntry[];
}

/** The envelope of a manifest. Every version keeps `format`, so that an older one can refuse a newer index. */
export interface StoredManifest {
  format: number;
  /** Changes with every commit. */
  revision: string;
  checksum: number;
  json: string;
}

export function revisionOf(manifest: Manifest): string {
  return `${manifest.uuid}/${manifest.generation}`;
}

export function bytesOf({ pageLengths }: SegmentInfo): number {
  return pageLengths.reduce((sum, length) => sum + length, 0);
}

/** Every key of a segment starts with its id and a slash. */
export function pageKey(segment: SegmentInfo | { id: string }, page: number): string {
  return `${segment.id}/${page}`;
}

export function corruptIndex(cause: string): FossickError {
  return new FossickError("corrupt_index_exception", `${cause} Call repair(), or drop the index and write it again.`);
}

export function isCorruption(error: unknown): boolean {
  return error instanceof FossickError && error.type === "corrupt_index_exception";
}

const encoder = new TextEncoder();

export function sealManifest(manifest: Manifest): StoredManifest {
  const json = JSON.stringify(manifest);
  return { format: FORMAT_VERSION, revision: revisionOf(manifest), checksum: checksum(encoder.encode(json)), json };
}

export function openManifest(index: string, stored: StoredManifest): Manifest {
  const tooNew = (what: string) =>
    new FossickError("index_format_too_new_exception", `Index [${index}] has ${what}. Upgrade fossick to open it.`);
  if (stored.format > FORMAT_VERSION) throw tooNew(`format ${stored.format}; this version reads ${FORMAT_VERSION}`);
  const isIntact = typeof stored.json === "string" && checksum(encoder.encode(stored.json)) === stored.checksum;
  const manifest: Manifest | false = isIntact && stored.format === FORMAT_VERSION && JSON.parse(stored.json);
  if (!manifest || revisionOf(manifest) !== stored.revision) {
    throw corruptIndex(`The manifest of index [${index}] is damaged.`);
  }
  if (manifest.analysisVersion > ANALYSIS_VERSION) throw tooNew("analyzers of a later version");
  return manifest;
}

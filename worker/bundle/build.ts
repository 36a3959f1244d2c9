import { readNorms } from "../core/norms.ts";
import { core } from "../core/search-module.ts";
import { SegmentOutput } from "../core/segment-output.ts";
import type { SegmentReader } from "../core/segment-reader.ts";
import { parseRecord } from "../core/stored-reader.ts";
import { StoredWriter } from "../core/stored-writer.ts";
import { WriteCore } from "../core/write-module.ts";
import type { Engine } from "../engine.ts";
import type { Snapshot } from "../index/snapshot.ts";
import type { SiteMeta } from "../protocol/site.ts";
import { checksum } from "../store/checksum.ts";
import { ANALYSIS_VERSION, type Extent, FORMAT_VERSION, type SegmentInfo } from "../store/format.ts";
import type { Bytes } from "../store/store.ts";
import { cutBytes, endsBlock } from "./cut.ts";
import { BUNDLE_VERSION, type Entry, type HeadJson, type InlinePage, nameOf, predicted } from "./format.ts";

/**
 * A first search reads the table of all pages, and a few pages. Together they weigh least when a page is near the
 * square root of the whole, so sizes are given for an index of `REFERENCE_BYTES` and scale from there.
 */
const REFERENCE_BYTES = 16 << 20;
const PAGE_BYTES = { source: 6000, terms: 4000, postings: 4000, positions: 5000 };
/** For what is read whole, or seldom. */
const WHOLE_BYTES = 65_536;
/** A field with under this share of the postings, such as a heading, has short lists and so gets pages of half the size. */
const MINOR_FIELD = 1 / 4;
/** How much of what every search reads may come with the head. */
const INLINE_BYTES = 160 << 10;
const LENGTH_STEP = 1.5;
/** Of the dictionary. It only helps the head to compress. */
const TERMS_PER_KEY = 64;

export interface BuiltBundle {
  entry: string;
  /** By name, and not yet gzipped. */
  files: Map<string, Bytes>;
}

/** The index of one language. */
export interface BundleSource {
  language: string;
  index: string;
  site?: SiteMeta;
}

/** How a section starts: see `InlinePage`. */
type Shape = [ints: number, kind: InlinePage[2]];

interface Page {
  bytes: Bytes;
  /** Set if it goes in the head. */
  inline?: Shape;
}

/** The same documents and mappings give the same bytes. The largest of `sources` comes first. */
export async function buildBundle(engine: Engine, sources: BundleSource[]): Promise<BuiltBundle> {
  const files = new Map<string, Bytes>();
  const parts: Entry["parts"] = [];
  for (const { language, index, site } of sources) {
    await (await engine.writer(index)).merges.force();
    parts.push({ language, head: await engine.catalog.read(index, ([snapshot]) => addPart(snapshot, site, files)) });
  }
  const entry: Entry = { fossick: BUNDLE_VERSION, format: FORMAT_VERSION, analysis: ANALYSIS_VERSION, parts };
  return { entry: `${JSON.stringify(entry)}\n`, files };
}

async function addPart(
  { manifest, segments: [segment] }: Snapshot,
  site: SiteMeta | undefined,
  files: Map<string, Bytes>,
): Promise<string> {
  const laidOut = segment && (await layOut(segment.reader, site !== undefined));
  const pages = (laidOut?.pages ?? []).flatMap((page) => addPage(page, files));
  const json: HeadJson = {
    manifest: {
      ...manifest,
      uuid: "",
      generation: 1,
      createdAt: 0,
      mappings: { ...manifest.mappings, ...(site && { _meta: { site } }) },
      segments: laidOut ? [{ info: laidOut.info, firstSeqNo: segment.entry.firstSeqNo }] : [],
    },
    pageCount: pages.length,
    inline: pages.flatMap(({ inline }, page): InlinePage[] => (inline ? [[page, ...inline]] : [])),
  };
  const text = new TextEncoder().encode(JSON.stringify(json));
  const lengths = pages.map(({ bytes }) => bytes.length);
  const head = joined([
    new Uint8Array(Uint32Array.of(text.length).buffer),
    text,
    ...planesOf(pages.map(({ bytes }) => checksum(bytes))),
    ...planesOf(lengths),
    ...json.inline.flatMap((inline) => {
      const [page, count] = inline;
      const ints = new Int32Array(pages[page].bytes.slice(0, count * 4).buffer);
      const differences = Array.from(ints, (int, at) => int - predicted(inline, ints, at, lengths));
      return [...planesOf(differences), pages[page].bytes.subarray(count * 4)];
    }),
  ]);
  files.set(nameOf(head), head);
  return nameOf(head);
}

function planesOf(ints: number[]): Bytes[] {
  return [0, 8, 16, 24].map((shift) => Uint8Array.from(ints, (int) => int >> shift));
}

/** Names are short, so in a very large bundle two pages may want the same one. The second is then split. */
function addPage(page: Page, files: Map<string, Bytes>): Page[] {
  const { bytes } = page;
  if (page.inline) return [page];
  const name = nameOf(bytes);
  if (files.get(name)?.some((byte, at) => byte !== bytes[at])) {
    const halves = [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)];
    return halves.flatMap((half) => addPage({ bytes: half }, files));
  }
  files.set(name, bytes);
  return [page];
}

/** Cuts a segment into pages, none of which spans two sections. */
async function layOut(reader: SegmentReader, isSite: boolean): Promise<{ info: SegmentInfo; pages: Page[] }> {
  const { file } = reader;
  const info: SegmentInfo = structuredClone({ ...reader.info, id: "", pageLengths: [], pageChecksums: [] });
  delete info.spareBlocks;
  const { unpackedBytes, starts } = await reader.stored.loadBlocks();
  const size = unpackedBytes.reduce((sum, bytes) => sum + bytes, (file.pageStarts.at(-1) ?? 0) - (starts.at(-1) ?? 0));
  // In steps, so that a growing index keeps its cuts.
  const scale = 2 ** Math.max(0, Math.round(Math.log2(size / REFERENCE_BYTES) / 2));

  const pages: Page[] = [];
  let length = 0;
  let inlineRoom = INLINE_BYTES;
  const place = (pieces: Bytes[], inline?: Shape): Extent => {
    const extent: Extent = [length, pieces.reduce((sum, piece) => sum + piece.length, 0)];
    for (const bytes of pieces) pages.push({ bytes, inline });
    length += extent[1];
    return extent;
  };
  /** `shape` is given for a section that nearly every search reads. */
  const cut = (bytes: Bytes, pageBytes: number, shape?: Shape): Extent => {
    if (!shape || bytes.length === 0 || bytes.length > inlineRoom) return place(cutBytes(bytes, pageBytes * scale));
    inlineRoom -= bytes.length;
    return place([bytes], shape);
  };

  const { blocks, table } = await unpackedSource(reader, PAGE_BYTES.source * scale);
  info.source = place(blocks);
  info.sourceBlocks = cut(table, WHOLE_BYTES, [table.length / 4, "blocks"]);
  info.ids = cut(await file.read(info.ids), WHOLE_BYTES);
  for (const column of info.columns) column.data = cut(await file.read(column.data), WHOLE_BYTES);
  const allPostings = info.fields.reduce((sum, { postings }) => sum + postings[1], 0);
  for (const field of info.fields) {
    const isHot = field.detail > 0;
    const [norms, keys] = [await readNorms(file, field), await file.read(field.keys)];
    const offsets = Math.min(2 * Math.ceil(field.termCount / TERMS_PER_KEY) + 2, keys.length >> 2);
    field.norms = cut(isHot && isSite ? coarsened(norms) : norms, WHOLE_BYTES, isHot ? [0, "ascending"] : undefined);
    field.keys = cut(keys, WHOLE_BYTES, isHot ? [offsets, "ascending"] : undefined);
    const isMinor = field.postings[1] < allPostings * MINOR_FIELD;
    for (const section of ["terms", "postings", "positions"] as const) {
      // A typo may need the whole dictionary, so its pages stay few.
      const pageBytes = PAGE_BYTES[section] / (isMinor && section !== "terms" ? 2 : 1);
      field[section] = cut(await file.read(field[section]), field.name === "_id" ? WHOLE_BYTES : pageBytes);
    }
  }
  return { info, pages };
}

/**
 * Rounds lengths up, in steps of about a half, which halves their gzipped size and hardly moves a ranking. A longer
 * field scores less, so the bounds in the postings still hold. A site has no server's scores to match.
 */
function coarsened(norms: Bytes): Bytes {
  const rounded = new Uint8Array(256);
  for (let from = 1, to = 1; from < 256; from = ++to) {
    while (to < 255 && core.decodeLength(to + 1) >>> 0 < (core.decodeLength(from) >>> 0) * LENGTH_STEP) to++;
    rounded.fill(to, from, to + 1);
  }
  return norms.map((norm) => rounded[norm]);
}

/** The documents in new blocks, one for each page. They are not compressed, as the page's gzip does better. */
async function unpackedSource({ stored }: SegmentReader, usual: number): Promise<{ blocks: Bytes[]; table: Bytes }> {
  const writeCore = await WriteCore.acquire();
  try {
    const output = new SegmentOutput();
    const writer = new StoredWriter(writeCore, output, {
      blockLength: usual * 2,
      compresses: false,
      endsEarly: (id, line, length) => endsBlock(id, line.length, length, usual),
    });
    const { unpackedBytes } = await stored.loadBlocks();
    for (let block = 0; block < unpackedBytes.length; block++) {
      for (const line of (await stored.lines(block)).lines) writer.add(line && parseRecord(line).id, line);
    }
    const [start, length] = writer.finish().sourceBlocks;
    output.endPage();
    const bytes = joined(output.pages.map(([, page]) => page));
    const table = bytes.slice(start, start + length);
    const blocks: Bytes[] = [];
    let end = 0;
    for (const blockBytes of new Int32Array(table.buffer, length / 3, length / 12)) {
      blocks.push(bytes.subarray(end, end + blockBytes));
      end += blockBytes;
    }
    return { blocks, table };
  } finally {
    writeCore.dispose();
  }
}

function joined(pieces: Uint8Array[]): Bytes {
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

import { COLUMN_ARRAYS, type ColumnValues, itemsBeforeDocs, VALUES_PER_BLOCK } from "../../core/column-reader.ts";
import { readNorms } from "../../core/norms.ts";
import { SegmentFile } from "../../core/segment-file.ts";
import { NESTED_PATH } from "../../core/segment-reader.ts";
import { parseRecord, StoredReader } from "../../core/stored-reader.ts";
import { type ColumnInfo, pageKey, type SegmentInfo } from "../../store/format.ts";
import { StoredPages } from "../../store/pages.ts";
import type { Store } from "../../store/store.ts";
import { isObject } from "../../support/failures.ts";
import type { Pacer } from "../../support/pacer.ts";
import { ByteReader } from "./bytes.ts";
import { verifyField } from "./field.ts";
import { ensure, Flaw, isCount, verifyLayout } from "./layout.ts";

/** No compressed byte of LZ4 stands for more. */
const MOST_EXPANSION = 255;
const PAGES_AT_ONCE = 16;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** What is needed of a sound segment to verify it against the others. */
export interface Contents {
  /** Empty for a nested document. */
  ids: string[];
  /** The first and the last of its sequence numbers, which count from its `firstSeqNo`. */
  seqNos: [number, number];
}

async function readIds(file: SegmentFile): Promise<string[]> {
  const section = new ByteReader(await file.read(file.info.ids));
  const ends = section.uints(file.info.docCount, 4);
  const ids = ends.map((end, doc) => decoder.decode(section.take(end - (ends[doc - 1] ?? 0))));
  ensure(section.isDone && ids[0] !== "", "its ids are out of place");
  return ids;
}

async function verifyStored(file: SegmentFile, ids: string[], pacer: Pacer): Promise<void> {
  const stored = new StoredReader(file);
  const { firstDocs, starts, unpackedBytes } = await stored.loadBlocks();
  const isWhole = firstDocs.at(-1) === ids.length && starts.at(-1) === file.info.source[1];
  ensure(isWhole, "its blocks of documents do not add up");
  const { sourceBlocks, spareBlocks = sourceBlocks } = file.info;
  const [table, spare] = await Promise.all([file.read(sourceBlocks), file.read(spareBlocks)]);
  ensure(table.join() === spare.join(), "its two tables of blocks differ");
  for (const [block, unpacked] of unpackedBytes.entries()) {
    const length = starts[block + 1] - starts[block];
    ensure(isCount(length, file.info.source[1]) && isCount(unpacked, length * MOST_EXPANSION), "a block is too long");
    const { firstDoc, lines } = await stored.lines(block);
    ensure(lines.length === firstDocs[block + 1] - firstDoc, "a block has the wrong number of documents");
    for (const [at, line] of lines.entries()) {
      const record = line ? parseRecord(line) : { id: "", json: "{}" };
      ensure(record.id === ids[firstDoc + at] && isObject(JSON.parse(record.json)), "a document is not its id's");
    }
    await pacer.pause();
  }
}

/** Resolves to its values, and their documents unless it is dense. */
async function verifyColumn(file: SegmentFile, info: ColumnInfo): Promise<[ColumnValues, Int32Array | undefined]> {
  const { name, encoding, count, isDense, data } = info;
  const { buffer } = await file.read(data);
  const items = new COLUMN_ARRAYS[encoding](buffer, 0, itemsBeforeDocs(count));
  const docs = isDense ? undefined : new Int32Array(buffer, items.byteLength);
  const isSound = (at: number) => {
    const bounds = count + 2 * Math.floor(at / VALUES_PER_BLOCK);
    const isInOrder = !docs || (docs[at] >= (docs[at - 1] ?? 0) && docs[at] < file.info.docCount);
    return isInOrder && items[at] >= items[bounds] && items[at] <= items[bounds + 1];
  };
  let at = 0;
  while (at < count && isSound(at)) at++;
  ensure(at === count, `column [${name}] is out of order or out of its bounds`);
  return [items.subarray(0, count), docs];
}

async function verifySeqNos(file: SegmentFile, ids: string[]): Promise<Contents["seqNos"]> {
  const info = file.info.columns.find(({ name }) => name === "_seq_no");
  ensure(info, "it has no sequence numbers");
  const [values, docs] = await verifyColumn(file, info);
  const roots = [...ids.keys()].filter((doc) => ids[doc]);
  const ascends = (doc: number, at: number) => doc === (docs?.[at] ?? at) && values[at] > (values[at - 1] ?? -1);
  ensure(values.length === roots.length && roots.every(ascends), "its sequence numbers do not ascend");
  return [Number(values[0]), Number(values.at(-1))];
}

async function verifyFields(file: SegmentFile, ids: string[], pacer: Pacer): Promise<void> {
  // Each document is found in just one way: by its id or, if it is nested, by its path.
  const ways = new Uint8Array(ids.length);
  const visitors = new Map([
    ["_id", (term: Uint8Array, doc: number) => ids[doc] && ensure(decoder.decode(term) === ids[doc], "an id is wrong")],
    [NESTED_PATH, (_: Uint8Array, doc: number) => ensure(ids[doc] === "", "a nested document has an id")],
  ]);
  for (const field of file.info.fields) {
    if (field.name === NESTED_PATH) {
      const norms = await readNorms(file, field);
      const agrees = (id: string, doc: number) => (id === "") === norms[doc] > 0;
      ensure(ids.every(agrees), "its list of nested documents is wrong");
    }
    const visitor = visitors.get(field.name);
    const visit = (term: Uint8Array, doc: number) => {
      visitor?.(term, doc);
      if (field.name === NESTED_PATH || ids[doc]) ways[doc]++;
    };
    await verifyField(file, field, pacer, visitor && visit).catch((error) => {
      throw error instanceof Flaw ? new Flaw(`in field [${field.name}], ${error.message}`) : error;
    });
  }
  ensure(
    ways.every((count) => count === 1),
    "a document cannot be found by its id",
  );
}

/** Reads a segment from the store, past any cache, and verifies all of it. Nothing unverified reaches the core. */
export async function verifySegment(info: SegmentInfo, store: Store, pacer: Pacer): Promise<Contents> {
  verifyLayout(info);
  const pages = new StoredPages(store);
  for (let first = 0; first < info.pageLengths.length; first += PAGES_AT_ONCE) {
    const verifyPage = async (length: number, at: number) => {
      const bytes = await pages.load(info, first + at, true);
      ensure(bytes.length === length, `page [${pageKey(info, first + at)}] has the wrong length`);
    };
    await Promise.all(info.pageLengths.slice(first, first + PAGES_AT_ONCE).map(verifyPage));
  }
  const file = new SegmentFile(info, pages);
  const ids = await readIds(file);
  await verifyStored(file, ids, pacer);
  for (const column of info.columns) {
    await verifyColumn(file, column);
    await pacer.pause();
  }
  await verifyFields(file, ids, pacer);
  return { ids, seqNos: await verifySeqNos(file, ids) };
}

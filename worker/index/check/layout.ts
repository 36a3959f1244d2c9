import { COLUMN_ARRAYS, itemsBeforeDocs } from "../../core/column-reader.ts";
import { bytesOf, type Extent, type SegmentInfo } from "../../store/format.ts";

/** An invariant that does not hold. Its message ends the sentence "… is not sound:". */
export class Flaw extends Error {}

export function ensure(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new Flaw(otherwise);
}

export function isCount(value: unknown, most = 2 ** 31 - 1): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;
}

/** Verifies what a manifest says of a segment, without reading a page. Every count is bounded by the segment's size. */
export function verifyLayout(info: SegmentInfo): void {
  const { docCount, pageLengths, fields, columns } = info;
  ensure(typeof info.id === "string" && isCount(docCount) && docCount > 0, "it has no id or no documents");
  ensure(
    pageLengths.length === info.pageChecksums.length && pageLengths.every((length) => isCount(length) && length > 0),
    "its list of pages is wrong",
  );
  const size = bytesOf(info);
  const extents: Extent[] = [
    info.source,
    info.sourceBlocks,
    info.spareBlocks ?? [0, 0],
    info.ids,
    ...fields.flatMap(({ keys, terms, postings, positions, norms }) => [keys, terms, postings, positions, norms]),
    ...columns.map(({ data }) => data),
  ];
  let end = 0;
  for (const [start, length] of extents.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    ensure(isCount(start) && isCount(length) && start + length <= size, "a section lies outside it");
    ensure(length === 0 || start >= end, "two sections overlap");
    end = Math.max(end, start + length);
  }
  ensure(info.sourceBlocks[1] % 12 === 0 && info.ids[1] >= docCount * 4, "its table of documents is cut short");
  for (const list of [fields, columns]) {
    ensure(new Set(list.map(({ name }) => name)).size === list.length, "it has a field twice");
  }
  for (const { name, detail, termCount, terms, norms } of fields) {
    const hasNorms = norms[1] === docCount || (norms[1] < docCount && norms[1] % 5 === 0);
    const fits = isCount(detail, 2) && isCount(termCount, terms[1]) && hasNorms;
    ensure(fits, `the sizes of field [${name}] disagree`);
  }
  for (const { name, encoding, count, isDense, data } of columns) {
    ensure(Object.hasOwn(COLUMN_ARRAYS, encoding) && isCount(count), `column [${name}] is of no known kind`);
    const bytes = itemsBeforeDocs(count) * COLUMN_ARRAYS[encoding].BYTES_PER_ELEMENT + (isDense ? 0 : count * 4);
    ensure(data[1] === bytes && (!isDense || count === docCount), `the sizes of column [${name}] disagree`);
  }
}

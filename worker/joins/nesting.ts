// A nested object is a document of its own, which follows its parent. So its ancestor at any level is the nearest
// document of that level before it. A level is named by its path; the top one by "".
import { NESTED_PATH, type SegmentReader } from "../core/segment-reader.ts";
import type { Segment } from "../index/snapshot.ts";
import type { Mapping } from "../mapping/mapping.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanContext, Query } from "../query/query.ts";
import { bitsetBytes, hasBit, setBit } from "../support/bits.ts";

export const ROOT = "";

/** The level that holds a field or an object: the path of the innermost nested object around it. */
export function levelAround(mapping: Mapping, path: string): string {
  for (let dot = path.lastIndexOf("."); dot > 0; dot = path.lastIndexOf(".", dot - 1)) {
    if (mapping.object(path.slice(0, dot))?.isNested) return path.slice(0, dot);
  }
  return ROOT;
}

/** Whether the documents at `path` lie inside those at `outer`. */
export function isInside(path: string, outer: string): boolean {
  return outer === ROOT ? path !== ROOT : path.startsWith(`${outer}.`);
}

/** The documents of one level in one segment, deleted ones included. */
export class Level {
  readonly docs: Int32Array;
  private readonly docCount: number;

  constructor(docs: Int32Array, docCount: number) {
    this.docs = docs;
    this.docCount = docCount;
  }

  /** How many of its documents come before `doc`. */
  rank(doc: number): number {
    let [low, high] = [0, this.docs.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.docs[middle] < doc) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The document of this level that holds a document of a deeper one. One of this level holds itself. */
  ownerOf(doc: number): number {
    return this.docs[this.rank(doc + 1) - 1];
  }

  /** The next document of this level, or the segment's end. All that `doc` holds lies between the two. */
  endOf(doc: number): number {
    return this.docs[this.rank(doc + 1)] ?? this.docCount;
  }

  /** Its documents inside `parent`, which is a document of the level `outer`. */
  inside(outer: Level, parent: number): Int32Array {
    return this.docs.subarray(this.rank(parent), this.rank(outer.endOf(parent)));
  }

  /** Its documents inside any of `parents`, which ascend. */
  insideAll(outer: Level, parents: ArrayLike<number>): Int32Array {
    const found = new Int32Array(this.docs.length);
    let count = 0;
    for (let at = 0; at < parents.length; at++) {
      const end = outer.endOf(parents[at]);
      for (let next = this.rank(parents[at]); this.docs[next] < end; next++) found[count++] = this.docs[next];
    }
    return found.subarray(0, count);
  }

  /** The documents of this level that hold any of `children`, which ascend. */
  ownersOf(children: ArrayLike<number>): Int32Array {
    const found = new Int32Array(children.length);
    let count = 0;
    for (let at = 0, end = 0; at < children.length; at++) {
      if (children[at] < end) continue;
      found[count++] = this.ownerOf(children[at]);
      end = this.endOf(children[at]);
    }
    return found.subarray(0, count);
  }
}

const levels = new WeakMap<SegmentReader, Map<string, Level>>();

function docsAt(reader: SegmentReader, path: string): Int32Array {
  const paths = reader.field(NESTED_PATH);
  if (path !== ROOT) {
    const ordinal = paths?.find(path) ?? -1;
    return paths && ordinal >= 0 ? paths.docsWith(ordinal) : new Int32Array(0);
  }
  const all = new Int32Array(reader.info.docCount).map((_, doc) => doc);
  return paths ? all.filter((doc) => !paths.isIn(doc)) : all;
}

/** May throw `Pending`. */
export function levelOf({ reader, docCount }: Segment, path: string): Level {
  const known = levels.get(reader) ?? new Map<string, Level>();
  const level = known.get(path) ?? new Level(docsAt(reader, path), docCount);
  levels.set(reader, known.set(path, level));
  return level;
}

/** Those of `docs` that are not deleted, as a bitset for the `within` of `Searcher.matches`. */
export function liveBits({ docCount, live }: Segment, docs: Iterable<number>): Uint8Array {
  const bits = new Uint8Array(bitsetBytes(docCount));
  for (const doc of docs) if (!live || hasBit(live, doc)) setBit(bits, doc);
  return bits;
}

/** The documents of one level that are not deleted, as a bitset. May throw `Pending`. */
export function levelBits(segment: Segment, path: string): Uint8Array {
  return (path === ROOT && segment.roots().bits) || liveBits(segment, levelOf(segment, path).docs);
}

/** Plans a query for the documents of a level. Scripts and `nested` queries need to know where they stand. */
export function planAt(context: PlanContext, path: string, query: Query): Plan {
  const outer = context.level;
  context.level = path;
  try {
    return query(context);
  } finally {
    context.level = outer;
  }
}

import type { Part } from "./aggregation.ts";

/** Each part with other documents. Those that are left with none are dropped. */
export function withDocs<P extends Part>(parts: P[], docsOf: (part: P, at: number) => Int32Array): Part[] {
  return parts
    .map((part, at) => ({ context: part.context, segment: part.segment, docs: docsOf(part, at) }))
    .filter(({ docs }) => docs.length > 0);
}

/** Those of `docs` that are not in `others`. Both ascend. */
export function without(docs: Int32Array, others: Int32Array): Int32Array {
  let at = 0;
  return docs.filter((doc) => {
    while (at < others.length && others[at] < doc) at++;
    return others[at] !== doc;
  });
}

import type { Aggregations, Aggregator, Part } from "../aggregation.ts";

/** An aggregation whose result is the one bucket of the documents that `select` gives. */
export function singleBucket(
  type: string,
  inner: Aggregations,
  select: (parts: Part[]) => Promise<Part[]>,
): Aggregator {
  return {
    type,
    size: inner.size,
    single: { inner, select },
    collect: async (parts) => inner.bucket(await select(parts)),
    metric: (name = "doc_count") => (name === "doc_count" ? (bucket) => bucket.doc_count as number : undefined),
  };
}

import { onFirstUse } from "../support/pending.ts";
import type { AggregationType } from "./aggregation.ts";
import { terms } from "./buckets/terms.ts";

const singleStatistic = onFirstUse(async () => (await import("./metrics/stats.ts")).singleStatistic);

/** Every aggregation. */
export const AGGREGATION_TYPES = new Map<string, AggregationType>([
  ["terms", terms],
  ["filter", onFirstUse(async () => (await import("./buckets/filters.ts")).filter)],
  ["filters", onFirstUse(async () => (await import("./buckets/filters.ts")).filters)],
  ["range", onFirstUse(async () => (await import("./buckets/range.ts")).range)],
  ["date_range", onFirstUse(async () => (await import("./buckets/range.ts")).dateRange)],
  ["geo_distance", onFirstUse(async () => (await import("./buckets/geo-distance.ts")).geoDistance)],
  ["histogram", onFirstUse(async () => (await import("./buckets/histogram.ts")).histogram)],
  ["date_histogram", onFirstUse(async () => (await import("./buckets/date-histogram.ts")).dateHistogram)],
  ["missing", onFirstUse(async () => (await import("./buckets/missing.ts")).missing)],
  ["global", onFirstUse(async () => (await import("./buckets/global.ts")).global)],
  ["nested", onFirstUse(async () => (await import("./buckets/nested.ts")).nested)],
  ["reverse_nested", onFirstUse(async () => (await import("./buckets/nested.ts")).reverseNested)],
  ["top_hits", onFirstUse(async () => (await import("./metrics/top-hits.ts")).topHits)],
  ["min", singleStatistic],
  ["max", singleStatistic],
  ["sum", singleStatistic],
  ["avg", singleStatistic],
  ["stats", onFirstUse(async () => (await import("./metrics/stats.ts")).stats)],
  ["extended_stats", onFirstUse(async () => (await import("./metrics/extended-stats.ts")).extendedStats)],
  ["value_count", onFirstUse(async () => (await import("./metrics/counts.ts")).valueCount)],
  ["cardinality", onFirstUse(async () => (await import("./metrics/counts.ts")).cardinality)],
]);

/** The nearest-rank percentile. */
function percentile(values, share) {
  const sorted = [...values].sort((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const median = (values) => percentile(values, 0.5);
export const p95 = (values) => percentile(values, 0.95);

/** Each query's median over several lists of times. A later list may have been cut short. */
export const medians = (lists) => lists[0].map((_, at) => median(lists.flatMap((list) => list[at] ?? [])));

import { medians } from "../statistics.js";

const MAX_PASSES = 6;
/** The clock ticks every 5 µs, so a query that takes less than this is repeated until it has. */
const MIN_SAMPLE_MS = 0.1;

/** How long `task` takes, in milliseconds. */
export async function timed(task) {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

async function sample(search, query) {
  const start = performance.now();
  for (let calls = 1; ; calls++) {
    const result = search(query);
    if (result instanceof Promise) await result; // a synchronous engine pays for no microtask
    const elapsed = performance.now() - start;
    if (elapsed >= MIN_SAMPLE_MS) return elapsed / calls;
  }
}

/** Times the queries in order, until they or the time run out. */
async function pass(search, queries, deadline) {
  const times = [];
  for (const query of queries) {
    times.push(await sample(search, query));
    if (performance.now() > deadline) break;
  }
  return times;
}

/**
 * Each query's warm time in microseconds: its median over up to six passes. The list is shorter than `queries` when
 * one pass takes more than `capMs`.
 */
export async function latencies(search, queries, capMs) {
  const warm = performance.now() + capMs / 10;
  while (performance.now() < warm) await pass(search, queries, warm);

  const start = performance.now();
  const passes = [await pass(search, queries, start + capMs)];
  const passMs = performance.now() - start;
  while (passes.length < MAX_PASSES && (passes.length + 1) * passMs < capMs / 2) {
    passes.push(await pass(search, queries, Number.POSITIVE_INFINITY));
  }
  return medians(passes).map((ms) => Number((1000 * ms).toPrecision(4)));
}

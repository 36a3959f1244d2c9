import { expect, test } from "vitest";
import { nextMerge, nextPurge } from "../../worker/index/merge-policy.ts";
import { forEachSeed } from "../support/random.js";

const segment = (bytes, deletedCount) => ({
  info: { docCount: 1000, pageLengths: [bytes] },
  live: deletedCount && { deletedCount },
});

test("segments stay few, and each byte is rewritten a bounded number of times", () =>
  forEachSeed(5, (random) => {
    const segments = [];
    let [written, rewritten, most] = [0, 0, 0];
    for (let write = 0; write < 3000; write++) {
      const bytes = random.int(500, 15_000);
      written += bytes;
      segments.push(segment(bytes));
      for (let next = nextMerge(segments); next; next = nextMerge(segments)) {
        const merged = segments.slice(...next).reduce((sum, { info }) => sum + info.pageLengths[0], 0);
        segments.splice(next[0], next[1] - next[0], segment(merged));
        rewritten += merged;
      }
      most = Math.max(most, segments.length);
    }
    expect(most).toBeLessThanOrEqual(12);
    expect(rewritten / written).toBeLessThan(30);
  }));

test("segments that are as large as a merge may make are left alone", () => {
  expect(nextMerge([segment(30 << 20), segment(30 << 20), segment(30 << 20)])).toBeUndefined();
});

test("a segment is rewritten once a third of it is deleted", () => {
  expect(nextPurge([segment(1 << 20, 300)])).toBeUndefined();
  expect(nextPurge([segment(1 << 20, 340)])).toEqual([0, 1]);
});

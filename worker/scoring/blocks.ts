import type { Pacer } from "../support/pacer.ts";
import { settle } from "../support/pending.ts";

const BLOCK_MS = 1;
/** Reading the clock costs more than a quick step, but steps may turn slow at any place. */
const LONGEST_STRIDE = 32;

/**
 * Calls `step` for each place up to `count`, and pauses about every millisecond, however slow a step is.
 * A step that throws `Pending` is called again.
 */
export async function inBlocks(count: number, pacer: Pacer, step: (at: number) => void): Promise<void> {
  for (let at = 0; at < count; ) {
    await settle(() => {
      const deadline = performance.now() + BLOCK_MS;
      for (let stride = 1; ; stride = Math.min(LONGEST_STRIDE, stride * 2)) {
        for (const end = Math.min(count, at + stride); at < end; at++) step(at);
        if (at === count || performance.now() >= deadline) return;
      }
    });
    await pacer.pause();
  }
}

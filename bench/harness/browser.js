import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../../test/browser/support/chromium.js";
import { wasmBytes } from "./wasm-memory.js";

const STEP_TIMEOUT_MS = 300_000;
/** Chromium is still ending the last page's process, and starting a spare one, when a new page has loaded. */
const SETTLING_MS = 600;

/** Without it, a measurement of memory waits up to 20 s for a collection. */
const EAGER_MEMORY = "--enable-blink-features=ForceEagerMeasureMemory";

function withTimeout(promise) {
  let timer;
  const timeout = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`No answer in ${STEP_TIMEOUT_MS / 1000} s.`)), STEP_TIMEOUT_MS);
  });
  return Promise.race([promise, timeout]).finally(() => clearTimeout(timer));
}

/** Starts Chromium on a profile on disk: in a private window IndexedDB would stay in memory. */
export async function launch(url) {
  const profile = mkdtempSync(join(tmpdir(), "fossick-bench-"));
  const { executablePath, args } = launchOptions();
  const context = await chromium.launchPersistentContext(profile, { executablePath, args: [...args, EAGER_MEMORY] });

  /** Gives `use` a session of the engine (page/session.js) in a fresh page, and closes the page afterwards. */
  async function visit({ adapter, inWorker }, setup, use) {
    const page = await context.newPage();
    const evaluate = (script, argument) => withTimeout(page.evaluate(script, argument));
    try {
      await page.goto(url);
      const empty = await evaluate(() => bench.memory());
      await evaluate((args) => bench.start(...args), [{ adapter, inWorker }, setup]);
      await page.waitForTimeout(SETTLING_MS);
      return await use({
        call: (method, ...args) => evaluate((args) => bench.call(...args), [method, args]),
        /** What the page and its workers hold beyond an empty page, in bytes. */
        memory: async () => (await evaluate(() => bench.memory())) - empty + (await withTimeout(wasmBytes(page))),
      });
    } finally {
      await page.close();
    }
  }

  return {
    version: context.browser().version(),
    visit,
    async close() {
      await context.close();
      rmSync(profile, { recursive: true, force: true });
    },
  };
}

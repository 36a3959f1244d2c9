import type { Usage } from "../protocol/engine.ts";
import { MemoryStore } from "../store/memory-store.ts";
import { bitsetBytes } from "../support/bits.ts";
import type { Catalog } from "./catalog.ts";
import type { Index } from "./index.ts";

/** An index whose manifest cannot be read counts as empty. */
function bytesOf(index: Index): number {
  try {
    const lengths = index.manifest?.segments.flatMap(({ info, live }) =>
      live ? [...info.pageLengths, bitsetBytes(info.docCount)] : info.pageLengths,
    );
    return (lengths ?? []).reduce((sum, length) => sum + length, index.stored?.json.length ?? 0);
  } catch {
    return 0;
  }
}

export async function usage(catalog: Catalog): Promise<Usage> {
  await catalog.catchUp();
  const stored = catalog.resolve("*").filter(({ storage }) => storage === catalog);
  const sizes = stored.map((index) => [index.name, bytesOf(index)] as const);
  const own = { bytes: sizes.reduce((sum, [, bytes]) => sum + bytes, 0), indices: Object.fromEntries(sizes) };
  if (catalog.store instanceof MemoryStore) return { storage: "memory", ...own, persistent: false };
  // Only a secure context has it, and some private modes refuse to answer.
  const manager: Partial<StorageManager> | undefined = globalThis.navigator?.storage;
  const [estimate, persistent = false] = await Promise.all([
    manager?.estimate?.().catch(() => undefined),
    manager?.persisted?.().catch(() => false),
  ]);
  const origin = estimate && { origin: { bytes: estimate.usage, quota: estimate.quota } };
  return { storage: "indexeddb", ...own, ...origin, persistent };
}

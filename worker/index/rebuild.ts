import { defineMapping } from "../mapping/define.ts";
import { mergeMappings } from "../mapping/merge.ts";
import type { OnProgress } from "../protocol/engine.ts";
import { revisionOf } from "../store/format.ts";
import { Options } from "../support/options.ts";
import { settle } from "../support/pending.ts";
import { CONFLICT } from "./change.ts";
import { Follower } from "./follower.ts";
import { indexNotFound } from "./index.ts";
import { Replacement, restoreMapping, settingsWith } from "./replacement.ts";
import type { Snapshot } from "./snapshot.ts";
import type { IndexWriter } from "./writer.ts";

/** Indexes every document again under a new definition. Writes wait only while it copies those made meanwhile. */
export async function rebuild(
  writer: IndexWriter,
  definition: unknown,
  onProgress?: OnProgress,
  signal?: AbortSignal,
): Promise<void> {
  const options = new Options(definition, "rebuild").allowOnly("settings", "mappings");
  const [settings, mappings] = [options.raw("settings"), options.raw("mappings")];
  const withLatest = <T>(work: (base: Snapshot) => Promise<T>) =>
    writer.withLatest((base) => (base ? work(base) : Promise.reject(indexNotFound(writer.index.name))));

  const mapping = await withLatest(({ manifest }) =>
    mappings === undefined
      ? restoreMapping(manifest.mappings, manifest.settings, settings)
      : settle(() => defineMapping(mappings, settingsWith(manifest.settings, settings))),
  );
  const replacement = new Replacement(writer, mapping, signal);
  const follower: Follower = new Follower(async (operations) => {
    await replacement.add(operations);
    onProgress?.(follower.progress);
  }, signal);

  const swap = async (base: Snapshot) => {
    await follower.catchUp(base);
    const { manifest } = base;
    const isCommitted = await replacement.commit(async (change) => {
      change.supersede(revisionOf(manifest), manifest);
      // What the definition leaves as it is may have been updated meanwhile.
      const built = change.manifest.mappings;
      const latest = mappings === undefined ? mergeMappings(built, manifest.mappings) : built;
      change.setMapping(await restoreMapping(latest, manifest.settings, settings));
    });
    return isCommitted || CONFLICT;
  };
  try {
    await withLatest((base) => follower.catchUp(base));
    await replacement.draft.endSegment();
    await writer.commit(() => withLatest(swap));
  } finally {
    await replacement.draft.dispose();
  }
  await writer.merges.startDue();
}

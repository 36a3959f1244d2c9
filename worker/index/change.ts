import type { Mapping } from "../mapping/mapping.ts";
import { checksum } from "../store/checksum.ts";
import {
  ANALYSIS_VERSION,
  bytesOf,
  type Manifest,
  revisionOf,
  type SegmentEntry,
  sealManifest,
} from "../store/format.ts";
import type { Bytes, Page } from "../store/store.ts";
import { clearBit, fullBits, hasBit } from "../support/bits.ts";
import { randomId } from "../support/text.ts";
import type { Index } from "./index.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Staging } from "./staging.ts";

/** What an attempt to commit gives when another tab got there first. */
export const CONFLICT = Symbol();

function newManifest(): Manifest {
  return {
    analysisVersion: ANALYSIS_VERSION,
    uuid: randomId(),
    generation: 0,
    createdAt: Date.now(),
    settings: {},
    mappings: {},
    aliases: {},
    nextSeqNo: 0,
    segments: [],
  };
}

function bytesOnlyIn(segments: SegmentEntry[], others: SegmentEntry[]): number {
  const only = segments.filter(({ info }) => !others.some((other) => other.info.id === info.id));
  return only.reduce((sum, { info }) => sum + bytesOf(info), 0);
}

/** The next commit of an index, as it is put together. */
export class Change {
  /** Edit it freely; `commit` works out which pages it has made useless. */
  readonly manifest: Manifest;
  /** The pages of new segments that are not staged. */
  readonly pages: Page[] = [];
  private readonly base: Snapshot | undefined;
  /** The commit that it follows. */
  private before: { revision: string; segments: SegmentEntry[] } | undefined;
  private mapping: Mapping | undefined;
  /** By segment id. */
  private readonly deletions = new Map<string, { live: Bytes; count: number }>();

  /** `base` is undefined for an index that does not exist yet. */
  constructor(base: Snapshot | undefined) {
    const manifest = base?.manifest ?? newManifest();
    this.base = base;
    this.before = base && { revision: revisionOf(manifest), segments: manifest.segments };
    this.mapping = base?.mapping;
    this.manifest = { ...manifest, generation: manifest.generation + 1, segments: [...manifest.segments] };
  }

  setMapping(mapping: Mapping): void {
    if (mapping === this.mapping) return;
    this.mapping = mapping;
    this.manifest.settings = mapping.settings.stored;
    this.manifest.mappings = mapping.toJSON();
  }

  /** Makes a change that creates an index take the place of one. `old` is undefined if its manifest is damaged. */
  supersede(revision: string, old: Manifest | undefined): void {
    const { manifest } = this;
    this.before = { revision, segments: old?.segments ?? [] };
    if (!old) return;
    // Sequence numbers go on rising, so that none from the old index passes for one of the new.
    for (const entry of manifest.segments) entry.firstSeqNo += old.nextSeqNo;
    manifest.nextSeqNo += old.nextSeqNo;
    manifest.aliases = old.aliases;
  }

  /** Deletes the documents from `from` up to `to` in one of the manifest's segments. */
  delete({ info, live }: SegmentEntry, from: number, to: number): void {
    let deletions = this.deletions.get(info.id);
    if (!deletions) {
      const before = this.base?.segments.find(({ reader }) => reader.info.id === info.id)?.live;
      deletions = { live: before?.slice() ?? fullBits(info.docCount), count: live?.deletedCount ?? 0 };
      this.deletions.set(info.id, deletions);
    }
    for (let doc = from; doc < to; doc++) {
      if (hasBit(deletions.live, doc)) deletions.count++;
      clearBit(deletions.live, doc);
    }
  }

  /** Resolves to false, having changed nothing, if another tab has committed since the base. */
  async commit(index: Index, staging?: Staging, isVisible = true): Promise<boolean> {
    const { manifest } = this;
    const expected = this.before?.revision;
    const livePages: Page[] = [];
    manifest.segments = manifest.segments.flatMap((entry) => {
      const deletions = this.deletions.get(entry.info.id);
      if (!deletions) return entry;
      if (deletions.count === entry.info.docCount) return [];
      const key = `${entry.info.id}/live-${manifest.generation}`;
      livePages.push([key, deletions.live]);
      return { ...entry, live: { key, checksum: checksum(deletions.live), deletedCount: deletions.count } };
    });
    const kept = new Map(manifest.segments.map((entry) => [entry.info.id, entry]));
    const before = this.before?.segments ?? [];
    const published = [...(staging?.segments ?? [])];
    const pages = this.pages.filter(([key]) => kept.has(key.split("/")[0]));
    const stored = sealManifest(manifest);

    await staging?.settled();
    const isCommitted = await index.storage.store.commit({
      index: index.name,
      expected,
      manifest: stored,
      pages: [...pages, ...livePages],
      published,
      droppedSegments: [...before.map(({ info }) => info.id), ...published].filter((id) => !kept.has(id)),
      droppedPages: before.flatMap(({ info, live }) => (live && kept.get(info.id)?.live !== live ? live.key : [])),
      makesRoom:
        before.length > 0 && bytesOnlyIn(manifest.segments, before) * 2 <= bytesOnlyIn(before, manifest.segments),
    });
    if (!isCommitted) return false;
    staging?.segments.clear();
    index.storage.pages.remember(pages);
    // A reading of the manifests may have come upon this commit already, or upon a later one.
    const isNews = index.stored?.revision === expected;
    const adopting = isNews && index.adopt(stored, manifest, { mapping: this.mapping, liveBits: new Map(livePages) });
    index.storage.announce(index.name, isVisible);
    await adopting;
    return true;
  }
}

import { NESTED_PATH, SegmentReader } from "../core/segment-reader.ts";
import { parseRecord } from "../core/stored-reader.ts";
import type { RepairReport } from "../protocol/engine.ts";
import { FossickError } from "../protocol/errors.ts";
import { isCorruption, type Manifest, type SegmentEntry, type StoredManifest } from "../store/format.ts";
import { readVerified } from "../store/pages.ts";
import { hasBit } from "../support/bits.ts";
import { Pacer } from "../support/pacer.ts";
import { settle } from "../support/pending.ts";
import { CONFLICT } from "./change.ts";
import { verifyLayout } from "./check/layout.ts";
import type { Draft } from "./draft.ts";
import { rewriteOf } from "./follower.ts";
import { type Index, indexNotFound } from "./index.ts";
import type { Operation } from "./operations.ts";
import { Replacement, restoreMapping } from "./replacement.ts";
import { type IndexWriter, readableManifest } from "./writer.ts";

/** Undefined if the bytes are damaged. A storage that fails is no reason to give a document up, so that throws. */
function unlessDamaged<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch((error) => {
    if (!isCorruption(error)) throw error;
    return undefined;
  });
}

/** What a manifest with a wrong checksum still says. Each page has its own checksum, so no document comes out wrong. */
function salvageManifest(name: string, stored: StoredManifest): Promise<Manifest> {
  const read = async () => {
    const manifest: Manifest = JSON.parse(stored.json);
    for (const { info } of manifest.segments) verifyLayout(info);
    await restoreMapping(manifest.mappings, manifest.settings);
    return { ...manifest, aliases: { ...manifest.aliases }, nextSeqNo: Math.max(0, manifest.nextSeqNo | 0) };
  };
  return read().catch(() => {
    const message = `The manifest of index [${name}] is damaged past repair. Import a backup over it, or drop it.`;
    throw new FossickError("corrupt_index_exception", message, { index: name });
  });
}

/** Moves what can be read of an index's documents into a draft, and counts the rest. */
class Salvage {
  private readonly index: Index;
  private readonly draft: Draft;
  private readonly pacer = new Pacer();
  private readonly saved = new Set<string>();
  private readonly lostIds = new Set<string>();
  private nameless = 0;
  private undeleted = 0;

  constructor(index: Index, draft: Draft) {
    this.index = index;
    this.draft = draft;
  }

  get report(): Omit<RepairReport, "manifestDamaged"> {
    const { saved, lostIds, nameless, undeleted } = this;
    return { saved: saved.size, lost: lostIds.size + nameless, lostIds: [...lostIds], undeleted };
  }

  async add(entry: SegmentEntry): Promise<void> {
    const { store, pages } = this.index.storage;
    // What is in memory was verified when it was read, and may outlive the stored copy.
    const open = this.index.current?.segments.find(({ reader }) => reader.info.id === entry.info.id);
    const stored = entry.live;
    const live = open?.live ?? (stored && (await unlessDamaged(readVerified(store, stored.key, stored.checksum))));
    if (stored && !live) this.undeleted += stored.deletedCount;
    const reader = (open?.reader ?? new SegmentReader(entry, pages)).retain();
    try {
      const isLive = (doc: number) => !live || hasBit(live, doc);
      const blocks =
        (await unlessDamaged(reader.stored.loadBlocks())) ??
        (await unlessDamaged(reader.stored.loadBlocks(entry.info.spareBlocks)));
      if (!blocks) return await this.lose(reader, 0, entry.info.docCount, isLive);
      const hasVersions = await unlessDamaged(settle(() => reader.column("_version")));
      for (let block = 0; block < blocks.unpackedBytes.length; block++) {
        const [from, to] = blocks.firstDocs.subarray(block);
        const lines = (await unlessDamaged(reader.stored.lines(block)))?.lines;
        const rewrite = (line: string, at: number) =>
          line && isLive(from + at) ? rewriteOf(parseRecord(line), hasVersions ? reader.version(from + at) : 1) : [];
        await (lines ? this.save(lines.flatMap(rewrite)) : this.lose(reader, from, to, isLive));
        await this.pacer.pause();
      }
    } finally {
      reader.release();
    }
  }

  private async save(rewrites: Operation[]): Promise<void> {
    for (const rewrite of rewrites) {
      // An id comes twice only if its deletion was lost, and then the later document is the right one.
      await this.forget(rewrite.id);
      const [outcome] = await this.draft.apply([rewrite], undefined, false);
      (outcome instanceof FossickError ? this.lostIds : this.saved).add(rewrite.id);
    }
  }

  private async lose(reader: SegmentReader, from: number, to: number, isLive: (doc: number) => boolean): Promise<void> {
    const nested = reader.field(NESTED_PATH);
    const knowsNested = nested && (await unlessDamaged(settle(() => nested.loadNorms()))) !== undefined;
    let canName = true;
    for (let doc = from; doc < to; doc++) {
      if (!isLive(doc) || (knowsNested && nested.isIn(doc))) continue;
      const id: string | undefined = canName ? await unlessDamaged(settle(() => reader.id(doc))) : undefined;
      canName = id !== undefined;
      if (!canName) this.nameless++;
      // A nested document's is empty.
      if (!id) continue;
      await this.forget(id);
      this.lostIds.add(id);
    }
  }

  private async forget(id: string): Promise<void> {
    this.lostIds.delete(id);
    if (!this.saved.delete(id)) return;
    this.undeleted--;
    await this.draft.apply([{ action: "delete", id }], undefined, false);
  }
}

/** Builds an index again from its `_source`. If another tab commits meanwhile, what seemed lost may only have moved. */
export async function repair(writer: IndexWriter): Promise<RepairReport> {
  const { index } = writer;
  const report = await writer.commit(async () => {
    const { stored } = index;
    if (!stored) throw indexNotFound(index.name);
    const intact = readableManifest(index);
    const manifest = intact ?? (await salvageManifest(index.name, stored));
    const replacement = new Replacement(writer, await restoreMapping(manifest.mappings, manifest.settings));
    try {
      const salvage = new Salvage(index, replacement.draft);
      for (const entry of manifest.segments) await salvage.add(entry);
      // The pages of a damaged manifest are left to `removeOrphans`, as its ids cannot be trusted.
      const old = intact ?? { ...manifest, segments: [] };
      const isCommitted = await replacement.commit((change) => change.supersede(stored.revision, old));
      return isCommitted ? { ...salvage.report, manifestDamaged: !intact } : CONFLICT;
    } finally {
      await replacement.draft.dispose();
    }
  });
  await index.storage.store.removeOrphans?.().catch(() => {});
  await writer.merges.startDue();
  return report;
}

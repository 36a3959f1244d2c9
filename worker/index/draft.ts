import { SegmentBuilder } from "../core/segment-builder.ts";
import { DEFAULT_STORED_LAYOUT } from "../core/stored-writer.ts";
import { WriteCore } from "../core/write-module.ts";
import { DocumentIndexer } from "../mapping/document-indexer.ts";
import { mappingError } from "../mapping/field.ts";
import { Mapping } from "../mapping/mapping.ts";
import { mergeMappings } from "../mapping/merge.ts";
import { scanPlanOf } from "../mapping/scan-plan.ts";
import type { DocumentBatch } from "../protocol/engine.ts";
import { FossickError } from "../protocol/errors.ts";
import type { SegmentInfo } from "../store/format.ts";
import type { Page } from "../store/store.ts";
import { mayHoldBigInteger, parseSpelledJson } from "../support/json.ts";
import { Pacer } from "../support/pacer.ts";
import { mapTogether, Pending, settle } from "../support/pending.ts";
import { Change } from "./change.ts";
import { type Drafted, DraftedIds } from "./drafted-ids.ts";
import type { Storage } from "./index.ts";
import {
  checkId,
  type Existing,
  inDocument,
  nextVersion,
  type Operation,
  type Outcome,
  type Written,
} from "./operations.ts";
import type { Location, Snapshot } from "./snapshot.ts";
import { Staging } from "./staging.ts";

/** A segment ends at this much JSON, which bounds the memory that building it takes. */
const SEGMENT_SOURCE_LENGTH = 32 << 20;
/** A step reads all that it needs of the base before it changes anything. */
export const OPERATIONS_PER_STEP = 512;

interface Previous extends Existing, Location {}

/** Writes that have been indexed and not yet committed: new segments, and the documents that they replace. */
export class Draft {
  readonly staging: Staging;
  readonly pacer = new Pacer();
  private readonly initialMapping: Mapping;
  private readonly initialUuid: string | undefined;
  private readonly indexer: DocumentIndexer;
  private open: { builder: SegmentBuilder; core: WriteCore } | undefined;
  private readonly finished: SegmentInfo[] = [];
  private finishedDocs = 0;
  private readonly unstaged: Page[] = [];
  private readonly latest = new DraftedIds();
  private readonly superseded: Drafted[] = [];
  /** The committed documents that it replaces or deletes, as found in `foundIn`. It is null if that was not one snapshot. */
  private replaced: Location[] = [];
  private foundIn: Snapshot | undefined | null;
  private operationCount = 0;
  private changesDocuments = false;

  /** `base` is undefined if the index does not exist yet. */
  constructor(storage: Storage, base: Snapshot | undefined, mapping: Mapping) {
    this.staging = new Staging(storage);
    this.initialMapping = mapping;
    this.initialUuid = base?.manifest.uuid;
    this.indexer = new DocumentIndexer(mapping);
    this.foundIn = base;
  }

  get isEmpty(): boolean {
    return !this.changesDocuments;
  }

  /** Applies operations on top of `base`. One that fails changes nothing; with `stopsAtError`, it is the last tried. */
  async apply(operations: Operation[], base: Snapshot | undefined, stopsAtError: boolean): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (let first = 0; first < operations.length; first += OPERATIONS_PER_STEP) {
      const step = operations.slice(first, first + OPERATIONS_PER_STEP);
      outcomes.push(...(await this.applyStep(step, base, stopsAtError)));
      if (stopsAtError && outcomes.at(-1) instanceof FossickError) break;
      if (step.length === OPERATIONS_PER_STEP || this.operationCount > OPERATIONS_PER_STEP) await this.endStep();
    }
    return outcomes;
  }

  /**
   * The quick way to index a batch: the core reads it, and only what it leaves over is parsed and walked here. Resolves
   * to false, having changed nothing, if the mapping or a value rules that out. After a bad document, drop the draft.
   */
  async applyScanned(batch: DocumentBatch, base: Snapshot | undefined): Promise<boolean> {
    const plan = batch.withBigints.length === 0 && (await settle(() => scanPlanOf(this.indexer.mapping)));
    if (!plan) return false;
    const builder = await this.builder();
    const scanned = builder.scan(batch, plan);
    if (!scanned) return false;
    const operations = batch.ids.map(
      (id, at): Operation => ({ action: "index", id, leftovers: scanned.leftovers[at] }),
    );
    const last = (await this.applyStep(operations, base, true)).at(-1);
    if (last instanceof FossickError) throw last;
    builder.addScanned(scanned);
    await this.endStep();
    return true;
  }

  private async applyStep(step: Operation[], base: Snapshot | undefined, stopsAtError: boolean): Promise<Outcome[]> {
    if (base !== this.foundIn) this.foundIn = null;
    const previous = base?.segments.length ? await settle(() => mapTogether(step, ({ id }) => findIn(base, id))) : [];
    if (step.some(({ action }) => action !== "delete")) await this.builder();
    const outcomes: Outcome[] = [];
    while (outcomes.length < step.length) {
      try {
        this.applyRest(step, previous, base?.manifest.nextSeqNo ?? 0, outcomes);
      } catch (thrown) {
        if (thrown instanceof Pending) {
          await thrown.ready;
          continue;
        }
        if (!(thrown instanceof FossickError) || thrown.status >= 429) throw thrown;
        outcomes.push(inDocument(thrown, step[outcomes.length].id));
        if (stopsAtError) break;
      }
    }
    return outcomes;
  }

  /** Goes on from the first operation that has no outcome yet. */
  private applyRest(step: Operation[], previous: (Previous | undefined)[], firstSeqNo: number, outcomes: Outcome[]) {
    for (let at = outcomes.length; at < step.length; at++)
      outcomes.push(this.applyOne(step[at], previous[at], firstSeqNo));
  }

  private applyOne(operation: Operation, previous: Previous | undefined, firstSeqNo: number): Written {
    const { id } = operation;
    checkId(id);
    const drafted = this.latest.get(id);
    const existing = drafted ? (drafted.doc < 0 ? undefined : drafted) : previous;
    const version = nextVersion(operation, existing);
    const seqNo = firstSeqNo + this.operationCount;
    const deletes = operation.action === "delete";
    const doc = deletes ? -1 : this.addDocument(operation, version);

    this.operationCount++;
    this.changesDocuments ||= !deletes || existing !== undefined;
    if (drafted && existing) this.superseded.push(drafted);
    else if (!drafted && previous) this.replaced.push(previous);
    this.latest.set(id, version, seqNo, doc, this.finishedDocs + (this.open?.builder.docCount ?? 0));
    return {
      result: deletes ? (existing ? "deleted" : "not_found") : existing ? "updated" : "created",
      version,
      seqNo,
    };
  }

  /** The failure of the first document that cannot be indexed, if there is one. It changes nothing. */
  async rehearse(operations: Operation[]): Promise<FossickError | undefined> {
    const indexer = new DocumentIndexer(this.indexer.mapping);
    for (const operation of operations) {
      if (operation.action === "delete") continue;
      const builder = await this.builder();
      try {
        checkId(operation.id);
        await settle(() => giveValues(operation, indexer, builder));
        builder.drop();
      } catch (thrown) {
        if (!(thrown instanceof FossickError) || thrown.status >= 429) throw thrown;
        return inDocument(thrown, operation.id);
      }
    }
    return undefined;
  }

  private addDocument(operation: Operation, version: number): number {
    const { id, json, exact } = operation;
    const builder = this.open?.builder as SegmentBuilder;
    const { doc, routing } = giveValues(operation, this.indexer, builder);
    builder.column("_seq_no").append(doc, this.operationCount);
    if (version !== 1) builder.column("_version").append(doc, version);
    if (json === undefined) builder.keepScanned();
    else builder.keep({ id, routing, exact: exact && mayHoldBigInteger(json), json });
    return this.finishedDocs + doc;
  }

  private async builder(): Promise<SegmentBuilder> {
    if (!this.open) {
      const core = await WriteCore.acquire();
      this.open = { core, builder: new SegmentBuilder(core, DEFAULT_STORED_LAYOUT) };
    }
    return this.open.builder;
  }

  private async endStep(): Promise<void> {
    const builder = this.open?.builder;
    if (builder) {
      builder.flush();
      this.staging.offer(builder.output);
      if (builder.sourceLength >= SEGMENT_SOURCE_LENGTH) await this.endSegment(true);
      await this.staging.settled(8);
    }
    await this.pacer.pause();
  }

  /** Finishes the open segment. Unless it `stagesAll`, its last pages wait for the commit. */
  async endSegment(stagesAll = false): Promise<void> {
    if (!this.open) return;
    const { builder, core } = this.open;
    this.open = undefined;
    if (builder.docCount > 0) {
      this.finished.push(await builder.finish(this.pacer, () => this.staging.offer(builder.output)));
      this.finishedDocs += builder.docCount;
      if (stagesAll) this.staging.offer(builder.output, 1);
      this.unstaged.push(...builder.output.pages);
    }
    core.dispose();
  }

  /** The commit that adds this draft to `base`, which may be later than the snapshots that it was applied to. */
  async changeFor(base: Snapshot | undefined): Promise<Change> {
    await this.endSegment();
    const change = new Change(base);
    change.setMapping(await settle(() => this.mappingFor(base)));
    const firstSeqNo = change.manifest.nextSeqNo;
    change.manifest.nextSeqNo += this.operationCount;
    change.pages.push(...this.unstaged);

    let first = 0;
    for (const info of this.finished) {
      const entry = { info, firstSeqNo };
      change.manifest.segments.push(entry);
      for (const { doc, end } of this.superseded) {
        if (doc >= first && doc < first + info.docCount) change.delete(entry, doc - first, end - first);
      }
      first += info.docCount;
    }

    if (base !== this.foundIn) {
      const ids = base?.segments.length ? this.latest.ids : [];
      this.replaced = (await settle(() => mapTogether(ids, (id) => base?.locate(id)))).filter((found) => !!found);
      this.foundIn = base;
    }
    const ends = await settle(() => mapTogether(this.replaced, ({ segment, doc }) => segment.reader.nextRoot(doc)));
    for (const [at, { segment, doc }] of this.replaced.entries()) change.delete(segment.entry, doc, ends[at]);
    return change;
  }

  private mappingFor(base: Snapshot | undefined): Mapping {
    const { mapping } = this.indexer;
    if (!base || base.mapping === this.initialMapping) return mapping;
    const analysisOf = ({ settings }: Mapping) =>
      JSON.stringify(Object.entries(settings.stored).filter(([key]) => key.startsWith("index.analysis.")));
    const isRedefined =
      base.manifest.uuid !== (this.initialUuid ?? base.manifest.uuid) &&
      JSON.stringify(base.mapping) !== JSON.stringify(this.initialMapping);
    if (isRedefined || analysisOf(base.mapping) !== analysisOf(mapping)) {
      const cause = `Index [${base.name}] got other mappings or analyzers while documents were being put into it.`;
      throw new FossickError("version_conflict_engine_exception", `${cause} Put them again.`);
    }
    return new Mapping(mergeMappings(mapping.toJSON(), base.mapping.toJSON()), base.settings);
  }

  /** Frees what it holds, and removes what it has staged and not committed. */
  async dispose(): Promise<void> {
    this.open?.core.dispose();
    this.open = undefined;
    await this.staging.discard();
  }
}

/** May throw `Pending`. */
function findIn(base: Snapshot, id: string): Previous | undefined {
  const found = base.locate(id);
  if (!found) return undefined;
  const { segment, doc } = found;
  return { segment, doc, version: segment.reader.version(doc), seqNo: segment.reader.seqNo(doc) };
}

function sourceOf({ json, exact, leftovers }: Operation): unknown {
  if (json === undefined) return leftovers;
  try {
    return exact ? parseSpelledJson(json) : JSON.parse(json);
  } catch (error) {
    throw mappingError(`failed to parse the document as JSON: ${(error as Error).message}`);
  }
}

/** Begins a document in `builder`, for the caller to keep or drop. May throw `Pending`. */
function giveValues(operation: Operation, indexer: DocumentIndexer, builder: SegmentBuilder) {
  const source = sourceOf(operation);
  const routing = operation.routing ?? indexer.mapping.join?.routingOf(source, operation.infersRouting ?? false);
  return { doc: indexer.index(operation.id, routing, source, builder), routing };
}

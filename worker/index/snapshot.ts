import { NESTED_PATH, SegmentReader } from "../core/segment-reader.ts";
import type { StoredRecord } from "../core/stored-reader.ts";
import { Mapping } from "../mapping/mapping.ts";
import { Settings } from "../mapping/settings.ts";
import { FieldScoring } from "../plan/scoring.ts";
import type { Manifest, SegmentEntry } from "../store/format.ts";
import type { PageSource } from "../store/pages.ts";
import { clearBit, fullBits, hasBit } from "../support/bits.ts";
import { mapTogether, settle } from "../support/pending.ts";

/** A set of documents. `bits` is undefined if it is all of them. */
export interface DocSet {
  bits: Uint8Array | undefined;
  count: number;
}

/** A segment as one snapshot sees it. */
export class Segment {
  readonly entry: SegmentEntry;
  readonly reader: SegmentReader;
  /** The documents that are not deleted, nested ones included; undefined if none is deleted. */
  readonly live: Uint8Array | undefined;
  readonly docCount: number;
  /** Its place among the snapshot's segments, and how many documents those before it have. */
  readonly place: number;
  readonly base: number;
  private cachedRoots: DocSet | undefined;

  constructor(entry: SegmentEntry, reader: SegmentReader, live: Uint8Array | undefined, place: number, base: number) {
    this.entry = entry;
    this.reader = reader;
    this.live = live;
    this.docCount = entry.info.docCount;
    this.place = place;
    this.base = base;
  }

  /** The documents that can be hits: neither deleted nor nested. May throw `Pending`. */
  roots(): DocSet {
    if (this.cachedRoots) return this.cachedRoots;
    const nested = this.reader.field(NESTED_PATH);
    nested?.loadNorms();
    const bits = nested ? (this.live?.slice() ?? fullBits(this.docCount)) : this.live;
    let count = this.docCount - (this.entry.live?.deletedCount ?? 0);
    for (let doc = 0; nested && bits && doc < this.docCount; doc++) {
      if (!hasBit(bits, doc) || !nested.isIn(doc)) continue;
      clearBit(bits, doc);
      count--;
    }
    this.cachedRoots = { bits, count };
    return this.cachedRoots;
  }

  /** The live document with this id, or -1. May throw `Pending`. */
  find(id: string): number {
    const ids = this.reader.field("_id");
    const ordinal = ids ? ids.find(id) : -1;
    if (!ids || ordinal < 0) return -1;
    // An id that was put again within one write is there more than once, and only its last document can be live.
    const doc = ids.docsWith(ordinal).at(-1) as number;
    return !this.live || hasBit(this.live, doc) ? doc : -1;
  }
}

export interface Location {
  segment: Segment;
  doc: number;
}

export interface FoundDocument extends StoredRecord {
  seqNo: number;
  version: number;
}

/** What a snapshot can take over instead of loading it. */
export interface Reusable {
  previous?: Snapshot;
  mapping?: Mapping;
  /** By page key. */
  liveBits?: Map<string, Uint8Array>;
}

/** An index as one commit left it. It never changes. Whoever uses it across an `await` must `retain` it. */
export class Snapshot {
  readonly name: string;
  readonly manifest: Manifest;
  readonly mapping: Mapping;
  readonly settings: Settings;
  readonly segments: Segment[];
  /** Deleted and nested documents included. */
  readonly docCount: number;
  private readonly scorings = new Map<string, FieldScoring>();
  private users = 1;

  /** The caller holds the one reference. `readLive` loads a segment's bitset of live documents. */
  static async open(
    name: string,
    manifest: Manifest,
    pages: PageSource,
    readLive: (live: NonNullable<SegmentEntry["live"]>) => Promise<Uint8Array>,
    { previous, mapping, liveBits }: Reusable = {},
  ): Promise<Snapshot> {
    const known = (entry: SegmentEntry) => previous?.segments.find(({ reader }) => reader.info.id === entry.info.id);
    const lives = await Promise.all(
      manifest.segments.map((entry) => {
        if (!entry.live) return undefined;
        const same = known(entry);
        return same?.entry.live?.key === entry.live.key
          ? same.live
          : (liveBits?.get(entry.live.key) ?? readLive(entry.live));
      }),
    );
    const definition = ({ settings, mappings }: Manifest) => JSON.stringify([settings, mappings]);
    if (!mapping && previous && definition(previous.manifest) === definition(manifest)) mapping = previous.mapping;
    if (!mapping) {
      const settings = new Settings(manifest.settings);
      mapping = await settle(() => new Mapping(manifest.mappings, settings));
    }

    let base = 0;
    const segments = manifest.segments.map((entry, place) => {
      const reader = known(entry)?.reader ?? new SegmentReader(entry, pages);
      base += entry.info.docCount;
      return new Segment(entry, reader.retain(), lives[place], place, base - entry.info.docCount);
    });
    return new Snapshot(name, manifest, mapping, segments);
  }

  constructor(name: string, manifest: Manifest, mapping: Mapping, segments: Segment[]) {
    this.name = name;
    this.manifest = manifest;
    this.mapping = mapping;
    this.settings = mapping.settings;
    this.segments = segments;
    this.docCount = segments.reduce((sum, segment) => sum + segment.docCount, 0);
  }

  /** The segment of a document that is numbered across the whole index. */
  segmentOf(doc: number): Segment {
    let place = 0;
    while (place + 1 < this.segments.length && this.segments[place + 1].base <= doc) place++;
    return this.segments[place];
  }

  scoring(field: string): FieldScoring {
    let scoring = this.scorings.get(field);
    if (!scoring) {
      scoring = new FieldScoring(this, field);
      this.scorings.set(field, scoring);
    }
    return scoring;
  }

  /** May throw `Pending`. */
  locate(id: string): Location | undefined {
    const docs = mapTogether(this.segments, (segment) => segment.find(id));
    const place = docs.findIndex((doc) => doc >= 0);
    return place < 0 ? undefined : { segment: this.segments[place], doc: docs[place] };
  }

  async get(id: string): Promise<FoundDocument | undefined> {
    const found = await settle(() => this.locate(id));
    if (!found) return undefined;
    const { reader } = found.segment;
    const [[record], seqNo, version] = await Promise.all([
      reader.stored.records([found.doc]),
      settle(() => reader.seqNo(found.doc)),
      settle(() => reader.version(found.doc)),
    ]);
    return { ...record, seqNo, version };
  }

  retain(): this {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users === 0) for (const { reader } of this.segments) reader.release();
  }
}

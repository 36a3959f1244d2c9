import { type StoredRecord, sourceOf } from "../core/stored-reader.ts";
import type { Location, Segment } from "../index/snapshot.ts";
import { shortestFloat } from "../support/float.ts";
import { mapTogether, settle } from "../support/pending.ts";
import type { SearchContext } from "./context.ts";
import type { PageRequest } from "./request.ts";
import type { ScoredDoc } from "./searcher.ts";

export interface Hit extends ScoredDoc {
  context: SearchContext;
  /** Kept once it is read: ask `sourcesOf`. A nested document's is its root's, cut down to the path that leads to it. */
  source?: Record<string, unknown>;
  /** For a nested document, the top-level one that holds it, and the path of its level. */
  nested?: { root: number; path: string };
}

/** A hit as the response gives it. */
export type RenderedHit = Record<string, unknown>;

/** The stored record of each hit. Each segment reads its own in order of document, all at once. */
async function recordsOf(hits: readonly Location[]): Promise<StoredRecord[]> {
  const places = new Map<Segment, number[]>();
  for (const [at, { segment }] of hits.entries()) {
    if (!places.get(segment)?.push(at)) places.set(segment, [at]);
  }
  const records = new Array<StoredRecord>(hits.length);
  await Promise.all(
    [...places].map(async ([{ reader }, own]) => {
      const read = await reader.stored.records(own.sort((a, b) => hits[a].doc - hits[b].doc).map((at) => hits[at].doc));
      for (const [at, record] of read.entries()) records[own[at]] = record;
    }),
  );
  return records;
}

/** The whole source of each hit, whatever the response shows of it. Do not change it. */
export async function sourcesOf(hits: readonly Hit[]): Promise<Record<string, unknown>[]> {
  const unread = hits.filter((hit) => !hit.source);
  if (unread.length > 0)
    for (const [at, record] of (await recordsOf(unread)).entries()) unread[at].source = sourceOf(record);
  return hits.map((hit) => hit.source as Record<string, unknown>);
}

/** Top-level hits with their ids, scores and, if asked, sources. */
export async function fetchHits(hits: readonly Hit[], withSource: boolean): Promise<RenderedHit[]> {
  if (!withSource) {
    return settle(() =>
      mapTogether(hits, ({ context, segment, doc, score }) => ({
        _index: context.indexName,
        _id: segment.reader.id(doc),
        _score: shortestFloat(score),
      })),
    );
  }
  const records = await recordsOf(hits);
  return hits.map((hit, at) => {
    hit.source = sourceOf(records[at]);
    return {
      _index: hit.context.indexName,
      _id: records[at].id,
      _score: shortestFloat(hit.score),
      _source: hit.source,
    };
  });
}

/** Adds to fetched hits all else that a request asks of them. Inner hits come through here too. */
export async function decorateHits(hits: readonly Hit[], rendered: RenderedHit[], request: PageRequest): Promise<void> {
  if (hits.some(({ segment }) => segment.reader.hasMarks)) {
    await (await import("./fields/metadata.ts")).addMarks(hits, rendered);
  }
  if (hits.some(({ context }) => context.named.size > 0)) {
    await (await import("../explain/named.ts")).addMatchedQueries(hits, rendered, false);
  }
  for (const feature of request.features) await feature.decorate?.(hits, rendered);
}

import type { Catalog } from "../index/catalog.ts";
import { Snapshot } from "../index/snapshot.ts";
import { FossickError } from "../protocol/errors.ts";
import { RequestContext } from "../search/context.ts";
import { parseSearchRequest, type SearchRequest } from "../search/request.ts";
import { type FoundHits, findHits, respond, type SearchResponse } from "../search/search.ts";
import type { PageSource } from "../store/pages.ts";
import type { Bytes } from "../store/store.ts";
import { shown } from "../support/failures.ts";
import { settle } from "../support/pending.ts";
import { randomId } from "../support/text.ts";
import type { SearchBody } from "./search-parameters.ts";

/** Each may hold a copy of its indices, so the cap is far below a server's 500. */
const MAX_OPEN_SCROLLS = 32;

/** The same snapshot with its pages in hand, as a merge or a drop deletes stored pages under any reader. */
async function pinned(snapshot: Snapshot, catalog: Catalog): Promise<Snapshot> {
  const { name, manifest, mapping, segments } = snapshot;
  // A bundle's pages never go away.
  if (segments.every(({ reader }) => reader.file.pages !== catalog.pages)) return snapshot.retain();
  const held = new Map<string, Bytes[]>();
  for (const { reader } of segments) {
    const loads = reader.info.pageLengths.map((_, page) => reader.file.pages.load(reader.info, page, false));
    held.set(reader.info.id, await Promise.all(loads));
  }
  const peek = ({ id }: { id: string }, page: number) => held.get(id)?.[page] as Bytes;
  const pages: PageSource = { peek, load: async (info, page) => peek(info, page), forget: ({ id }) => held.delete(id) };
  const liveBits = async ({ key }: { key: string }) =>
    segments.find(({ entry }) => entry.live?.key === key)?.live as Uint8Array;
  return Snapshot.open(name, manifest, pages, liveBits, { mapping });
}

/** A search that is read page by page, on its indices as they were when it began. */
class Scroll {
  readonly id = randomId();
  expiresAt = 0;
  private readonly snapshots: Snapshot[];
  private readonly found: FoundHits;
  private request: SearchRequest;
  private nextHit = 0;
  private turn: Promise<unknown> = Promise.resolve();

  /** It ranks all the hits at once, and fetches them as they are asked for. */
  static async open(catalog: Catalog, latest: Snapshot[], body: SearchBody, signal?: AbortSignal): Promise<Scroll> {
    const request = await settle(() => parseSearchRequest({ ...body, track_total_hits: true }));
    const snapshots: Snapshot[] = [];
    // The first request's signal must not cancel later pages.
    const opening = new AbortController();
    const abort = () => opening.abort();
    signal?.addEventListener("abort", abort);
    try {
      for (const snapshot of latest) snapshots.push(await pinned(snapshot, catalog));
      const all = snapshots.reduce((sum, { docCount }) => sum + docCount, 1);
      const found = await findHits(new RequestContext(catalog, opening.signal), snapshots, request, all);
      return new Scroll(snapshots, request, found);
    } catch (error) {
      for (const snapshot of snapshots) snapshot.release();
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  private constructor(snapshots: Snapshot[], request: SearchRequest, found: FoundHits) {
    this.snapshots = snapshots;
    this.request = request;
    this.found = found;
  }

  /** Calls that overlap get pages that follow each other. */
  nextPage(): Promise<SearchResponse> {
    const page = this.turn.then(() => this.read());
    this.turn = page.catch(() => {});
    return page;
  }

  private async read(): Promise<SearchResponse> {
    const { found, request, nextHit } = this;
    const started = nextHit === 0 ? found.shared.now : Date.now();
    const response = await respond(found, request, found.hits.slice(nextHit, nextHit + request.size));
    this.nextHit += request.size;
    // Aggregations and suggestions come with the first page only.
    this.request = { ...request, features: request.features.filter((feature) => !feature.answer) };
    return { _scroll_id: this.id, ...response, took: Date.now() - started };
  }

  close(): void {
    this.turn.then(() => {
      for (const snapshot of this.snapshots) snapshot.release();
    });
  }
}

/** The open scrolls of one database. */
export class Scrolls {
  private readonly open = new Map<string, Scroll>();
  private readonly catalog: Catalog;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  async start(indices: string, body: SearchBody, keepAliveMs: number, signal?: AbortSignal): Promise<Scroll> {
    const scroll = await this.catalog.read(indices, (latest) => Scroll.open(this.catalog, latest, body, signal));
    this.closeExpired();
    if (this.open.size >= MAX_OPEN_SCROLLS) {
      scroll.close();
      const cause = `Trying to create too many scroll contexts. Must be less than or equal to: [${MAX_OPEN_SCROLLS}].`;
      throw new FossickError("rejected_execution_exception", `${cause} Clear those that are done.`, {}, 429);
    }
    this.open.set(scroll.id, scroll);
    this.keep(scroll, keepAliveMs);
    return scroll;
  }

  get(id: string): Scroll {
    this.closeExpired();
    const scroll = this.open.get(id);
    if (scroll) return scroll;
    const message = `No search context found for id ${shown(id)}. It has expired or been cleared: search again.`;
    throw new FossickError("search_context_missing_exception", message, {}, 404);
  }

  keep(scroll: Scroll, keepAliveMs: number): void {
    scroll.expiresAt = Date.now() + keepAliveMs;
    this.schedule();
  }

  /** Closes the scrolls with these ids, or all of them, and tells how many there were. */
  close(ids: Iterable<string> = this.open.keys()): number {
    const before = this.open.size;
    for (const id of [...ids]) {
      this.open.get(id)?.close();
      this.open.delete(id);
    }
    this.schedule();
    return before - this.open.size;
  }

  private closeExpired(): void {
    this.close([...this.open.values()].filter(({ expiresAt }) => expiresAt <= Date.now()).map(({ id }) => id));
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (this.open.size === 0) return;
    const next = Math.min(...[...this.open.values()].map(({ expiresAt }) => expiresAt));
    this.timer = setTimeout(() => this.closeExpired(), next - Date.now());
    // In Node, a scroll that was left open must not keep the process alive.
    (this.timer as { unref?(): void }).unref?.();
  }
}

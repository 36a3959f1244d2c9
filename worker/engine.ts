import { loadCore } from "./core/search-module.ts";
import { sourceOf } from "./core/stored-reader.ts";
import { operationsOf } from "./index/batch.ts";
import { Catalog } from "./index/catalog.ts";
import type { Load } from "./index/load.ts";
import type { Operation, Outcome } from "./index/operations.ts";
import type { IndexWriter } from "./index/writer.ts";
import type {
  DocumentBatch,
  DownloadProgress,
  EngineApi,
  EngineEvent,
  EngineOptions,
  MountRequest,
  OnProgress,
  RepairReport,
  RestRequest,
  RestResponse,
  StoredDocument,
  Usage,
} from "./protocol/engine.ts";
import { FossickError } from "./protocol/errors.ts";
import type { SiteAnswer, SiteSearch } from "./protocol/site.ts";
import type { Scrolls } from "./rest/scrolls.ts";
import { searchWithAliasFilters, withAliasFilters } from "./search/alias-filter.ts";
import { count, search } from "./search/search.ts";
import { IndexedDbStore } from "./store/indexeddb-store.ts";
import { MemoryStore } from "./store/memory-store.ts";
import { illegalArgument } from "./support/failures.ts";
import { matchesPattern } from "./support/text.ts";

export async function openEngine(options: EngineOptions, onEvent: (event: EngineEvent) => void): Promise<Engine> {
  const isDurable = options.storage === "indexeddb";
  const store = isDurable ? new IndexedDbStore(options.name) : new MemoryStore();
  const catalog = new Catalog(store, isDurable ? new BroadcastChannel(`fossick:${options.name}`) : undefined, onEvent);
  try {
    await Promise.all([catalog.catchUp(), loadCore()]);
  } catch (error) {
    await catalog.close();
    throw error;
  }
  return new Engine(catalog);
}

/** One open database. It only dispatches: index/ writes, search/ reads, and rest/ speaks HTTP. */
export class Engine implements EngineApi {
  readonly created: boolean;
  readonly catalog: Catalog;
  /** Made by the REST API on first use. */
  scrolls: Scrolls | undefined;
  private readonly loads = new Map<number, Load>();
  private lastLoad = 0;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    this.created = catalog.resolve("*").length === 0;
  }

  async writer(index: string): Promise<IndexWriter> {
    await this.catalog.catchUp();
    return this.catalog.target(index).writer();
  }

  async write(index: string, operations: Operation[], isAtomic: boolean): Promise<Outcome[]> {
    return (await this.writer(index)).write(operations, isAtomic);
  }

  async create(index: string, body: unknown): Promise<void> {
    const { aliasesOfNewIndex } = await import("./index/alias-definition.ts");
    await this.catalog.catchUp();
    const aliases = await aliasesOfNewIndex(this.catalog, index, body);
    await (await this.writer(index)).create(body, aliases);
  }

  async drop(indices: string): Promise<void> {
    await this.catalog.catchUp();
    const patterns = indices.split(",");
    const alias = patterns.find((name) => !this.catalog.isIndex(name) && this.catalog.withAlias(name).length > 0);
    if (alias) throw illegalArgument(`The provided expression [${alias}] matches an alias. Name its indices instead.`);
    // A pattern that fits only an index's alias does not drop it.
    const isNamed = (name: string) => patterns.some((pattern) => pattern === "_all" || matchesPattern(pattern, name));
    const named = this.catalog.resolve(indices).filter(({ name }) => isNamed(name));
    // A bundle among them refuses before any index is gone.
    await named.find(({ name }) => this.catalog.mounts.has(name))?.writer();
    for (const index of named) await (await index.writer()).drop();
  }

  async put(index: string, batch: DocumentBatch): Promise<void> {
    await this.write(index, operationsOf(batch), true);
  }

  async beginLoad(index: string): Promise<number> {
    const load = (await this.writer(index)).beginLoad();
    this.loads.set(++this.lastLoad, load);
    return this.lastLoad;
  }

  private load(handle: number): Load {
    const load = this.loads.get(handle);
    if (!load) throw illegalArgument("This write has already ended.");
    return load;
  }

  async addToLoad(load: number, batch: DocumentBatch): Promise<void> {
    await this.load(load).add(batch);
  }

  async commitLoad(load: number, signal?: AbortSignal): Promise<void> {
    await this.load(load)
      .commit(signal)
      .finally(() => this.loads.delete(load));
  }

  async abortLoad(handle: number): Promise<void> {
    const load = this.loads.get(handle);
    this.loads.delete(handle);
    await load?.abort();
  }

  async replace(index: string, batch: DocumentBatch, seqNo: number): Promise<boolean> {
    const [outcome] = await this.write(index, [{ ...operationsOf(batch)[0], ifSeqNo: seqNo }], false);
    if (!(outcome instanceof FossickError)) return true;
    if (outcome.type === "version_conflict_engine_exception") return false;
    throw outcome;
  }

  async delete(index: string, ids: string[]): Promise<number> {
    const operations = ids.map((id): Operation => ({ action: "delete", id }));
    const outcomes = await this.write(index, operations, true);
    return outcomes.filter((outcome) => !(outcome instanceof FossickError) && outcome.result === "deleted").length;
  }

  get(index: string, id: string): Promise<StoredDocument | undefined> {
    return this.catalog.read(index, async (snapshots) => {
      if (snapshots.some(({ name }) => name !== snapshots[0].name)) {
        throw illegalArgument(`[${index}] names several indices. Get a document from one.`);
      }
      // A bundle has an index for each language, all of one name.
      let found = await snapshots[0]?.get(id);
      for (let at = 1; !found && at < snapshots.length; at++) found = await snapshots[at].get(id);
      return found && { source: sourceOf(found), seqNo: found.seqNo };
    });
  }

  count(indices: string, query: unknown, signal?: AbortSignal): Promise<number> {
    const { catalog } = this;
    if (catalog.isIndex(indices)) return count(catalog, indices, query, signal);
    return catalog.catchUp().then(() => count(catalog, indices, withAliasFilters(catalog, indices, query), signal));
  }

  search(indices: string, body: unknown, signal?: AbortSignal): Promise<unknown> {
    const { catalog } = this;
    if (catalog.isIndex(indices)) return search(catalog, indices, body, signal);
    return catalog
      .catchUp()
      .then(() => search(catalog, indices, searchWithAliasFilters(catalog, indices, body), signal));
  }

  async check(indices: string): Promise<void> {
    await (await import("./index/check.ts")).check(this.catalog, indices);
  }

  async repair(index: string): Promise<RepairReport> {
    return (await import("./index/repair.ts")).repair(await this.writer(index));
  }

  async rebuild(index: string, definition: unknown, onProgress?: OnProgress, signal?: AbortSignal): Promise<void> {
    await (await import("./index/rebuild.ts")).rebuild(await this.writer(index), definition, onProgress, signal);
  }

  async export(index: string, onProgress?: OnProgress, signal?: AbortSignal): Promise<Blob> {
    return (await import("./index/export.ts")).exportIndex(this.catalog, index, onProgress, signal);
  }

  async import(index: string, file: Blob, replaces: boolean, onProgress?: OnProgress, signal?: AbortSignal) {
    const { importIndex } = await import("./index/import.ts");
    return importIndex(await this.writer(index), file, replaces, onProgress, signal);
  }

  async usage(): Promise<Usage> {
    return (await import("./index/usage.ts")).usage(this.catalog);
  }

  async mount(index: string, request: MountRequest): Promise<void> {
    const { mount } = await import("./bundle/mount.ts");
    await this.catalog.catchUp();
    await mount(this.catalog, index, { keeps: !(this.catalog.store instanceof MemoryStore), ...request });
  }

  async download(index: string, onProgress?: (progress: DownloadProgress) => void, signal?: AbortSignal) {
    await (await import("./bundle/download.ts")).download(this.catalog, index, onProgress, signal);
  }

  async mountSite(index: string, request: MountRequest): Promise<string> {
    return (await import("./bundle/site.ts")).mountSite(this.catalog, index, request);
  }

  async searchSite(index: string, ...rest: SiteSearch): Promise<SiteAnswer> {
    return (await import("./bundle/site.ts")).searchSite(this.catalog, index, ...rest);
  }

  async rest(request: RestRequest, signal?: AbortSignal): Promise<RestResponse> {
    return (await import("./rest/router.ts")).answer(this, request, signal);
  }

  async close(): Promise<void> {
    await Promise.all([...this.loads.keys()].map((load) => this.abortLoad(load)));
    this.scrolls?.close();
    await this.catalog.close();
  }
}

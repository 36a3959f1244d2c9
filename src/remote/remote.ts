import type { DocumentBatch, EngineApi, EngineEvent, RestRequest } from "../../worker/protocol/engine.ts";
import { FossickError } from "../../worker/protocol/errors.ts";
import { illegalArgument } from "../../worker/support/failures.ts";
import { checkKind, checkOptions } from "../facade/arguments.ts";
import type { Transport } from "../transport/channel.ts";
import { type Cause, Client, checkItems, failureOf, pathOf } from "./client.ts";
import { sendOverHttp } from "./http.ts";
import { withPlainFind } from "./plain-find.ts";

interface Fetched {
  found?: boolean;
  _source: unknown;
  _seq_no: number;
  _primary_term: number;
  error?: Cause;
}

function linesOf({ ids, sources }: DocumentBatch, conditions = {}): string[] {
  return sources.split("\n").flatMap((json, at) => [JSON.stringify({ index: { _id: ids[at], ...conditions } }), json]);
}

/** An engine's calls, made of a server's REST API. Ids travel in bodies, as a URL cannot carry every one. */
class RemoteEngine implements Partial<EngineApi> {
  private readonly client: Client;
  private readonly knowsFind: boolean;
  private readonly onEvent: (event: EngineEvent) => void;
  /** `sent` is the load's batches so far, one after another. */
  private readonly loads = new Map<number, { index: string; sent: Promise<unknown> }>();
  private lastLoad = 0;

  constructor(client: Client, knowsFind: boolean, onEvent: (event: EngineEvent) => void) {
    this.client = client;
    this.knowsFind = knowsFind;
    this.onEvent = onEvent;
  }

  async create(index: string, body: unknown): Promise<void> {
    await this.client.call("PUT", pathOf(index), body);
    this.onEvent({ type: "change", index });
  }

  async drop(index: string): Promise<void> {
    await this.client.call("DELETE", pathOf(index));
    this.onEvent({ type: "change", index });
  }

  private async write(index: string, lines: string[]) {
    const items = await this.client.bulk(index, lines, true);
    if (items.some(({ status }) => status < 300)) this.onEvent({ type: "change", index });
    return items;
  }

  async put(index: string, batch: DocumentBatch): Promise<void> {
    checkItems(await this.write(index, linesOf(batch)));
  }

  async beginLoad(index: string): Promise<number> {
    this.loads.set(++this.lastLoad, { index, sent: Promise.resolve() });
    return this.lastLoad;
  }

  private load(handle: number) {
    const load = this.loads.get(handle);
    if (!load) throw illegalArgument("This write has already ended.");
    return load;
  }

  async addToLoad(handle: number, batch: DocumentBatch): Promise<void> {
    const load = this.load(handle);
    load.sent = load.sent.then(async () => {
      if (this.loads.has(handle)) checkItems(await this.client.bulk(load.index, linesOf(batch), false));
    });
    await load.sent;
  }

  async commitLoad(handle: number): Promise<void> {
    const { index, sent } = this.load(handle);
    await sent.finally(() => this.loads.delete(handle));
    await this.client.call("POST", `${pathOf(index)}/_refresh`);
    this.onEvent({ type: "change", index });
  }

  /** A server cannot take back the batches that it has been sent. */
  async abortLoad(handle: number): Promise<void> {
    const load = this.loads.get(handle);
    this.loads.delete(handle);
    await load?.sent.catch(() => {});
  }

  private async fetchOne(index: string, id: string, withSource: boolean): Promise<Fetched | undefined> {
    const path = `${pathOf(index)}/_mget?_source=${withSource}`;
    const [found] = (await this.client.call<{ docs: Fetched[] }>("POST", path, { ids: [id] })).docs;
    if (found.error) throw failureOf(found.error, found.error.type === "index_not_found_exception" ? 404 : 400);
    return found.found ? found : undefined;
  }

  async get(index: string, id: string) {
    const found = await this.fetchOne(index, id, true);
    return found && { source: found._source, seqNo: found._seq_no };
  }

  async replace(index: string, batch: DocumentBatch, seqNo: number): Promise<boolean> {
    const found = await this.fetchOne(index, batch.ids[0], false);
    if (found?._seq_no !== seqNo) return false;
    const items = await this.write(index, linesOf(batch, { if_seq_no: seqNo, if_primary_term: found._primary_term }));
    return items[0].status !== 409 && checkItems(items).length > 0;
  }

  async delete(index: string, ids: string[]): Promise<number> {
    const items = await this.write(
      index,
      ids.map((_id) => JSON.stringify({ delete: { _id } })),
    );
    return checkItems(items.filter(({ status }) => status !== 404)).length;
  }

  private async ask<T>(indices: string, api: string, given: unknown, signal?: AbortSignal): Promise<T> {
    const body = this.knowsFind ? given : await withPlainFind(given, { client: this.client, indices, signal });
    return this.client.search(`${pathOf(indices)}/${api}`, body, signal);
  }

  async count(indices: string, query: unknown, signal?: AbortSignal): Promise<number> {
    return (await this.ask<{ count: number }>(indices, "_count", query === undefined ? {} : { query }, signal)).count;
  }

  search(indices: string, body: unknown, signal?: AbortSignal): Promise<unknown> {
    return this.ask(indices, "_search", body, signal);
  }

  rest(request: RestRequest, signal?: AbortSignal) {
    return this.client.send(request, signal);
  }

  async close(): Promise<void> {}
}

/** Whether the server is `fossick serve`. It rejects if there is no server, or if that refuses the credentials. */
async function isFossick(client: Client): Promise<boolean> {
  try {
    return (await client.call<{ version?: { build_type?: string } }>("GET", "/")).version?.build_type === "fossick";
  } catch (error) {
    // A key for one index may not read the cluster's name.
    if (error instanceof FossickError && error.status === 403) return false;
    throw error;
  }
}

export async function openRemote(
  url: string | URL,
  options: { headers?: HeadersInit },
  onEvent: (event: EngineEvent) => void,
): Promise<Transport> {
  checkKind(url, "a string or a URL", "The address of a server");
  checkOptions("connect", options, { headers: "an object or Headers" });
  const client = new Client(sendOverHttp(url, options.headers));
  const engine: Partial<EngineApi> = new RemoteEngine(client, await isFossick(client), onEvent);
  return {
    created: false,
    async send(method, args) {
      const call = engine[method];
      if (call) return Reflect.apply(call, engine, args);
      throw illegalArgument(`[${method}] works on a database from [open], not on a server from [connect].`);
    },
    dispose() {},
  };
}

import { type Remote, transfer, wrap } from "comlink";
import type { EngineEvent, EngineOptions } from "../../worker/protocol/engine.ts";
import { FossickError, fromErrorData, toErrorData } from "../../worker/protocol/errors.ts";
import type { AssetUrls, Call, Notice, Outcome, WorkerApi } from "../../worker/protocol/wire.ts";
import type { OpenOptions } from "../facade/open-options.ts";
import type { Method, Transport } from "./channel.ts";
import { runtimeUrls, workerUrl } from "./runtime-urls.ts";
import { checkPlatform, startWorker, workerDidNotStart } from "./start-worker.ts";

const PING_SECONDS = 5;
/** A busy worker is as silent as a dead one, so this is far longer than any one step of the engine. */
const MAX_SILENT_SECONDS = 120;

/** Runs the engine in a new worker. */
export async function openInWorker(
  engineOptions: EngineOptions,
  { assets, worker: start = startWorker }: OpenOptions,
  onEvent: (event: EngineEvent) => void,
): Promise<Transport> {
  checkPlatform();
  const url = workerUrl(assets);
  let transport: WorkerTransport;
  try {
    transport = new WorkerTransport(start(url) as Worker, runtimeUrls(assets), onEvent);
  } catch (error) {
    throw workerDidNotStart(url, error);
  }
  await transport.open(engineOptions);
  return transport;
}

/** Comlink never settles a call to a worker that is gone, so this keeps the calls under way and rejects them itself. */
class WorkerTransport implements Transport {
  created = false;
  private readonly urls: AssetUrls;
  private readonly remote: Remote<WorkerApi>;
  /** Kept, as each read of a member of `remote` makes a new Proxy. */
  private readonly remoteCall: (call: Call) => Promise<Outcome>;
  private readonly terminate: () => void;
  private readonly waiting = new Map<number, { args: unknown[]; reject(error: FossickError): void }>();
  private readonly watchdog = setInterval(() => this.checkPulse(), PING_SECONDS * 1000);
  private lastId = 0;
  private silentSeconds = 0;
  private death: FossickError | undefined;

  constructor(worker: Worker, urls: AssetUrls, onEvent: (event: EngineEvent) => void) {
    this.urls = urls;
    this.remote = wrap(worker);
    this.remoteCall = this.remote.call;
    this.terminate = worker.terminate.bind(worker);
    // No event tells of this, and whoever made the worker can call it.
    worker.terminate = () => this.die(stopped("it was terminated"));

    let started = false;
    worker.addEventListener("error", ({ message }) => {
      this.die(started ? stopped(message) : workerDidNotStart(urls["worker.js"], message));
    });
    worker.addEventListener("messageerror", () => this.die(stopped("its answer could not be read")));
    worker.addEventListener("message", ({ data }: MessageEvent<Notice>) => {
      started = true;
      this.silentSeconds = 0;
      if (data.notice === "event") onEvent(data.event);
      else if (data.notice === "closed") this.die(stopped("it closed itself"));
      else if (data.notice === "callback") {
        const callback = this.waiting.get(data.call)?.args[data.at];
        if (typeof callback === "function") callback(...data.args);
      }
    });
  }

  async open(options: EngineOptions): Promise<void> {
    if (options.storage === "indexeddb") wakeIndexedDb();
    fetch(this.urls["search.wasm"])
      .then((response) => (response.ok ? response.arrayBuffer() : undefined))
      // The worker then tries for itself, and says what went wrong.
      .catch(() => undefined)
      .then((bytes) => this.remote.provideSearchCore(bytes && transfer(bytes, [bytes])));
    try {
      this.created = (await this.outcomeOf(++this.lastId, [], this.remote.open(options, this.urls))).created;
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  send(method: Method, args: unknown[]): Promise<unknown> {
    if (this.death) return method === "close" ? Promise.resolve() : Promise.reject(this.death);
    const call: Call = { id: ++this.lastId, method, args: [...args] };
    args.forEach((arg, at) => {
      if (arg instanceof AbortSignal) call.signalAt = at;
      else if (typeof arg === "function") call.callbacksAt = [...(call.callbacksAt ?? []), at];
      else return;
      call.args[at] = undefined;
    });
    const answer = this.outcomeOf(call.id, args, this.remoteCall(call));
    if (call.signalAt === undefined) return answer;
    const signal = args[call.signalAt] as AbortSignal;
    const cancel = () => this.remote.cancel(call.id);
    signal.addEventListener("abort", cancel);
    return answer.finally(() => signal.removeEventListener("abort", cancel));
  }

  dispose(): void {
    this.die(stopped("the database was closed"));
  }

  private outcomeOf<T>(id: number, args: unknown[], answer: Promise<Outcome<T>>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { args, reject });
      const settle = (outcome: Outcome<T>) => {
        this.waiting.delete(id);
        if ("error" in outcome) reject(fromErrorData(outcome.error));
        else resolve(outcome.value);
      };
      answer.then(settle, (error) => settle({ error: toErrorData(error) }));
    });
  }

  /** Counts ticks rather than reading the clock, so that time in a frozen tab or a sleeping laptop does not count. */
  private checkPulse(): void {
    if (this.waiting.size === 0) return;
    this.silentSeconds += PING_SECONDS;
    if (this.silentSeconds > MAX_SILENT_SECONDS) this.die(stopped(`it did not answer for ${MAX_SILENT_SECONDS} s`));
    else this.remote.ping();
  }

  private die(cause: FossickError): void {
    this.death ??= cause;
    this.terminate();
    clearInterval(this.watchdog);
    for (const { reject } of this.waiting.values()) reject(this.death);
    this.waiting.clear();
  }
}

/** The browser opens an origin's files on their first use, which it can do while the worker starts. */
async function wakeIndexedDb(): Promise<void> {
  try {
    await indexedDB.databases();
  } catch {
    // The worker reports a storage that does not work.
  }
}

function stopped(why: string): FossickError {
  return new FossickError("engine_exception", `fossick's worker has stopped: ${why}. Open the database again.`);
}

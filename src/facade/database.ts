import type { Usage } from "../../worker/protocol/engine.ts";
import { didYouMean, illegalArgument, shown } from "../../worker/support/failures.ts";
import { Channel, type TransportOpener } from "../transport/channel.ts";
import type { AnyDocument } from "../types/fields.ts";
import { checkKind, checkName, checkNoMore, checkOptions } from "./arguments.ts";
import { type FetchOptions, fetchFrom } from "./fetch.ts";
import { Index } from "./index-handle.ts";
import { MountedIndex, type MountOptions } from "./mounted-index.ts";

export interface DatabaseEvents {
  /** An index was written, created or dropped, by this page or by another tab. Search again to show it. */
  change: { type: "change"; index: string };
  /** The browser has deleted the stored data. Put the documents again. */
  evicted: { type: "evicted" };
}

const EVENT_TYPES = ["change", "evicted"];

/** A set of indices that are stored together and share one worker. */
export class Database {
  /** What `open` was given, or the URL of `connect` without its credentials. */
  readonly name: string;
  /** Whether this `open` found no index stored: on a first visit, or after the browser evicted the data. */
  readonly created: boolean;
  private readonly channel: Channel;
  private readonly events: EventTarget;

  /** @internal */
  static async open(name: string, openTransport: TransportOpener): Promise<Database> {
    const events = new EventTarget();
    const transport = await openTransport((detail) => events.dispatchEvent(new CustomEvent(detail.type, { detail })));
    return new Database(name, transport.created, new Channel(transport), events);
  }

  private constructor(name: string, created: boolean, channel: Channel, events: EventTarget) {
    this.name = name;
    this.created = created;
    this.channel = channel;
    this.events = events;
  }

  /**
   * A handle on an index, which need not exist yet. It costs nothing to make. `"a,b"` and `"a*"` search several.
   *
   * Give the documents' type `T` to have field names checked, and in `Extra` name any fields that only the mappings
   * have, such as aliases and `copy_to` targets.
   */
  index<T extends object = AnyDocument, Extra extends string = never>(name: string, ...extra: []): Index<T, Extra> {
    checkName(name, "An index");
    checkNoMore("index", extra, "Give settings and mappings to the handle's [create].");
    return new Index(this.channel, name);
  }

  /**
   * Opens a bundle that the `fossick` command has built, as a read-only index of this name until the database closes.
   * `url` is its folder; in Node, a path will do. Searches fetch only the pages that they need, and those are kept.
   */
  async mount<T extends object = AnyDocument, Extra extends string = never>(
    name: string,
    url: string | URL,
    options: MountOptions = {},
  ): Promise<MountedIndex<T, Extra>> {
    checkName(name, "A mounted index");
    if (/[,*]/.test(name)) throw illegalArgument(`${shown(name)} stands for several indices. Leave out [,] and [*].`);
    checkKind(url, "a string or a URL", "The address of a bundle");
    checkOptions("mount", options, { language: "a string" });
    await this.channel.call("mount", name, { url: this.channel.folderUrl(url), language: options.language });
    return new MountedIndex(this.channel, name);
  }

  /**
   * The REST API, shaped like `window.fetch`, for code and clients that were written for a server. A failure resolves
   * to the server's status and error body. It may be passed around without its database.
   */
  readonly fetch = (input: string | URL | Request, init?: FetchOptions): Promise<Response> =>
    fetchFrom(this.channel, input, init);

  /** Calls `listener` on each such event, until the function that this returns is called. */
  on<Type extends keyof DatabaseEvents>(type: Type, listener: (event: DatabaseEvents[Type]) => void): () => void {
    if (!EVENT_TYPES.includes(type)) {
      throw illegalArgument(`A database has no event ${shown(type)}.${didYouMean(String(type), EVENT_TYPES)}`);
    }
    checkKind(listener, "a function", "A listener");
    const hear = (event: Event) => listener((event as CustomEvent<DatabaseEvents[Type]>).detail);
    this.events.addEventListener(type, hear);
    return () => this.events.removeEventListener(type, hear);
  }

  /** How much room the indices take, how much the browser allows, and whether it may evict them. */
  async usage(): Promise<Usage> {
    return this.channel.call("usage");
  }

  /**
   * Asks the browser never to evict this origin's data, and resolves to whether it has agreed. Firefox asks the user,
   * so call it when they have just saved something. A database in memory is never persistent.
   */
  async persist(): Promise<boolean> {
    return (await this.usage()).storage === "indexeddb" && ((await navigator.storage?.persist?.()) ?? false);
  }

  /** Waits for the calls that the engine is working on, then frees the worker and its memory. Later calls reject. */
  close(): Promise<void> {
    return this.channel.close();
  }
}

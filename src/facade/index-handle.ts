import type { RepairReport } from "../../worker/protocol/engine.ts";
import { illegalArgument } from "../../worker/support/failures.ts";
import { type Channel, untilAborted } from "../transport/channel.ts";
import type { NoAggregations } from "../types/aggregations.ts";
import type { AnyDocument, Field, Value } from "../types/fields.ts";
import type { Alias, Mappings } from "../types/mappings.ts";
import type {
  FindParameters,
  MatchParameters,
  Query,
  QueryParameters,
  RegexpParameters,
  TermsLookup,
} from "../types/query.ts";
import type { InferredRequest, ScanRequest, Shorthand } from "../types/request.ts";
import type { Hit, SearchResponse } from "../types/response.ts";
import type { Settings } from "../types/settings.ts";
import { checkKind, checkNoMore, checkOptions } from "./arguments.ts";
import { type Id, readId } from "./ids.ts";
import { spellOutBigints, toPlain } from "./json.ts";
import { PROGRESS_OPTIONS, type ProgressOptions } from "./progress.ts";
import { Put, type PutOptions } from "./put.ts";
import { scan } from "./scan.ts";
import { expandShorthand, withSharedOptions } from "./shorthand.ts";
import { update } from "./update.ts";

interface Cancellable {
  /** Stops the work early, and rejects at once with the signal's reason. */
  signal?: AbortSignal;
}

const CANCELLABLE = { signal: "an AbortSignal" } as const;

/** With no document type any object will do, though an interface is not an `AnyDocument`. */
type Documents<T> = string extends keyof T ? object : T | Iterable<T> | AsyncIterable<T>;

/** What `create` and `rebuild` take. */
interface Definition<T, Extra extends string> {
  settings?: Settings;
  mappings?: Mappings<T, Extra>;
}

/** A handle on one index, or for searching on several. Get one from `db.index(name)`. */
export class Index<T extends object = AnyDocument, Extra extends string = never> {
  readonly name: string;
  /** @internal */
  protected readonly channel: Channel;

  /** @internal */
  constructor(channel: Channel, name: string) {
    this.channel = channel;
    this.name = name;
  }

  /**
   * Creates the index, and rejects if it exists. Call it to choose analyzers or field types; otherwise the first `put`
   * creates the index and maps each field on first sight.
   */
  async create(definition: Definition<T, Extra> & { aliases?: Record<string, Alias<T, Extra>> } = {}): Promise<void> {
    await this.channel.call("create", this.name, toPlain(definition, "The index's definition"));
  }

  /**
   * Adds documents, replacing any with the same ids, and resolves to their ids once they are stored and searchable.
   * It writes all of them or none. Each call is a commit, so one call with many documents is far faster than many calls.
   * Pass an iterable to load more than fits in memory.
   */
  async put(documents: Documents<T>, options: PutOptions<T> = {}): Promise<string[]> {
    return new Put(this.channel, this.name, options).run(documents as T | Iterable<T> | AsyncIterable<T>);
  }

  /** The document as it was put, or `undefined`. For many, one `terms("_id", ids, { size })` costs less. */
  async get(id: Id): Promise<T | undefined> {
    return (await this.channel.call("get", this.name, readId(id)))?.source as T | undefined;
  }

  /**
   * Replaces a document by what `change` makes of it, and resolves to that. Choose it over `get` and `put` when another
   * tab may write too: if one does, `change` runs again on the newer document, so it should have no side effects.
   */
  async update(id: Id, change: (document: T) => T | Promise<T>): Promise<T> {
    checkKind(change, "a function", "The second argument of [update]");
    return update(this.channel, this.name, readId(id), change);
  }

  /** Deletes documents in one commit, and resolves to how many of them there were. */
  async delete(ids: Id | Iterable<Id>, ...extra: []): Promise<number> {
    checkNoMore("delete", extra, "Give it one id, or an array of them.");
    const list = Array.from(isList(ids) ? ids : [ids], (id) => readId(id));
    return this.channel.call("delete", this.name, list);
  }

  /** How many documents match, or how many there are. Unlike a search's total, it is exact past 10,000. */
  async count(query?: Query<T, Extra>, options: Cancellable = {}): Promise<number> {
    checkOptions("count", options, CANCELLABLE);
    const { signal } = options;
    return untilAborted(this.channel.call("count", this.name, toPlain(query, "The query"), signal), signal);
  }

  /** Deletes the index with its documents, mappings and settings. */
  async drop(...extra: []): Promise<void> {
    checkNoMore("drop", extra, "It deletes the whole index. For documents, use [delete].");
    await this.channel.call("drop", this.name);
  }

  /**
   * Copies the documents to another index, here or on a cluster, and resolves to how many there were. If `target` does
   * not exist, it is created with this index's mappings and settings. A failure or a cancellation leaves
   * what has been copied so far.
   */
  async copyTo<Other extends object, More extends string>(
    target: Index<Other, More>,
    options: ProgressOptions = {},
  ): Promise<number> {
    if (!(target instanceof Index)) throw illegalArgument('[copyTo] needs a handle, such as cluster.index("films").');
    checkOptions("copyTo", options, PROGRESS_OPTIONS);
    const { copyIndex } = await import("../remote/cluster.ts");
    return copyIndex([this.channel, this.name], [target.channel, target.name], options);
  }

  /** Verifies every stored page and invariant, and rejects if one is damaged. It reads the whole index. */
  async check(): Promise<void> {
    await this.channel.call("check", this.name);
  }

  /**
   * Builds a damaged index again from the documents that can still be read, and says what it could not save. Call it
   * after a `corrupt_index_exception`. Writes to the index wait until it is done.
   */
  async repair(): Promise<RepairReport> {
    return this.channel.call("repair", this.name);
  }

  /**
   * Indexes every document again, and swaps the result in with one commit. Choose it to change a field's type or an
   * analyzer. `mappings` replace the old ones, and `settings` are laid over them. Searches and writes go on meanwhile,
   * and it needs room for a second copy. If a document does not fit, or it is cancelled before its commit, it rejects
   * and nothing changes.
   */
  async rebuild(definition: Definition<T, Extra> = {}, options: ProgressOptions = {}): Promise<void> {
    checkOptions("rebuild", options, PROGRESS_OPTIONS);
    const plain = toPlain(definition, "The index's definition");
    await this.channel.call("rebuild", this.name, plain, options.onProgress, options.signal);
  }

  /**
   * A backup of the settings, mappings and documents, as they were at one moment. It reads every document, while writes
   * go on. Every later version imports it.
   */
  async export(options: ProgressOptions = {}): Promise<Blob> {
    checkOptions("export", options, PROGRESS_OPTIONS);
    return this.channel.call("export", this.name, options.onProgress, options.signal);
  }

  /**
   * Creates this index from a file that `export` made, all or nothing, and resolves to the number of documents.
   * It indexes every document again. It rejects if the index exists, unless it is to `replace` it.
   */
  async import(
    backup: Blob | ArrayBuffer | Uint8Array | ReadableStream<Uint8Array>,
    options: ProgressOptions & { replace?: boolean } = {},
  ): Promise<number> {
    checkKind(backup, "a Blob, bytes or a stream", "The backup of [import]");
    checkOptions("import", options, { ...PROGRESS_OPTIONS, replace: "a boolean" });
    const { replace = false, onProgress, signal } = options;
    const file = backup instanceof Blob ? backup : await untilAborted(new Response(backup as BodyInit).blob(), signal);
    return this.channel.call("import", this.name, file, replace, onProgress, signal);
  }

  /** Any search, as the body of the server's `_search`. For one `match`, `terms` or `regexp`, those methods are shorter. */
  async search<const Aggs = NoAggregations, Runtime extends string = never>(
    request: InferredRequest<Field<T, Extra>, Aggs, Runtime> = {},
    options: Cancellable = {},
  ): Promise<SearchResponse<T, Aggs>> {
    return this.send(request, options);
  }

  /** Full-text search of one field: `text` is analyzed as the field was, and the best hits come first. */
  async match<const Aggs = NoAggregations>(
    field: Field<T, Extra>,
    text: Value,
    options: MatchParameters & Shorthand<Field<T, Extra>, Aggs> = {},
  ): Promise<SearchResponse<T, Aggs>> {
    checkKind(field, "a string", "The field of [match]");
    checkKind(text, "a string, a number, a boolean or a Date", "The text of [match], which follows the field,");
    return this.sendShorthand("match", options, (rest) => ({ match: { [field]: { ...rest, query: text } } }));
  }

  /**
   * Documents with any of these exact values, or of those that another document lists. Nothing is analyzed, so choose
   * it for keywords, numbers and ids, and `match` for text.
   */
  async terms<const Aggs = NoAggregations>(
    field: Field<T, Extra>,
    values: (Iterable<Value> & object) | TermsLookup,
    options: QueryParameters & Shorthand<Field<T, Extra>, Aggs> = {},
  ): Promise<SearchResponse<T, Aggs>> {
    checkKind(field, "a string", "The field of [terms]");
    const list = isList(values) ? [...values] : values;
    const query = (rest: object) => {
      // The engine would take a misspelt option for a second field.
      checkOptions("terms", rest, { boost: "a number", _name: "a string" });
      return { terms: { ...rest, [field]: list } };
    };
    return this.sendShorthand("terms", options, query);
  }

  /** Documents with a whole term that fits `pattern`, which is in Lucene's syntax. A fixed start makes it faster. */
  async regexp<const Aggs = NoAggregations>(
    field: Field<T, Extra>,
    pattern: string,
    options: RegexpParameters & Shorthand<Field<T, Extra>, Aggs> = {},
  ): Promise<SearchResponse<T, Aggs>> {
    checkKind(field, "a string", "The field of [regexp]");
    checkKind(pattern, "a string", "The pattern of [regexp], in Lucene's syntax,");
    const query = (rest: object) => ({ regexp: { [field]: { ...rest, value: pattern } } });
    return this.sendShorthand("regexp", options, query);
  }

  /**
   * Searches for whatever a person has typed so far, and never fails for it. The last word may be unfinished, typos are
   * forgiven, `"quotes"` make a phrase and `-word` excludes. `fields` says where to look, with boosts such as
   * `title^3`; the default is every text field. Choose it for a search box, and `match` for the server's exact answers.
   */
  async find<const Aggs = NoAggregations>(
    text: string,
    options: FindParameters<Field<T, Extra>> & Shorthand<Field<T, Extra>, Aggs> = {},
  ): Promise<SearchResponse<T, Aggs>> {
    checkKind(text, "a string", "The text of [find]");
    checkKind(options, "an object", "The options of [find]");
    // The filter goes inside, as it decides whether any document has every word.
    const { filter, ...others } = options;
    return this.sendShorthand("find", others, (rest) => ({ find: { ...rest, query: text, filter } }));
  }

  /**
   * Walks every hit, past the 10,000 that `from` and `size` reach, in the order of `sort` and then of ids. `size` is
   * how many are fetched at a time. It is no snapshot: a document written meanwhile is seen if it sorts later.
   */
  async *scan(request: ScanRequest<Field<T, Extra>> = {}, options: Cancellable = {}): AsyncGenerator<Hit<T>, void> {
    checkOptions("scan", options, CANCELLABLE);
    yield* scan((page) => this.send<NoAggregations>(page, options), request, options.signal);
  }

  private async sendShorthand<Aggs>(
    method: string,
    options: object,
    queryWith: (parameters: object) => object,
  ): Promise<SearchResponse<T, Aggs>> {
    try {
      return await this.send<Aggs>(...expandShorthand(method, options, queryWith));
    } catch (error) {
      throw withSharedOptions(error, method, options);
    }
  }

  private async send<Aggs>(request: object, options: Cancellable): Promise<SearchResponse<T, Aggs>> {
    checkOptions("search", options, CANCELLABLE);
    const { signal } = options;
    const answer = this.channel.call("search", this.name, toPlain(request, "The search"), signal);
    const response = (await untilAborted(answer, signal)) as SearchResponse<T, Aggs>;
    spellOutBigints(response);
    return response;
  }
}

/** A string is iterable too, but is one id or value. */
function isList(given: unknown): given is Iterable<unknown> {
  return typeof given === "object" && given !== null && Symbol.iterator in given;
}

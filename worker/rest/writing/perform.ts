import type { Engine } from "../../engine.ts";
import { type Index, indexNotFound } from "../../index/index.ts";
import type { Operation, Written } from "../../index/operations.ts";
import { FossickError } from "../../protocol/errors.ts";
import { parseSearchRequest } from "../../search/request.ts";
import { Pacer } from "../../support/pacer.ts";
import { settle } from "../../support/pending.ts";
import { getParts } from "../documents.ts";
import { type Parameters, shardsWritten } from "../route.ts";
import { type Action, checkAction } from "./actions.ts";
import { planUpdate, type Update } from "./update.ts";

const MAX_UPDATE_ATTEMPTS = 100;

type Outcome = Written | { result: "noop"; version: number; seqNo: number } | FossickError;

/** An action, and what came of it. */
export interface Performed {
  action: Action;
  /** The index that it went to, by its own name. */
  index: string;
  outcome?: Outcome;
  /** The document as an update left it, if that asks for it. */
  returned?: unknown;
}

/** The last request with updates for each index. They take turns, or n updates of one document would cost n² tries. */
const updating = new WeakMap<Index, Promise<unknown>>();

function failure(thrown: unknown): FossickError {
  if (thrown instanceof FossickError) return thrown;
  throw thrown;
}

/** The write that an update comes to. One that needs none gets its outcome here. */
async function writeFor(engine: Engine, target: Index, item: Performed, update: Update) {
  const { operation } = item.action;
  try {
    // Once the write is made, it is too late to refuse what is to be returned.
    if (update.returned) await settle(() => parseSearchRequest({ _source: update.returned }));
    const found = target.stored && (await engine.catalog.read(target.name, ([index]) => index.get(operation.id)));
    const planned = await planUpdate(update, operation, target.name, found);
    if (!planned) item.outcome = { result: "noop", version: found?.version ?? -1, seqNo: found?.seqNo ?? -2 };
    return planned;
  } catch (thrown) {
    item.outcome = failure(thrown);
    return undefined;
  }
}

function lostRace({ action, outcome }: Performed): boolean {
  const isConflict = outcome instanceof FossickError && outcome.type === "version_conflict_engine_exception";
  return isConflict && action.update !== undefined && action.operation.ifSeqNo === undefined;
}

/** Commits actions of which no update depends on an earlier one. */
async function commit(engine: Engine, target: Index, run: Performed[]): Promise<void> {
  const pacer = new Pacer();
  for (let left = run, attempt = 0; left.length > 0 && attempt < MAX_UPDATE_ATTEMPTS; attempt++) {
    const writing: Performed[] = [];
    const operations: Operation[] = [];
    for (const item of left) {
      const { update } = item.action;
      if (update) await pacer.pause();
      const operation = update ? await writeFor(engine, target, item, update) : item.action.operation;
      if (!operation) continue;
      writing.push(item);
      operations.push(operation);
    }
    if (operations.length === 0) return;
    const outcomes = await engine.write(target.name, operations, false).catch(failure);
    for (const [at, item] of writing.entries()) {
      item.outcome = outcomes instanceof FossickError ? outcomes : outcomes[at];
    }
    left = writing.filter(lostRace);
  }
}

/** A later commit of the same request may change a document again, so what is to be returned is read at once. */
async function commitUpdates(engine: Engine, target: Index, run: Performed[]): Promise<void> {
  await commit(engine, target, run);
  for (const item of run) {
    const { update, operation } = item.action;
    if (!update?.returned || item.outcome instanceof FossickError || !target.stored) continue;
    item.returned = await getParts(engine.catalog, target.name, operation.id, { _source: update.returned });
  }
}

/** An update reads what is committed, and may be retried, so it shares no commit with another write to its document. */
async function commitInOrder(engine: Engine, target: Index, items: Performed[]): Promise<void> {
  let first = 0;
  const isUpdated = new Map<string, boolean>();
  for (const [at, { action }] of items.entries()) {
    const earlier = isUpdated.get(action.operation.id);
    if (earlier || (earlier === false && action.update)) {
      await commitUpdates(engine, target, items.slice(first, at));
      first = at;
      isUpdated.clear();
    }
    isUpdated.set(action.operation.id, action.update !== undefined);
  }
  await commitUpdates(engine, target, items.slice(first));
}

async function performOn(engine: Engine, target: Index, items: Performed[]): Promise<void> {
  if (!target.stored && items.every(({ action }) => action.kind === "delete")) throw indexNotFound(target.name);
  if (!items.some(({ action }) => action.update)) return commit(engine, target, items);
  const run = () => commitInOrder(engine, target, items);
  const turn = Promise.resolve(updating.get(target)).then(run, run);
  updating.set(target, turn);
  return turn;
}

/** Performs actions in order. One that fails leaves the others alone. */
export async function perform(engine: Engine, actions: Action[]): Promise<Performed[]> {
  const byTarget = new Map<Index, Performed[]>();
  const targets = new Map<string, Index>();
  const items = actions.map((action) => {
    const item: Performed = { action, index: action.index };
    try {
      checkAction(action, engine.catalog);
      const target = targets.get(action.index) ?? engine.catalog.target(action.index);
      targets.set(action.index, target);
      item.index = target.name;
      if (!byTarget.get(target)?.push(item)) byTarget.set(target, [item]);
    } catch (thrown) {
      item.outcome = failure(thrown);
    }
    return item;
  });
  for (const [target, own] of byTarget) {
    await performOn(engine, target, own).catch((thrown) => {
      for (const item of own) item.outcome ??= failure(thrown);
    });
  }
  return items;
}

/** Whether the response is to say `forced_refresh`. Every write is searchable at once, whatever is asked. */
export function forcesRefresh(parameters: Parameters): boolean {
  return parameters.raw("refresh") === "" || parameters.choice("refresh", ["true", "false", "wait_for"]) === "true";
}

/** The server's report of an action that did not fail. */
export function report({ action, index, outcome, returned }: Performed, isRefreshed: boolean) {
  const { result, version, seqNo } = outcome as Exclude<Outcome, FossickError>;
  return {
    _index: index,
    _id: action.operation.id,
    _version: version,
    result,
    forced_refresh: (isRefreshed && result !== "noop") || undefined,
    _shards: shardsWritten(result === "noop" ? 0 : 1),
    _seq_no: seqNo,
    _primary_term: 1,
    get: returned,
    status: result === "created" ? 201 : result === "not_found" ? 404 : 200,
  };
}

// Which indices a request means.
import type { Catalog } from "../index/catalog.ts";
import { type Index, indexNotFound } from "../index/index.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { illegalArgument } from "../support/failures.ts";
import { type Call, CLUSTER_PARAMETERS, type Parameters } from "./route.ts";

/** `ignore_throttled` has no effect. */
export const INDICES_OPTIONS = ["ignore_unavailable", "allow_no_indices", "expand_wildcards", "ignore_throttled"];

/** What the routes that read or change indices' definitions take. */
export const ADMIN_PARAMETERS = [...INDICES_OPTIONS, ...CLUSTER_PARAMETERS];

/** An expression that stands for no index. */
const NO_INDICES = "-*";

const INDEX_STATES = ["open", "closed", "hidden", "none", "all"];

export function exists(catalog: Catalog, name: string): boolean {
  return catalog.isIndex(name) || catalog.withAlias(name).length > 0;
}

/** A list of names and patterns, less what the indices options say to pass over. Every index is open. */
export function applyIndicesOptions(catalog: Catalog, given: string | undefined, parameters: Parameters): string {
  const expression = given || "_all";
  if (/(^|,)<.*>/.test(expression)) throw illegalArgument("Date math in index names is not supported. Name the index.");
  if (!INDICES_OPTIONS.some((key) => parameters.has(key))) return expression;
  const states = parameters.names("expand_wildcards") ?? ["open"];
  if (states.some((state) => !INDEX_STATES.includes(state))) {
    throw parameters.invalid("expand_wildcards", `among [${INDEX_STATES.join(", ")}]`);
  }
  const expands = states.includes("open") || states.includes("all");
  const ignoresMissing = parameters.flag("ignore_unavailable") ?? false;
  const allowsNone = parameters.flag("allow_no_indices") ?? true;

  const kept = expression.split(",").filter((part) => {
    if (part.startsWith("-")) return true;
    const isPattern = part === "_all" || part.includes("*");
    if (!isPattern) return !ignoresMissing || exists(catalog, part);
    if (!allowsNone && !(expands && catalog.resolve(part).length > 0)) throw indexNotFound(part);
    return expands;
  });
  const result = kept.join(",") || NO_INDICES;
  if (!allowsNone && catalog.resolve(result).length === 0) throw indexNotFound(expression);
  return result;
}

export function expressionOf({ engine, path, parameters }: Call): string {
  return applyIndicesOptions(engine.catalog, path.index, parameters);
}

export function indicesOf(call: Call): Index[] {
  return call.engine.catalog.resolve(expressionOf(call));
}

/** An answer with a key for each index. */
export function byIndex(call: Call, describe: (index: Index) => unknown): Record<string, unknown> {
  return Object.fromEntries(indicesOf(call).map((index) => [index.name, describe(index)]));
}

/** Runs `work` on the one index that a name or an alias stands for. A bundle has a snapshot for each language. */
export function readOne<T>(catalog: Catalog, name: string, work: (snapshots: Snapshot[]) => Promise<T>): Promise<T> {
  if (/[*,]|^-|^_all$/.test(name)) throw indexNotFound(name);
  return catalog.read(name, (snapshots) => {
    if (snapshots.every((snapshot) => snapshot.name === snapshots[0].name)) return work(snapshots);
    const names = snapshots.map((snapshot) => snapshot.name).join(", ");
    const cause = `alias [${name}] has more than one index associated with it [${names}]`;
    throw illegalArgument(`${cause}, can't execute a single index op. Name one of them.`);
  });
}

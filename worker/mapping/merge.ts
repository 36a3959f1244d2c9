import type { FossickError } from "../protocol/errors.ts";
import { illegalArgument, isObject, shown } from "../support/failures.ts";
import type { MappingJson } from "./mapping.ts";

/** The options of a field or an object that can change once documents are indexed. */
const UPDATABLE = new Set([
  "_meta",
  "boost",
  "coerce",
  "copy_to",
  "date_detection",
  "dynamic",
  "dynamic_date_formats",
  "dynamic_templates",
  "eager_global_ordinals",
  "fielddata",
  "ignore_above",
  "ignore_malformed",
  "ignore_z_value",
  "max_input_length",
  "meta",
  "numeric_detection",
  "path",
  "search_analyzer",
  "search_quote_analyzer",
  "split_queries_on_whitespace",
]);

/** What it means to leave an option out, for those that are printed even when they say no more than that. */
const UNSAID = new Map<string, unknown>([
  ["type", "object"],
  ["analyzer", "default"],
  ["enabled", true],
  ["include_in_parent", false],
  ["include_in_root", false],
]);

function entriesOf(value: unknown): [string, unknown][] {
  return Object.entries(isObject(value) ? value : {});
}

function mergeChildren(current: unknown, added: unknown, path: string): MappingJson {
  const merged = new Map(entriesOf(current));
  for (const [name, definition] of entriesOf(added)) {
    const existing = merged.get(name) as MappingJson | undefined;
    merged.set(name, existing ? mergeMappings(existing, definition as MappingJson, `${path}${name}.`) : definition);
  }
  return Object.fromEntries(merged);
}

/** A join field may gain relations, but no document that is indexed may come to be a parent. */
function onlyGainsRelations(before: unknown, after: unknown): boolean {
  const [old, now] = [before, after].map(
    (all) => new Map(entriesOf(all).map(([parent, own]) => [parent, [own].flat()])),
  );
  const children = [...old.values()].flat();
  const keepsAll = [...old].every(([parent, own]) => own.every((child) => now.get(parent)?.includes(child)));
  return keepsAll && [...now.keys()].every((parent) => old.has(parent) || !children.includes(parent));
}

function mayChange(key: string, before: unknown, after: unknown): boolean {
  if (key === "relations") return onlyGainsRelations(before, after);
  return UPDATABLE.has(key) || JSON.stringify(before) === JSON.stringify(after);
}

function conflict(path: string, key: string, before: unknown, after: unknown): FossickError {
  const field = `mapper [${path.slice(0, -1) || "_doc"}]`;
  const cause =
    key === "type" ? `${field} cannot be changed from type` : `${field}: Cannot update parameter [${key}] from`;
  const change = `${shown(before ?? "default")} to ${shown(after ?? "default")}`;
  return illegalArgument(`${cause} ${change}. Rebuild the index under a new mapping.`);
}

/**
 * Both mappings' fields, each given in its canonical form. Refuses a change to how a field is indexed. An object keeps
 * the options that `added` leaves out; a field returns them to their defaults.
 */
export function mergeMappings(current: MappingJson, added: MappingJson, path = ""): MappingJson {
  const isField = current.type !== undefined && current.type !== "object" && current.type !== "nested";
  const merged = new Map(Object.entries(isField ? added : { ...current, ...added }));
  const keeps = (key: string) => !isField && key !== "type" && key !== "enabled" && !Object.hasOwn(added, key);
  for (const key of new Set(["type", ...Object.keys(current), ...Object.keys(added)])) {
    const [before, after] = [current, added].map((json) => (Object.hasOwn(json, key) ? json[key] : UNSAID.get(key)));
    if (key === "properties" || key === "fields") merged.set(key, mergeChildren(before, after, path));
    else if (!keeps(key) && !mayChange(key, before, after)) throw conflict(path, key, before, after);
  }
  return Object.fromEntries(merged);
}

import type { Options } from "../support/options.ts";
import { mapTogether, onFirstUse } from "../support/pending.ts";
import type { SearchContext } from "./context.ts";
import type { Hit } from "./fetch.ts";

/** What one key of a search's body adds to it, such as highlights or aggregations. */
export interface SearchFeature {
  /** Before the query is planned on an index. May throw `Pending`. */
  prepare?(context: SearchContext): void;
  /** Adds to each hit of the response. */
  decorate?(hits: readonly Hit[], rendered: Record<string, unknown>[]): Promise<void>;
  /** Its own keys of the response. */
  answer?(contexts: readonly SearchContext[]): Promise<Record<string, unknown>>;
}

/** Checks the value of its key in a body. It may throw `Pending`, and gives undefined if there is nothing to do. */
export type FeatureType = (body: Options, key: string) => SearchFeature | undefined;

const sourceFilter = onFirstUse(async () => (await import("./fields/source-filter.ts")).sourceFilter);

export function isSwitch(value: unknown): boolean {
  return value === true || value === false || value === "true" || value === "false";
}

const aggregations = onFirstUse(async () => (await import("../aggregations/feature.ts")).aggregations);

/** In the order in which they run. */
const FEATURES: [key: string, type: FeatureType][] = [
  ["_source", (body, key) => (isSwitch(body.raw(key)) ? undefined : sourceFilter(body, key))],
  ["highlight", onFirstUse(async () => (await import("../highlight/highlight.ts")).highlight)],
  ["stored_fields", onFirstUse(async () => (await import("./fields/source-fields.ts")).storedFields)],
  ["docvalue_fields", onFirstUse(async () => (await import("./fields/docvalue-fields.ts")).docValueFields)],
  ["fields", onFirstUse(async () => (await import("./fields/source-fields.ts")).fields)],
  ["version", onFirstUse(async () => (await import("./fields/metadata.ts")).version)],
  ["seq_no_primary_term", onFirstUse(async () => (await import("./fields/metadata.ts")).seqNo)],
  ["runtime_mappings", onFirstUse(async () => (await import("../script/fields/runtime-mappings.ts")).runtimeMappings)],
  ["script_fields", onFirstUse(async () => (await import("../script/fields/script-fields.ts")).scriptFields)],
  ["explain", onFirstUse(async () => (await import("../explain/explain.ts")).explain)],
  ["include_named_queries_score", onFirstUse(async () => (await import("../explain/named.ts")).namedScores)],
  ["aggs", aggregations],
  ["aggregations", aggregations],
  ["suggest", onFirstUse(async () => (await import("../suggest/feature.ts")).suggest)],
];

export const FEATURE_KEYS = FEATURES.map(([key]) => key);

/** May throw `Pending`. */
export function parseFeatures(body: Options): SearchFeature[] {
  const keys = body.keys();
  const given = FEATURES.filter((feature) => keys.includes(feature[0]) && body.has(feature[0]));
  return mapTogether(given, ([key, type]) => type(body, key)).filter((feature) => feature !== undefined);
}

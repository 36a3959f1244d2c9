import { Analysis } from "../analysis/analysis.ts";
import type { Similarity } from "../plan/scoring.ts";
import type { StoredSettings } from "../store/format.ts";
import { didYouMean, illegalArgument, isObject, shown } from "../support/failures.ts";
import { isScalar, Options } from "../support/options.ts";
import { readSimilarity } from "./similarity.ts";

/** The limits that an index can set, with their defaults. */
const LIMITS = {
  "index.max_result_window": 10_000,
  "index.max_inner_result_window": 100,
  "index.max_terms_count": 65_536,
  "index.max_regex_length": 1000,
  "index.max_ngram_diff": 1,
  "index.max_shingle_diff": 3,
  "index.max_script_fields": 32,
  "index.max_docvalue_fields_search": 100,
  "index.analyze.max_token_count": 10_000,
  "index.highlight.max_analyzed_offset": 1_000_000,
  "index.query.max_nested_depth": 20,
  "index.mapping.total_fields.limit": 1000,
  "index.mapping.depth.limit": 20,
  "index.mapping.nested_fields.limit": 50,
  "index.mapping.nested_objects.limit": 10_000,
};

/** The switches that an index can set, with their defaults. */
const FLAGS = {
  "index.mapping.coerce": true,
  "index.mapping.ignore_malformed": false,
  "index.query_string.lenient": false,
};

/** These mean something only to a cluster. They are kept, and have no effect. */
const CLUSTER_ONLY = [
  "index.number_of_shards",
  "index.number_of_replicas",
  "index.number_of_routing_shards",
  "index.auto_expand_replicas",
  "index.routing_partition_size",
  "index.refresh_interval",
  "index.replication.type",
  "index.codec",
  "index.priority",
];
const CLUSTER_GROUPS = [
  ...["routing", "translog", "merge", "store", "unassigned"],
  ...["search.idle", "search.slowlog", "indexing.slowlog", "requests.cache", "queries.cache"],
];

const GROUPS = ["analysis", ...CLUSTER_GROUPS].map((name) => `index.${name}.`);
const KNOWN = [...Object.keys(LIMITS), ...Object.keys(FLAGS), ...CLUSTER_ONLY, "index.query.default_field"];
const MAX_DEPTH = 16;

/** Gives settings, which may be nested or dotted and may leave out `index.`, their flat keys. `null` stays null. */
export function flattenSettings(settings: unknown): Map<string, string | string[] | null> {
  const flat = new Map<string, string | string[] | null>();
  const visit = (path: string[], value: unknown): void => {
    const joined = path.join(".");
    const key = joined.startsWith("index.") ? joined : `index.${joined}`;
    if (isObject(value) && path.length < MAX_DEPTH) {
      for (const [name, inner] of Object.entries(value)) visit([...path, name], inner);
    } else if (value === null) flat.set(key, null);
    else if (isScalar(value)) flat.set(key, String(value));
    else if (Array.isArray(value) && value.every(isScalar)) flat.set(key, value.map(String));
    else if (value !== undefined) throw illegalArgument(`Setting [${key}] cannot be ${shown(value)}.`);
  };
  if (!isObject(settings)) throw illegalArgument(`[settings] must be an object, but is ${shown(settings)}.`);
  visit([], settings);
  return flat;
}

/** The settings under `prefix`, as nested objects. */
export function nestSettings(stored: StoredSettings, prefix: string): Record<string, unknown> {
  const root: Record<string, unknown> = Object.create(null);
  for (const [key, value] of Object.entries(stored)) {
    if (!key.startsWith(prefix)) continue;
    const path = key.slice(prefix.length).split(".");
    const last = path.pop() as string;
    let node = root;
    for (const name of path) {
      if (!isObject(node[name])) node[name] = Object.create(null);
      node = node[name] as Record<string, unknown>;
    }
    node[last] = value;
  }
  return root;
}

/** An index's settings. */
export class Settings {
  readonly stored: StoredSettings;
  readonly analysis: Analysis;
  private readonly options: Options;

  constructor(stored: StoredSettings) {
    this.stored = stored;
    this.options = new Options(stored, "settings", "illegal_argument_exception");
    this.analysis = new Analysis(nestSettings(stored, "index.analysis."), {
      maxNgramDiff: this.limit("index.max_ngram_diff"),
      maxShingleDiff: this.limit("index.max_shingle_diff"),
    });
  }

  /** These settings with `changes` made, checked. A null returns a setting to its default. May throw `Pending`. */
  with(changes: unknown): Settings {
    const merged = new Map([...Object.entries(this.stored), ...flattenSettings(changes)]);
    const settings = new Settings(
      Object.fromEntries([...merged].filter(([, value]) => value !== null)) as StoredSettings,
    );
    for (const key of Object.keys(settings.stored)) {
      if (Object.hasOwn(LIMITS, key)) settings.limit(key as keyof typeof LIMITS);
      else if (Object.hasOwn(FLAGS, key)) settings.flag(key as keyof typeof FLAGS);
      else if (key.startsWith("index.similarity.")) settings.similarity(key.split(".")[2]);
      else if (!KNOWN.includes(key) && !GROUPS.some((group) => key.startsWith(group))) {
        throw illegalArgument(`unknown setting [${key}].${didYouMean(key, KNOWN)}`, { setting: key });
      }
    }
    settings.options.integer("index.number_of_shards", 1, 1);
    settings.options.integer("index.number_of_replicas", 0, 0);
    settings.analysis.validate();
    return settings;
  }

  limit(key: keyof typeof LIMITS): number {
    return this.options.integer(key, LIMITS[key], 0);
  }

  flag(key: keyof typeof FLAGS): boolean {
    return this.options.boolean(key, FLAGS[key]);
  }

  /** The field patterns that a query searches if it names none. */
  get defaultFields(): string[] {
    return this.options.strings("index.query.default_field")?.flatMap((fields) => fields.split(",")) ?? ["*"];
  }

  /** A built-in similarity or one of the index's own; undefined if there is none of that name. */
  similarity(name: string): Similarity | undefined {
    return readSimilarity(name, nestSettings(this.stored, "index.similarity.")[name]);
  }
}

// Brings a mapping to the one spelling in which the server prints it: dotted names become objects, "true" becomes true,
// and what is a default is left out. So two definitions mean the same if they are equal. What it does not understand
// it leaves for the field types to refuse.
import { illegalArgument, isObject } from "../support/failures.ts";
import type { Options } from "../support/options.ts";
import { mappingError, mappingOptions } from "./field.ts";
import { FIELD_TYPES } from "./field-types.ts";
import type { MappingJson } from "./mapping.ts";
import { mergeMappings } from "./merge.ts";
import { checkLimit } from "./rules.ts";
import type { Settings } from "./settings.ts";
import { number } from "./types/number.ts";

export const OBJECT_OPTIONS = ["type", "properties", "dynamic", "enabled"];
export const NESTED_OPTIONS = [...OBJECT_OPTIONS, "include_in_parent", "include_in_root"];
const DETECTION = ["date_detection", "numeric_detection"];
const ROOT_OPTIONS = [
  ...DETECTION,
  "dynamic_date_formats",
  "dynamic_templates",
  "_meta",
  "_routing",
  "_source",
  "_field_names",
];

const SWITCHES = new Set([
  ...DETECTION,
  ...["enabled", "include_in_parent", "include_in_root", "index", "store", "doc_values", "norms", "fielddata"],
  ...["coerce", "ignore_malformed", "ignore_z_value", "eager_global_ordinals", "split_queries_on_whitespace"],
  ...["index_phrases", "preserve_separators", "preserve_position_increments"],
]);
const NUMBERS = new Set([
  "boost",
  "ignore_above",
  "position_increment_gap",
  "scaling_factor",
  "max_input_length",
  "max_shingle_size",
]);
const NULLABLE = ["null_value", "similarity", "normalizer"];

const COMMON = { index: true, store: false, boost: 1, doc_values: true };
const TEXT = { ...COMMON, doc_values: false, norms: true, index_options: "positions", term_vector: "no" };
const DEFAULTS = new Map<string, MappingJson>([
  ["text", { ...TEXT, fielddata: false, index_phrases: false, eager_global_ordinals: false }],
  ["search_as_you_type", { ...TEXT, doc_values: undefined }],
  ["match_only_text", { ...TEXT, norms: false, index_options: "docs", fielddata: false }],
  [
    "keyword",
    {
      ...COMMON,
      norms: false,
      index_options: "docs",
      eager_global_ordinals: false,
      split_queries_on_whitespace: false,
      ignore_above: 2 ** 31 - 1,
    },
  ],
  ["wildcard", { ignore_above: 2 ** 31 - 1 }],
  ["date", { ...COMMON, format: "strict_date_optional_time||epoch_millis" }],
  ["binary", { store: false, doc_values: false }],
  ["alias", {}],
]);

const ALWAYS_PRINTED = new Map<string, MappingJson>([
  ["wildcard", { doc_values: false }],
  ["search_as_you_type", { doc_values: false, max_shingle_size: 3 }],
  ["join", { eager_global_ordinals: true }],
  [
    "completion",
    { analyzer: "simple", preserve_separators: true, preserve_position_increments: true, max_input_length: 50 },
  ],
]);

/** Types of the server's that fossick lacks, and the nearest that it has. */
const STAND_INS = new Map([
  ["string", "[text] or [keyword]"],
  ["date_nanos", "[date], which keeps milliseconds"],
  ["flat_object", "[object]"],
  ["geo_shape", "[geo_point], for points"],
]);

const MAX_JSON_DEPTH = 256;

const tooDeep = () => illegalArgument(`The mapping is nested more than ${MAX_JSON_DEPTH} deep. Flatten it.`);

/** A copy that JSON can hold. */
function plain(value: unknown, depth = 0): unknown {
  if (depth > MAX_JSON_DEPTH) throw tooDeep();
  if (Array.isArray(value)) return value.map((item) => plain(item, depth + 1));
  if (!isObject(value)) return typeof value === "bigint" ? String(value) : value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item, depth + 1)]));
}

function typedValues(options: Options): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const key of options.keys()) {
    if (options.has(key)) {
      values.set(
        key,
        SWITCHES.has(key) ? options.boolean(key) : NUMBERS.has(key) ? options.number(key) : options.raw(key),
      );
    } else if (!NULLABLE.includes(key)) {
      throw mappingError(`[${key}] on mapper [${options.where}] must not have a [null] value. Leave it out.`);
    }
  }
  if (values.has("dynamic")) values.set("dynamic", options.string("dynamic")?.toLowerCase());
  return values;
}

function nullValueOf(options: Options, type: string): unknown {
  if (type === "boolean") return options.boolean("null_value");
  if (type === "geo_point") return options.raw("null_value");
  if (["keyword", "wildcard", "date", "ip"].includes(type)) return options.string("null_value");
  const number = options.number("null_value", 0);
  return Math.abs(number) > Number.MAX_SAFE_INTEGER ? options.raw("null_value") : number;
}

/** Each analyzer is printed only if it is not the one that it falls back on. */
function pruneAnalyzers(values: Map<string, unknown>): void {
  const own = values.get("analyzer") ?? "default";
  const search = values.get("search_analyzer") ?? own;
  if ((values.get("search_quote_analyzer") ?? search) === search) values.delete("search_quote_analyzer");
  else values.set("search_analyzer", search);
  if (search === own && !values.has("search_quote_analyzer")) values.delete("search_analyzer");
  if (values.has("search_analyzer")) values.set("analyzer", own);
}

function dropDefaults(values: Map<string, unknown>, type: string, settings: Settings): void {
  const defaults: MappingJson = { ...(DEFAULTS.get(type) ?? COMMON) };
  if (type === "date" || type === "ip") defaults.ignore_malformed = settings.flag("index.mapping.ignore_malformed");
  for (const [key, value] of Object.entries(defaults)) if (values.get(key) === value) values.delete(key);
  // The server takes a boost on a number, and forgets it.
  if (FIELD_TYPES.get(type) === number) values.delete("boost");
  if (type === "text") pruneAnalyzers(values);
}

/** The defaults that the server does print. */
function addDefaults(values: Map<string, unknown>, options: Options, type: string): void {
  for (const [key, value] of Object.entries(ALWAYS_PRINTED.get(type) ?? {})) values.set(key, values.get(key) ?? value);
  const prefixes = options.object("index_prefixes")?.allowOnly("min_chars", "max_chars");
  if (!prefixes) return;
  const [min_chars, max_chars] = [prefixes.integer("min_chars", 2), prefixes.integer("max_chars", 5)];
  values.set("index_prefixes", { min_chars, max_chars });
}

/** It counts the fields as it goes, so that a huge mapping is refused early. */
class Canonicalizer {
  private readonly settings: Settings;
  private readonly paths = new Set<string>();

  constructor(settings: Settings) {
    this.settings = settings;
  }

  node(json: unknown, path: string): MappingJson {
    const options = mappingOptions(json, path);
    const type = options.string("type") ?? (options.has("properties") || options.has("enabled") ? "object" : undefined);
    if (type === undefined) throw mappingError(`No type specified for field [${path}]. Give it a [type].`);
    if (type !== "object" && type !== "nested") return this.field(options, type, path);
    const depth = path.split(".").length + 1;
    checkLimit(this.settings, "depth", depth);
    checkLimit(this.settings, "total_fields", this.paths.add(path).size);
    if (depth > MAX_JSON_DEPTH) throw tooDeep();
    return this.object(options.allowOnly(...(type === "nested" ? NESTED_OPTIONS : OBJECT_OPTIONS)), `${path}.`);
  }

  object(options: Options, prefix: string): MappingJson {
    const values = typedValues(options);
    if (values.get("type") === "object") values.delete("type");
    if (values.get("enabled") === true) values.delete("enabled");
    const given = options.object("properties");
    const children = new Map<string, MappingJson>();
    for (const name of given?.keys() ?? []) {
      const [first, ...rest] = name.split(".");
      if (first === "") throw illegalArgument(`Field [${prefix}${name}]: a name, or a part of one, cannot be empty.`);
      const json = rest.length > 0 ? { properties: { [rest.join(".")]: given?.raw(name) } } : given?.raw(name);
      const [earlier, child] = [children.get(first), this.node(json, prefix + first)];
      children.set(first, earlier ? mergeMappings(earlier, child, `${prefix}${first}.`) : child);
    }
    return Object.fromEntries(values.set("properties", Object.fromEntries(children)));
  }

  private field(options: Options, type: string, path: string): MappingJson {
    checkLimit(this.settings, "total_fields", this.paths.add(path).size);
    const standIn = STAND_INS.get(type);
    if (standIn) throw mappingError(`No handler for type [${type}] declared on field [${path}]. Use ${standIn}.`);
    const values = typedValues(options);
    dropDefaults(values, type, this.settings);
    addDefaults(values, options, type);
    if (values.has("null_value")) values.set("null_value", nullValueOf(options, type));
    if (values.has("copy_to")) values.set("copy_to", options.strings("copy_to"));
    const meta = options.object("meta");
    const stray = meta?.keys().find((key) => typeof meta.raw(key) !== "string");
    if (meta && stray !== undefined) throw meta.invalid(stray, "text");
    if (options.has("fields")) values.set("fields", this.subfields(options.object("fields") as Options, path));
    for (const key of ["copy_to", "meta", "fields"])
      if (Object.keys(values.get(key) ?? {}).length === 0) values.delete(key);
    return Object.fromEntries([["type", type], ...values]);
  }

  private subfields(fields: Options, parent: string): MappingJson {
    const entries = fields
      .keys()
      .sort()
      .map((name) => {
        if (name === "" || name.includes(".")) {
          throw mappingError(`Field name [${name}], a multi field of [${parent}], cannot be empty or contain '.'.`);
        }
        const path = `${parent}.${name}`;
        const options = mappingOptions(fields.raw(name), path);
        const type = options.string("type") ?? options.missing("type");
        if (["object", "nested", "alias", "join"].includes(type)) {
          throw mappingError(`Type [${type}] cannot be used in multi field [${path}].`);
        }
        return [name, this.field(options, type, path)];
      });
    return Object.fromEntries(entries);
  }
}

/** The definition of one field or object. */
export function canonicalDefinition(json: unknown, path: string, settings: Settings): MappingJson {
  return new Canonicalizer(settings).node(plain(json), path);
}

function checkKeepsEverything(root: Options): void {
  const source = root.object("_source")?.allowOnly("enabled", "includes", "excludes");
  if (source?.boolean("enabled") === false || source?.list("includes").length || source?.list("excludes").length) {
    const cause = "[_source] in [mappings] cannot be disabled or filtered: fossick rebuilds an index from it.";
    throw mappingError(`${cause} Filter it in each search instead.`);
  }
  const names = root.object("_field_names")?.allowOnly("enabled");
  if (names?.boolean("enabled") === false) throw mappingError("[_field_names] cannot be disabled. Remove it.");
}

export function canonicalMapping(json: unknown, settings: Settings): MappingJson {
  const options = mappingOptions(plain(json), "mappings");
  if (options.has("_doc"))
    throw illegalArgument("The mapping definition cannot be nested under a type. Remove [_doc].");
  options.allowOnly(...OBJECT_OPTIONS.slice(1), ...ROOT_OPTIONS).object("_meta");
  checkKeepsEverything(options);
  const { _source, _routing, ...root } = new Canonicalizer(settings).object(options, "");
  if (options.has("dynamic_date_formats")) root.dynamic_date_formats = options.strings("dynamic_date_formats");
  const needsRouting = options.object("_routing")?.allowOnly("required").boolean("required");
  return needsRouting ? { _routing: { required: true }, ...root } : root;
}

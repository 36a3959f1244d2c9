// `dynamic_templates`: rules that map a new field by its name, its path and the kind of its first value.
import { isObject } from "../support/failures.ts";
import { lazy } from "../support/pending.ts";
import { matchesPattern } from "../support/text.ts";
import { canonicalDefinition, NESTED_OPTIONS, OBJECT_OPTIONS } from "./canonical.ts";
import { mappingError, mappingOptions } from "./field.ts";
import type { Mapping, MappingJson } from "./mapping.ts";

const patterns = lazy(() => import("../analysis/pattern/pattern.ts"));

const KINDS = ["*", "object", "string", "long", "double", "boolean", "date", "binary"];
const CONDITIONS = ["match", "unmatch", "path_match", "path_unmatch"];
/** What a template calls the values that these types are the default for. */
const KIND_BY_TYPE = new Map([
  ["text", "string"],
  ["float", "double"],
]);

interface Template {
  fits(name: string, path: string, kind: string): boolean;
  definition: unknown;
}

function readTest(pattern: string, isRegex: boolean): (name: string) => boolean {
  if (!isRegex) return (name) => matchesPattern(pattern, name);
  const { Pattern } = patterns();
  const compiled = new Pattern(pattern);
  return (name) => compiled.matcher(name).matchesAll();
}

function readTemplate(json: unknown): Template {
  const named = mappingOptions(json, "dynamic_templates");
  const [label, second] = named.keys();
  if (label === undefined || second !== undefined) {
    throw mappingError("A dynamic template must be an object with one key, which is its name.");
  }
  const options = named.object(label) ?? named.missing(label);
  options.allowOnly(...CONDITIONS, "match_mapping_type", "match_pattern", "mapping");
  if (!["match", "path_match", "match_mapping_type"].some((key) => options.has(key))) {
    throw mappingError(`The dynamic template [${label}] must have [match], [path_match] or [match_mapping_type] set.`);
  }
  if (!options.object("mapping")) options.missing("mapping");
  const wanted = options.choice("match_mapping_type", KINDS, "*");
  const isRegex = options.choice("match_pattern", ["simple", "regex"]) === "regex";
  const conditions = CONDITIONS.filter((key) => options.has(key)).map((key) => {
    const test = readTest(options.string(key, ""), isRegex);
    return (name: string, path: string) => test(key.startsWith("path") ? path : name) !== key.endsWith("unmatch");
  });
  return {
    fits: (name, path, kind) => (wanted === "*" || wanted === kind) && conditions.every((holds) => holds(name, path)),
    definition: options.raw("mapping"),
  };
}

const parsed = new WeakMap<Mapping, Template[]>();

/** Throws if one is malformed. May throw `Pending`. */
export function templatesOf(mapping: Mapping): Template[] {
  const templates = parsed.get(mapping) ?? mapping.rootOptions.list("dynamic_templates").map(readTemplate);
  parsed.set(mapping, templates);
  return templates;
}

function filledIn(value: unknown, fill: (text: string) => string): unknown {
  if (typeof value === "string") return fill(value);
  if (Array.isArray(value)) return value.map((item) => filledIn(item, fill));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [fill(key), filledIn(item, fill)]));
}

/** What the first template that fits makes of a field that would otherwise be mapped as `usual`. May throw `Pending`. */
export function fromTemplate(
  name: string,
  path: string,
  usual: MappingJson,
  mapping: Mapping,
): MappingJson | undefined {
  const type = String(usual.type);
  const template = templatesOf(mapping).find(({ fits }) => fits(name, path, KIND_BY_TYPE.get(type) ?? type));
  if (!template) return undefined;
  const fill = (text: string) =>
    text.replace(/\{(name|dynamic_type|dynamicType)\}/g, (_, key) => (key === "name" ? name : type));
  let definition = { type, ...(filledIn(template.definition, fill) as MappingJson) } as MappingJson;
  if (definition.type === "date" && type === "date" && !definition.format) definition = { ...usual, ...definition };
  if (definition.type === "object" || definition.type === "nested") {
    // A template for fields of every kind also meets objects, to which most of its options mean nothing.
    const known = definition.type === "nested" ? NESTED_OPTIONS : OBJECT_OPTIONS;
    definition = Object.fromEntries(Object.entries(definition).filter(([key]) => known.includes(key)));
  }
  return canonicalDefinition(definition, path, mapping.settings);
}

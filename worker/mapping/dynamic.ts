import { FossickError } from "../protocol/errors.ts";
import { SpelledNumber } from "../support/json.ts";
import { lazy } from "../support/pending.ts";
import type { Mapping, MappingJson, ObjectNode } from "./mapping.ts";

const dates = lazy(() => import("../dates/format.ts"));
const templates = lazy(() => import("./templates.ts"));

const STANDARD_DATES = "strict_date_optional_time";
const DYNAMIC_DATE_FORMATS = [STANDARD_DATES, "yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis"];

function definitionOfText(text: string, { rootOptions }: Mapping): MappingJson {
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/.test(text);
  if (isNumber && rootOptions.boolean("numeric_detection", false))
    return { type: /[.eE]/.test(text) ? "float" : "long" };
  if (!isNumber && /\d/.test(text) && rootOptions.boolean("date_detection", true)) {
    const formats = rootOptions.strings("dynamic_date_formats") ?? DYNAMIC_DATE_FORMATS;
    const format = formats.find((spec) => dates().dateFormat(spec).tryParse(text) !== undefined);
    if (format !== undefined) {
      return format === STANDARD_DATES
        ? { type: "date" }
        : { type: "date", format, print_format: format.split("||")[0] };
    }
  }
  return { type: "text", fields: { keyword: { type: "keyword", ignore_above: 256 } } };
}

/** By how it is written: `1.0` is one. */
function isFraction(value: unknown): boolean {
  return (typeof value === "number" || value instanceof SpelledNumber) && /[.eE]/.test(String(value));
}

function usualDefinition(value: unknown, mapping: Mapping): MappingJson {
  if (typeof value === "string") return definitionOfText(value, mapping);
  if (typeof value === "boolean") return { type: "boolean" };
  if (isFraction(value)) return { type: "float" };
  return { type: typeof value === "object" && !(value instanceof SpelledNumber) ? "object" : "long" };
}

/** The types to which an array may be one value, as `[lon, lat]` is. */
const TAKE_ARRAYS: unknown[] = ["geo_point", "completion"];

/**
 * The definition that a new field of `node` gets from its first value. Undefined for null, and for an array, whose items
 * are then asked about. Throws if the object is strict. May throw `Pending`.
 */
export function dynamicDefinition(
  node: ObjectNode,
  name: string,
  value: unknown,
  mapping: Mapping,
): MappingJson | undefined {
  const path = node.pathOf(name);
  const usual = value === null || node.dynamic === "strict" ? undefined : usualDefinition(value, mapping);
  const hasTemplates = mapping.rootOptions.list("dynamic_templates").length > 0;
  const templated = usual && hasTemplates ? templates().fromTemplate(name, path, usual, mapping) : undefined;
  if (!templated && node.dynamic !== "true") {
    const cause = `mapping set to ${node.dynamic}, dynamic introduction of [${name}] within [${node.path || "_doc"}] is not allowed`;
    throw new FossickError("strict_dynamic_mapping_exception", cause, { field: path });
  }
  if (!Array.isArray(value) || TAKE_ARRAYS.includes(templated?.type)) return templated ?? usual;
  // The server refuses `[1, 2.5]`. Mapped by its first item, it would lose its fraction without a word.
  const fraction = typeof value[0] === "number" ? value.find(isFraction) : undefined;
  return fraction === undefined ? undefined : dynamicDefinition(node, name, fraction, mapping);
}

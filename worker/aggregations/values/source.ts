import type { Field, TermCoding, ValueKind } from "../../mapping/field.ts";
import { illegalArgument } from "../../support/failures.ts";
import { lazy, settle } from "../../support/pending.ts";
import type { Definition, Part } from "../aggregation.ts";
import { type Dictionary, dictionaryOf } from "./dictionary.ts";
import type { Format } from "./formats.ts";
import type { Tally } from "./tally.ts";

const defaults = lazy(() => import("./tally-missing.ts"));
const general = lazy(() => import("./value-source.ts"));

export const VALUE_OPTIONS = ["field", "script", "missing", "format", "value_type"];
export const NUMBER_KINDS: ValueKind[] = ["double", "long", "date", "boolean"];

/** Values that can be counted by key. */
export interface KeySource {
  readonly kind: ValueKind;
  readonly isUnsigned?: boolean;
  /** Undefined if values are shown as they are. */
  readonly format?: Format;
  /** Set if its keys are terms that have to be printed. */
  readonly coding?: TermCoding;
  /** Set if the ranks of its tallies are those of a dictionary. It may throw `Pending`. */
  readonly dictionary?: () => Dictionary;
  /** Set if a key has the same rank in all its tallies, so that they can be compared without a key being read. */
  readonly hasFixedRanks?: boolean;
  tally(parts: Part[]): Promise<Tally>;
}

/** The field of an aggregation in each index that maps it. Refuses one whose values are not of these kinds. */
export function fieldsOf({ contexts, options, type }: Definition, kinds: ValueKind[]): Field[] {
  const name = options.string("field");
  if (name === undefined && !options.has("script")) {
    throw illegalArgument(`Required one of fields [field, script], but none were specified in [${options.where}].`);
  }
  const fields = name === undefined ? [] : contexts.flatMap((context) => context.field(name) ?? []);
  for (const field of fields) {
    if (kinds.includes(kindOf(field))) continue;
    const cause = `Field [${name}] of type [${field.type}] is not supported for aggregation [${type}]`;
    throw illegalArgument(`${cause}, which takes values of the kinds [${kinds.join(", ")}].`, { field: name });
  }
  return fields;
}

export function kindOf(field: Field): ValueKind {
  return field.name === "_index" ? "keyword" : field.valueKind();
}

/** Mapped keywords are counted in the core. All else takes a chunk of its own, and so may throw `Pending`. */
export function readKeySource(definition: Definition, kinds: ValueKind[]): KeySource {
  const { contexts, options } = definition;
  const fields = fieldsOf(definition, kinds);
  const isBoolean = fields[0]?.type === "boolean";
  const isPlain = (field: Field) =>
    contexts.some(({ index }) => index.mapping.field(field.name) === field) &&
    (isBoolean ? field.type === "boolean" : ["keyword", "text"].includes(field.type));
  const isHandled = (key: string) => key === "field" || (key === "missing" && !isBoolean);
  if (!fields.every(isPlain) || VALUE_OPTIONS.some((key) => !isHandled(key) && options.has(key))) {
    return new (general().ValueSource)(definition, kinds);
  }
  const dictionary = () => dictionaryOf(contexts, options.string("field", ""));
  if (options.has("missing")) return defaults().keywordsOrElse(dictionary, options.string("missing", ""));
  return {
    kind: isBoolean ? "boolean" : "keyword",
    format: isBoolean ? BOOLEAN_FORMAT : undefined,
    dictionary,
    hasFixedRanks: true,
    tally: (parts) => settle(() => dictionary().tally(parts, isBoolean)),
  };
}

export const BOOLEAN_FORMAT: Format = {
  print: (value) => String(value !== 0),
  parse(text) {
    if (text === "true" || text === "false") return Number(text === "true");
    throw illegalArgument(`Cannot parse boolean [${text}], expected either [true] or [false].`);
  },
};

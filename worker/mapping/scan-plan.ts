// Which members of a document the core may index by itself. It must come to the same as document-indexer.ts would.
import type { ScanPlan, TappedField } from "../core/batch-scanner.ts";
import { isTokenizedInCore } from "../core/segment-builder.ts";
import { mapTogether } from "../support/pending.ts";
import type { Field } from "./field.ts";
import { Leaf, type Mapping, type ObjectNode } from "./mapping.ts";
import { KeywordField } from "./types/keyword.ts";
import { TextField } from "./types/text.ts";

const NO_LIMIT = 2 ** 31 - 1;

/** A mapping that a write has copied grows in place, so a plan is good for one size of it. */
const plans = new WeakMap<Mapping, { size: number; plan: ScanPlan | undefined }>();

/** The types that extend these two index in ways of their own. */
function isExactly<Type extends Field>(field: Field, type: new (...args: never[]) => Type): field is Type {
  return field.constructor === type;
}

function tapOf(field: Field): TappedField | undefined {
  if (!field.isIndexed || field.nullValue !== undefined) return undefined;
  if (isExactly(field, KeywordField)) {
    return field.normalizer ? undefined : { field, tokenizes: false, gap: 0, ignoreAbove: field.ignoreAbove };
  }
  if (!isExactly(field, TextField) || !isTokenizedInCore(field.analyzer, field.positionGap)) return undefined;
  return { field, tokenizes: true, gap: field.positionGap, ignoreAbove: NO_LIMIT };
}

function withSubfields(field: Field): Field[] {
  return [field, ...field.subfields.flatMap(withSubfields)];
}

/** None, unless a member's field and all its sub-fields can be tapped. */
function tapsOf(node: ObjectNode | Leaf): TappedField[] {
  const taps = node instanceof Leaf && node.field ? withSubfields(node.field).map(tapOf) : [];
  return taps.every((tap) => tap !== undefined) ? taps : [];
}

/** Whether each member's values stay in its own fields, and each document is one document. */
function isSelfContained(node: ObjectNode | Leaf): boolean {
  if (node instanceof Leaf) return !node.field?.copyTo.length;
  return !node.isNested && [...node.children.values()].every(isSelfContained);
}

function planFor(mapping: Mapping): ScanPlan | undefined {
  const { root } = mapping;
  // A template may bring in a nested object or a `copy_to` halfway through a batch.
  const mayChange = mapping.rootOptions.has("dynamic_templates");
  if (mayChange || mapping.join || !root.isEnabled || !isSelfContained(root)) return undefined;
  const members = new Map(mapTogether([...root.children], ([name, node]) => [name, tapsOf(node)] as const));
  return { members, dropsUnknown: root.dynamic === "false" };
}

/** Undefined if documents must be walked whole. May throw `Pending`. */
export function scanPlanOf(mapping: Mapping): ScanPlan | undefined {
  if (plans.get(mapping)?.size !== mapping.size) plans.set(mapping, { size: mapping.size, plan: planFor(mapping) });
  return plans.get(mapping)?.plan;
}

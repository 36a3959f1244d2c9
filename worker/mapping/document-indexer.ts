import type { IndexedField } from "../core/field-input.ts";
import type { SegmentBuilder } from "../core/segment-builder.ts";
import { NESTED_PATH } from "../core/segment-reader.ts";
import { FossickError } from "../protocol/errors.ts";
import { isObject, shown } from "../support/failures.ts";
import { SpelledNumber } from "../support/json.ts";
import { Pending } from "../support/pending.ts";
import { dynamicDefinition } from "./dynamic.ts";
import { type Field, mappingError } from "./field.ts";
import { Leaf, type Mapping, type ObjectNode } from "./mapping.ts";
import { checkLimit, checkMapping } from "./rules.ts";

/** Objects are bounded by the mapping's depth; this bounds arrays in arrays. */
const MAX_ARRAY_DEPTH = 100;

/** Thrown to start a document again, now that it has a mapping of its own to add to. */
const RESTART = Symbol();

function metadata(name: string): IndexedField {
  return { name, detail: 0, keepsLengths: false };
}

const ID = metadata("_id");
const ROUTING = metadata("_routing");
const NESTED = metadata(NESTED_PATH);

function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !(value instanceof SpelledNumber);
}

/** A document or nested document that is being read. */
interface Level {
  doc: number;
  path: string;
  outer: Level | undefined;
  /** While it gathers the fields that nested objects include in it: whose fields are being read. */
  pass?: "own" | "included" | "excluded";
  /** Whether the value being read comes from a `copy_to`, and so is not copied again. */
  isCopy?: boolean;
}

/** Walks documents by their mapping, gives each value to its field, and maps the fields that are new. */
export class DocumentIndexer {
  /** The mapping that it began with, or a copy with the fields of the documents that it has indexed. */
  mapping: Mapping;
  /** The mapping in use: while a document adds fields, a copy that is kept only if the document is. */
  private trial: Mapping;
  private readonly shared: Mapping;
  /** How `trial` was before this document's first new field, if it is the indexer's own and was added to in place. */
  private undo: (() => Mapping) | undefined;
  private builder!: SegmentBuilder;
  private id = "";
  private nestedCount = 0;

  constructor(mapping: Mapping) {
    this.mapping = mapping;
    this.trial = mapping;
    this.shared = mapping;
  }

  /** Gives a document's values to the builder, or throws and leaves both it and the mapping as they were. */
  index(id: string, routing: string | undefined, source: unknown, builder: SegmentBuilder): number {
    this.builder = builder;
    this.id = id;
    this.nestedCount = 0;
    this.undo = undefined;
    try {
      if (!isRecord(source)) throw mappingError(`A document must be an object, but this is ${shown(source)}.`);
      const doc = builder.newDoc();
      builder.addTerm(doc, ID, id);
      const { root } = this.trial;
      if (routing !== undefined) builder.addTerm(doc, ROUTING, routing);
      else if (root.own._routing) {
        throw new FossickError(
          "routing_missing_exception",
          `routing is required for [${id}], as [_routing] in the mapping says.`,
        );
      }
      if (root.isEnabled) this.document(root, source, { doc, path: "", outer: undefined });
      this.mapping = this.trial;
      return doc;
    } catch (thrown) {
      builder.drop();
      if (thrown === RESTART) return this.index(id, routing, source, builder);
      this.mapping = (this.undo as (() => Mapping) | undefined)?.() ?? this.mapping;
      this.trial = this.mapping;
      throw thrown;
    }
  }

  /** A field's values must come in order of document, so a document takes those that it includes before any other. */
  private document(node: ObjectNode, source: Record<string, unknown>, level: Level): void {
    if (this.trial.hasInclusions) this.object(node, source, { ...level, pass: "own" });
    this.object(node, source, level);
  }

  private object(node: ObjectNode, source: Record<string, unknown>, level: Level): void {
    for (const name of Object.keys(source)) this.property(node, name, source[name], level, 0);
  }

  private property(node: ObjectNode, name: string, value: unknown, level: Level, depth: number): void {
    const child = node.children.get(name);
    if (child instanceof Leaf && child.field?.takesObjects) this.leaf(child.field, value, level);
    else if (!child && name.includes(".")) this.dotted(node, name, value, level);
    else if (!child && this.add(node, name, value)) this.property(node, name, value, level, depth);
    else if (Array.isArray(value) && (child || node.dynamic !== "false")) {
      if (depth > MAX_ARRAY_DEPTH) throw mappingError(`Field [${node.pathOf(name)}] has arrays nested too deeply.`);
      for (const item of value) this.property(node, name, item, level, depth + 1);
    } else if (child) this.child(child, node.pathOf(name), value, level);
  }

  /** `{"a.b": 1}` means `{"a": {"b": 1}}`. */
  private dotted(node: ObjectNode, name: string, value: unknown, level: Level): void {
    const dot = name.indexOf(".");
    const first = name.slice(0, dot);
    if (node.children.get(first) instanceof Leaf) {
      throw mappingError(`Could not add field [${node.pathOf(name)}]: [${node.pathOf(first)}] is not an object.`);
    }
    this.property(node, first, Object.fromEntries([[name.slice(dot + 1), value]]), level, 0);
  }

  /** Maps a field that is new, and says whether it has. */
  private add(node: ObjectNode, name: string, value: unknown): boolean {
    if (node.path === "" && this.trial.isMetadata(name)) {
      throw mappingError(`Field [${name}] is a metadata field and cannot be added inside a document. Rename it.`);
    }
    if (node.dynamic === "false") return false;
    if (name === "") {
      const cause = `A field name in [${node.path || "_doc"}], or a part of one, is empty`;
      throw mappingError(`${cause}: a field name cannot contain only the character [.]. Rename it.`);
    }
    const { trial, undo } = this;
    const definition = dynamicDefinition(node, name, value, trial);
    if (!definition) return false;
    if (trial === this.shared) {
      this.trial = this.shared.copy();
      throw RESTART;
    }
    this.undo = () => {
      node.children.delete(name);
      return undo ? undo() : trial.copy();
    };
    const added = trial.add(node, name, definition);
    if (!(added instanceof Leaf)) checkLimit(trial.settings, "depth", added.path.split(".").length + 1);
    checkLimit(trial.settings, "total_fields", trial.size);
    if (trial.rootOptions.has("dynamic_templates")) checkMapping(trial);
    return true;
  }

  private child(child: ObjectNode | Leaf, path: string, value: unknown, level: Level): void {
    if (child instanceof Leaf) {
      if (!child.field) throw mappingError(`Cannot write to a field alias [${path}].`);
      this.leaf(child.field, value, level);
    } else if (value !== null && child.isEnabled) {
      if (!isRecord(value))
        throw mappingError(`Field [${path}] is mapped as an object, but holds ${shown(String(value))}.`);
      if (!child.isNested) this.object(child, value, level);
      else if (!level.pass) this.document(child, value, this.nest(path, level));
      else {
        const isIncluded =
          (child.own.include_in_parent && level.pass !== "excluded") || (child.own.include_in_root && !level.outer);
        this.object(child, value, { ...level, pass: isIncluded ? "included" : "excluded" });
      }
    }
  }

  private nest(path: string, outer: Level): Level {
    const limit = this.trial.settings.limit("index.mapping.nested_objects.limit");
    if (++this.nestedCount > limit) {
      const cause = `The number of nested documents has exceeded the allowed limit of [${limit}].`;
      throw mappingError(
        `${cause} This limit can be set by changing the [index.mapping.nested_objects.limit] index level setting.`,
      );
    }
    const doc = this.builder.newDoc();
    this.builder.addTerm(doc, NESTED, path);
    return { doc, path, outer };
  }

  private leaf(field: Field, value: unknown, level: Level, copies = true): void {
    if (level.pass && level.pass !== "included") return;
    const given = value ?? field.nullValue;
    try {
      if (given !== undefined) field.index(given, level.doc, this.builder, this.id);
    } catch (thrown) {
      if (thrown instanceof Pending) throw thrown;
      const cause = `failed to parse field [${field.name}] of type [${field.type}] from ${shown(value)}`;
      throw mappingError(`${cause}: ${(thrown as Error).message}`, { field: field.name });
    }
    for (const subfield of field.subfields) {
      if (!field.valuesFor) this.leaf(subfield, value, level, false);
      else for (const part of field.valuesFor(subfield, value)) this.leaf(subfield, part, level, false);
    }
    if (copies && !level.pass && !level.isCopy) for (const target of field.copyTo) this.copy(target, value, level);
  }

  /** A copy goes to the innermost document that the target is in, and is not copied further. */
  private copy(target: string, value: unknown, from: Level): void {
    let level = from;
    while (level.outer && !target.startsWith(`${level.path}.`)) level = level.outer;
    const field = this.trial.field(target);
    if (field?.name === target) {
      this.leaf(field, value, level, false);
      return;
    }
    const name = level.outer ? target.slice(level.path.length + 1) : target;
    this.property(this.trial.object(level.path) ?? this.trial.root, name, value, { ...level, isCopy: true }, 0);
  }
}

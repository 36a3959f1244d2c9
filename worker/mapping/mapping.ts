import { didYouMean } from "../support/failures.ts";
import type { Options } from "../support/options.ts";
import { mapTogether } from "../support/pending.ts";
import { matchesPattern } from "../support/text.ts";
import { type Field, mappingError, mappingOptions } from "./field.ts";
import { FIELD_TYPES } from "./field-types.ts";
import type { Settings } from "./settings.ts";
import type { JoinField } from "./types/join.ts";
import { metadataFields } from "./types/metadata.ts";

export type MappingJson = Record<string, unknown>;

const DYNAMIC = ["true", "false", "strict", "strict_allow_templates"] as const;
/** The server weighs a document by its `_doc_count`. As an ordinary field it would give other counts without a word. */
const RESERVED = ["_source", "_version", "_primary_term", "_field_names", "_doc_count"];

/** The root of a document, or an object or nested object in it. */
export class ObjectNode {
  /** Empty for the root. */
  readonly path: string;
  readonly parent: ObjectNode | undefined;
  readonly isNested: boolean;
  readonly isEnabled: boolean;
  readonly dynamic: (typeof DYNAMIC)[number];
  readonly children = new Map<string, ObjectNode | Leaf>();
  /** Its definition, without `properties`. */
  readonly own: MappingJson;

  constructor(path: string, parent: ObjectNode | undefined, options: Options) {
    this.path = path;
    this.parent = parent;
    this.isNested = options.string("type") === "nested";
    this.isEnabled = options.boolean("enabled", true);
    this.dynamic = options.choice("dynamic", DYNAMIC, parent?.dynamic ?? "true");
    const keys = options.keys().filter((key) => key !== "properties" && (key !== "type" || this.isNested));
    this.own = Object.fromEntries(keys.map((key) => [key, options.raw(key)]));
  }

  pathOf(name: string): string {
    return this.path ? `${this.path}.${name}` : name;
  }

  toJSON(): MappingJson {
    if (this.children.size === 0) return this.parent && !this.isNested ? { type: "object", ...this.own } : this.own;
    // Without a prototype it is a hash table from the start, which fills many times faster than `fromEntries` does.
    const properties: MappingJson = Object.create(null);
    for (const name of [...this.children.keys()].sort()) properties[name] = this.children.get(name)?.toJSON();
    return { ...this.own, properties: Object.setPrototypeOf(properties, Object.prototype) };
  }
}

export class Leaf {
  /** Undefined for an alias. */
  readonly field: Field | undefined;
  private readonly definition: MappingJson;

  constructor(field: Field | undefined, definition: MappingJson) {
    this.field = field;
    this.definition = definition;
  }

  toJSON(): MappingJson {
    return this.definition;
  }
}

/** An index's fields. A snapshot's mapping never changes; a write that meets a new field adds it to a `copy`. */
export class Mapping {
  readonly settings: Settings;
  readonly root: ObjectNode;
  readonly rootOptions: Options;
  /** Whether a nested object also gives its fields to a document around it. */
  hasInclusions = false;
  /** An index has at most one. */
  join: JoinField | undefined;
  private readonly metadata: Map<string, Field>;
  private readonly fields = new Map<string, Field>();
  private readonly objects = new Map<string, ObjectNode>();
  private readonly aliases = new Map<string, string>();

  /** `json` is trusted: what `toJSON` gave. A user's goes through `defineMapping`. May throw `Pending`. */
  constructor(json: unknown, settings: Settings) {
    this.settings = settings;
    this.metadata = new Map(metadataFields(settings).map((field) => [field.name, field]));
    this.rootOptions = mappingOptions(json, "mappings");
    this.root = new ObjectNode("", undefined, this.rootOptions);
    this.addProperties(this.root, this.rootOptions);
  }

  /** Fields never change, so the copy shares them. Only its objects are its own. */
  copy(): Mapping {
    const copy = new Mapping(this.root.own, this.settings);
    for (const [name, field] of this.fields) copy.fields.set(name, field);
    for (const [name, path] of this.aliases) copy.aliases.set(name, path);
    copy.join = this.join;
    copy.addChildren(copy.root, this.root);
    return copy;
  }

  toJSON(): MappingJson {
    return this.root.toJSON();
  }

  /** A field by its full path, or by an alias. */
  field(name: string): Field | undefined {
    return this.fields.get(name) ?? this.metadata.get(name) ?? this.fields.get(this.aliases.get(name) ?? "");
  }

  object(path: string): ObjectNode | undefined {
    return this.objects.get(path);
  }

  /** The names of the fields and aliases that fit a pattern with `*`. Metadata fields are left out. */
  namesMatching(pattern: string): string[] {
    return [...this.fields.keys(), ...this.aliases.keys()].filter((name) => matchesPattern(pattern, name));
  }

  isMetadata(name: string): boolean {
    return this.metadata.has(name) || RESERVED.includes(name);
  }

  /** How many fields, objects and aliases it has. */
  get size(): number {
    return this.fields.size + this.objects.size + this.aliases.size;
  }

  /** Adds a field or an object, from its canonical definition. May throw `Pending`. */
  add(parent: ObjectNode, name: string, definition: unknown): ObjectNode | Leaf {
    const path = parent.pathOf(name);
    const options = mappingOptions(definition, path);
    const isObject = ["object", "nested"].includes(options.string("type", "object"));
    const node = isObject
      ? new ObjectNode(path, parent, options)
      : new Leaf(this.newLeaf(path, options), definition as MappingJson);
    parent.children.set(name, node);
    if (node instanceof ObjectNode) {
      this.objects.set(path, node);
      this.hasInclusions ||= node.own.include_in_parent === true || node.own.include_in_root === true;
      this.addProperties(node, options);
    }
    return node;
  }

  private addChildren(node: ObjectNode, original: ObjectNode): void {
    for (const [name, child] of original.children) {
      if (child instanceof Leaf) node.children.set(name, child);
      else this.addChildren(this.add(node, name, child.own) as ObjectNode, child);
    }
  }

  private addProperties(node: ObjectNode, options: Options): void {
    const properties = Object.entries(options.raw("properties") ?? {});
    mapTogether(properties, ([name, definition]) => this.add(node, name, definition));
  }

  /** Undefined for an alias. */
  private newLeaf(path: string, options: Options): Field | undefined {
    if (options.string("type") === "alias") {
      this.aliases.set(path, options.allowOnly("type", "path").string("path") ?? options.missing("path"));
      return undefined;
    }
    const field = this.newField(path, options);
    if (field.type === "join") {
      if (this.join) throw mappingError(`Only one [join] field can be defined per index, and [${path}] is a second.`);
      this.join = field as JoinField;
    }
    const register = (added: Field): void => {
      this.fields.set(added.name, added);
      added.subfields.forEach(register);
    };
    register(field);
    return field;
  }

  private newField(name: string, options: Options): Field {
    const type = options.string("type") ?? options.missing("type");
    const make = FIELD_TYPES.get(type);
    if (!make) {
      const remedy = didYouMean(type, FIELD_TYPES.keys());
      throw mappingError(`No handler for type [${type}] declared on field [${name}].${remedy}`, { field: name });
    }
    const field = make({ name, type, options, settings: this.settings });
    const fields = options.object("fields");
    for (const key of fields?.keys() ?? []) {
      const path = `${name}.${key}`;
      field.subfields.push(this.newField(path, mappingOptions(fields?.raw(key), path)));
    }
    return field;
  }
}

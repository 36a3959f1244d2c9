import type { Mapping } from "../../worker/mapping/mapping.ts";
import type { DateField } from "../../worker/mapping/types/date.ts";
import { isObject, shown } from "../../worker/support/failures.ts";
import { DateWatch } from "./dates.ts";

type Json = Record<string, unknown>;
type Warn = (message: string) => void;
type Kind = "long" | "double" | "boolean" | "date" | "text";

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-](0\d|1[0-4]):[0-5]\d)?)?$/;
/** Past these, the engine refuses the record that is at fault, and names it. */
const [MAX_DEPTH, MAX_FIELDS] = [18, 450];
const TEXT = { type: "text", fields: { keyword: { type: "keyword", ignore_above: 256 } } };
/** With one of these, the mappings have their own idea of what a new field becomes. */
const DYNAMIC_RULES = ["dynamic_templates", "dynamic_date_formats", "date_detection", "numeric_detection"];

function kindOf(value: unknown): Kind {
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "number") return Number.isSafeInteger(value) ? "long" : "double";
  const day = ISO_DATE.exec(value as string)?.[1];
  return day && new Date(day).toJSON()?.startsWith(day) ? "date" : "text";
}

/** What has been seen under one name: values, or else objects. */
class Field {
  readonly path: string;
  readonly children = new Map<string, Field>();
  readonly dates = new DateWatch();
  /** How many values are of each kind, and the first of them. */
  private readonly kinds = new Map<Kind, { count: number; value: unknown; origin: string }>();

  constructor(path: string) {
    this.path = path;
  }

  get hasValues(): boolean {
    return this.kinds.size > 0;
  }

  *descendants(): Generator<Field> {
    for (const child of this.children.values()) yield* [child, ...child.descendants()];
  }

  get hasFractions(): boolean {
    return this.kinds.has("double") && [...this.kinds.keys()].every((kind) => kind === "long" || kind === "double");
  }

  pathOf(name: string): string {
    return this.path ? `${this.path}.${name}` : name;
  }

  see(value: unknown, origin: string): void {
    const kind = kindOf(value);
    const seen = this.kinds.get(kind);
    if (seen) seen.count++;
    else this.kinds.set(kind, { count: 1, value, origin });
    this.dates.see(value, origin);
  }

  /** A definition that fits all its values. */
  definition(warn: Warn): Json {
    const kinds = [...this.kinds.keys()];
    if (kinds.length === 1 && kinds[0] !== "text") return { type: kinds[0] };
    if (this.hasFractions) return { type: "double" };
    const warning = this.dates.warning(this.path) ?? this.oddValueWarning();
    if (warning) warn(warning);
    return TEXT;
  }

  /** If a few values such as "n/a" are all that makes it text. */
  private oddValueWarning(): string | undefined {
    const odd = this.kinds.get("text");
    const total = [...this.kinds.values()].reduce((sum, { count }) => sum + count, 0);
    if (!odd || odd.count * 2 > total) return undefined;
    const others = this.kinds.has("date") ? "dates" : this.kinds.has("boolean") ? "booleans" : "numbers";
    const cause = `[${this.path}] has ${others}, but stays text because of ${shown(odd.value)}.`;
    return `${odd.origin}: ${cause} Correct such values, or leave them out.`;
  }
}

/**
 * Chooses each field's type from all its values. The engine goes by the first, as the server does, and so would make
 * a column of 3 and 9.5 a `long`, or refuse the record in which a column of dates says "unknown".
 */
export class Survey {
  private readonly root = new Field("");
  private readonly warn: Warn;
  private fieldCount = 0;

  constructor(warn: Warn = () => {}) {
    this.warn = warn;
  }

  /** `origin` is such as `films.csv:7`. */
  add(record: Json, origin: string): void {
    this.see(this.root, record, origin, 0);
  }

  /** The mappings that were `given`, with the fields that they lack, unless they say that they are not dynamic. */
  complete(given: object): Json {
    const mappings: Json = { ...given };
    if (!DYNAMIC_RULES.some((rule) => rule in mappings)) return this.fill(this.root, mappings, true, new Map());
    // The engine applies those rules. After them come a few more, so that a first 3 does not cut a later 9.5 short.
    const doubles = [...this.root.descendants()]
      .filter(({ hasFractions }) => hasFractions)
      .map(({ path }) => ({ [`${path} has fractions`]: { path_match: path, mapping: { type: "double" } } }));
    return { ...mappings, dynamic_templates: [mappings.dynamic_templates ?? [], doubles].flat() };
  }

  /** Refuses values that a date field would misread, whether they are its own, its parent's or copied to it. */
  checkDates(mapping: Mapping): void {
    for (const { path, dates } of this.root.descendants()) {
      const fields = [path, ...(mapping.field(path)?.copyTo ?? [])].flatMap((name) => mapping.field(name) ?? []);
      for (const field of fields.flatMap((each) => [each, ...each.subfields])) {
        if (field.type === "date") dates.check(field.name, (field as DateField).format);
      }
    }
  }

  private see(field: Field, value: unknown, origin: string, depth: number): void {
    if (value === null || depth > MAX_DEPTH) return;
    if (Array.isArray(value)) {
      for (const item of value) this.see(field, item, origin, depth + Number(Array.isArray(item)));
    } else if (isObject(value)) {
      for (const [key, member] of Object.entries(value)) {
        const child = this.childOf(field, key, depth);
        if (child) this.see(child, member, origin, depth + 1);
      }
    } else if (field.children.size === 0) field.see(value, origin);
  }

  /** A name with dots stands for objects, as in the engine. What the engine would refuse is left for it to. */
  private childOf(parent: Field, key: string, depth: number): Field | undefined {
    const names = key.split(".");
    if (depth + names.length > MAX_DEPTH || names.some((name) => !name.trim()) || key.startsWith("_")) return undefined;
    let field = parent;
    for (const name of names) {
      if (field.hasValues || (!field.children.has(name) && ++this.fieldCount > MAX_FIELDS)) return undefined;
      const child = field.children.get(name) ?? new Field(field.pathOf(name));
      field.children.set(name, child);
      field = child;
    }
    return field;
  }

  /** `dotted` gathers the definitions that were given under names with dots, by path. */
  private fill(field: Field, given: Json, isDynamic: boolean, dotted: Map<string, unknown>): Json {
    if (field.hasValues && Object.keys(given).length === 0) return field.definition(this.warn);
    const isObjectType = [undefined, "object", "nested"].includes(given.type as string);
    if (!isObjectType || `${given.enabled}` === "false" || !isObject(given.properties ?? {})) return given;

    const adds = given.dynamic === undefined ? isDynamic : `${given.dynamic}` === "true";
    const properties = new Map(Object.entries(given.properties ?? {}));
    for (const [name, definition] of properties) if (name.includes(".")) dotted.set(field.pathOf(name), definition);
    for (const [name, child] of field.children) {
      const isSeen = child.hasValues || child.children.size > 0;
      const definition = properties.get(name) ?? dotted.get(child.path) ?? (adds && isSeen ? {} : undefined);
      if (!isObject(definition)) continue;
      const filled = this.fill(child, definition, adds, dotted);
      if (!dotted.has(child.path)) properties.set(name, filled);
    }
    return { ...given, properties: Object.fromEntries(properties) };
  }
}

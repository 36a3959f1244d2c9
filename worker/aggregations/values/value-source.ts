import { type Column, narrowed } from "../../core/column-reader.ts";
import { selectValues } from "../../core/counting.ts";
import type { GeoPoint } from "../../geo/point.ts";
import type { Segment } from "../../index/snapshot.ts";
import type { Field, TermCoding, ValueKind } from "../../mapping/field.ts";
import type { DateField } from "../../mapping/types/date.ts";
import { inBlocks } from "../../scoring/blocks.ts";
import { isComputedField, printedValueReader, type ValueReader, valueReader } from "../../scoring/field-values.ts";
import type { FieldValue } from "../../script/document.ts";
import { illegalArgument } from "../../support/failures.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import { lazy, mapTogether, settle } from "../../support/pending.ts";
import type { Definition, Part } from "../aggregation.ts";
import { type Format, parseNumber } from "./formats.ts";
import type { ValueScript } from "./scripted.ts";
import { BOOLEAN_FORMAT, fieldsOf, type KeySource, kindOf, NUMBER_KINDS } from "./source.ts";
import type { Key, Tally } from "./tally.ts";
import { tallyIntegers } from "./tally-integers.ts";
import { tallyValues } from "./tally-values.ts";

const addresses = lazy(() => import("../../mapping/types/ip-address.ts"));
const dates = lazy(() => import("./date-format.ts"));
const decimals = lazy(() => import("./decimal-format.ts"));
const points = lazy(() => import("../../geo/point.ts"));
const scripts = lazy(() => import("./scripted.ts"));

const VALUE_TYPES = {
  string: "keyword",
  ip: "keyword",
  byte: "long",
  short: "long",
  integer: "long",
  long: "long",
  unsigned_long: "long",
  float: "double",
  double: "double",
  number: "double",
  numeric: "double",
  date: "date",
  boolean: "boolean",
  geo_point: "geo_point",
} as const;

const UNSIGNED_FORMAT: Format = { print: (value) => javaDouble(Number(value)), parse: parseNumber };

const pointAsText = ({ lat, lon }: GeoPoint): Key => `${lat},${lon}`;

/** A part with an entry for each value of each document, so `docs` may repeat. A document's values ascend. */
export interface Valued extends Part {
  values: ArrayLike<Key>;
}

/** The usual way for numbers: the core picks the places, and no document is looked at by itself. */
function fromColumn(part: Part, column: Column | undefined): Valued {
  if (!column) return { ...part, docs: new Int32Array(0), values: [] };
  const { places, docs } = selectValues(column, part.docs);
  const all = column.values();
  if (all instanceof BigInt64Array || all instanceof BigUint64Array) {
    return { ...part, docs, values: Array.from(places, (place) => narrowed(all[place])) };
  }
  const values = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) values[at] = all[places[at]];
  return { ...part, docs, values };
}

/** The values that an aggregation works on, by its `field`, `script`, `missing`, `value_type` and `format`. */
export class ValueSource implements KeySource {
  readonly kind: ValueKind;
  readonly isUnsigned: boolean;
  readonly format: Format | undefined;
  readonly coding: TermCoding | undefined;
  private readonly measurePoint: (point: GeoPoint) => Key;
  private readonly name: string | undefined;
  private readonly missing: FieldValue | undefined;
  private readonly script: ValueScript | undefined;
  private readonly readers = new Map<Segment, ValueReader>();

  /**
   * Without a mapped field or a `value_type`, the values are of the first of `kinds`. `measurePoint` says what a point
   * counts as. May throw `Pending`.
   */
  constructor(definition: Definition, kinds = NUMBER_KINDS, measurePoint = pointAsText) {
    this.measurePoint = measurePoint;
    const { options } = definition;
    const fields = fieldsOf(definition, kinds);
    const valueType = options.choice("value_type", Object.keys(VALUE_TYPES) as (keyof typeof VALUE_TYPES)[]);
    let kind = readKind(definition, fields, valueType && VALUE_TYPES[valueType], kinds);
    this.name = options.string("field");
    this.isUnsigned = kind === "long" && [valueType, ...fields.map(({ type }) => type)].includes("unsigned_long");
    this.format = readFormat(definition, kind, fields[0]) ?? (this.isUnsigned ? UNSIGNED_FORMAT : undefined);

    this.coding = options.has("script") ? undefined : readCoding(fields, valueType);

    if (options.has("missing")) {
      const text = kind === "geo_point" ? "" : options.string("missing", "");
      if (kind === "geo_point") this.missing = points().parseGeoPoint(options.raw("missing"));
      else if (kind === "keyword") this.missing = this.coding?.parse(text) ?? text;
      else this.missing = kind === "date" || /^(true|false)$/.test(text) ? this.parse(text) : parseNumber(text);
      if (kind === "long" && !Number.isInteger(Number(this.missing))) kind = "double";
    }
    if (options.has("script")) {
      this.script = new (scripts().ValueScript)(definition, kind);
      kind = this.script.kind;
    }
    this.kind = kind;
  }

  /** Reads a bound or a key in an option. */
  parse(text: string): number | bigint {
    return (this.format?.parse ?? parseNumber)(text);
  }

  /** For each part, its column if the values are just what that holds, and else a reader of them. */
  private open(parts: Part[]): Promise<(Column | ValueReader | undefined)[]> {
    const fields = parts.map(({ context }) => (this.name === undefined ? undefined : context.field(this.name)));
    const isPlain = this.missing === undefined && !this.script && ["long", "double", "date"].includes(this.kind);
    return settle(() =>
      mapTogether(parts, (part, at) => {
        const field = fields[at];
        if (!isPlain || (field && (isComputedField(field) || field.type === "boolean")))
          return this.reader(part, field);
        return field && part.segment.reader.column(field.name);
      }),
    );
  }

  /** For each part its column, if all of them hold just these values, as numbers that the core can work on. */
  async columns(parts: Part[]): Promise<(Column | undefined)[] | undefined> {
    const readers = await this.open(parts);
    const suits = (reader: Column | ValueReader | undefined): reader is Column | undefined =>
      typeof reader !== "function" && reader?.encoding !== "i64" && reader?.encoding !== "u64";
    return readers.every(suits) ? readers : undefined;
  }

  async read(parts: Part[]): Promise<Valued[]> {
    const valued: Valued[] = [];
    for (const [at, reader] of (await this.open(parts)).entries()) {
      valued.push(
        typeof reader === "function" ? await this.readEach(parts[at], reader) : fromColumn(parts[at], reader),
      );
    }
    return valued;
  }

  async tally(parts: Part[]): Promise<Tally> {
    const readers = await this.open(parts);
    const slowly = async () => tallyValues(await this.read(parts));
    return (
      (readers.every((reader) => typeof reader !== "function") && tallyIntegers(parts, readers, slowly)) || slowly()
    );
  }

  private reader({ context, segment }: Part, field: Field | undefined): ValueReader {
    if (!field || field.name === "_index") return () => (field ? [context.indexName] : []);
    const reader = this.readers.get(segment) ?? (this.script ? printedValueReader : valueReader)(field, segment);
    this.readers.set(segment, reader);
    return reader;
  }

  private async readEach(part: Part, stored: ValueReader): Promise<Valued> {
    const read = (await this.script?.bind(part, stored)) ?? stored;
    const docs: number[] = [];
    const values: Key[] = [];
    await inBlocks(part.docs.length, part.context.request.pacer, (at) => {
      const own = read(part.docs[at]);
      for (const value of own.length === 0 && this.missing !== undefined ? [this.missing] : own) {
        docs.push(part.docs[at]);
        values.push(typeof value === "object" ? this.measurePoint(value) : typeof value === "boolean" ? +value : value);
      }
    });
    return { ...part, docs: Int32Array.from(docs), values };
  }
}

/** The kind that a field's values share in all the indices. Only where none maps it does `value_type` decide. */
function readKind({ options, type }: Definition, fields: Field[], stated: ValueKind | undefined, kinds: ValueKind[]) {
  const agree = (some: ValueKind[]) => new Set(some).size < 2 || some.every((kind) => NUMBER_KINDS.includes(kind));
  const found = [...new Set(fields.map(kindOf))];
  if (!agree(found)) {
    throw illegalArgument(`Field [${fields[0].name}] holds [${found.join("] and [")}] in different indices.`);
  }
  if (stated && !agree([...found, stated])) {
    throw options.invalid("value_type", `left out, or fit field [${fields[0].name}] of type [${fields[0].type}]`);
  }
  const kind: ValueKind = found.includes("double") ? "double" : (found[0] ?? stated ?? kinds[0]);
  if (!kinds.includes(kind)) throw options.invalid("value_type", `one that [${type}] can aggregate`);
  return kind;
}

function readCoding(fields: Field[], valueType: string | undefined): TermCoding | undefined {
  if (fields.length === 0) return valueType === "ip" ? addresses().ADDRESS_CODING : undefined;
  const [{ name, coding }] = fields;
  if (fields.every((field) => field.coding === coding)) return coding;
  throw illegalArgument(`Field [${name}] holds addresses in some of the indices, but not in all.`);
}

function readFormat(definition: Definition, kind: ValueKind, field: Field | undefined): Format | undefined {
  const pattern = definition.options.string("format");
  if (kind === "date") return dates().readDateFormat(definition, field as DateField | undefined);
  if (pattern === undefined) return kind === "boolean" ? BOOLEAN_FORMAT : undefined;
  if (kind === "long" || kind === "double") return decimals().decimalFormat(pattern);
  if (!field) return undefined;
  throw illegalArgument(`Field [${field.name}] of type [${field.type}] does not support custom formats.`);
}

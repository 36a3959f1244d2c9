import { illegalArgument } from "../support/failures.ts";
import { SpelledNumber } from "../support/json.ts";
import type { FieldKind, FieldValue } from "./document.ts";
import { GeoPoint } from "./library/geo.ts";
import { Collection, List } from "./runtime/collections.ts";
import { Dictionary } from "./runtime/maps.ts";
import { allocate, illegal, nested, Thrown } from "./runtime/meter.ts";
import { Moment } from "./runtime/moment.ts";
import { CHAR, convert, type Digits, double, int, LONG, long, Num, shortestDigits } from "./runtime/numbers.ts";
import { Instance, Lambda, textOf, typeOf, type Value } from "./runtime/values.ts";

/** A whole number becomes an int, or a long if it needs to, as the server's parser has it. */
export function fromJson(json: unknown, access: List["access"] = "open", mapType = "HashMap"): Value {
  if (typeof json === "string" || typeof json === "boolean") return json;
  if (typeof json === "number" || typeof json === "bigint") {
    const near = Number(json);
    if (!Number.isInteger(near) || json >= 2 ** 63 || json < -(2 ** 63)) return double(near);
    return near === (near | 0) ? int(near) : long(json);
  }
  if (json instanceof SpelledNumber) {
    return /[.eE]/.test(json.text) ? double(Number(json.text)) : fromJson(BigInt(json.text));
  }
  if (typeof json !== "object" || json === null) return null;
  return nested(() => {
    const read = (item: unknown) => fromJson(item, access, mapType);
    const container = Array.isArray(json) ? new List(Array.from(json, read)) : new Dictionary(mapType);
    if (container instanceof Dictionary) {
      for (const [key, item] of Object.entries(json)) if (item !== undefined) container.put(key, read(item));
    }
    container.access = access;
    return container;
  });
}

function plainNumber({ value, kind }: Num): Digits {
  return typeof value === "number" ? shortestDigits(value, kind) : value;
}

/** A long past 2^53 comes out as a bigint, and a date as its text. */
export function toJson(value: Value, role = "script result"): unknown {
  return written(value, role, plainNumber, []);
}

/** Like `toJson`, for a document: a whole double is written `2.0`, so that it is mapped and read back as a double. */
export function toSpelledJson(value: Value): unknown {
  const spell = (number: Num) =>
    number.kind > LONG && Number.isInteger(number.value) ? new SpelledNumber(String(number)) : plainNumber(number);
  return written(value, "script result", spell, []);
}

function written(value: Value, role: string, write: (number: Num) => unknown, ancestors: Value[]): unknown {
  if (typeof value === "string") allocate(value.length);
  if (!(value instanceof Instance)) return value;
  if (value instanceof Num && value.kind !== CHAR) return write(value);
  if (value instanceof GeoPoint) return { lat: value.lat, lon: value.lon };
  if (value instanceof Lambda) throw illegal("A script cannot give a lambda as its result.");
  if (value instanceof Moment && value.type.endsWith("ZonedDateTime")) {
    return value.iso(true).replace(/(:\d\d)$/, "$1.000") + value.zoneText().replace(/\[.*/, "");
  }
  if (!(value instanceof Collection || value instanceof Dictionary)) return toJson(String(value));
  if (ancestors.includes(value)) throw illegalArgument(`Iterable object is self-referencing itself (${role})`);
  return nested(() => {
    allocate(48 + 40 * value.size + 8 * ancestors.length);
    const path = [...ancestors, value];
    if (value instanceof Collection) return value.toArray().map((item) => written(item, role, write, path));
    return Object.fromEntries(
      value.entries().map((entry) => [textOf(entry.key), written(entry.value, role, write, path)]),
    );
  });
}

/** A result as a value of a field, for sorting, aggregating or querying. */
export function toFieldValue(value: Value, kind: FieldKind): FieldValue {
  if (kind === "keyword") {
    if (value instanceof Collection || value instanceof Dictionary) toJson(value, "ScriptBytesValues value");
    return toJson(textOf(value)) as string;
  }
  if (kind === "boolean" || kind === "geo_point") {
    if (kind === "boolean" ? typeof value === "boolean" : value instanceof GeoPoint) return toJson(value) as FieldValue;
  } else {
    if (value instanceof Num) return kind === "double" ? Number(value.value) : convert(value, LONG).value;
    if (value instanceof Moment && !value.type.startsWith("Local")) return value.ms;
    if (typeof value === "boolean") return Number(value);
  }
  throw new Thrown("ClassCastException", `The script gave a [${typeOf(value)}] where a [${kind}] is needed.`);
}

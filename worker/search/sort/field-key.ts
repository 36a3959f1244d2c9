import { INTEGER_LIMITS, type NumberRange, type Numeric, narrowed } from "../../core/column-reader.ts";
import type { Field } from "../../mapping/field.ts";
import { FIELD_TYPES } from "../../mapping/field-types.ts";
import { isComputedField } from "../../scoring/field-values.ts";
import { didYouMean, illegalArgument, queryError, shown } from "../../support/failures.ts";
import { shortestFloat } from "../../support/float.ts";
import { Options, type Scalar } from "../../support/options.ts";
import { lazy } from "../../support/pending.ts";
import type { SearchContext } from "../context.ts";
import { extremeOf, type Reading, readField } from "./field-ranks.ts";
import { type BoundKey, parseDouble, printDouble, readDescending, readMode, type SortKey } from "./key.ts";
import { NESTED_OPTIONS, parseNested } from "./nested.ts";

const dates = lazy(() => import("../fields/dates.ts"));

const NUMERIC_TYPES = ["long", "double", "date", "date_nanos", "unsigned_long"] as const;
const SMALL_TYPES = ["boolean", "byte", "short", "integer"];
const WHOLE = /^[+-]?\d{1,30}$/;

/** How the numbers of one type are read, printed and bounded. A missing value sorts as one of the bounds. */
interface NumberType extends Pick<BoundKey, "print">, Pick<Reading, "round" | "wrap"> {
  limits: NumberRange;
  parse(given: Scalar | null): Numeric;
}

function floatType(name: string, isSingle: boolean): NumberType {
  const round = (value: Numeric) => (isSingle ? Math.fround(Number(value)) : Number(value));
  return {
    limits: [-Infinity, Infinity],
    round,
    parse: (given) => round(parseDouble(given, name)),
    print: (value) => printDouble(isSingle ? shortestFloat(value as number) : value),
  };
}

function wholeType(name: string, encoding: keyof typeof INTEGER_LIMITS): NumberType {
  const limits = INTEGER_LIMITS[encoding];
  const clamp = (whole: bigint) => (whole > limits[1] ? limits[1] : whole < limits[0] ? limits[0] : narrowed(whole));
  return {
    limits,
    wrap: (sum) => (encoding === "u64" ? sum : BigInt.asIntN(64, sum)),
    round: (value) => (encoding === "i32" ? Number(value) | 0 : clamp(BigInt(value))),
    parse(given) {
      const isNumber = typeof given === "number" || typeof given === "boolean";
      if (!isNumber && !WHOLE.test(String(given))) {
        throw illegalArgument(
          `Failed to parse the sort value ${shown(given)} for field [${name}]: it must be a whole number.`,
        );
      }
      const whole = BigInt(isNumber ? Math.trunc(Number(given)) : (given as string));
      // A client that read the greatest long as a double gives back a little more.
      return encoding === "i32" ? narrowed(whole) : clamp(whole);
    },
    print: (value) => value,
  };
}

/** A date is a long, which may also be given as text, and with a `format` is printed so. */
function dateType(field: Field, format: string | undefined, { now }: SearchContext): NumberType {
  const long = wholeType(field.name, "i64");
  const { formatOf, parseDateMath } = dates();
  const dateFormat = formatOf(field, format);
  const isLimit = (value: unknown) => long.limits.some((limit) => String(limit) === String(value));
  return {
    ...long,
    parse: (given) =>
      typeof given === "string" && !isLimit(given)
        ? parseDateMath(given, { format: dateFormat, now })
        : long.parse(given),
    print: (value) => (format === undefined || isLimit(value) ? value : dateFormat.format(Number(value))),
  };
}

function fieldToSort(name: string, unmappedType: string | undefined, context: SearchContext): Field {
  const mapped = context.field(name);
  if (mapped) return mapped;
  if (unmappedType === undefined) {
    const remedy = didYouMean(name, context.namesMatching("*"));
    throw queryError(`No mapping found for [${name}] in order to sort on.${remedy} Or give an [unmapped_type].`, {
      field: name,
    });
  }
  const make = FIELD_TYPES.get(unmappedType === "string" ? "keyword" : unmappedType);
  if (!make)
    throw illegalArgument(`No mapper found for type [${unmappedType}].${didYouMean(unmappedType, FIELD_TYPES.keys())}`);
  const options = new Options(unmappedType === "scaled_float" ? { scaling_factor: 1 } : {}, name);
  return make({ name, type: unmappedType, options, settings: context.index.settings });
}

/** A sort by a mapped or runtime field. May throw `Pending`. */
export function fieldKey(name: string, options: Options): SortKey {
  options.allowOnly("order", "mode", "missing", "unmapped_type", "numeric_type", "format", ...NESTED_OPTIONS);
  const isDescending = readDescending(options);
  const mode = readMode(options);
  const given = options.scalar("missing") ?? "_last";
  const isPlaced = given === "_last" || given === "_first";
  const isNullLeast = (given === "_first") !== isDescending;
  const nullRank = isNullLeast ? -Infinity : Infinity;
  const unmappedType = options.string("unmapped_type");
  const numericType = options.choice("numeric_type", NUMERIC_TYPES);
  const format = options.string("format");
  const nestedIn = parseNested(options);

  function bind(context: SearchContext): BoundKey {
    const field = fieldToSort(name, unmappedType, context);
    const kind = field.valueKind();
    const nested = nestedIn?.(context);
    if (kind === "geo_point") throw illegalArgument(`can't sort on geo_point field [${name}]. Use [_geo_distance].`);
    if (format !== undefined && kind !== "date")
      throw options.invalid("format", "left out, unless the field is a date");
    // Only a sort that Lucene can run by itself tells the server the bounds of an index.
    const isPlain = !nested && !numericType && field.isIndexed && !isComputedField(field) && kind !== "boolean";
    const isBounded = isPlain && (mode === "min" || mode === "max") && (isPlaced || kind !== "keyword");
    const lead = isBounded ? () => extremeOf(context.index, field, isDescending ? "max" : "min") : undefined;
    if (kind === "keyword") {
      if (mode !== "min" && mode !== "max")
        throw queryError("we only support AVG, MEDIAN and SUM on number based fields.");
      if (numericType)
        throw queryError(`[numeric_type] option cannot be set on a non-numeric field, got ${field.type}.`);
      const { parse, print } = field.coding ?? { parse: String, print: String };
      const missing = isPlaced ? null : parse(String(given));
      return {
        lead,
        read: (set) => readField(set, field, { mode, missing, nullRank, nested }),
        parse: (after) => (after === null ? null : parse(String(after))),
        print: (value) => (value === null ? null : print(value as string)),
      };
    }

    const as = numericType ?? field.type;
    const encoding = SMALL_TYPES.includes(as) ? "i32" : as === "unsigned_long" ? "u64" : "i64";
    const isFloat = numericType ? as === "double" : kind === "double";
    const inNanos = kind === "date" && as === "date_nanos";
    let type = isFloat ? floatType(name, as === "float" || as === "half_float") : wholeType(name, encoding);
    if (kind === "date" && !isFloat && !inNanos) type = dateType(field, format, context);
    else if (format !== undefined) throw options.invalid("format", `left out, with a [numeric_type] of [${as}]`);
    let cast: Reading["cast"];
    if (inNanos) cast = (ms) => narrowed(BigInt(ms) * 1_000_000n);
    else if (isFloat !== (kind === "double")) cast = (value) => (isFloat ? Number(value) : type.parse(value));

    const { limits, parse, print, round, wrap } = type;
    const isMilliseconds = kind === "date" && WHOLE.test(String(given));
    const missing = isPlaced ? limits[isNullLeast ? 0 : 1] : parse(isMilliseconds ? BigInt(given) : given);
    return {
      lead,
      isUnsigned: encoding === "u64",
      read: (set) => readField(set, field, { mode, missing, nullRank, cast, round, wrap, nested }),
      parse: (after) => (after === null ? missing : parse(after)),
      print,
    };
  }

  return { isDescending, isNullLeast, bind };
}

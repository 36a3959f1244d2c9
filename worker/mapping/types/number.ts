import { INTEGER_LIMITS, type NumberRange, type Numeric, narrowed } from "../../core/column-reader.ts";
import type { SegmentBuilder } from "../../core/segment-builder.ts";
import type { Plan } from "../../plan/plan.ts";
import { queryError, shown } from "../../support/failures.ts";
import type { Scalar } from "../../support/options.ts";
import {
  COMMON_OPTIONS,
  ColumnField,
  type FieldDefinition,
  type RangeBounds,
  readIgnoreMalformed,
  textOf,
} from "../field.ts";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

const NUMBER_OPTIONS = [...COMMON_OPTIONS, "doc_values", "null_value", "coerce", "ignore_malformed"];

export abstract class NumberField extends ColumnField {
  readonly coerces: boolean;
  private readonly ignoresMalformed: boolean;

  constructor(definition: FieldDefinition) {
    super(definition);
    const { options, settings } = definition;
    this.coerces = options.boolean("coerce", settings.flag("index.mapping.coerce"));
    this.ignoresMalformed = readIgnoreMalformed(definition);
  }

  /** A document's value as the column holds it. Throws if the field cannot take it. */
  abstract parse(value: number | string): Numeric;

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    const given = typeof value === "number" ? value : textOf(value);
    if (given === "" && this.coerces) {
      if (this.nullValue !== undefined) this.index(this.nullValue, doc, builder);
      return;
    }
    try {
      if (typeof value === "string" && !this.coerces && value !== this.nullValue)
        throw new Error("it is text, and [coerce] is off");
      const number = this.parse(given);
      if (this.isIndexed || this.hasDocValues) builder.column(this.name).insert(doc, number);
    } catch (error) {
      if (!this.ignoresMalformed) throw error;
      builder.addIgnored(doc, this.name);
    }
  }

  /** The one value that equals `value`; undefined if none can. */
  protected abstract exactly(value: Scalar): Numeric | undefined;

  termQuery(value: Scalar): Plan {
    return this.termsQuery([value]);
  }

  override termsQuery(values: Scalar[]): Plan {
    const plan = this.ranges();
    for (const value of values) {
      const number = this.exactly(value);
      if (number !== undefined && plan.kind === "range") plan.ranges.push([number, number]);
    }
    return plan;
  }

  protected decimal(value: Scalar): RegExpExecArray {
    const parts = DECIMAL.exec(String(value).trim());
    if (parts) return parts;
    throw queryError(`For input string: ${shown(value)}: field [${this.name}] holds numbers of type [${this.type}].`);
  }
}

const INTEGER_RANGES: Record<string, NumberRange> = {
  byte: [-128, 127],
  short: [-32_768, 32_767],
  integer: INTEGER_LIMITS.i32,
  long: INTEGER_LIMITS.i64,
  unsigned_long: INTEGER_LIMITS.u64,
};

class IntegerField extends NumberField {
  protected readonly kind = "long";
  private readonly limits = INTEGER_RANGES[this.type];

  /** The value's whole part, exact however long it is, and the sign of its fraction. */
  private split(value: Scalar): [whole: Numeric, fraction: number] {
    let whole: Numeric;
    let fraction = 0;
    if (Number.isSafeInteger(value)) {
      whole = value as number;
    } else {
      const [, sign, before, after = "", exponent = "0"] = this.decimal(value);
      const digits = (before + after).replace(/^0+/, "");
      // 25 digits are out of every range already, and many more would be slow to convert.
      const point = Math.max(0, Math.min(25, digits.length - after.length + Number(exponent)));
      whole = narrowed(BigInt(`${sign}0${digits.slice(0, point).padEnd(point, "0")}`));
      if (/[1-9]/.test(digits.slice(point))) fraction = sign === "-" ? -1 : 1;
    }
    if (whole < this.limits[0] || whole > this.limits[1]) {
      throw queryError(`Value ${shown(value)} is out of range for field [${this.name}] of type [${this.type}].`);
    }
    return [whole, fraction];
  }

  parse(value: number | string): Numeric {
    const [whole, fraction] = this.split(value);
    if (fraction !== 0 && !this.coerces) throw new Error("it has a decimal part, and [coerce] is off");
    return whole;
  }

  protected exactly(value: Scalar): Numeric | undefined {
    const [whole, fraction] = this.split(value);
    return fraction === 0 ? whole : undefined;
  }

  override rangeQuery({ from, to, includeFrom, includeTo }: RangeBounds): Plan {
    /** The nearest whole number inside the bound. `inward` is the direction of the range. */
    const inside = (bound: Scalar | undefined, includes: boolean, inward: number): Numeric => {
      if (bound === undefined) return -inward * Infinity;
      const [whole, fraction] = this.split(bound);
      return (fraction === 0 ? !includes : fraction === inward) ? narrowed(BigInt(whole) + BigInt(inward)) : whole;
    };
    return this.ranges([inside(from, includeFrom, 1), inside(to, includeTo, -1)]);
  }
}

/** The nearest 16-bit float, ties to even. */
function roundToHalf(value: number): number {
  const size = Math.abs(Math.fround(value));
  const unit = 2 ** (Math.max(Math.floor(Math.log2(size)), -14) - 10);
  const units = size / unit;
  const rounded = (units % 1 === 0.5 ? 2 * Math.round(units / 2) : Math.round(units)) * unit;
  return Math.sign(value) * (rounded > 65_504 ? Infinity : rounded);
}

const ROUNDINGS: Record<string, (value: number) => number> = {
  double: Number,
  float: Math.fround,
  half_float: roundToHalf,
};

const double = new Float64Array(1);
const doubleBits = new BigInt64Array(double.buffer);

/** The next double after `value` in the direction of `sign`. */
function adjacent(value: number, sign: number): number {
  if (value === 0) return sign * Number.MIN_VALUE;
  double[0] = value;
  doubleBits[0] += BigInt(Math.sign(value) * sign);
  return double[0];
}

class FloatField extends NumberField {
  protected readonly kind = "double";
  /** For a scaled float, which keeps whole multiples of its inverse. */
  private readonly scale: number | undefined;

  constructor(definition: FieldDefinition) {
    super(definition);
    const { options, type } = definition;
    if (type !== "scaled_float") return;
    this.scale = options.number("scaling_factor") ?? options.missing("scaling_factor");
    if (!(this.scale > 0 && Number.isFinite(this.scale))) throw options.invalid("scaling_factor", "a positive number");
  }

  private read(value: Scalar): number {
    return typeof value === "number" ? value : Number(this.decimal(value)[0]);
  }

  parse(value: Scalar): number {
    const { scale } = this;
    const number = scale ? Math.round(this.read(value) * scale) / scale : ROUNDINGS[this.type](this.read(value));
    if (Number.isFinite(number)) return number;
    throw queryError(`[${this.type}] supports only finite values, but field [${this.name}] got ${shown(value)}.`);
  }

  protected exactly(value: Scalar): Numeric {
    return this.parse(value);
  }

  override rangeQuery({ from, to, includeFrom, includeTo }: RangeBounds): Plan {
    const inside = (bound: Scalar | undefined, includes: boolean, inward: number): number => {
      if (bound === undefined) return -inward * Infinity;
      if (!this.scale) this.parse(bound); // refuses what the type cannot hold
      const number = this.scale || this.type === "double" ? this.read(bound) : Math.fround(this.read(bound));
      return includes ? number : adjacent(number, inward);
    };
    return this.ranges([inside(from, includeFrom, 1), inside(to, includeTo, -1)]);
  }
}

export function number(definition: FieldDefinition): NumberField {
  const { options, type } = definition;
  options.allowOnly(...NUMBER_OPTIONS, ...(type === "scaled_float" ? ["scaling_factor"] : []));
  const field = Object.hasOwn(INTEGER_RANGES, type) ? new IntegerField(definition) : new FloatField(definition);
  if (options.has("null_value")) field.parse(options.string("null_value", ""));
  return field;
}

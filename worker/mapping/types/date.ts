import type { SegmentBuilder } from "../../core/segment-builder.ts";
import { type DateFormat, DEFAULT_DATE_FORMAT, dateFormat } from "../../dates/format.ts";
import { parseDateMath } from "../../dates/math.ts";
import { timeZone } from "../../dates/zone.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Scalar } from "../../support/options.ts";
import {
  COMMON_OPTIONS,
  ColumnField,
  type FieldContext,
  type FieldDefinition,
  type RangeBounds,
  readIgnoreMalformed,
  textOf,
} from "../field.ts";

const MAX_CLAUSES = 64;

/** Its column holds epoch milliseconds. */
export class DateField extends ColumnField {
  readonly format: DateFormat;
  protected readonly kind = "date";
  readonly locale: string | undefined;
  private readonly ignoresMalformed: boolean;

  constructor(definition: FieldDefinition) {
    super(definition);
    const { options } = definition;
    this.locale = options.string("locale");
    this.format = dateFormat(options.string("format", DEFAULT_DATE_FORMAT), this.locale);
    const [first] = this.format.spec.split("||");
    if (options.string("print_format", first) !== first) throw options.invalid("print_format", "the first of [format]");
    this.ignoresMalformed = readIgnoreMalformed(definition);
  }

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    const text = textOf(value);
    const ms = this.ignoresMalformed ? this.format.tryParse(text) : this.format.parse(text);
    if (ms === undefined) builder.addIgnored(doc, this.name);
    else if (this.isIndexed || this.hasDocValues) builder.column(this.name).insert(doc, ms);
  }

  /** A date without a time stands for its whole day. */
  termQuery(value: Scalar, context: FieldContext): Plan {
    return this.rangeQuery({ from: value, to: value, includeFrom: true, includeTo: true }, context);
  }

  /** A long list is one scan of the column. The server makes a clause of each date, and so refuses over 1,024. */
  override termsQuery(values: Scalar[], context: FieldContext): Plan {
    if (values.length <= MAX_CLAUSES) return super.termsQuery(values, context);
    const ranges = values.flatMap((value) => {
      const plan = this.termQuery(value, context);
      return plan.kind === "range" ? plan.ranges : [];
    });
    return { kind: "range", column: this.name, ranges };
  }

  override rangeQuery(bounds: RangeBounds, { now }: FieldContext): Plan {
    const { from, to, includeFrom, includeTo } = bounds;
    const format = bounds.format === undefined ? this.format : dateFormat(bounds.format, this.locale);
    const zone = bounds.timeZone === undefined ? undefined : timeZone(bounds.timeZone);
    const read = (bound: Scalar, roundUp: boolean) => parseDateMath(String(bound), { format, zone, now, roundUp });
    return this.ranges([
      from === undefined ? -Infinity : read(from, !includeFrom) + Number(!includeFrom),
      to === undefined ? Infinity : read(to, includeTo) - Number(!includeTo),
    ]);
  }
}

export function date(definition: FieldDefinition): DateField {
  definition.options.allowOnly(
    ...COMMON_OPTIONS,
    "doc_values",
    "null_value",
    "format",
    "print_format",
    "locale",
    "ignore_malformed",
  );
  return new DateField(definition);
}

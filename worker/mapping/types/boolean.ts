import type { Analyzer } from "../../analysis/analyzer.ts";
import { keywordAnalyzer } from "../../analysis/standard.ts";
import type { SegmentBuilder } from "../../core/segment-builder.ts";
import { boosted, NONE, type Plan } from "../../plan/plan.ts";
import { queryError, shown } from "../../support/failures.ts";
import type { Scalar } from "../../support/options.ts";
import { COMMON_OPTIONS, type FieldDefinition, type RangeBounds, TermField, textOf } from "../field.ts";

/** Its terms are `F` and `T`, and a match scores as a keyword's does. */
class BooleanField extends TermField {
  readonly detail = 0;
  readonly keepsLengths = false;
  override readonly boost: number = this.isIndexed ? (this as TermField).boost : 1;

  get analyzer(): Analyzer {
    return keywordAnalyzer;
  }

  override termOf(value: Scalar): string {
    const text = String(value);
    if (text === "true" || text === "false") return text === "true" ? "T" : "F";
    throw queryError(`Can't parse boolean value ${shown(value)} for field [${this.name}], expected [true] or [false].`);
  }

  /** As on the server, one value scores as in `term`. */
  override termsQuery(values: Scalar[]): Plan {
    this.requireSearchable();
    const hasBoth = new Set(values.map((value) => this.termOf(value))).size > 1;
    return hasBoth ? this.existsQuery() : boosted(this.termQuery(values[0]), this.boost);
  }

  override rangeQuery({ from, to, includeFrom, includeTo }: RangeBounds): Plan {
    this.requireSearchable();
    const low = from === undefined ? 0 : Number(this.termOf(from) === "T") + Number(!includeFrom);
    const high = to === undefined ? 1 : Number(this.termOf(to) === "T") - Number(!includeTo);
    return low > high ? NONE : low < high ? this.existsQuery() : boosted(this.termQuery(low === 1), this.boost);
  }

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    // The server does not even read a value that it keeps nowhere.
    if (!this.isIndexed && !this.hasDocValues && !this.isStored) return;
    const term = this.termOf(textOf(value) || "false");
    if (this.isIndexed || this.hasDocValues) builder.addTerm(doc, this, term);
  }
}

export function boolean(definition: FieldDefinition): BooleanField {
  definition.options.allowOnly(...COMMON_OPTIONS, "doc_values", "null_value").boolean("null_value");
  return new BooleanField(definition);
}

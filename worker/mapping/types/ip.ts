import type { IndexedField } from "../../core/field-input.ts";
import type { SegmentBuilder } from "../../core/segment-builder.ts";
import type { Segment } from "../../index/snapshot.ts";
import { bool, constant, type Plan, termSet } from "../../plan/plan.ts";
import { queryError } from "../../support/failures.ts";
import type { Scalar } from "../../support/options.ts";
import {
  COMMON_OPTIONS,
  type DocValues,
  Field,
  type FieldDefinition,
  type RangeBounds,
  readIgnoreMalformed,
  termValues,
  textOf,
  type ValueKind,
} from "../field.ts";
import { ADDRESS_CODING, addressTerm, blockTerms } from "./ip-address.ts";

/** Its values are terms, but it is no `TermField`: patterns, analyzers and highlights mean nothing on them. */
class IpField extends Field implements IndexedField {
  readonly detail = 0;
  readonly keepsLengths = false;
  override readonly coding = ADDRESS_CODING;
  private readonly ignoresMalformed: boolean;

  constructor(definition: FieldDefinition) {
    super(definition);
    this.ignoresMalformed = readIgnoreMalformed(definition);
    if (this.nullValue !== undefined) addressTerm(textOf(this.nullValue));
  }

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    const text = textOf(value);
    let term: string;
    try {
      term = addressTerm(text);
    } catch (error) {
      if (!this.ignoresMalformed) throw error;
      builder.addIgnored(doc, this.name);
      return;
    }
    if (this.isIndexed || this.hasDocValues) builder.addTerm(doc, this, term);
  }

  /** Reads a value in a query. */
  private read<T>(parse: (text: string) => T, value: Scalar): T {
    try {
      return parse(String(value));
    } catch (error) {
      throw queryError(`Cannot search field [${this.name}]: ${(error as Error).message}`, { field: this.name });
    }
  }

  termQuery(value: Scalar): Plan {
    return this.termsQuery([value]);
  }

  override termsQuery(values: Scalar[]): Plan {
    this.requireSearchable();
    const isBlock = (value: Scalar) => String(value).includes("/");
    const terms = values.filter((value) => !isBlock(value)).map((value) => this.read(addressTerm, value));
    const should = values.filter(isBlock).map((block) => {
      const [from, to] = this.read(blockTerms, block);
      return termSet(this.name, { type: "range", from, to, includeFrom: true, includeTo: true });
    });
    if (terms.length > 0) should.push(termSet(this.name, { type: "list", terms }));
    return should.length === 1 ? should[0] : constant(bool({ should }));
  }

  override rangeQuery({ from, to, includeFrom, includeTo }: RangeBounds): Plan {
    this.requireSearchable();
    const [low, high] = [from, to].map((bound) => (bound === undefined ? undefined : this.read(addressTerm, bound)));
    return termSet(this.name, { type: "range", from: low, to: high, includeFrom, includeTo });
  }

  existsQuery(): Plan {
    return { kind: "exists", field: this.name };
  }

  override valueKind(): ValueKind {
    return this.hasDocValues ? "keyword" : super.valueKind();
  }

  override docValues(segment: Segment): DocValues | undefined {
    return termValues(segment, this.name);
  }
}

export function ip(definition: FieldDefinition): Field {
  definition.options.allowOnly(...COMMON_OPTIONS, "doc_values", "null_value", "ignore_malformed");
  return new IpField(definition);
}

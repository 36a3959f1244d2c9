import type { Analyzer } from "../../analysis/analyzer.ts";
import { keywordAnalyzer } from "../../analysis/standard.ts";
import { NESTED_PATH } from "../../core/segment-reader.ts";
import { constant, type Plan } from "../../plan/plan.ts";
import { Options, type Scalar } from "../../support/options.ts";
import { type Field, type FieldDefinition, TermField } from "../field.ts";
import type { Settings } from "../settings.ts";
import { ConstantField } from "./constant.ts";
import { number } from "./number.ts";

/** Terms that the engine writes by itself. Every match scores 1. */
class MetadataField extends TermField {
  readonly detail = 0;
  readonly keepsLengths = false;

  get analyzer(): Analyzer {
    return keywordAnalyzer;
  }

  override termQuery(value: Scalar): Plan {
    return constant(super.termQuery(value));
  }

  index(): void {}
}

/** The fields that every index has, and that no document may hold. */
export function metadataFields(settings: Settings): Field[] {
  const define = (name: string, type = name): FieldDefinition => ({
    name,
    type,
    options: new Options({}, name),
    settings,
  });
  return [
    ...["_id", "_routing", "_ignored", NESTED_PATH].map((name) => new MetadataField(define(name))),
    new ConstantField(define("_index")),
    number(define("_seq_no", "long")),
  ];
}

import type { IndexedField } from "../../core/field-input.ts";
import type { SegmentBuilder } from "../../core/segment-builder.ts";
import type { Plan } from "../../plan/plan.ts";
import { illegalArgument, queryError } from "../../support/failures.ts";
import { Field, type FieldDefinition, textOf } from "../field.ts";

/** Base64 text, which lives in `_source` alone. */
class BinaryField extends Field implements IndexedField {
  readonly detail = 0;
  readonly keepsLengths = false;
  override readonly isIndexed = false;
  override readonly hasDocValues: boolean;

  constructor(definition: FieldDefinition) {
    super(definition);
    this.hasDocValues = definition.options.boolean("doc_values", false);
  }

  /** As on the server, `exists` finds a value only if it is stored or has doc values. */
  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    textOf(value);
    if (this.isStored || this.hasDocValues) builder.addTerm(doc, this, "present");
  }

  termQuery(): Plan {
    throw queryError(`Binary fields do not support searching: [${this.name}]. Map it as a [keyword].`);
  }

  existsQuery(): Plan {
    return { kind: "exists", field: this.name };
  }

  override valueKind(): never {
    const cause = `Field [${this.name}] of type [binary] cannot be sorted on, aggregated or read from doc values.`;
    throw illegalArgument(`${cause} Read it from [_source], or map it as a [keyword].`, { field: this.name });
  }
}

export function binary(definition: FieldDefinition): Field {
  definition.options.allowOnly("type", "store", "doc_values", "meta", "copy_to", "fields");
  return new BinaryField(definition);
}

import type { Analyzer } from "../../analysis/analyzer.ts";
import type { IndexedField } from "../../core/field-input.ts";
import type { SegmentBuilder } from "../../core/segment-builder.ts";
import { bool, constant, type Plan, termSet } from "../../plan/plan.ts";
import { completionTerm, END, type FormRules, formsOf, SEPARATOR } from "../../suggest/completion-terms.ts";
import { isObject, shown } from "../../support/failures.ts";
import { SpelledNumber } from "../../support/json.ts";
import { Options, type Scalar } from "../../support/options.ts";
import { Field, type FieldDefinition, mappingError, namedAnalyzer } from "../field.ts";

export const NO_CONTEXTS = "[contexts] are not supported. Use a completion field for each context.";

const RESERVED = [END, "\x1e", SEPARATOR];
const MAX_WEIGHT = 2 ** 31 - 1;

function readEntry(value: unknown): { inputs: string[]; weight: number } {
  if (typeof value === "string") return { inputs: [value], weight: 1 };
  if (!isObject(value) || value instanceof SpelledNumber) throw new Error("expected text or an object with [input]");
  const entry = new Options(value, "completion");
  if (entry.has("contexts")) throw new Error(NO_CONTEXTS);
  const inputs = entry.allowOnly("input", "weight").list("input");
  if (!inputs.every((input) => typeof input === "string"))
    throw new Error("[input] must be a string or an array of them");
  const weight = String(entry.raw("weight") ?? 1);
  if (!/^\d+$/.test(weight) || Number(weight) > MAX_WEIGHT) {
    throw new Error(`weight must be an integer in the interval [0..${MAX_WEIGHT}], but was ${shown(weight)}`);
  }
  return { inputs, weight: Number(weight) };
}

/** Inputs with weights, for the completion suggester. suggest/completion-terms.ts describes its terms. */
export class CompletionField extends Field implements IndexedField, FormRules {
  readonly detail = 0;
  readonly keepsLengths = false;
  override readonly hasDocValues = false;
  readonly keepsSeparators: boolean;
  readonly keepsGaps: boolean;
  /** May throw `Pending`. */
  readonly searchAnalyzer: () => Analyzer;
  private readonly analyzer: () => Analyzer;
  private readonly maxInputLength: number;

  constructor(definition: FieldDefinition) {
    super(definition);
    const { options } = definition;
    this.keepsSeparators = options.boolean("preserve_separators", true);
    this.keepsGaps = options.boolean("preserve_position_increments", true);
    this.maxInputLength = options.integer("max_input_length", 50, 1);
    const analyzer = options.string("analyzer", "simple");
    this.analyzer = namedAnalyzer(definition, analyzer);
    this.searchAnalyzer = namedAnalyzer(definition, options.string("search_analyzer", analyzer));
  }

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    const { inputs, weight } = readEntry(value);
    for (const whole of inputs) {
      if (whole.trim() === "") {
        builder.addIgnored(doc, this.name);
        continue;
      }
      const splitsPair = Number(whole.codePointAt(this.maxInputLength - 1)) > 0xffff;
      const input = whole.slice(0, this.maxInputLength + Number(splitsPair));
      if (RESERVED.some((character) => input.includes(character))) {
        throw new Error("U+0000, U+001E and U+001F are reserved characters");
      }
      // An input without words is never suggested, but its document does have the field.
      const forms = formsOf(this.analyzer().analyze(input), this);
      for (const form of forms.length > 0 ? forms : [""])
        builder.addTerm(doc, this, completionTerm(form, input, weight));
    }
  }

  /** Other completion fields take the weight too. */
  override valuesFor(subfield: Field, value: unknown): unknown[] {
    return subfield instanceof CompletionField || value === null ? [value] : readEntry(value).inputs;
  }

  /** Matches whole inputs. */
  termQuery(value: Scalar): Plan {
    const forms = formsOf(this.searchAnalyzer().analyze(String(value)), this);
    return constant(bool({ should: forms.map((form) => termSet(this.name, { type: "prefix", prefix: form + END })) }));
  }

  existsQuery(): Plan {
    return { kind: "exists", field: this.name };
  }
}

export function completion(definition: FieldDefinition): CompletionField {
  const { name, options } = definition;
  if (options.has("contexts")) throw mappingError(`Field [${name}]: ${NO_CONTEXTS}`, { field: name });
  options.allowOnly(
    ...["type", "fields", "copy_to", "meta", "analyzer", "search_analyzer"],
    ...["preserve_separators", "preserve_position_increments", "max_input_length"],
  );
  return new CompletionField(definition);
}

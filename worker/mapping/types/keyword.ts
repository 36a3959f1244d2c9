import type { Analyzer } from "../../analysis/analyzer.ts";
import { keywordAnalyzer } from "../../analysis/standard.ts";
import type { SegmentBuilder } from "../../core/segment-builder.ts";
import type { Detail } from "../../store/format.ts";
import type { Scalar } from "../../support/options.ts";
import { COMMON_OPTIONS, type FieldDefinition, mappingError, TermField, textOf } from "../field.ts";

export class KeywordField extends TermField {
  readonly detail: Detail;
  readonly keepsLengths: boolean;
  readonly ignoreAbove: number;
  readonly normalizer: Analyzer | undefined;
  private readonly normalizerName: string | undefined;
  private readonly splitsQueries: boolean;

  constructor(definition: FieldDefinition) {
    super(definition);
    const { name, options, settings } = definition;
    this.detail = options.choice("index_options", ["docs", "freqs"]) === "freqs" ? 1 : 0;
    this.keepsLengths = options.boolean("norms", false);
    this.ignoreAbove = options.integer("ignore_above", 2 ** 31 - 1, 0);
    this.splitsQueries = options.boolean("split_queries_on_whitespace", false);
    options.boolean("eager_global_ordinals");
    const normalizer = options.string("normalizer");
    this.normalizerName = normalizer;
    this.normalizer = normalizer === undefined ? undefined : settings.analysis.normalizer(normalizer);
    if (normalizer !== undefined && !this.normalizer) {
      throw mappingError(`normalizer [${normalizer}] not found for field [${name}]. Define it in [settings.analysis].`);
    }
  }

  get analyzer(): Analyzer {
    return this.normalizer ?? keywordAnalyzer;
  }

  override get searchAnalyzerName(): string {
    return this.normalizerName ?? (this.splitsQueries ? "_whitespace" : "_keyword");
  }

  override get searchAnalyzer(): Analyzer {
    const { analyzer } = this;
    if (!this.splitsQueries) return analyzer;
    return {
      normalize: (text) => analyzer.normalize(text),
      analyze(text) {
        const tokens = [...text.matchAll(/\S+/g)].map(({ 0: word, index: start }, position) => {
          const term = analyzer.normalize(word);
          return { term, position, positionLength: 1, start, end: start + word.length, type: "word" };
        });
        return { tokens, positions: tokens.length };
      },
    };
  }

  override termOf(value: Scalar): string {
    return this.normalizer ? this.normalizer.normalize(String(value)) : String(value);
  }

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    const text = textOf(value);
    if (text.length > this.ignoreAbove || !(this.isIndexed || this.hasDocValues)) return;
    builder.addTerm(doc, this, this.termOf(text));
  }
}

export function keyword(definition: FieldDefinition): KeywordField {
  definition.options.allowOnly(
    ...COMMON_OPTIONS,
    "doc_values",
    "eager_global_ordinals",
    "ignore_above",
    "index_options",
    "normalizer",
    "norms",
    "null_value",
    "similarity",
    "split_queries_on_whitespace",
  );
  return new KeywordField(definition);
}

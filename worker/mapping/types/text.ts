import type { Analyzer } from "../../analysis/analyzer.ts";
import type { SegmentBuilder } from "../../core/segment-builder.ts";
import { phrasePlan, phrasePrefixPlan } from "../../plan/phrases.ts";
import type { PhraseSlot, Plan } from "../../plan/plan.ts";
import type { Span } from "../../plan/spans.ts";
import type { Detail } from "../../store/format.ts";
import { lazy } from "../../support/pending.ts";
import { COMMON_OPTIONS, type FieldDefinition, mappingError, namedAnalyzer, TermField, textOf } from "../field.ts";

const shortcuts = lazy(() => import("./text-shortcuts.ts"));

const INDEX_OPTIONS = ["docs", "freqs", "positions", "offsets"] as const;
const DETAILS = { docs: 0, freqs: 1, positions: 2, offsets: 2 } as const;
const AHEAD_OPTIONS = ["index_phrases", "index_prefixes"];
const TERM_VECTORS = [
  ...["no", "yes", "with_positions", "with_offsets", "with_positions_offsets"],
  ...["with_positions_payloads", "with_positions_offsets_payloads"],
];

/** The options that decide a text's terms and their scores. */
export const TERM_OPTIONS = [
  "analyzer",
  "search_analyzer",
  "search_quote_analyzer",
  "index_options",
  "norms",
  "similarity",
];
export const TEXT_OPTIONS = [...COMMON_OPTIONS, ...TERM_OPTIONS, "term_vector"];

export class TextField extends TermField {
  readonly detail: Detail;
  readonly keepsLengths: boolean;
  /** `fielddata` lets the tokens be sorted on and aggregated. */
  override readonly hasDocValues: boolean;
  private readonly gap: number | undefined;
  private readonly searchName: string;
  private readonly analyzers: [index: () => Analyzer, search: () => Analyzer, quote: () => Analyzer];

  constructor(definition: FieldDefinition) {
    super(definition);
    const { options, settings } = definition;
    this.detail = DETAILS[options.choice("index_options", INDEX_OPTIONS, "positions")];
    this.keepsLengths = options.boolean("norms", true);
    this.hasDocValues = this.isIndexed && options.boolean("fielddata", false);
    this.gap = options.has("position_increment_gap") ? options.integer("position_increment_gap", 0, 0) : undefined;
    if (this.gap !== undefined && this.detail < 2)
      throw options.invalid("position_increment_gap", "left out without positions");
    if (!this.isIndexed && options.boolean("fielddata"))
      throw options.invalid("fielddata", "false on a field that is not indexed");
    // These only trade the server's space for its speed, and change no answer.
    options.choice("term_vector", TERM_VECTORS);
    options.boolean("eager_global_ordinals");

    const ifDefined = (name: string) => (settings.analysis.defines(name) ? name : undefined);
    const own = options.string("analyzer");
    const search = options.string("search_analyzer") ?? own;
    const quote = options.string("search_quote_analyzer") ?? search ?? ifDefined("default_search_quoted");
    const defaultSearch = ifDefined("default_search") ?? "default";
    this.searchName = search ?? defaultSearch;
    this.analyzers = [
      namedAnalyzer(definition, own ?? "default"),
      namedAnalyzer(definition, this.searchName),
      namedAnalyzer(definition, quote ?? defaultSearch),
    ];
    // Looking an analyzer up may load a chunk, so only an index that could have such an analyzer does it.
    if (Object.keys(settings.stored).some((key) => key.endsWith(".updateable")) && this.analyzers[0]().searchOnly) {
      const cause = `analyzer [${own}] of field [${this.name}] has updateable filters, which cannot run at index time.`;
      throw mappingError(`${cause} Use it as the [search_analyzer].`);
    }
  }

  get analyzer(): Analyzer {
    return this.analyzers[0]();
  }

  override get searchAnalyzer(): Analyzer {
    return this.analyzers[1]();
  }

  override get searchAnalyzerName(): string {
    return this.searchName;
  }

  override get quoteAnalyzer(): Analyzer {
    return this.analyzers[2]();
  }

  /** The positions between two values. May throw `Pending`. */
  get positionGap(): number {
    return this.gap ?? this.analyzer.positionIncrementGap ?? 100;
  }

  /** `trailing` counts the removed words after the last slot. */
  phraseQuery(slots: PhraseSlot[], slop: number, _trailing = 0): Plan {
    return phrasePlan(this.name, slots, slop);
  }

  phrasePrefixQuery(slots: PhraseSlot[], slop: number, maxExpansions: number, _trailing = 0): Plan {
    return phrasePrefixPlan(this.name, slots, slop, maxExpansions);
  }

  prefixSpan(prefix: string, limit: number): Span {
    return { kind: "prefix", field: this.name, prefix, limit };
  }

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    const text = textOf(value);
    if (this.isIndexed) builder.addText(doc, this, text, this.analyzer, this.positionGap);
  }
}

export function text(definition: FieldDefinition): TextField {
  const { options } = definition;
  options.allowOnly(...TEXT_OPTIONS, ...AHEAD_OPTIONS, "position_increment_gap", "fielddata", "eager_global_ordinals");
  const indexesAhead = AHEAD_OPTIONS.some((key) => options.has(key));
  return indexesAhead ? shortcuts().textIndexedAhead(definition) : new TextField(definition);
}

export function searchAsYouType(definition: FieldDefinition): TextField {
  return shortcuts().searchAsYouType(definition);
}

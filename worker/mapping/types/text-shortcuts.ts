// Text fields that keep shingles or prefixes in hidden subfields, and answer phrase and prefix queries from those:
// `search_as_you_type`, and `text` with `index_phrases` or `index_prefixes`. The subfields' statistics make the scores.
import type { Analyzer, TokenStream } from "../../analysis/analyzer.ts";
import { fixedShingles, followedBy, leadingGrams } from "../../analysis/fixed-shingles.ts";
import { wildcardDfa } from "../../automaton/wildcard.ts";
import { phrasePlan, phrasePrefixPlan } from "../../plan/phrases.ts";
import { bool, constant, type PhraseSlot, type Plan, type Rewrite, termPlan, termSet } from "../../plan/plan.ts";
import { anyOf, inOrder, type Span, spanPlan } from "../../plan/spans.ts";
import { queryError } from "../../support/failures.ts";
import { Options } from "../../support/options.ts";
import { type FieldDefinition, mappingError } from "../field.ts";
import { TERM_OPTIONS, TEXT_OPTIONS, TextField } from "./text.ts";

type Filter = (stream: TokenStream) => TokenStream;

/** A subfield that holds the starts of the terms, and the lengths that it answers for. */
interface Prefixes {
  field: string;
  parent: string;
  least: number;
  most: number;
}

const INHERITED = ["index", ...TERM_OPTIONS];
const LONGEST_TYPED_PREFIX = 20;

/** A prefix that is too short to be indexed is any of the shortest that start with it, or a whole word. */
function lookUp(prefix: string, { field, parent, least }: Prefixes, rewrite: Rewrite | undefined): Plan {
  if (prefix.length >= least) return termPlan(field, prefix);
  const label = prefix.replace(/[\\*?]/g, "\\$&") + "?".repeat(least - prefix.length);
  const longer = termSet(field, { type: "automaton", dfa: wildcardDfa(label), label, key: "wildcard false" }, rewrite);
  return bool({ should: [longer, termPlan(parent, prefix)] });
}

/** A text field that may have a subfield of prefixes. */
class PrefixedField extends TextField {
  prefixes: Prefixes | undefined;

  override prefixQuery(prefix: string, rewrite?: Rewrite): Plan {
    const { prefixes } = this;
    if (!prefixes || prefix.length < prefixes.least - 1 || prefix.length > prefixes.most) {
      return super.prefixQuery(prefix, rewrite);
    }
    const plan = lookUp(prefix, prefixes, rewrite);
    return !rewrite || rewrite.method === "constant_score_boolean" ? constant(plan) : plan;
  }

  override prefixSpan(prefix: string, limit: number): Span {
    const field = this.fieldWith(prefix);
    return field === undefined ? super.prefixSpan(prefix, limit) : { kind: "term", field, term: prefix };
  }

  override phrasePrefixQuery(slots: PhraseSlot[], slop: number, limit: number, _trailing = 0): Plan {
    const { terms } = slots[slots.length - 1];
    if (!this.prefixes || slop > 0 || terms.some((term) => this.fieldWith(term) === undefined)) {
      return super.phrasePrefixQuery(slots, slop, limit);
    }
    const { field: prefixField } = this.prefixes;
    if (slots.length === 1) {
      return terms.length === 1 ? termPlan(prefixField, terms[0]) : { kind: "synonyms", field: prefixField, terms };
    }
    const parts = slots.flatMap((slot, at) => {
      const field = at === slots.length - 1 ? prefixField : this.name;
      const span = anyOf(slot.terms.map((term) => ({ kind: "term", field, term })));
      const gap = slot.offset - (at > 0 ? slots[at - 1].offset : -1) - 1;
      return gap > 0 ? [gap, span] : [span];
    });
    return spanPlan(this.name, inOrder(parts));
  }

  private fieldWith({ length }: string): string | undefined {
    const { prefixes } = this;
    return prefixes && length >= prefixes.least && length <= prefixes.most ? prefixes.field : undefined;
  }
}

interface Derivation {
  indexing: Filter;
  searching?: Filter;
  /** Options in which it differs from its parent. */
  options?: Record<string, unknown>;
  /** The server gives most subfields only the gap between values that a custom analyzer has. */
  keepsGap?: boolean;
}

class Subfield extends PrefixedField {
  private readonly parent: TextField;
  private readonly derivation: Derivation;
  private readonly isCustom: boolean;

  constructor(parent: TextField, definition: FieldDefinition, suffix: string, derivation: Derivation) {
    const name = `${parent.name}.${suffix}`;
    const inherited = Object.fromEntries(INHERITED.map((key) => [key, definition.options.raw(key)]));
    super({ ...definition, name, options: new Options({ ...inherited, ...derivation.options }, name) });
    this.parent = parent;
    this.derivation = derivation;
    const analyzer = definition.options.string("analyzer", "default");
    this.isCustom = Object.hasOwn(definition.settings.stored, `index.analysis.analyzer.${analyzer}.tokenizer`);
    parent.subfields.push(this);
  }

  override get analyzer(): Analyzer {
    return followedBy(this.parent.analyzer, this.derivation.indexing);
  }

  override get searchAnalyzer(): Analyzer {
    const { searching } = this.derivation;
    return searching ? followedBy(this.parent.searchAnalyzer, searching) : this.parent.searchAnalyzer;
  }

  override get quoteAnalyzer(): Analyzer {
    return this.derivation.searching ? this.searchAnalyzer : this.parent.quoteAnalyzer;
  }

  override get positionGap(): number {
    const { parent, derivation, isCustom } = this;
    return derivation.keepsGap ? parent.positionGap : (parent.analyzer.positionIncrementGap ?? (isCustom ? 100 : 0));
  }
}

/** A subfield that only its parent searches for phrases. A field pattern can still reach it. */
class InnerField extends Subfield {
  override phraseQuery(): Plan {
    throw queryError(`Can only use phrase queries on text fields - not on [${this.name}]. Search its parent.`);
  }

  override phrasePrefixQuery(): Plan {
    return this.phraseQuery();
  }
}

/** Its terms are prefixes already, and a match scores as a term does. */
class StartsField extends InnerField {
  override prefixQuery(prefix: string, rewrite?: Rewrite): Plan {
    return lookUp(prefix, this.prefixes as Prefixes, rewrite);
  }
}

/** An exact phrase without gaps, as the shingles of the longest size that fits it. Undefined for any other. */
function shingled(slots: PhraseSlot[], slop: number, trailing: number, longest: number) {
  const size = Math.min(slots.length, longest);
  if (slop > 0 || size < 2 || slots.some(({ offset }, at) => offset !== at)) return undefined;
  const tokens = slots.flatMap(({ terms, offset: position }) =>
    terms.map((term) => ({ term, position, positionLength: 1, start: 0, end: 0, type: "word" })),
  );
  const shingles: PhraseSlot[] = [];
  for (const { term, position } of fixedShingles({ tokens, positions: 0 }, size, "_", trailing).tokens) {
    shingles[position] ??= { terms: [], offset: position };
    shingles[position].terms.push(term);
  }
  return { size, slots: shingles };
}

class SearchAsYouTypeField extends PrefixedField {
  /** By size, from 2. */
  private readonly shingleFields: Subfield[] = [];

  constructor(definition: FieldDefinition) {
    super(definition);
    const { options } = definition;
    const longest = options.integer("max_shingle_size", 3);
    if (longest < 2 || longest > 4) throw options.invalid("max_shingle_size", "from 2 to 4");
    if (options.boolean("doc_values", false)) throw options.invalid("doc_values", "false");

    const starts = new StartsField(this, definition, "_index_prefix", {
      // Fillers after the last word let every word start a shingle.
      indexing: (stream) =>
        leadingGrams(fixedShingles(stream, longest, "", longest - 1), 1, LONGEST_TYPED_PREFIX, true),
      searching: (stream) => fixedShingles(stream, longest, ""),
      options: { norms: false },
    });
    this.prefixes = { parent: this.name, field: starts.name, least: 1, most: LONGEST_TYPED_PREFIX };
    starts.prefixes = this.prefixes;
    for (let size = 2; size <= longest; size++) {
      const filter: Filter = (stream) => fixedShingles(stream, size, "");
      const field = new Subfield(this, definition, `_${size}gram`, { indexing: filter, searching: filter });
      field.prefixes = this.prefixes;
      this.shingleFields.push(field);
    }
  }

  override phraseQuery(slots: PhraseSlot[], slop: number, trailing: number): Plan {
    const shingles = shingled(slots, slop, trailing, this.shingleFields.length + 1);
    if (!shingles) return super.phraseQuery(slots, slop);
    return this.shingleFields[shingles.size - 2].phraseQuery(shingles.slots, 0);
  }

  override phrasePrefixQuery(slots: PhraseSlot[], slop: number, limit: number, trailing: number): Plan {
    const shingles = shingled(slots, slop, trailing, this.shingleFields.length + 1);
    if (!shingles) return phrasePrefixPlan(this.name, slots, slop, limit);
    return this.shingleFields[shingles.size - 2].phrasePrefixQuery(shingles.slots, 0, limit);
  }
}

class IndexedAheadField extends PrefixedField {
  private readonly pairs: Subfield | undefined;

  constructor(definition: FieldDefinition) {
    super(definition);
    const { name, options } = definition;
    if (options.boolean("index_phrases", false)) {
      if (!this.isIndexed || this.detail < 2) {
        throw mappingError(`Cannot set index_phrases on field [${name}] unless it is indexed with positions.`);
      }
      this.pairs = new InnerField(this, definition, "_index_phrase", { indexing: (s) => fixedShingles(s, 2, "_") });
    }
    const lengths = options.object("index_prefixes")?.allowOnly("min_chars", "max_chars");
    if (!lengths) return;
    if (!this.isIndexed) throw mappingError(`Cannot set index_prefixes on unindexed field [${name}].`);
    const [least, most] = [lengths.integer("min_chars", 2, 1), lengths.integer("max_chars", 5)];
    if (most < least || most >= 20) throw lengths.invalid("max_chars", `from [min_chars], which is ${least}, to 19`);
    const starts = new StartsField(this, definition, "_index_prefix", {
      indexing: (stream) => leadingGrams(stream, least, most, false),
      options: { norms: false, index_options: this.detail === 2 ? "positions" : "docs" },
      keepsGap: true,
    });
    this.prefixes = { parent: name, field: starts.name, least, most };
    starts.prefixes = this.prefixes;
  }

  override phraseQuery(slots: PhraseSlot[], slop: number, trailing: number): Plan {
    const shingles = this.pairs && shingled(slots, slop, trailing, 2);
    return this.pairs && shingles ? phrasePlan(this.pairs.name, shingles.slots, 0) : super.phraseQuery(slots, slop);
  }
}

export function searchAsYouType(definition: FieldDefinition): TextField {
  definition.options.allowOnly(...TEXT_OPTIONS, "max_shingle_size", "doc_values");
  return new SearchAsYouTypeField(definition);
}

export function textIndexedAhead(definition: FieldDefinition): TextField {
  return new IndexedAheadField(definition);
}

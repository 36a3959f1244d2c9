// The ways in which the documents have one word, in three tiers: as typed, completed, or with a typo mended.
import type { Snapshot } from "../index/snapshot.ts";
import { topTerms } from "../plan/expand.ts";
import { ALL, bool, boosted, constant, type Plan, termPlan, termSet } from "../plan/plan.ts";
import { locate } from "../plan/term-weights.ts";
import { mapTogether, together } from "../support/pending.ts";
import { commonestCompletions, SCORED_COMPLETIONS } from "./completions.ts";
import { stemsOfUnfinished } from "./endings.ts";
import { FUNCTION_WORDS } from "./function-words.ts";
import { sequencePlan } from "./phrases.ts";
import { isUniversal, type Reading, type Slot, type Target, type Word } from "./words.ts";

/** A word that this many documents have is taken to be spelt right, unless the search then finds nothing. */
const COMMON_ENOUGH = 10;
const TYPOS_CONSIDERED = 64;
const TYPOS_KEPT = 12;
const COMPLETIONS_IN_A_PHRASE = 256;
/** How much the word as typed adds to its stem, and the parts of a word to the whole. */
const INFLECTION_WEIGHT = 0.15;
const PARTS_WEIGHT = 0.25;
/** A word in a second field says less than it did in the first. */
const OTHER_FIELDS_WEIGHT = 0.5;
/** The share of a tier's score that every match gets. All of the next tier is squeezed below it. */
const TIER_GAP = 0.25;
/** BM25 stays below the idf times this, with the default k1. */
const SATURATION = 2.2;

/** The matches of one tier in one field. */
interface FieldMatches {
  target: Target;
  /** Scores no more than BM25 of one term with `docFreq` documents can. */
  plan: Plan;
  docFreq: number;
  /** The terms that stand for the word where it is to be near another. */
  terms: string[];
}

export type Tier = FieldMatches[];

/** When typos are mended. "sparingly" suits a dictionary that is large and has to be fetched. */
export type Typos = "none" | "sparingly" | "if rare" | "always";

export function anyOf(should: Plan[]): Plan {
  return should.length === 1 ? should[0] : bool({ should });
}

function bestOf(clauses: Plan[], tieBreaker = 0): Plan {
  return clauses.length === 1 ? clauses[0] : { kind: "disMax", clauses, tieBreaker };
}

function docsIn(tier: Tier): number {
  return tier.reduce((most, { docFreq }) => Math.max(most, docFreq), 0);
}

/** One word's matches in one index. Its methods may throw `Pending`, and keep what they have found. */
export class WordMatches {
  /** An analyzer leaves it out, so no document needs it. */
  readonly isStopWord: boolean;
  readonly isFunctionWord: boolean;
  private readonly word: Word;
  private readonly targets: Target[];
  private readonly index: Snapshot;
  private readonly isUnfinished: boolean;
  private readonly found = new Map<string, Tier>();

  constructor(word: Word, targets: Target[], index: Snapshot, isUnfinished: boolean) {
    this.word = word;
    this.targets = targets;
    this.index = index;
    this.isUnfinished = isUnfinished;
    this.isStopWord = word.some(({ spellings }) => spellings.length === 0);
    this.isFunctionWord = FUNCTION_WORDS.has(word[0].prefix);
  }

  private tier(name: string, find: (reading: Reading, target: Target) => FieldMatches | undefined): Tier {
    const tier =
      this.found.get(name) ??
      mapTogether(this.targets, (target, at) => find(this.word[at], target)).filter((matches) => !!matches);
    this.found.set(name, tier);
    return tier;
  }

  /** No more documents have the slots in a row than this. */
  private docFreqOf({ field }: Target, slots: Slot[]): number {
    const ofSlot = ({ terms }: Slot) =>
      Math.max(...mapTogether(terms, (term) => locate(this.index, field.name, term).docFreq));
    return Math.min(...mapTogether(slots.slice(0, 16), ofSlot));
  }

  private get exact(): Tier {
    return this.tier("exact", ({ spellings }, target) => {
      const { field } = target;
      const docFreqs = mapTogether(spellings, (slots) => this.docFreqOf(target, slots));
      const present = spellings.filter((_, at) => docFreqs[at] > 0);
      if (present.length === 0) return undefined;
      const plans = present.map((slots, at) => {
        const [typed, stem] = slots[0].terms;
        const plan =
          slots.length === 1 && stem && isUniversal(field.searchAnalyzer)
            ? anyOf([
                boosted(termPlan(field.name, stem), 1 - INFLECTION_WEIGHT),
                boosted(termPlan(field.name, typed), INFLECTION_WEIGHT),
              ])
            : sequencePlan(field, slots);
        return boosted(plan, (at > 0 ? PARTS_WEIGHT : 1) / Math.sqrt(slots.length));
      });
      const terms = present[0].length === 1 ? present[0][0].terms.slice(-1) : [];
      return { target, plan: anyOf(plans), docFreq: Math.max(...docFreqs), terms };
    });
  }

  private get completions(): Tier {
    return this.tier("completions", ({ spellings, prefix }, target) => {
      const { name, searchAnalyzer } = target.field;
      const isWhole = prefix !== "" && (spellings[0]?.length ?? 1) === 1;
      const stems = isWhole && !isUniversal(searchAnalyzer) ? stemsOfUnfinished(prefix, searchAnalyzer) : [];
      const commonest = isWhole ? commonestCompletions(this.index, name, prefix) : [];
      const scored = mapTogether([...commonest, ...stems], (term) => ({
        term,
        ...locate(this.index, name, term),
      })).filter(({ docFreq }) => docFreq > 0);
      const docFreq = Math.max(0, ...scored.map((term) => term.docFreq));
      const terms = scored.map(({ term }) => term);
      const sets = mapTogether(
        spellings.filter((slots) => slots.length > 1),
        (slots) => this.unfinishedSequence(target, slots),
      ).flat();
      if (commonest.length > 0) sets.push(termSet(name, { type: "prefix", prefix }));
      if (sets.length + scored.length === 0) return undefined;

      // Half of the score is for having a completion at all, and half for how often a common one is there.
      const half = (SATURATION / 2) * this.index.scoring(name).idf(Math.max(1, docFreq));
      const ranked = scored.map(({ term, ordinals }): Plan => ({ kind: "term", field: name, term, docFreq, ordinals }));
      const present = boosted(constant(anyOf([...sets, ...ranked.slice(commonest.length)])), half);
      const plan = ranked.length > 0 ? bool({ must: [present], should: [boosted(bestOf(ranked), 0.5)] }) : present;
      return { target, plan, docFreq: Math.max(1, docFreq), terms };
    });
  }

  private unfinishedSequence({ field }: Target, slots: Slot[]): Plan[] {
    const {
      terms: [prefix],
      offset,
    } = slots[slots.length - 1];
    const terms = topTerms(this.index, field.name, { type: "prefix", prefix }, COMPLETIONS_IN_A_PHRASE).map(
      ({ term }) => term,
    );
    return terms.some((term) => term !== prefix)
      ? [sequencePlan(field, [...slots.slice(0, -1), { terms, offset }])]
      : [];
  }

  /** A word that is nowhere to be found is given more latitude than one that is. */
  private typos(isAbsent: boolean, isNarrow = false): Tier {
    return this.tier(isNarrow ? "narrow typos" : "typos", ({ spellings, prefix: word, allowsTypos }, target) => {
      const { length } = [...word];
      if (!allowsTypos || length < (isAbsent ? 3 : 4) || length > 40) return undefined;
      const { name, searchAnalyzer } = target.field;
      const fuzzy = {
        type: "fuzzy",
        word,
        edits: length >= (isAbsent ? 7 : 8) && !isNarrow ? 2 : 1,
        prefixLength: Number(isNarrow),
        transpositions: true,
      } as const;
      const stem = spellings[0][0].terms.at(-1) as string;
      const selectors = [{ ...fuzzy, isPrefix: false }];
      if (stem !== word && !isUniversal(searchAnalyzer) && isAbsent)
        selectors.push({ ...fuzzy, word: stem, edits: stem.length >= 7 ? 2 : 1, isPrefix: false });
      if (isAbsent && this.isUnfinished && length >= 5) selectors.push({ ...fuzzy, edits: 1, isPrefix: true });
      const near = mapTogether(selectors, (selector) =>
        topTerms(this.index, name, selector, TYPOS_CONSIDERED).map((term) => ({
          ...term,
          closeness: term.closeness * (selector.isPrefix ? 0.8 : 1),
        })),
      )
        .flat()
        .filter(({ term }) => term !== word && term !== stem && !/\d/.test(term))
        .sort((a, b) => b.closeness - a.closeness || b.docFreq - a.docFreq)
        .slice(0, TYPOS_KEPT);
      if (near.length === 0) return undefined;
      const docFreq = Math.max(...near.map((term) => term.docFreq));
      // Of two mendings the one with fewer edits, and then the commoner, is the likelier.
      const plans = near.map(({ term, closeness, ordinals, docFreq: own }) =>
        boosted(
          { kind: "term", field: name, term, docFreq, ordinals },
          Math.max(0.1, closeness) ** 4 * (own / docFreq) ** 0.1,
        ),
      );
      return { target, plan: bestOf(plans), docFreq, terms: near.slice(0, SCORED_COMPLETIONS).map(({ term }) => term) };
    });
  }

  /** How many documents have the word as typed, in the field where it is commonest. */
  get docFreq(): number {
    return docsIn(this.exact);
  }

  /** The tiers that have matches, best first. */
  tiers(typos: Typos): Tier[] {
    const tiers: Tier[] = together(() => this.exact, ...(this.isUnfinished ? [() => this.completions] : []));
    if (!this.isUnfinished && typos !== "none" && this.docFreq === 0 && !this.isStopWord) tiers.push(this.completions);
    const docs = docsIn(tiers.flat());
    if (typos === "always" || (typos === "if rare" && docs < COMMON_ENOUGH)) tiers.push(this.typos(docs === 0));
    if (typos === "sparingly" && docs === 0) {
      // One edit after the first letter mends most typos, and reads only that letter's part of the dictionary.
      const narrow = this.typos(true, true);
      tiers.push(narrow.length > 0 ? narrow : this.typos(true));
    }
    return tiers.filter((tier) => tier.length > 0);
  }

  /** The documents that have the word. Any match in one tier scores more than every match in the next. */
  plan(tiers: Tier[]): Plan {
    let ceiling: number | undefined;
    const plans = tiers.map((tier, at) => {
      const idfs = tier.map(({ target, docFreq }) => target.boost * this.index.scoring(target.field.name).idf(docFreq));
      const most = SATURATION * idfs.reduce((sum, idf) => sum + idf);
      const gap = at < tiers.length - 1 ? TIER_GAP * Math.min(...idfs) : 0;
      const scale = ceiling === undefined ? 1 : ceiling / (most + gap || 1);
      ceiling = gap * scale;
      const inFields = tier.map(({ target, plan }) => boosted(plan, target.boost));
      const matches = bestOf(inFields, OTHER_FIELDS_WEIGHT);
      return boosted(gap > 0 ? bool({ must: [matches, boosted(ALL, gap)] }) : matches, scale);
    });
    return bestOf(plans);
  }

  /** Each part of a word that is several terms in a row: what a partial match can have of it. */
  parts(): Plan[] {
    return this.targets.flatMap(({ field, boost }, at) => {
      const slots = this.word[at].spellings.find(({ length }) => length > 1)?.slice(0, 16) ?? [];
      const words = slots.some(({ terms }) => /\d/.test(terms[0])) ? [] : slots;
      return words.map((slot) =>
        boosted(sequencePlan(field, [slot]), (boost * PARTS_WEIGHT) / Math.sqrt(slots.length)),
      );
    });
  }
}

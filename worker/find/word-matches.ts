// The ways in which the documents have one word, in three tiers: as typed, completed, or with a typo mended.
import type { Snapshot } from "../index/snapshot.ts";
import { topTerms } from "../plan/expand.ts";
import { ALL, bool, boosted, constant, type Plan, termPlan, termSet } from "../plan/plan.ts";
import { locate } from "../plan/term-weights.ts";
import { mapTogether, together } from "../support/pending.ts";
import { commonestCompletions, SCORED_COMPLETIONS } from "./completions.ts";
import { FUNCTION_WORDS } from "./function-words.ts";
import { syllablesToCome } from "./hangul.ts";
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
/** One word that is two of those typed counts for both. */
const JOINED_WEIGHT = 2;
/** A word in a second field says less than it did in the first. */
const OTHER_FIELDS_WEIGHT = 0.5;
/** The share of a tier's score that every match gets. All of the next tier is squeezed below it. */
const TIER_GAP = 0.25;
/** BM25 stays below the idf times this, with the default k1. */
const SATURATION = 2.2;

const HANGUL = /\p{sc=Hang}$/u;
/** Of a word's parts these say nothing alone: the s of `baker's`, and two letters of Thai, its neighbours or kana. */
const TOO_SLIGHT = /^(?:[a-z]|[\u0e00-\u109f\u1780-\u17ff\u3040-\u30ff]+)$/;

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

  /** Those of the terms that some document has. */
  private present({ field }: Target, terms: string[]) {
    return mapTogether(terms, (term) => ({ term, ...locate(this.index, field.name, term) })).filter(
      ({ docFreq }) => docFreq > 0,
    );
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
    return this.tier("completions", ({ spellings, prefix, stems }, target) => {
      const { name } = target.field;
      const isWhole = prefix !== "" && (spellings[0]?.length ?? 1) === 1;
      const commonest = isWhole ? commonestCompletions(this.index, name, prefix) : [];
      const scored = this.present(target, [...commonest, ...(stems?.(false) ?? [])]);
      const docFreq = Math.max(0, ...scored.map((term) => term.docFreq));
      const terms = scored.map(({ term }) => term);
      const sets = mapTogether(spellings, (slots, at) => {
        const last = slots[slots.length - 1];
        const [start] = last.terms;
        const endingIn = (found: { term: string }[]) =>
          found.some(({ term }) => term !== start)
            ? sequencePlan(target.field, [...slots.slice(0, -1), { ...last, terms: found.map(({ term }) => term) }])
            : [];
        const selector = { type: "prefix", prefix: start } as const;
        if (HANGUL.test(start)) return endingIn(this.present(target, syllablesToCome(start, this.docFreq === 0)));
        if (slots.length > 1) return endingIn(topTerms(this.index, name, selector, COMPLETIONS_IN_A_PHRASE));
        // `--for` may be the start of `force`, but `c++` is not that of `cat`.
        const isOpen = at > 0 && (prefix.endsWith(start) || !prefix.includes(start));
        return isOpen && commonestCompletions(this.index, name, start).length > 0 ? termSet(name, selector) : [];
      }).flat();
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

  /** A word that is nowhere to be found is given more latitude than one that is. */
  private typos(isAbsent: boolean, isNarrow = false): Tier {
    return this.tier(isNarrow ? "narrow typos" : "typos", ({ spellings, prefix: word, allowsTypos, stems }, target) => {
      const { length } = [...word];
      if (!allowsTypos || length < (isAbsent ? 3 : 4) || length > 40) return undefined;
      const { name } = target.field;
      const fuzzy = {
        type: "fuzzy",
        word,
        edits: length >= (isAbsent ? 7 : 8) && !isNarrow ? 2 : 1,
        prefixLength: Number(isNarrow),
        transpositions: true,
      } as const;
      const stem = spellings[0][0].terms.at(-1) as string;
      const selectors = [{ ...fuzzy, isPrefix: false }];
      if (stem !== word && stems && isAbsent)
        selectors.push({ ...fuzzy, word: stem, edits: stem.length >= 6 ? fuzzy.edits : 1, isPrefix: false });
      if (isAbsent && this.isUnfinished && length >= 5) selectors.push({ ...fuzzy, edits: 1, isPrefix: true });
      const mended = this.present(target, (isAbsent && stems?.(true)) || []);
      const near = mapTogether(selectors, (selector) =>
        topTerms(this.index, name, selector, TYPOS_CONSIDERED).map((term) => ({
          ...term,
          closeness: term.closeness * (selector.isPrefix ? 0.8 : 1),
        })),
      )
        .flat()
        .concat(mended.map((term) => ({ ...term, closeness: 1 - 1 / length })))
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

  /** A space was left out, or the documents have one where others do not: `wifi` for `wi fi`, `aspnet` for `ASP.NET`. */
  private get halves(): Tier {
    return this.tier("halves", ({ prefix: word, allowsTypos }, target) => {
      if (!allowsTypos || word.length > 40 || target.field.detail < 2) return undefined;
      const heads = Array.from(word.slice(3), (_, at) => word.slice(0, at + 2));
      const docFreqs: number[] = [];
      const plans = mapTogether(this.present(target, heads), ({ term: head, docFreq }) => {
        const tail = word.slice(head.length);
        const longer = this.isUnfinished ? commonestCompletions(this.index, target.field.name, tail) : [];
        const terms = this.present(target, [tail, ...longer]).map(({ term }) => term);
        if (terms.length === 0) return [];
        docFreqs.push(docFreq);
        return sequencePlan(target.field, [
          { terms: [head], offset: 0 },
          { terms, offset: 1 },
        ]);
      }).flat();
      if (plans.length === 0) return undefined;
      return { target, plan: boosted(bestOf(plans), 0.5), docFreq: Math.max(...docFreqs), terms: [] };
    });
  }

  /** The documents that write this word and the next as one. */
  joinedTo(next: WordMatches): Plan[] {
    return this.targets.flatMap(({ field, boost }, at) => {
      const [head, tail] = [this.word[at].prefix, next.word[at].prefix];
      return head && tail ? boosted(termPlan(field.name, head + tail), boost * JOINED_WEIGHT) : [];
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
    if (typos === "always" && docs === 0) tiers.push(this.halves);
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
      if (/\d/.test(this.word[at].prefix)) return [];
      return slots.flatMap(({ terms }, from) => {
        const to = from + (TOO_SLIGHT.test(terms[0]) ? 2 : 1);
        if (to > slots.length) return [];
        return boosted(sequencePlan(field, slots.slice(from, to)), (boost * PARTS_WEIGHT) / Math.sqrt(slots.length));
      });
    });
  }
}

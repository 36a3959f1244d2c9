// Tries three plans in turn: every word; every word, with typos allowed even in common ones; any of the words.
import { NESTED_PATH } from "../core/segment-reader.ts";
import { ALL, bool, boosted, childrenOf, constant, NONE, type Plan, termPlan } from "../plan/plan.ts";
import type { PlanContext } from "../query/query.ts";
import type { Searcher } from "../search/searcher.ts";
import { mapTogether, settle } from "../support/pending.ts";
import type { TypedText } from "../support/typed-text.ts";
import { quotedPlan, sequencePlan } from "./phrases.ts";
import { anyOf, type Tier, type Typos, WordMatches } from "./word-matches.ts";
import { readWords, type Target } from "./words.ts";

/** Of a pasted text, the rarest this many words are searched for. Also the most phrases, and the most exclusions. */
const MAX_WORDS = 48;
/** More words than this are a sentence or a question. The few documents with all of them are not the only answers. */
const MOST_KEYWORDS = 4;
/** More words than this were pasted or copied, not mistyped. */
const MAX_WORDS_WITH_TYPOS = 12;
/** Among the answers to a sentence, those with all of its words come first. */
const EVERY_WORD_WEIGHT = 4;
const NEARNESS_WEIGHT = 0.3;
const NEARNESS_SLOP = 40;
/** Reading the positions of two words that are both this common costs much, and tells little. */
const TOO_COMMON_FOR_NEARNESS = 20_000;

function sizeOf(plan: Plan): number {
  return childrenOf(plan).reduce((size, child) => size + sizeOf(child), 1);
}

/** Clauses that add to the score where one word is near the next. */
function nearness(words: Tier[]): Plan[] {
  return words.slice(1).flatMap((word, at) =>
    word.flatMap(({ target, terms, docFreq }) => {
      const before = words[at].find((matches) => matches.target === target);
      if (!before?.terms.length || !terms.length || target.field.detail < 2) return [];
      if (Math.min(docFreq, before.docFreq) > TOO_COMMON_FOR_NEARNESS) return [];
      const pair = [before.terms, terms].map((slot, offset) => ({ terms: slot, offset }));
      return boosted(sequencePlan(target.field, pair, NEARNESS_SLOP), target.boost * NEARNESS_WEIGHT);
    }),
  );
}

/** One text on one index. */
export class Finder {
  private readonly all: WordMatches[];
  private readonly phrasesAs: (isChain: boolean) => Plan[];
  private readonly phrases: Plan[];
  private readonly excluded: Plan[];
  private readonly filter: Plan[];
  private readonly isNested: boolean;
  private readonly isSentence: boolean;

  /** May throw `Pending`, as may the methods that are not async. */
  constructor(typed: TypedText, targets: Target[], filter: Plan[], { index, level }: PlanContext) {
    this.isNested = level !== "";
    this.filter = this.isNested ? [...filter, termPlan(NESTED_PATH, level)] : filter;
    const words = typed.chunks.flatMap((chunk) => readWords(chunk, targets));
    const unfinished = typed.endsInChunk ? words.at(-1) : undefined;
    const distinct =
      words.length > MAX_WORDS ? [...new Map(words.map((word) => [JSON.stringify(word), word])).values()] : words;
    this.all = distinct.map((word) => new WordMatches(word, targets, index, word === unfinished));
    // An address or a path is one thing, however many words it has.
    this.isSentence =
      words.length > MAX_WORDS_WITH_TYPOS || Math.min(words.length, typed.chunks.length) > MOST_KEYWORDS;
    const quoted = (text: string, isChain = false): Plan[] => {
      const plans = targets.flatMap(({ field, boost }) => {
        const plan = quotedPlan(field, text, isChain);
        return plan ? boosted(plan, boost) : [];
      });
      return plans.length > 0 ? [anyOf(plans)] : [];
    };
    this.phrasesAs = (isChain) => typed.phrases.slice(0, MAX_WORDS).flatMap((text) => quoted(text, isChain));
    this.phrases = this.phrasesAs(false);
    this.excluded = typed.excluded.slice(0, MAX_WORDS).flatMap((text) => {
      const [word, another] = readWords(text, targets);
      if (!word || another) return quoted(text);
      // `-built-in` rules out `built in`, but `-c++` does not rule out `c`.
      return targets.flatMap(({ field }, at) =>
        word[at].spellings.flatMap((slots, rank) => (rank === 0 || slots.length > 1 ? sequencePlan(field, slots) : [])),
      );
    });
  }

  private words(): WordMatches[] {
    const { all } = this;
    if (all.length <= MAX_WORDS) return all;
    mapTogether(all, (word) => word.docFreq);
    const rarest = new Set(
      all
        .filter(({ docFreq }) => docFreq > 0)
        .sort((a, b) => a.docFreq - b.docFreq)
        .slice(0, MAX_WORDS),
    );
    return all.filter((word) => rarest.has(word));
  }

  private plan(typos: Typos, needsAll: boolean, phrases: Plan[]): Plan {
    const given = this.words();
    const telling = given.filter((word) => !word.isFunctionWord);
    const words = needsAll || telling.length < 2 ? given : telling;
    const tiers = mapTogether(words, (word) => word.tiers(this.all.length > MAX_WORDS_WITH_TYPOS ? "none" : typos));
    const [needed, optional]: Plan[][] = [[], []];
    for (const [at, word] of words.entries()) {
      const plan = word.plan(tiers[at]);
      (word.isStopWord ? optional : needed).push(needsAll ? plan : anyOf([plan, ...word.parts()]));
    }
    if (needed.length + this.phrases.length === 0) needed.push(anyOf(optional.splice(0)));
    if (!needsAll && !this.isSentence) needed.push(...given.slice(1).flatMap((word, at) => given[at].joinedTo(word)));
    optional.push(...nearness(tiers.flatMap((own) => own.slice(0, 1))));
    // Among partial matches a phrase is still needed, and is then enough.
    const must = needsAll ? needed : this.phrases.length > 0 ? [] : [anyOf(needed)];
    const should = needsAll || must.length > 0 ? optional : [...needed, ...optional];
    return bool({ must: [...must, ...phrases], should, filter: this.filter, mustNot: this.excluded });
  }

  /** A cheap test of whether any document may have every word. The last is left out, as it may be unfinished. */
  private allButLast(): Plan {
    const must = this.all.slice(0, -1).flatMap((word) => {
      const [exact = []] = word.tiers("none");
      const plans = exact.flatMap(({ target, terms }) => terms.map((term) => termPlan(target.field.name, term)));
      return plans.length > 0 ? anyOf(plans) : [];
    });
    return constant(bool({ must: [ALL, ...must] }));
  }

  async choose(searcher: Searcher, usually: Typos): Promise<Plan> {
    if (this.all.length + this.phrases.length === 0) return NONE;
    const allowed = async (make: () => Plan) => {
      const plan = await settle(make);
      // What is typed is never refused, and `MAX_WORDS` bounds the work.
      searcher.maxClauses += sizeOf(plan);
      return plan;
    };
    const planWith = (typos: Typos, needsAll: boolean, phrases = this.phrases) =>
      allowed(() => this.plan(typos, needsAll, phrases));
    const hasHits = (plan: Plan) => searcher.tryPlan(plan, this.isNested);
    for (const typos of this.isSentence ? [] : ([usually, "always"] as const)) {
      const plan = await planWith(typos, true);
      if (await hasHits(plan)) return plan;
      await searcher.pacer.pause();
    }
    const partial = await planWith(usually, false);
    if (this.phrases.length > 0 && !(await hasHits(partial))) return planWith(usually, false, this.phrasesAs(true));
    if (!this.isSentence || this.all.length > MAX_WORDS_WITH_TYPOS) return partial;
    if (!(await hasHits(await allowed(() => this.allButLast())))) return partial;
    return bool({ must: [partial], should: [boosted(await planWith(usually, true), EVERY_WORD_WEIGHT)] });
  }
}

// What a query comes to once its text is analyzed and its fields are known: a few kinds of node, which mirror Lucene's
// queries. A plan says nothing of segments; `weigh` binds it to them.
import type { Dfa } from "../automaton/dfa.ts";
import type { NumberRange } from "../core/column-reader.ts";
import type { FuzzyWord } from "../core/field-reader.ts";
import type { Address } from "../core/search-module.ts";
import type { SegmentReader } from "../core/segment-reader.ts";
import type { Matches, Searcher } from "../search/searcher.ts";

export type Plan =
  | { kind: "all" }
  /** The reason is only printed. */
  | { kind: "none"; reason?: string }
  | TermPlan
  /** Scored as one term, with the highest document frequency of any. */
  | { kind: "synonyms"; field: string; terms: string[] }
  | PhrasePlan
  | BoolPlan
  | { kind: "disMax"; clauses: Plan[]; tieBreaker: number }
  | { kind: "boost"; plan: Plan; boost: number }
  /** Every match scores 1, as do the matches of `all`, `range`, `exists` and a `multiTerm` without `rewrite`. */
  | { kind: "constant"; plan: Plan }
  | MultiTermPlan
  /** A value of the column lies in one of the ranges. */
  | { kind: "range"; column: string; ranges: NumberRange[] }
  /** The document has the inverted field, even if with no token. */
  | { kind: "exists"; field: string }
  | SetPlan
  | DeferredPlan
  | ComputedPlan;

export interface TermPlan {
  kind: "term";
  field: string;
  term: string;
  /** Scores as if this many documents had the term. */
  docFreq?: number;
  /** The term's ordinal in each segment, negative where it is absent, if an expansion has already found it. */
  ordinals?: number[];
}

export interface PhraseSlot {
  terms: string[];
  offset: number;
}

export interface PhrasePlan {
  kind: "phrase";
  field: string;
  /** Two or more, in order of offset. Any of a slot's terms may fill it. */
  slots: PhraseSlot[];
  slop: number;
}

/** Lucene's rules: with no `must` or `filter`, one `should` must match; with only `mustNot`, nothing does. */
export interface BoolPlan {
  kind: "bool";
  must: Plan[];
  filter: Plan[];
  should: Plan[];
  mustNot: Plan[];
  minimumShouldMatch: number;
  /** Which list each clause is in, in the order of writing. It is only printed. */
  order?: ("must" | "should" | "must_not")[];
}

/** A set of terms, which the dictionary resolves. */
export type TermSelector =
  | { type: "list"; terms: string[] }
  | { type: "prefix"; prefix: string }
  | { type: "range"; from?: string; to?: string; includeFrom: boolean; includeTo: boolean }
  /** `label` is the pattern as Lucene prints it, and `key` tells automata with one label apart. */
  | { type: "automaton"; dfa: Dfa; label: string; key?: string }
  | ({ type: "fuzzy" } & FuzzyWord);

/** How the selected terms score: all of them, or the best `size`. */
export type Rewrite =
  | { method: "scoring_boolean" | "constant_score_boolean" }
  | { method: "top_terms" | "top_terms_boost" | "top_terms_blended_freqs"; size: number };

export interface MultiTermPlan {
  kind: "multiTerm";
  field: string;
  selector: TermSelector;
  rewrite?: Rewrite;
}

/** Matches that a kernel of the core sets in a bitset. Each scores 1. */
export interface SetPlan {
  kind: "set";
  /** As Lucene prints it. Plans with one label must have the same matches, since filters are cached by it. */
  label: string;
  /** Loads what a segment needs, and gives undefined if nothing in it can match. May throw `Pending`. */
  prepare(reader: SegmentReader): ((bits: Address) => void) | undefined;
}

/** A plan that depends on what is in the index. */
export interface DeferredPlan {
  kind: "deferred";
  /** As Lucene prints it. */
  label: string;
  /** May throw `Pending`. Its result is kept for the rest of the search. */
  rewrite(searcher: Searcher): Plan;
}

export interface Computation {
  searcher: Searcher;
  /** To be multiplied into the scores. */
  boost: number;
  needsScores: boolean;
  /** What the clauses around it require. Other documents cannot be hits, and need not be looked at. */
  candidates: Plan;
}

/** Matches that JavaScript works out: scripts, score functions, joins. */
export interface ComputedPlan {
  kind: "computed";
  /** As Lucene prints it. */
  label: string;
  /** The plans that it is made from, for those who look for terms in it. */
  inner: Plan[];
  /** What a highlighter looks for, if not `inner`. */
  sought?(): Plan;
  /** The matches in each of the searcher's segments. Scores are never negative. */
  compute(computation: Computation): Promise<Matches[]>;
}

export const ALL: Plan = { kind: "all" };
export const NONE: Plan = { kind: "none" };

export function termPlan(field: string, term: string): Plan {
  return { kind: "term", field, term };
}

export function bool(clauses: Partial<Omit<BoolPlan, "kind">>): BoolPlan {
  const { must = [], filter = [], should = [], mustNot = [], minimumShouldMatch = 0 } = clauses;
  return { kind: "bool", must, filter, should, mustNot, minimumShouldMatch };
}

export function boosted(plan: Plan, boost: number): Plan {
  return boost === 1 || plan.kind === "none" ? plan : { kind: "boost", plan, boost };
}

export function constant(plan: Plan): Plan {
  return { kind: "constant", plan };
}

export function termSet(field: string, selector: TermSelector, rewrite?: Rewrite): Plan {
  return { kind: "multiTerm", field, selector, rewrite };
}

export function childrenOf(plan: Plan): Plan[] {
  switch (plan.kind) {
    case "bool":
      return [...plan.must, ...plan.filter, ...plan.should, ...plan.mustNot];
    case "disMax":
      return plan.clauses;
    case "boost":
    case "constant":
      return [plan.plan];
    case "computed":
      return plan.inner;
    default:
      return [];
  }
}

/** Whether any part of a plan is made by JavaScript while the search runs, and so is more than plain data. */
export function isComputed(plan: Plan): boolean {
  return plan.kind === "computed" || plan.kind === "deferred" || childrenOf(plan).some(isComputed);
}

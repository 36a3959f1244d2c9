// What a plan looks for in a field. As on the server, every clause but `must_not` counts, whether or not it was the
// reason for the hit, and a pattern stands for every word that fits it.
import { accepts } from "../automaton/run.ts";
import type { FuzzyWord } from "../core/field-reader.ts";
import { childrenOf, type PhrasePlan, type Plan, type TermSelector } from "../plan/plan.ts";
import type { Searcher } from "../search/searcher.ts";
import { compareText } from "../support/text.ts";
import { type CandidateFinder, candidateFinder } from "./candidates.ts";

export type Pattern = (term: string) => boolean;

type PatternSelector = Exclude<TermSelector, { type: "list" }>;

export interface Sought {
  terms: Set<string>;
  patterns: Pattern[];
  phrases: PhrasePlan[];
  phraseTerms: Set<string>;
  /** A short cut for the standard analyzer, unless positions are needed or a pattern is more than a prefix. */
  candidatesIn: CandidateFinder | undefined;
}

function fuzzyPattern({ word, edits, prefixLength, transpositions }: FuzzyWord): Pattern {
  const wanted = [...word];
  const prefix = wanted.splice(0, prefixLength).join("");
  return (term) => {
    if (Math.abs(term.length - word.length) > edits * 2 || !term.startsWith(prefix)) return false;
    const found = [...term.slice(prefix.length)];
    // With at most two edits to spend, trying each is quicker than filling a table.
    const isNear = (i: number, j: number, left: number): boolean => {
      for (; i < wanted.length && wanted[i] === found[j]; i++) j++;
      if (i >= wanted.length || j >= found.length) return Math.abs(wanted.length - i - found.length + j) <= left;
      if (left === 0) return false;
      const isSwapped = transpositions && wanted[i] === found[j + 1] && wanted[i + 1] === found[j];
      return (
        isNear(i + 1, j + 1, left - 1) ||
        isNear(i + 1, j, left - 1) ||
        isNear(i, j + 1, left - 1) ||
        (isSwapped && isNear(i + 2, j + 2, left - 1))
      );
    };
    return isNear(0, 0, edits);
  };
}

function patternOf(selector: PatternSelector): Pattern {
  if (selector.type === "prefix") return (term) => term.startsWith(selector.prefix);
  if (selector.type === "automaton") return (term) => accepts(selector.dfa, term);
  if (selector.type === "fuzzy") return fuzzyPattern(selector);
  const { from, to, includeFrom, includeTo } = selector;
  return (term) =>
    (from === undefined || compareText(term, from) >= Number(!includeFrom)) &&
    (to === undefined || compareText(to, term) >= Number(!includeTo));
}

/** In `field`, or in any field if that is undefined. May throw `Pending`. */
export function soughtBy(root: Plan, field: string | undefined, searcher: Searcher): Sought {
  const terms = new Set<string>();
  const selectors: PatternSelector[] = [];
  const all: PhrasePlan[] = [];
  const visit = (plan: Plan): void => {
    if ("field" in plan && plan.field !== (field ?? plan.field)) return;
    if (plan.kind === "term") terms.add(plan.term);
    else if (plan.kind === "synonyms") for (const term of plan.terms) terms.add(term);
    else if (plan.kind === "phrase") all.push(plan);
    else if (plan.kind === "deferred") visit(searcher.rewritten(plan));
    else if (plan.kind === "computed" && plan.sought) visit(plan.sought());
    else if (plan.kind !== "multiTerm")
      childrenOf(plan.kind === "bool" ? { ...plan, mustNot: [] } : plan).forEach(visit);
    else if (plan.selector.type === "list") for (const term of plan.selector.terms) terms.add(term);
    else selectors.push(plan.selector);
  };
  visit(root);
  const termsOf = ({ slots }: PhrasePlan) => slots.flatMap((slot) => slot.terms);
  // A phrase adds nothing if each of its words is marked wherever it stands.
  const phrases = all.filter((phrase) => termsOf(phrase).some((term) => !terms.has(term)));
  const prefixes = selectors.flatMap((selector) => (selector.type === "prefix" ? selector.prefix : []));
  const isLiteral = phrases.length === 0 && prefixes.length === selectors.length;
  return {
    terms,
    patterns: selectors.map(patternOf),
    phrases,
    phraseTerms: new Set(phrases.flatMap(termsOf)),
    candidatesIn: isLiteral ? candidateFinder([...terms], prefixes) : undefined,
  };
}

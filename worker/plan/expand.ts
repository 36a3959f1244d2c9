// Resolves sets of terms against the dictionary. Everything here may throw `Pending`.
import type { FieldReader, FuzzyWord, Runs } from "../core/field-reader.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { FossickError } from "../protocol/errors.ts";
import { mapTogether } from "../support/pending.ts";
import { compareText } from "../support/text.ts";
import { bool, boosted, constant, type MultiTermPlan, type Plan, type Rewrite, type TermSelector } from "./plan.ts";

export const MAX_CLAUSES = 1024;

export function tooManyClauses(): FossickError {
  const remedy = "Use fewer words, a [terms] query, or a lower [max_expansions].";
  return new FossickError("too_many_clauses", `Too many clauses: maxClauseCount is set to ${MAX_CLAUSES}. ${remedy}`);
}

function runsOf(ordinals: number[]): Runs {
  const runs: Runs = [];
  for (const ordinal of ordinals) runs.push(ordinal, ordinal + 1);
  return runs;
}

/** The ordinals of a selector's terms in one segment. */
export function selectTerms(field: FieldReader, selector: TermSelector): Runs {
  switch (selector.type) {
    case "list": {
      const found = mapTogether(selector.terms, (term) => field.find(term)).filter((ordinal) => ordinal >= 0);
      return runsOf([...new Set(found)].sort((a, b) => a - b));
    }
    case "prefix":
      return field.withPrefix(selector.prefix);
    case "range": {
      const bound = (term: string, isPassed: boolean) => {
        const found = field.find(term);
        return found < 0 ? ~found : found + Number(isPassed);
      };
      const from = selector.from === undefined ? 0 : bound(selector.from, !selector.includeFrom);
      const to = selector.to === undefined ? field.info.termCount : bound(selector.to, selector.includeTo);
      return from < to ? [from, to] : [];
    }
    case "automaton":
      return field.accepted(selector.dfa);
    case "fuzzy":
      return runsOf(field.near(selector).map((near) => near.ordinal));
  }
}

/** A term of the whole index. */
export interface FoundTerm {
  term: string;
  /** 1, or less for a term that is edits away from a fuzzy word. It can be negative. */
  closeness: number;
  docFreq: number;
  /** In each segment; negative where it is absent. */
  ordinals: number[];
}

type Candidate = { ordinal: number; closeness: number };

function closest(field: FieldReader, fuzzy: FuzzyWord, limit: number): Candidate[] {
  const wordLength = [...fuzzy.word].length;
  const candidates = field.near(fuzzy).map(({ ordinal, edits, length }) => ({
    ordinal,
    closeness: edits === 0 ? 1 : Math.fround(1 - Math.fround(edits / Math.min(length, wordLength))),
  }));
  return candidates.length <= limit ? candidates : candidates.sort((a, b) => b.closeness - a.closeness).slice(0, limit);
}

function firstSelected(field: FieldReader, selector: TermSelector, limit: number): Candidate[] {
  const runs = selectTerms(field, selector);
  const candidates: Candidate[] = [];
  for (let run = 0; run < runs.length; run += 2) {
    for (let ordinal = runs[run]; ordinal < runs[run + 1] && candidates.length < limit; ordinal++) {
      candidates.push({ ordinal, closeness: 1 });
    }
  }
  return candidates;
}

/** The `limit` closest terms of a selector, and among equals the first. One of those is among each segment's own. */
export function topTerms(index: Snapshot, name: string, selector: TermSelector, limit: number): FoundTerm[] {
  const { segments } = index;
  const found = new Map<string, FoundTerm>();
  mapTogether(segments, ({ reader }, at) => {
    const field = reader.field(name);
    if (!field) return;
    const candidates =
      selector.type === "fuzzy" ? closest(field, selector, limit) : firstSelected(field, selector, limit);
    mapTogether(candidates, ({ ordinal, closeness }) => {
      const term = field.term(ordinal);
      const entry = found.get(term) ?? { term, closeness, docFreq: 0, ordinals: segments.map(() => -1) };
      entry.docFreq += field.docFreq(ordinal);
      entry.ordinals[at] = ordinal;
      found.set(term, entry);
    });
  });
  const terms = [...found.values()];
  if (segments.length === 1) return terms;
  return terms.sort((a, b) => b.closeness - a.closeness || compareText(a.term, b.term)).slice(0, limit);
}

/** Turns a set of terms that score into a plan of single terms. */
export function expand({ field, selector }: MultiTermPlan, rewrite: Rewrite, index: Snapshot): Plan {
  const limit = "size" in rewrite ? Math.min(rewrite.size, MAX_CLAUSES) : MAX_CLAUSES + 1;
  const terms = topTerms(index, field, selector, limit);
  if (terms.length > MAX_CLAUSES) throw tooManyClauses();
  // Blending gives all the terms the idf of the commonest, so that a rare misspelling does not beat the word itself.
  const blends = rewrite.method === "top_terms_blended_freqs";
  const blended = terms.reduce((most, term) => Math.max(most, term.docFreq), 0);
  const should = terms.map(({ term, closeness, docFreq, ordinals }) => {
    const plan: Plan = { kind: "term", field, term, docFreq: blends ? blended : docFreq, ordinals };
    return boosted(rewrite.method === "top_terms_boost" ? constant(plan) : plan, Math.max(0, closeness));
  });
  return rewrite.method === "constant_score_boolean" ? constant(bool({ should })) : bool({ should });
}

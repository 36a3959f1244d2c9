// Lucene merges a term that a query repeats. That changes scores only if the repeats have different frequencies, as
// when two fuzzy words share an expansion, so only such a plan has to go through rewrite.ts before it is run.
import type { Searcher } from "../search/searcher.ts";
import { mapTogether } from "../support/pending.ts";
import type { Plan } from "./plan.ts";

/** The frequency that each term was given, if any. */
type DocFreqs = Map<string, number | undefined>;

/** Whether a clause that scores has terms that only the index can tell. */
function expands(plan: Plan): boolean {
  switch (plan.kind) {
    case "bool":
      return plan.must.some(expands) || plan.should.some(expands);
    case "disMax":
      return plan.clauses.some(expands);
    case "boost":
      return expands(plan.plan);
    case "multiTerm":
      return plan.rewrite !== undefined;
    default:
      return plan.kind === "deferred";
  }
}

/** Whether one sum has a term with two frequencies. May throw `Pending`. */
export function blendsTwice(root: Plan, searcher: Searcher): boolean {
  if (root.kind === "multiTerm" || !expands(root)) return false;
  let terms = 0;
  let found = false;
  const visit = (plan: Plan, docFreqs: DocFreqs): void => {
    if (terms > searcher.maxClauses) return;
    if (plan.kind === "term") {
      const key = `${plan.field}:${plan.term}`;
      found ||= docFreqs.has(key) && docFreqs.get(key) !== plan.docFreq;
      docFreqs.set(key, plan.docFreq);
      terms++;
    } else if (plan.kind === "bool") {
      mapTogether([...plan.must, ...plan.should], (clause) => visit(clause, docFreqs));
    } else if (plan.kind === "disMax") {
      const isSum = plan.tieBreaker === 1 || plan.clauses.length === 1;
      mapTogether(plan.clauses, (clause) => visit(clause, isSum ? docFreqs : new Map()));
    } else if (plan.kind === "boost") {
      visit(plan.plan, docFreqs);
    } else if (plan.kind === "deferred" || (plan.kind === "multiTerm" && plan.rewrite)) {
      visit(searcher.rewritten(plan), docFreqs);
    }
  };
  visit(root, new Map());
  // A plan with too many clauses is left as it is, for the weigher to refuse.
  return found && terms <= searcher.maxClauses;
}

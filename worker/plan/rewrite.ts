// Brings a plan to the form that Lucene would run: term sets expanded, repeats merged and needless nodes gone. It
// gives explanations the server's shape. A search seldom needs it: see blending.ts.

import type { Searcher } from "../search/searcher.ts";
import { mapTogether } from "../support/pending.ts";
import { type BoolPlan, bool, constant, type Plan } from "./plan.ts";
import { locate } from "./term-weights.ts";

const NO_CLAUSE: Plan = { kind: "none", reason: "no clause can match" };

const isNone = (plan: Plan): boolean => plan.kind === "none";

function withBoost(plan: Plan, boost: number): Plan {
  if (boost === 1 || isNone(plan)) return plan;
  if (plan.kind === "boost") return withBoost(plan.plan, Math.fround(boost * plan.boost));
  return { kind: "boost", plan: boost === 0 ? withoutScores(plan) : plan, boost };
}

/** What is left of a plan where only its matches count. */
function unscored(plan: Plan): Plan {
  return plan.kind === "boost" || plan.kind === "constant" ? unscored(plan.plan) : plan;
}

function withoutScores(plan: Plan): Plan {
  return isNone(plan) ? plan : constant(unscored(plan));
}

/** What Lucene takes for one query: it does not look at a term's frequency. Undefined for the other kinds of plan. */
function identityOf(plan: Plan): string | undefined {
  if (plan.kind === "term") return JSON.stringify([plan.field, plan.term]);
  if (plan.kind === "boost") {
    const inner = identityOf(plan.plan);
    return inner && `${inner}^${plan.boost}`;
  }
  if (plan.kind !== "bool") return undefined;
  const lists = [plan.must, plan.filter, plan.should, plan.mustNot].map((clauses) => clauses.map(identityOf).sort());
  return lists.flat().includes(undefined) ? undefined : `(${lists.join("|")})~${plan.minimumShouldMatch}`;
}

/** Clauses that Lucene has put through one hash table, and so in an order that changes with each start of the JVM. */
const shuffles = new WeakMap<Plan, Plan[]>();

const withoutBoost = (clause: Plan): [Plan, number] =>
  clause.kind === "boost" ? [clause.plan, clause.boost] : [clause, 1];

/**
 * A clause that is there twice scores as one, with the sum of the boosts and the frequency of the first. Where a hash
 * says which is the first, as it also does if their boosts differ, both frequencies stay.
 */
function withoutRepeats(clauses: Plan[], { index }: Searcher): Plan[] {
  const firsts = new Map<unknown, Plan>();
  const sums = new Map<unknown, [Plan, number]>();
  for (const [at, clause] of clauses.entries()) {
    const [own, boost] = withoutBoost(clause);
    const identity = identityOf(own) ?? at;
    const first = firsts.get(`${identity}^${boost}`) ?? own;
    firsts.set(`${identity}^${boost}`, first);
    const plan = shuffles.has(own) && shuffles.get(own) === shuffles.get(first) ? own : first;
    const docFreq = plan.kind === "term" && (plan.docFreq ?? locate(index, plan.field, plan.term).docFreq);
    const key = `${identity} ${docFreq}`;
    sums.set(key, [plan, boost + (sums.get(key)?.[1] ?? 0)]);
  }
  return [...sums.values()].map(([plan, boost]) => withBoost(plan, Math.fround(boost)));
}

function isDisjunction(plan: Plan): plan is BoolPlan {
  if (plan.kind !== "bool") return false;
  return plan.must.length + plan.filter.length + plan.mustNot.length === 0 && plan.minimumShouldMatch <= 1;
}

function simplified(plan: BoolPlan, searcher: Searcher, isShuffled = false): Plan {
  const { minimumShouldMatch } = plan;
  const must = withoutRepeats(plan.must, searcher);
  const mustNot = plan.mustNot.filter((clause) => !isNone(clause)).map(unscored);
  let filter = plan.filter.map(unscored);
  let should = plan.should.filter((clause) => !isNone(clause));
  if (minimumShouldMatch <= 1) {
    const distinct = withoutRepeats(should, searcher);
    const flat = distinct.flatMap((clause) => (isDisjunction(clause) ? clause.should : clause));
    if (isShuffled || distinct.length < should.length) {
      for (const clause of flat) shuffles.set(withoutBoost(clause)[0], flat);
    }
    should = withoutRepeats(flat, searcher);
  } else if (should.length === minimumShouldMatch) {
    return simplified(bool({ must: [...must, ...should], filter, mustNot }), searcher);
  }
  if (must.length > 0 || filter.length > 1)
    filter = filter.filter((clause, at) => clause.kind !== "all" || (at === 0 && must.length === 0));
  const positive = [...must, ...filter, ...should];
  if (positive.length === 0 || positive.some(isNone) || should.length < minimumShouldMatch) return NO_CLAUSE;
  if (mustNot.some((clause) => clause.kind === "all")) return NO_CLAUSE;
  if (positive.length === 1 && mustNot.length === 0) return filter.length > 0 ? withBoost(filter[0], 0) : positive[0];
  return bool({ must, filter, should, mustNot, minimumShouldMatch });
}

/** May throw `Pending`. */
export function rewrite(plan: Plan, searcher: Searcher): Plan {
  const each = (plans: Plan[]) => mapTogether(plans, (inner) => rewrite(inner, searcher));
  switch (plan.kind) {
    case "deferred":
      return rewrite(searcher.rewritten(plan), searcher);
    case "multiTerm":
      return plan.rewrite ? rewrite(searcher.rewritten(plan), searcher) : plan;
    case "boost":
      return withBoost(rewrite(plan.plan, searcher), Math.fround(plan.boost));
    case "constant":
      return withoutScores(rewrite(plan.plan, searcher));
    case "disMax": {
      const clauses = each(plan.clauses);
      if (clauses.length <= 1) return clauses[0] ?? NO_CLAUSE;
      return plan.tieBreaker === 1 ? simplified(bool({ should: clauses }), searcher, true) : { ...plan, clauses };
    }
    case "bool": {
      const [must, filter, should, mustNot] = mapTogether([plan.must, plan.filter, plan.should, plan.mustNot], each);
      return simplified({ ...plan, must, filter, should, mustNot }, searcher);
    }
    default:
      return plan;
  }
}

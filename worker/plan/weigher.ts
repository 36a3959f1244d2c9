import { type Address, core, intsToScratch, toScratch } from "../core/search-module.ts";
import type { Segment, Snapshot } from "../index/snapshot.ts";
import type { Matches, Searcher } from "../search/searcher.ts";
import { mapTogether, Pending } from "../support/pending.ts";
import { tooManyClauses } from "./expand.ts";
import { cachedFilter } from "./filter-cache.ts";
import { ALL, type BoolPlan, bool, type ComputedPlan, childrenOf, isComputed, type Plan } from "./plan.ts";
import { bitsetWeight, existsWeight, rangeWeight, termSetWeight } from "./set-weights.ts";
import { phraseWeight, type Scores, synonymsWeight, termWeight } from "./term-weights.ts";
import { NO_MATCH, type Run, type Weight, withScore } from "./weight.ts";

/** The boolean plans around a node, innermost first. */
interface Scope {
  plan: BoolPlan;
  outer: Scope | undefined;
}

function candidatesIn(scope: Scope | undefined): Plan {
  const candidates = bool({ filter: [ALL] });
  for (; scope; scope = scope.outer) {
    const { must, filter, mustNot } = scope.plan;
    candidates.filter.push(...[...must, ...filter].filter((clause) => !isComputed(clause)));
    candidates.mustNot.push(...mustNot.filter((clause) => !isComputed(clause)));
  }
  return candidates;
}

function cursorsOf(weights: Weight[], segment: Segment, run: Run): Address[] {
  const cursors: Address[] = [];
  for (const weight of weights) {
    const cursor = weight(segment, run);
    if (cursor) cursors.push(cursor);
  }
  return cursors;
}

function union(cursors: Address[], leastClauses: number, tieBreaker: number, { docCount }: Segment): Address {
  if (cursors.length < leastClauses) return 0;
  if (cursors.length === 1) return cursors[0];
  return core.unionCursor(intsToScratch(cursors), cursors.length, leastClauses, tieBreaker, docCount);
}

/** Binds one plan to a searcher's segments. `weigh` may throw `Pending`, and is then run again. */
export class Weigher {
  private readonly searcher: Searcher;
  private readonly index: Snapshot;
  private computed: Map<ComputedPlan, Matches[] | Pending> | undefined;
  private leaves = 0;

  constructor(searcher: Searcher) {
    this.searcher = searcher;
    this.index = searcher.index;
  }

  weigh(plan: Plan, needsScores: boolean): Weight {
    this.leaves = 0;
    return this.node(plan, needsScores ? 1 : undefined, undefined);
  }

  /** A weight without scores gives 0 for every match. */
  private node(plan: Plan, boost: Scores, scope: Scope | undefined): Weight {
    switch (plan.kind) {
      case "bool":
        return this.bool(plan, boost, { plan, outer: scope });
      case "disMax": {
        const clauses = mapTogether(plan.clauses, (clause) => this.node(clause, boost, scope));
        return (segment, run) => union(cursorsOf(clauses, segment, run), 1, plan.tieBreaker, segment);
      }
      case "boost":
        return this.node(plan.plan, boost && Math.fround(boost * Math.fround(plan.boost)), scope);
      case "constant":
        return withScore(this.filter(plan.plan, scope), boost ?? 0);
      case "deferred": {
        const rewritten = this.searcher.rewritten(plan);
        const { tried } = this.searcher;
        return tried?.plan === rewritten && boost === 1 ? tried.weight : this.node(rewritten, boost, scope);
      }
      case "computed":
        return this.compute(plan, boost, scope);
      case "multiTerm":
        return plan.rewrite ? this.node(this.searcher.rewritten(plan), boost, scope) : this.leaf(plan, boost);
      default:
        return this.leaf(plan, boost);
    }
  }

  private countLeaf(): void {
    if (++this.leaves > this.searcher.maxClauses) throw tooManyClauses();
  }

  private leaf(plan: Plan, boost: Scores): Weight {
    const { index } = this;
    if (plan.kind !== "none") this.countLeaf();
    switch (plan.kind) {
      case "term":
        return termWeight(plan, index, boost);
      case "synonyms":
        return synonymsWeight(plan.field, plan.terms, index, boost);
      case "phrase":
        return phraseWeight(plan, index, boost);
      case "all":
        return withScore(({ docCount }) => core.bitsetCursor(0, docCount), boost ?? 0);
      case "multiTerm":
        return withScore(termSetWeight(plan, index), boost ?? 0);
      case "range":
        return withScore(rangeWeight(plan.column, plan.ranges, index), boost ?? 0);
      case "set":
        return withScore(bitsetWeight(index, plan.prepare), boost ?? 0);
      case "exists":
        return withScore(existsWeight(plan.field, index), boost ?? 0);
      default:
        return NO_MATCH;
    }
  }

  private filter(plan: Plan, scope: Scope | undefined): Weight {
    return cachedFilter(plan, this.index, () => this.node(plan, undefined, scope));
  }

  private bool(plan: BoolPlan, boost: Scores, scope: Scope): Weight {
    const { must, filter, should } = plan;
    const requiredCount = must.length + filter.length;
    const leastShould = Math.max(plan.minimumShouldMatch, requiredCount === 0 ? 1 : 0);
    const weights = mapTogether(childrenOf(plan), (clause, at) => {
      if (at < must.length) return this.node(clause, boost, scope);
      if (at < requiredCount || at >= requiredCount + should.length) return this.filter(clause, scope);
      return leastShould === 0 && boost === undefined ? NO_MATCH : this.node(clause, boost, scope);
    });
    const required = weights.slice(0, requiredCount);
    const optional = weights.slice(requiredCount, requiredCount + should.length);
    const excluded = weights.slice(requiredCount + should.length);

    return (segment, run) => {
      const all: Address[] = [];
      for (const weight of required) if (all[all.push(weight(segment, run)) - 1] === 0) return 0;
      let any = union(cursorsOf(optional, segment, run), Math.max(1, leastShould), 1, segment);
      if (leastShould > 0) {
        if (!any) return 0;
        all.push(any);
        any = 0;
      }
      const none = union(cursorsOf(excluded, segment, run), 1, 1, segment);
      if (all.length === 1 && !any && !none) return all[0];
      return core.intersectionCursor(intsToScratch(all), all.length, any, none, segment.docCount);
    };
  }

  private compute(plan: ComputedPlan, boost: Scores, scope: Scope | undefined): Weight {
    this.countLeaf();
    this.computed ??= new Map();
    const { computed, searcher } = this;
    if (!computed.has(plan)) {
      // One at a time, so that the first to fail ends the search's work.
      for (const running of computed.values()) if (running instanceof Pending) throw running;
      // Lucene runs a query with a boost of 0 as a filter.
      const needsScores = Boolean(boost);
      const computing = plan.compute({ searcher, boost: boost || 1, needsScores, candidates: candidatesIn(scope) });
      // It outlives the search if another clause fails first.
      const index = this.index.retain();
      const done = computing.then((matches) => computed.set(plan, matches)).finally(() => index.release());
      computed.set(plan, new Pending(done));
    }
    const matches = computed.get(plan) as Matches[] | Pending;
    if (matches instanceof Pending) throw matches;
    return ({ place }) => {
      const { docs, scores } = matches[place];
      if (docs.length === 0) return 0;
      const kept = boost && scores ? scores : new Float32Array(docs.length).fill(boost ?? 0);
      return core.listCursor(toScratch(docs), toScratch(kept), docs.length);
    };
  }
}

// The tree of scores. The core says whether each leaf matches and what it scores; the sums are redone here.

import type { Location } from "../index/snapshot.ts";
import { type BoolPlan, boosted, type Plan } from "../plan/plan.ts";
import { rewrite } from "../plan/rewrite.ts";
import type { Scores } from "../plan/term-weights.ts";
import { FossickError } from "../protocol/errors.ts";
import { shortestFloat } from "../support/float.ts";
import { javaFloat } from "../support/java-numbers.ts";
import { settle } from "../support/pending.ts";
import { because, type Explanation } from "./explanation.ts";
import { printPlan } from "./notation.ts";
import type { Probe } from "./probe.ts";
import { explainTerms } from "./terms.ts";

export interface Verdict {
  matched: boolean;
  explanation: Explanation;
}

/** Judges any of the probe's documents. */
export type Judge = (location: Location) => Verdict;

const match = (...node: Parameters<typeof because>): Verdict => ({ matched: true, explanation: because(...node) });

function noMatch(description: string, ...details: Explanation[]): Verdict {
  return { matched: false, explanation: because(0, description, ...details) };
}

const matching = (verdicts: Verdict[]) => verdicts.filter(({ matched }) => matched).map((one) => one.explanation);
const sumOf = (nodes: Explanation[]) => nodes.reduce((sum, { value }) => sum + Math.fround(value), 0);

class TreeBuilder {
  private readonly probe: Probe;

  constructor(probe: Probe) {
    this.probe = probe;
  }

  private print(plan: Plan): string {
    return printPlan(plan, this.probe.context);
  }

  async rewritten(plan: Plan, boost: Scores): Promise<Judge> {
    return this.node(await settle(() => rewrite(plan, this.probe.context.searcher)), boost);
  }

  private async each(plans: Plan[], boost: Scores): Promise<(location: Location) => Verdict[]> {
    const judges: Judge[] = [];
    for (const plan of plans) judges.push(await this.node(plan, boost));
    return (location) => judges.map((judge) => judge(location));
  }

  private async node(plan: Plan, boost: Scores): Promise<Judge> {
    if (plan.kind === "boost") return this.node(plan.plan, boost && Math.fround(boost * Math.fround(plan.boost)));
    if (plan.kind === "bool") return this.bool(plan, boost);
    if (plan.kind === "disMax") return this.disMax(plan.clauses, plan.tieBreaker, boost);

    const scoreOf = await this.probe.run(boosted(plan, boost ?? 1), boost !== undefined);
    const label = this.print(plan);
    if (boost !== undefined && (plan.kind === "term" || plan.kind === "synonyms" || plan.kind === "phrase")) {
      const explain = await settle(() => explainTerms(plan, boost, this.probe.context.index));
      return (location) => {
        const score = scoreOf(location);
        if (score === undefined) return noMatch(plan.kind === "phrase" ? "no matching phrase" : "no matching term");
        const description = `weight(${label} in ${location.doc}) [PerFieldSimilarity], result of:`;
        return match(score, description, explain(location, score));
      };
    }
    const inner = plan.kind === "computed" && boost !== undefined ? await this.inner(plan.inner) : [];
    return (location) => {
      const score = scoreOf(location);
      if (score === undefined) return noMatch(`${label} doesn't match id ${location.doc}`);
      const description = (boost ?? 1) === 1 ? label : `${label}^${javaFloat(boost ?? 1)}`;
      const details = matching(inner.map((judge) => judge(location)));
      if (inner.length > 0 && boost !== undefined && boost !== 1) details.unshift(because(boost, "boost"));
      return match(boost === undefined ? 1 : score, description, ...details);
    };
  }

  /** The plans inside a join are meant for other documents, and a script among them may fail on these. */
  private async inner(plans: Plan[]): Promise<Judge[]> {
    const judges: Judge[] = [];
    for (const plan of plans) {
      try {
        judges.push(await this.rewritten(plan, 1));
      } catch (thrown) {
        if (!(thrown instanceof FossickError && thrown.type === "script_exception")) throw thrown;
      }
    }
    return judges;
  }

  private async disMax(clauses: Plan[], tieBreaker: number, boost: Scores): Promise<Judge> {
    const judge = await this.each(clauses, boost);
    const description = tieBreaker === 0 ? "max of:" : `max plus ${javaFloat(tieBreaker)} times others of:`;
    return (location) => {
      const found = matching(judge(location));
      if (found.length === 0) return noMatch("No matching clause");
      const best = Math.fround(Math.max(...found.map(({ value }) => value)));
      return match(best + (sumOf(found) - best) * tieBreaker, description, ...found);
    };
  }

  private async bool(plan: BoolPlan, boost: Scores): Promise<Judge> {
    const must = await this.each(plan.must, boost);
    const mustNot = await this.each(plan.mustNot, undefined);
    const should = await this.each(plan.should, boost);
    const filter = await this.each(plan.filter, undefined);
    return (location) => {
      const [required, excluded, optional, filters] = [must, mustNot, should, filter].map((judge) => judge(location));
      const failures = (verdicts: Verdict[], clauses: Plan[], isWanted: boolean) =>
        verdicts.flatMap(({ matched, explanation }, at) => {
          if (matched === isWanted) return [];
          const fault = isWanted ? "no match on required" : "match on prohibited";
          return because(0, `${fault} clause (${this.print(clauses[at])})`, explanation);
        });
      const failed = [
        ...failures(required, plan.must, true),
        ...failures(excluded, plan.mustNot, false),
        ...failures(filters, plan.filter, true),
      ];
      const scoring = matching([...required, ...optional]);
      const passed = matching(filters).map((explanation) =>
        because(0, "match on required clause, product of:", because(0, "# clause"), explanation),
      );
      const details = [...scoring, ...failed, ...passed];
      if (failed.length > 0)
        return noMatch("Failure to meet condition(s) of required/prohibited clause(s)", ...details);
      if (details.length === 0) return noMatch("No matching clauses", ...optional.map((one) => one.explanation));
      if (matching(optional).length >= plan.minimumShouldMatch) return match(sumOf(scoring), "sum of:", ...details);
      return noMatch(`Failure to match minimum number of optional clauses: ${plan.minimumShouldMatch}`, ...details);
    };
  }
}

/** Says why each of the probe's documents does or does not match a plan. */
export async function scoreTree(plan: Plan, probe: Probe): Promise<Judge> {
  const scoreOf = await probe.run(plan, true);
  const judge = await new TreeBuilder(probe).rewritten(plan, 1);
  return (location) => {
    const verdict = judge(location);
    // A sum in another order may round otherwise, and the root is to equal the hit's score.
    verdict.explanation.value = shortestFloat(scoreOf(location) ?? 0);
    return verdict;
  };
}

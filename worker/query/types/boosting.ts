import { printPlan } from "../../explain/notation.ts";
import { bool, boosted, type ComputedPlan, type Plan } from "../../plan/plan.ts";
import { fullBits } from "../../support/bits.ts";
import { javaFloat } from "../../support/java-numbers.ts";
import { Options } from "../../support/options.ts";
import { mapTogether } from "../../support/pending.ts";
import { defineQuery, type PlanContext, type QueryType, SHARED_OPTIONS } from "../query.ts";

function demoted(positive: Plan, negative: Plan, factor: number, context: PlanContext): ComputedPlan {
  return {
    kind: "computed",
    inner: [positive],
    get label() {
      const [wanted, unwanted] = [positive, negative].map((plan) => printPlan(plan, context));
      return `FunctionScoreQuery(${wanted}, scored by boost(queryboost(score(${unwanted}))^${javaFloat(factor)}))`;
    },
    async compute({ searcher, boost, needsScores, candidates }) {
      const [wanted, unwanted] = await Promise.all([
        searcher.weigh(bool({ must: [boosted(positive, boost)], filter: [candidates] }), needsScores),
        needsScores ? searcher.weigh(negative, false) : undefined,
      ]);
      return searcher.index.segments.map((segment) => {
        // Nested documents count too, since this may be the query of a `nested`.
        const within = segment.live ?? fullBits(segment.docCount);
        const matches = searcher.matches(wanted, segment, { scores: needsScores, within });
        const { docs, scores } = matches;
        if (!unwanted || !scores) return matches;
        let at = 0;
        for (const doc of searcher.matches(unwanted, segment, { within }).docs) {
          while (docs[at] < doc) at++;
          if (docs[at] === doc) scores[at] *= factor;
        }
        return matches;
      });
    },
  };
}

/** The matches of `positive`. Those that also match `negative` have their scores multiplied by `negative_boost`. */
export const boosting: QueryType = (body, inner) => {
  const options = new Options(body, "boosting").allowOnly("positive", "negative", "negative_boost", ...SHARED_OPTIONS);
  const queries = mapTogether(["positive", "negative"], (key) => inner(options.raw(key) ?? options.missing(key)));
  const factor = Math.fround(options.factor("negative_boost"));
  return defineQuery(options, (context) => {
    const [positive, negative] = mapTogether(queries, (query) => query(context));
    return demoted(positive, negative, factor, context);
  });
};

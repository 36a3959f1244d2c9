import type { Plan } from "../../plan/plan.ts";
import { scoreScript } from "../../scoring/functions/script-score.ts";
import { among, matchesAt } from "../../scoring/matches.ts";
import { rescore, type ScoreFunction } from "../../scoring/rescore.ts";
import { Options } from "../../support/options.ts";
import { defineQuery, type QueryType, SHARED_OPTIONS } from "../query.ts";

/** Scores a query's matches by a script. The boost multiplies the script's result, and `min_score` applies after it. */
export const scriptScore: QueryType = (body, inner) => {
  const options = new Options(body, "script_score").allowOnly("query", "script", "min_score", ...SHARED_OPTIONS);
  const query = inner(options.raw("query") ?? options.missing("query"));
  const script = scoreScript(options);
  const minScore = options.number("min_score");

  return defineQuery(options, (context): Plan => {
    const plan = query(context);
    const { level } = context;
    const scoreFunction = script.plan(context);
    return {
      kind: "computed",
      label: "script score",
      inner: [plan],
      async compute({ searcher, boost, needsScores, candidates }) {
        const runs = needsScores || minScore !== undefined;
        const matches = await matchesAt(searcher, level, among(candidates, plan), runs && script.usesScore === true);
        const boostedFunction: ScoreFunction = (segment, docs) => {
          const scoreOf = scoreFunction(segment, docs);
          return (doc, score) => Math.fround(scoreOf(doc, score)) * boost;
        };
        return runs ? rescore(searcher, matches, boostedFunction, minScore) : matches;
      },
    };
  });
};

import { findRelation, joinMatches, ofKinds } from "../../joins/family.ts";
import { readInnerHits } from "../../joins/inner-hits-option.ts";
import { planAt, ROOT } from "../../joins/nesting.ts";
import { readScoreMode } from "../../joins/score-mode.ts";
import { NONE, type Plan } from "../../plan/plan.ts";
import { Options } from "../../support/options.ts";
import { defineQuery, type QueryType, SHARED_OPTIONS } from "../query.ts";

const OPTIONS = ["type", "query", "score_mode", "min_children", "max_children", "ignore_unmapped", "inner_hits"];

/** The parents of the children that match a query. */
export const hasChild: QueryType = (body, inner) => {
  const options = new Options(body, "has_child").allowOnly(...OPTIONS, ...SHARED_OPTIONS);
  const type = options.string("type") ?? options.missing("type");
  const query = inner(options.raw("query") ?? options.missing("query"));
  const mode = readScoreMode(options, "none");
  const least = options.integer("min_children", 1, 0);
  const most = options.integer("max_children", Number.POSITIVE_INFINITY, least);
  const withInnerHits = readInnerHits(options, type);

  return defineQuery(options, (context): Plan => {
    const relation = findRelation(context, options, "child", type);
    if (!relation) return NONE;
    const { key } = relation;
    const children = ofKinds(relation, [type], planAt(context, ROOT, query));
    const plan: Plan = {
      kind: "computed",
      label: `LateParsingQuery {joinField=${key.name}}`,
      inner: [],
      compute: ({ searcher, boost, needsScores, candidates }) =>
        joinMatches(searcher, {
          key,
          from: children,
          to: ofKinds(relation, [key.parent], candidates),
          needsScores: needsScores && mode !== "none",
          scoreOf(tally) {
            if (tally.count < least || tally.count > most) return undefined;
            return mode === "none" ? boost : Math.fround(tally.score(mode)) * boost;
          },
        }),
    };
    return withInnerHits(plan, context, { kind: "children", key, plan: children });
  });
};

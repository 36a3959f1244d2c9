// `has_child` and `has_parent`: one join, taken upwards or downwards.
import { findRelation, type Join, joinMatches, ofKinds } from "../../joins/family.ts";
import { readInnerHits } from "../../joins/inner-hits-option.ts";
import { planAt, ROOT } from "../../joins/nesting.ts";
import { readScoreMode, type ScoreMode } from "../../joins/score-mode.ts";
import { NONE, type Plan } from "../../plan/plan.ts";
import { Options } from "../../support/options.ts";
import { defineQuery, type Query, type QueryType, SHARED_OPTIONS } from "../query.ts";

const OPTIONS = ["query", "ignore_unmapped", "inner_hits", ...SHARED_OPTIONS];

/** The relatives that a hit must have. */
interface Wanted {
  role: "parent" | "child";
  type: string;
  query: Query;
  mode: ScoreMode;
  least: number;
  most: number;
}

function withRelatives(options: Options, { role, type, query, mode, least, most }: Wanted): Query {
  const withInnerHits = readInnerHits(options, type);
  const scoreWith =
    (boost: number): Join["scoreOf"] =>
    (tally) => {
      if (tally.count < least || tally.count > most) return undefined;
      return mode === "none" ? boost : Math.fround(tally.score(mode)) * boost;
    };

  return defineQuery(options, (context) => {
    const relation = findRelation(context, options, role, type);
    if (!relation) return NONE;
    const { key } = relation;
    const relatives = ofKinds(relation, [type], planAt(context, ROOT, query));
    const plan: Plan = {
      kind: "computed",
      label: `LateParsingQuery {joinField=${key.name}}`,
      inner: [],
      compute: ({ searcher, boost, needsScores, candidates }) =>
        joinMatches(searcher, {
          key,
          from: relatives,
          to: ofKinds(relation, role === "child" ? [key.parent] : key.children, candidates),
          needsScores: needsScores && mode !== "none",
          scoreOf: scoreWith(boost),
        }),
    };
    return withInnerHits(plan, context, { kind: role, key, plan: relatives });
  });
}

/** The parents of the children that match a query. */
export const hasChild: QueryType = (body, inner) => {
  const options = new Options(body, "has_child");
  options.allowOnly("type", "score_mode", "min_children", "max_children", ...OPTIONS);
  const type = options.string("type") ?? options.missing("type");
  const query = inner(options.raw("query") ?? options.missing("query"));
  const mode = readScoreMode(options, "none");
  const least = options.integer("min_children", 1, 0);
  const most = options.integer("max_children", Number.POSITIVE_INFINITY, least);
  return withRelatives(options, { role: "child", type, query, mode, least, most });
};

/** The children of the parents that match a query. */
export const hasParent: QueryType = (body, inner) => {
  const options = new Options(body, "has_parent").allowOnly("parent_type", "score", ...OPTIONS);
  const type = options.string("parent_type") ?? options.missing("parent_type");
  const query = inner(options.raw("query") ?? options.missing("query"));
  const mode = options.boolean("score", false) ? "max" : "none";
  return withRelatives(options, { role: "parent", type, query, mode, least: 1, most: Number.POSITIVE_INFINITY });
};

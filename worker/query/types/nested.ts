import { readInnerHits } from "../../joins/inner-hits-option.ts";
import { isInside, type Level, levelOf, planAt } from "../../joins/nesting.ts";
import { readScoreMode, type ScoreMode, Tally } from "../../joins/score-mode.ts";
import { boosted, NONE, type Plan } from "../../plan/plan.ts";
import { MatchList, matchesAt } from "../../scoring/matches.ts";
import type { Matches } from "../../search/searcher.ts";
import { queryError } from "../../support/failures.ts";
import { Options } from "../../support/options.ts";
import { mapTogether, settle } from "../../support/pending.ts";
import { defineQuery, type PlanContext, type QueryType, SHARED_OPTIONS } from "../query.ts";

const OPTIONS = ["path", "query", "score_mode", "ignore_unmapped", "inner_hits", ...SHARED_OPTIONS];

function toParents({ docs, scores }: Matches, parents: Level, mode: ScoreMode): Matches {
  const joined = new MatchList(docs.length);
  for (let at = 0; at < docs.length; ) {
    const rank = parents.rank(docs[at]);
    const end = parents.docs[rank] ?? Number.POSITIVE_INFINITY;
    const tally = new Tally();
    for (; docs[at] < end; at++) tally.add(scores ? scores[at] : 0);
    joined.add(parents.docs[rank - 1], mode === "none" ? 0 : tally.score(mode));
  }
  return joined.finish();
}

const MAX_DEPTH = "index.query.max_nested_depth";
const depths = new WeakMap<PlanContext, number>();

function oneLevelDeeper(context: PlanContext, plan: () => Plan): Plan {
  const depth = depths.get(context) ?? 0;
  const limit = context.index.settings.limit(MAX_DEPTH);
  if (depth >= limit) throw queryError(`[nested] queries are more than [${limit}] deep. Raise [${MAX_DEPTH}].`);
  depths.set(context, depth + 1);
  try {
    return plan();
  } finally {
    depths.set(context, depth);
  }
}

/** The documents that hold a nested object which matches a query by itself. */
export const nested: QueryType = (body, inner) => {
  const options = new Options(body, "nested").allowOnly(...OPTIONS);
  const path = options.string("path") ?? options.missing("path");
  const query = inner(options.raw("query") ?? options.missing("query"));
  const mode = readScoreMode(options, "avg");
  const ignoresUnmapped = options.boolean("ignore_unmapped", false);
  const withInnerHits = readInnerHits(options, path);

  return defineQuery(options, (context): Plan => {
    const object = context.index.mapping.object(path);
    if (!object && ignoresUnmapped) return NONE;
    if (!object) {
      throw queryError(`[nested] failed to find nested object under path [${path}]. Map it, or set [ignore_unmapped].`);
    }
    if (!object.isNested) {
      throw queryError(`[nested] nested object under path [${path}] is not of nested type. Map it as [nested].`);
    }
    const outer = context.level;
    if (!isInside(path, outer)) {
      throw queryError(`[nested] path [${path}] does not lie inside [${outer}], whose query holds it. Move it out.`);
    }
    const children = oneLevelDeeper(context, () => planAt(context, path, query));

    const plan: Plan = {
      kind: "computed",
      label: `ToParentBlockJoinQuery (${path})`,
      inner: [children],
      async compute({ searcher, boost, needsScores }) {
        const matches = await matchesAt(searcher, path, boosted(children, boost), needsScores && mode !== "none");
        const parents = await settle(() => mapTogether(searcher.index.segments, (each) => levelOf(each, outer)));
        return matches.map((found, place) => toParents(found, parents[place], mode));
      },
    };
    return withInnerHits(plan, context, { kind: "nested", path, outer, plan: children });
  });
};

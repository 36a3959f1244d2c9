// Every search whose hits are not plainly its query's best by score: sorted, collapsed, filtered or cut short.
import { parseDuration } from "../dates/duration.ts";
import { bool, boosted, NONE, type Plan } from "../plan/plan.ts";
import { parseQuery } from "../query/parse.ts";
import { illegalArgument } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { lazy, settle } from "../support/pending.ts";
import type { SearchContext } from "./context.ts";
import { listedPlan, matchesIn, withMinScore } from "./match-sets.ts";
import type { Ranked, Ranking } from "./request.ts";
import { addBest } from "./search.ts";
import type { Order } from "./sort/order.ts";

const orders = lazy(() => import("./sort/order.ts"));
const collapses = lazy(() => import("./collapse.ts"));

const TIMED_OUT = Symbol();

/** The first pattern that fits an index gives its boost. */
function parseIndexBoosts(body: Options): [pattern: string, boost: number][] {
  return body.list("indices_boost").flatMap((entry) => {
    const boosts = new Options(entry, "indices_boost");
    return boosts.keys().map((pattern): [string, number] => [pattern, boosts.factor(pattern)]);
  });
}

/** What `scope` matches until `plan` has matched `limit` documents; undefined if `plan` has no more than that. */
async function cutShort(context: SearchContext, plan: Plan, scope: Plan, limit: number): Promise<Plan | undefined> {
  let left = limit;
  for (const { segment, matches } of await matchesIn(context, plan, false)) {
    if (matches.docs.length > left) {
      const end = segment.base + matches.docs[left];
      return listedPlan(await matchesIn(context, scope, true), (doc) => doc < end);
    }
    left -= matches.docs.length;
  }
  return undefined;
}

/** May throw `Pending`. */
export function parseRanking(body: Options, hasQuery: boolean): Ranking {
  const postFilter = body.has("post_filter") ? parseQuery(body.raw("post_filter")) : undefined;
  const minScore = body.number("min_score");
  const boosts = parseIndexBoosts(body);
  const timeout = body.has("timeout") ? parseDuration(body.string("timeout", ""), "timeout") : -1;
  const limit = body.integer("terminate_after", 0, 0);
  body.boolean("track_scores");
  if (body.has("collapse") && body.has("search_after")) {
    throw illegalArgument("cannot use `collapse` in conjunction with `search_after`. Page with [from] instead.");
  }
  const isOrdered = body.has("sort") || body.has("search_after") || body.has("collapse");
  const order: Order | undefined = isOrdered ? orders().parseOrder(body) : undefined;
  const collapse = body.has("collapse") ? collapses().parseCollapse(body, hasQuery) : undefined;

  async function addIndex(ranked: Ranked, context: SearchContext, count: number, countLimit: number): Promise<void> {
    const filter = postFilter && (await settle(() => postFilter(context)));
    context.postFilter = filter;
    const filtered = (plan: Plan) => (filter ? bool({ must: [plan], filter: [filter] }) : plan);
    collapse?.expandWith(context, filtered);
    const fitting = boosts.filter(([pattern]) => context.request.indexNames(pattern).includes(context.indexName));
    const [, boost = 1] = fitting[0] ?? [];
    context.plan = boosted(context.plan, boost);

    let scope = minScore === undefined ? context.plan : await withMinScore(context, context.plan, minScore);
    if (limit > 0) {
      const cut = await cutShort(context, filtered(scope), scope, limit);
      ranked.flags = { terminated_early: cut !== undefined || !!ranked.flags?.terminated_early };
      scope = cut ?? scope;
    }
    if (order && (collapse || !order.isByScore)) {
      const sets = await matchesIn(context, filtered(scope), order.needsScores);
      await order.add(ranked, context, sets, count, collapse?.groups);
    } else await addBest(ranked, context, filtered(scope), count, countLimit);
    context.narrowedPlan = scope === context.plan ? undefined : scope;
  }

  return {
    async rank(contexts, count, countLimit) {
      const ranked: Ranked = { hits: [], total: 0, maxScore: null };
      if (contexts.length === 0) return ranked;
      const { pacer, now } = contexts[0].request;
      // An index that there is no time to finish has nothing to aggregate.
      for (const context of contexts) context.narrowedPlan = NONE;
      pacer.onPause = () => {
        if (timeout > 0 && Date.now() - now > timeout) throw TIMED_OUT;
      };
      try {
        const arranged = order && contexts.length > 1 ? await order.arrange(contexts) : contexts;
        for (const [at, context] of arranged.entries()) {
          if (at > 0) await pacer.pause();
          await addIndex(ranked, context, count, countLimit);
        }
      } catch (thrown) {
        if (thrown !== TIMED_OUT) throw thrown;
        ranked.flags = { ...ranked.flags, timed_out: true };
      } finally {
        pacer.onPause = undefined;
      }
      return ranked;
    },

    async decorate(hits, rendered) {
      order?.decorate(hits, rendered);
      await collapse?.decorate(hits, rendered);
    },
  };
}

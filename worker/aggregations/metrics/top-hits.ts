import type { SearchFeature } from "../../search/features.ts";
import type { MatchSet } from "../../search/match-sets.ts";
import { SUB_SEARCH_OPTIONS, SubSearch } from "../../search/sub-search.ts";
import { type AggregationType, countDocs } from "../aggregation.ts";
import { GROWING } from "../budget.ts";
import { scoresOf } from "../values/scores.ts";

/** The query's inner hits come with every top-level hit, wherever it stands. */
const innerHits: SearchFeature = {
  async decorate(hits, rendered) {
    for (const context of new Set(hits.map((hit) => hit.context)))
      await context.addInnerHits?.(context, hits, rendered);
  },
};

/** `top_hits`: the best documents of a bucket. */
export const topHits: AggregationType = (definition) => {
  const { options, contexts, budget } = definition;
  const search = new SubSearch(options.allowOnly(...SUB_SEARCH_OPTIONS), definition.level ? undefined : innerHits);
  const size = options.integer("size", 3, 1);
  const from = options.integer("from", 0, 0);
  let checked: Promise<unknown> | undefined;

  return {
    type: "top_hits",
    size: GROWING,
    async collect(parts) {
      checked ??= Promise.all(contexts.map((context) => search.check(context)));
      await checked;
      await budget.spend({ buckets: 0, results: Math.min(size, Math.max(0, countDocs(parts) - from)) });
      if (budget.isSurveying) return {};
      const sets: MatchSet[] = [];
      for (const part of parts) {
        const { context, segment, docs } = part;
        const scores = search.needsScores ? Float32Array.from(docs, await scoresOf(part, definition)) : undefined;
        sets.push({ context, segment, matches: { docs, scores } });
      }
      return { hits: await search.answer(sets) };
    },
  };
};

import type { SearchFeature } from "../../search/features.ts";
import type { MatchSet } from "../../search/match-sets.ts";
import { SUB_SEARCH_OPTIONS, SubSearch } from "../../search/sub-search.ts";
import type { AggregationType } from "../aggregation.ts";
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
  options.integer("size", 3, 1);
  let checked: Promise<unknown> | undefined;

  return {
    type: "top_hits",
    async collect(parts) {
      checked ??= Promise.all(contexts.map((context) => search.check(context)));
      await checked;
      const sets: MatchSet[] = [];
      for (const part of parts) {
        const { context, segment, docs } = part;
        const scores = search.needsScores ? Float32Array.from(docs, await scoresOf(part, definition)) : undefined;
        sets.push({ context, segment, matches: { docs, scores } });
      }
      const hits = await search.answer(sets);
      budget.spend(0, hits.hits.length);
      return { hits };
    },
  };
};

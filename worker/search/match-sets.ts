import type { Segment } from "../index/snapshot.ts";
import type { Plan } from "../plan/plan.ts";
import type { SearchContext } from "./context.ts";
import type { Matches } from "./searcher.ts";

/** Some documents of one segment. Those without scores count as scoring 0. */
export interface MatchSet {
  context: SearchContext;
  segment: Segment;
  matches: Matches;
}

/** A plan's top-level matches, in a set for each segment. */
export async function matchesIn(context: SearchContext, plan: Plan, scores: boolean): Promise<MatchSet[]> {
  const { searcher, index } = context;
  const weight = await searcher.weigh(plan, scores);
  const sets: MatchSet[] = [];
  for (const segment of index.segments) {
    if (sets.length > 0) await searcher.pacer.pause();
    sets.push({ context, segment, matches: searcher.matches(weight, segment, { scores }) });
  }
  return sets;
}

/** The matches at some places of a list. */
export function pickMatches({ docs, scores }: Matches, places: readonly number[]): Matches {
  const kept = { docs: new Int32Array(places.length), scores: scores && new Float32Array(places.length) };
  for (let at = 0; at < places.length; at++) {
    kept.docs[at] = docs[places[at]];
    if (scores && kept.scores) kept.scores[at] = scores[places[at]];
  }
  return kept;
}

/** A plan of the matches that `keeps`, which is given documents as numbered across the index. It takes no boost. */
export function listedPlan(sets: MatchSet[], keeps: (doc: number, score: number) => boolean): Plan {
  const kept = sets.map(({ segment, matches }) => {
    const { docs, scores } = matches;
    const places: number[] = [];
    for (let at = 0; at < docs.length; at++) if (keeps(segment.base + docs[at], scores?.[at] ?? 0)) places.push(at);
    return pickMatches(matches, places);
  });
  return { kind: "computed", label: "(listed documents)", inner: [], compute: async () => kept };
}

export async function withMinScore(context: SearchContext, plan: Plan, minScore: number): Promise<Plan> {
  const least = Math.fround(minScore);
  return listedPlan(await matchesIn(context, plan, true), (_, score) => score >= least);
}

import type { Segment } from "../index/snapshot.ts";
import { childrenOf, type Plan } from "../plan/plan.ts";
import { matchesAt } from "../scoring/matches.ts";
import type { SearchContext } from "../search/context.ts";
import type { Hit, RenderedHit } from "../search/fetch.ts";
import type { MatchSet } from "../search/match-sets.ts";
import type { HitList } from "../search/search.ts";
import type { Matches } from "../search/searcher.ts";
import { SUB_SEARCH_OPTIONS, SubSearch } from "../search/sub-search.ts";
import { illegalArgument } from "../support/failures.ts";
import type { Options } from "../support/options.ts";
import { settle } from "../support/pending.ts";
import { forEachKey, keyReader } from "./family.ts";
import { type InnerHits, joiningPlans, type Relatives } from "./inner-hits-option.ts";
import { Level, levelOf, ROOT } from "./nesting.ts";

/** A hit's relatives that match, by segment. May throw `Pending`. */
type Finder = (hit: Hit) => [Segment, Matches][];

export class InnerSearch extends SubSearch {
  private readonly losesTotalPastEnd: boolean;

  /** May throw `Pending`. */
  constructor(options: Options) {
    options.allowOnly("name", "ignore_unmapped", ...SUB_SEARCH_OPTIONS).boolean("ignore_unmapped");
    super(options, {
      decorate: async (hits, rendered) => hits[0] && addFor(hits[0].context, [hits[0].context.plan], hits, rendered),
    });
    this.losesTotalPastEnd = !options.has("sort") && options.integer("size") !== 0;
  }

  /** As on the server, a page by score that starts past the last match has a total of 0. */
  override async answer(sets: readonly MatchSet[]): Promise<HitList> {
    const list = await super.answer(sets);
    return this.losesTotalPastEnd && list.hits.length === 0 ? { ...list, total: { value: 0, relation: "eq" } } : list;
  }
}

/** Those of the outermost joining queries. The ones inside them belong to their inner hits. */
function innerHitsIn(plan: Plan): InnerHits[] {
  if (joiningPlans.has(plan)) return [joiningPlans.get(plan) ?? []].flat();
  return (plan.kind === "bool" ? [...plan.filter, ...plan.must, ...plan.should] : childrenOf(plan)).flatMap(
    innerHitsIn,
  );
}

async function check(context: SearchContext, plans: Plan[]): Promise<void> {
  const names = new Set<string>();
  for (const { name, search, relatives } of new Set(plans.flatMap(innerHitsIn))) {
    if (names.has(name)) {
      throw illegalArgument(`[inner_hits] already contains an entry for key [${name}]. Give each a [name] of its own.`);
    }
    names.add(name);
    await search.check(context);
    await check(context, [relatives.plan]);
  }
}

function nestedFinder(outer: string, matches: Matches[]): Finder {
  return ({ segment, doc }) => {
    const { docs, scores } = matches[segment.place];
    const found = new Level(docs, segment.docCount);
    const [from, to] = [found.rank(doc), found.rank(levelOf(segment, outer).endOf(doc))];
    return [[segment, { docs: docs.subarray(from, to), scores: scores?.subarray(from, to) }]];
  };
}

async function familyFinder(
  { searcher, index }: SearchContext,
  { kind, key }: Exclude<Relatives, { kind: "nested" }>,
  matches: Matches[],
): Promise<Finder> {
  const families = new Map<string | undefined, { segment: Segment; doc: number; score: number }[]>();
  await forEachKey(searcher, key, matches, (id, score, segment, doc) => {
    if (!families.get(id)?.push({ segment, doc, score })) families.set(id, [{ segment, doc, score }]);
  });
  return (hit) => {
    // A parent holds its own id as a key, and so, as on the server, is found as its own parent.
    const id = kind === "child" ? hit.segment.reader.id(hit.doc) : keyReader(key, hit.segment)(hit.doc);
    const family = families.get(id) ?? [];
    return index.segments.map((segment) => {
      const own = family.filter((member) => member.segment === segment);
      const docs = Int32Array.from(own, ({ doc }) => doc);
      return [segment, { docs, scores: Float32Array.from(own, ({ score }) => score) }];
    });
  };
}

/** Each inner query runs once for a search, however many hits ask for their share. */
const prepared = new WeakMap<InnerHits, { find: Finder; context: SearchContext }>();

async function prepare(context: SearchContext, { search, relatives }: InnerHits) {
  const level = relatives.kind === "nested" ? relatives.path : ROOT;
  const matches = await matchesAt(context.searcher, level, relatives.plan, search.needsScores);
  return {
    find:
      relatives.kind === "nested"
        ? nestedFinder(relatives.outer, matches)
        : await familyFinder(context, relatives, matches),
    context: context.withPlan(relatives.plan, context.named),
  };
}

async function addFor(
  outer: SearchContext,
  plans: Plan[],
  hits: readonly Hit[],
  rendered: RenderedHit[],
): Promise<void> {
  for (const innerHits of new Set(plans.flatMap(innerHitsIn))) {
    for (const [at, hit] of hits.entries()) {
      if (hit.context.index !== outer.index) continue;
      const ready = prepared.get(innerHits) ?? (await prepare(outer, innerHits));
      prepared.set(innerHits, ready);
      const { find, context } = ready;
      const sets = (await settle(() => find(hit))).map(([segment, matches]) => ({ context, segment, matches }));
      const entry = [innerHits.name, { hits: await innerHits.search.answer(sets) }];
      rendered[at].inner_hits = { ...(rendered[at].inner_hits as object), ...Object.fromEntries([entry]) };
      await outer.searcher.pacer.pause();
    }
  }
}

/** Gives those of a search's hits that are from one index the inner hits that its query and `post_filter` ask for. */
export async function addInnerHits(
  context: SearchContext,
  hits: readonly Hit[],
  rendered: RenderedHit[],
): Promise<void> {
  const plans = context.postFilter ? [context.plan, context.postFilter] : [context.plan];
  await check(context, plans);
  await addFor(context, plans, hits, rendered);
}

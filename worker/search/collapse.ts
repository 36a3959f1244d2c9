// `collapse`: one hit for each value of a field, and if asked the best of the others that have it.
import { boosted, constant, type Plan } from "../plan/plan.ts";
import { illegalArgument } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { lazy, settle } from "../support/pending.ts";
import type { SearchContext } from "./context.ts";
import type { Hit, RenderedHit } from "./fetch.ts";
import { addField } from "./fields/values.ts";
import { type MatchSet, matchesIn, pickMatches } from "./match-sets.ts";
import type { HitList } from "./search.ts";
import { readField } from "./sort/field-ranks.ts";
import type { SortValue } from "./sort/key.ts";
import type { Groups, OrderedHit } from "./sort/order.ts";
import type { SubSearch } from "./sub-search.ts";

const subSearches = lazy(() => import("./sub-search.ts"));

export interface Collapse {
  groups: Groups;
  /** Tells of an index, before its plan is boosted or narrowed, and of how `post_filter` changes a plan on it. */
  expandWith(context: SearchContext, filtered: (plan: Plan) => Plan): void;
  decorate(hits: readonly Hit[], rendered: RenderedHit[]): Promise<void>;
}

interface InnerHits {
  name: string;
  search: SubSearch;
  /** A second level of collapsing. */
  groups: Groups | undefined;
}

function groupsBy(name: string): Groups {
  return {
    bind(context) {
      const field = context.field(name);
      if (!field) throw illegalArgument(`no mapping found for \`${name}\` in order to collapse on.`, { field: name });
      if (field.type === "text" || field.coding || !["keyword", "long", "double"].includes(field.valueKind())) {
        throw illegalArgument(`unknown type for collapse field \`${name}\`, only keywords and numbers are accepted.`);
      }
      return { read: (set) => readField(set, field, { mode: "only", missing: null, nullRank: Infinity }) };
    },
    decorate(hits, rendered) {
      for (const [at, { group = null }] of (hits as OrderedHit[]).entries()) {
        if (group !== null) addField(rendered[at], name, [group]);
      }
    },
  };
}

function parseInnerHits(json: unknown): InnerHits {
  const { SubSearch, SUB_SEARCH_OPTIONS } = subSearches();
  const options = new Options(json, "collapse.inner_hits", "x_content_parse_exception");
  options.allowOnly("name", "collapse", "ignore_unmapped", ...SUB_SEARCH_OPTIONS).boolean("ignore_unmapped");
  const inner = options.object("collapse")?.allowOnly("field");
  const groups = inner && groupsBy(inner.string("field") ?? inner.missing("field"));
  return { name: options.string("name") ?? options.missing("name"), search: new SubSearch(options), groups };
}

/** The matches of each of some groups. */
async function membersOf(wanted: SortValue[], sets: MatchSet[], groups: Groups): Promise<MatchSet[][]> {
  const members = wanted.map((): MatchSet[] => []);
  for (const set of sets) {
    const key = await settle(() => groups.bind(set.context));
    const keys = await key.read(set);
    const places = await settle(() => {
      const byRank = new Map(wanted.map((value): [number, number[]] => [keys.rankOf(value), []]));
      for (let at = 0; at < keys.ranks.length; at++) byRank.get(keys.ranks[at])?.push(at);
      return wanted.map((value) => {
        const near = byRank.get(keys.rankOf(value)) as number[];
        return keys.isExact ? near : near.filter((at) => keys.valueAt(at) === value);
      });
    });
    for (const [group, own] of places.entries()) {
      if (own.length > 0) members[group].push({ ...set, matches: pickMatches(set.matches, own) });
    }
  }
  return members;
}

/** May throw `Pending`. */
export function parseCollapse(body: Options, hasQuery: boolean): Collapse {
  const options = new Options(body.raw("collapse"), "collapse");
  options.allowOnly("field", "inner_hits", "max_concurrent_group_searches");
  options.integer("max_concurrent_group_searches", 1, 1);
  const groups = groupsBy(options.string("field") ?? options.missing("field"));
  const inners = options.list("inner_hits").map(parseInnerHits);
  const plans = new Map<SearchContext, Plan>();

  return {
    groups,

    expandWith(context, filtered) {
      // The server searches each group by a filter and the query, so with no query nothing scores.
      plans.set(context, filtered(hasQuery ? context.plan : boosted(constant(context.plan), 0)));
    },

    async decorate(hits, rendered) {
      const values = hits.map((hit) => (hit as OrderedHit).group ?? null);
      groups.decorate(hits, rendered);
      if (inners.length === 0 || hits.length === 0) return;
      const sets: MatchSet[] = [];
      const needsScores = inners.some(({ search }) => search.needsScores);
      for (const [context, plan] of plans) sets.push(...(await matchesIn(context, plan, needsScores)));
      for (const [at, members] of (await membersOf(values, sets, groups)).entries()) {
        const lists: [string, { hits: HitList }][] = [];
        for (const inner of inners)
          lists.push([inner.name, { hits: await inner.search.answer(members, inner.groups) }]);
        rendered[at].inner_hits = { ...(rendered[at].inner_hits as object), ...Object.fromEntries(lists) };
        await hits[at].context.request.pacer.pause();
      }
    },
  };
}

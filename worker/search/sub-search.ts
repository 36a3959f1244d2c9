// Hits inside a response: those of `top_hits`, of `inner_hits` and of a collapsed group.

import { NESTED_PATH } from "../core/segment-reader.ts";
import { illegalArgument } from "../support/failures.ts";
import { shortestFloat } from "../support/float.ts";
import type { Options } from "../support/options.ts";
import { settle, together } from "../support/pending.ts";
import type { SearchContext } from "./context.ts";
import type { SearchFeature } from "./features.ts";
import { decorateHits, fetchHits } from "./fetch.ts";
import type { MatchSet } from "./match-sets.ts";
import { type PageRequest, parsePage, type Ranked } from "./request.ts";
import type { HitList } from "./search.ts";
import { type Groups, type Order, parseOrder } from "./sort/order.ts";

/** The keys that a `SubSearch` reads. Its owner gives them to `allowOnly`, with its own. */
export const SUB_SEARCH_OPTIONS = [
  "from",
  "size",
  "sort",
  "track_scores",
  "_source",
  "fields",
  "docvalue_fields",
  "stored_fields",
  "script_fields",
  "highlight",
  "explain",
  "version",
  "seq_no_primary_term",
];

/** Sorts, pages and renders sets of matches. Make it once for a request, and ask it for each bucket or outer hit. */
export class SubSearch {
  /** Whether the matches should come with scores. */
  readonly needsScores: boolean;
  private readonly where: string;
  private readonly page: PageRequest;
  private readonly order: Order;

  /** `feature` adds something of the owner's to each hit. May throw `Pending`. */
  constructor(options: Options, feature?: SearchFeature) {
    [this.page, this.order] = together(
      () => parsePage(options, 3),
      () => parseOrder(options),
    );
    if (feature) this.page.features.push(feature);
    this.needsScores = this.order.needsScores;
    this.where = options.where;
  }

  /** Refuses a page or a sort that the index does not allow. `answer` does too, but only once there are matches. */
  async check(context: SearchContext): Promise<void> {
    const end = this.page.from + this.page.size;
    const limit = context.index.settings.limit("index.max_inner_result_window");
    if (end > limit) {
      const cause = `Inner result window is too large, from + size in [${this.where}] must be less than or equal to: [${limit}] but was [${end}].`;
      throw illegalArgument(`${cause} Raise the [index.max_inner_result_window] setting.`);
    }
    for (const feature of this.page.features) if (feature.prepare) await settle(() => feature.prepare?.(context));
    await this.order.bind(context);
  }

  /**
   * The sets come in order of index and segment, and may be of nested documents. Hits are highlighted and explained by
   * their context's plan, so those of an inner query take `context.withPlan(plan)`.
   */
  async answer(sets: readonly MatchSet[], groups?: Groups): Promise<HitList> {
    const { from, size, withSource } = this.page;
    const ranked: Ranked = { hits: [], total: 0, maxScore: null };
    for (const context of new Set(sets.map((set) => set.context))) {
      await this.check(context);
      const own = sets.filter((set) => set.context === context);
      await this.order.add(ranked, context, own, size > 0 ? from + size : 0, groups);
    }
    const hits = ranked.hits.slice(from);
    const mayNest = hits.some(({ segment }) => segment.reader.field(NESTED_PATH));
    const rendered = await (mayNest ? (await import("./nested-hits.ts")).fetchAtAnyLevel : fetchHits)(hits, withSource);
    await decorateHits(hits, rendered, this.page);
    this.order.decorate(hits, rendered);
    groups?.decorate(hits, rendered);
    return {
      total: { value: ranked.total, relation: "eq" },
      max_score: ranked.maxScore && shortestFloat(ranked.maxScore),
      hits: rendered,
    };
  }
}

import { type Address, core, inCore, memory, toScratch } from "../core/search-module.ts";
import type { Segment, Snapshot } from "../index/snapshot.ts";
import { blendsTwice } from "../plan/blending.ts";
import { expand, MAX_CLAUSES } from "../plan/expand.ts";
import type { DeferredPlan, MultiTermPlan, Plan } from "../plan/plan.ts";
import { Weigher } from "../plan/weigher.ts";
import type { Run, Weight } from "../plan/weight.ts";
import type { Pacer } from "../support/pacer.ts";
import { lazy, mapTogether, settle } from "../support/pending.ts";

/** The documents of one segment that match, in order. */
export interface Matches {
  docs: Int32Array;
  /** One for each document, if they were asked for. */
  scores?: Float32Array;
}

export interface ScoredDoc {
  segment: Segment;
  doc: number;
  score: number;
}

export interface TopHits {
  /** Exact up to the limit that was asked for; past it, any higher number. */
  total: number;
  hits: ScoredDoc[];
}

interface Listing {
  scores?: boolean;
  /** A bitset of the documents to consider. The default is the top-level documents that are not deleted. */
  within?: Uint8Array;
}

const rewriting = lazy(() => import("../plan/rewrite.ts"));

const floatBits = new Int32Array(1);
const floatValue = new Float32Array(floatBits.buffer);

/** Runs plans on one snapshot of one index, for the length of one request. */
export class Searcher {
  readonly index: Snapshot;
  readonly pacer: Pacer;
  maxClauses = MAX_CLAUSES;
  /** Changes each plan before it is weighed, as runtime fields need. */
  adapt: ((plan: Plan) => Plan) | undefined;
  /** The last plan in which `tryPlan` found a match, and its weight with scores. */
  tried: { plan: Plan; weight: Weight } | undefined;
  private rewrites: Map<Plan, Plan> | undefined;

  constructor(index: Snapshot, pacer: Pacer) {
    this.index = index;
    this.pacer = pacer;
  }

  /** What a plan that depends on the index's terms comes to. May throw `Pending`. */
  rewritten(plan: DeferredPlan | MultiTermPlan): Plan {
    this.rewrites ??= new Map();
    let result = this.rewrites.get(plan);
    if (!result) {
      if (plan.kind === "deferred") result = plan.rewrite(this);
      else result = plan.rewrite ? expand(plan, plan.rewrite, this.index) : plan;
      this.rewrites.set(plan, result);
    }
    return result;
  }

  /** Binds a plan to the index, and loads all that it reads. The weight can then be run any number of times. */
  weigh(plan: Plan, needsScores: boolean): Promise<Weight> {
    const weigher = new Weigher(this);
    const adapted = this.adapt?.(plan) ?? plan;
    return settle(() => {
      mapTogether(this.index.segments, (segment) => segment.roots());
      const mustMerge = needsScores && blendsTwice(adapted, this);
      return weigher.weigh(mustMerge ? rewriting().rewrite(adapted, this) : adapted, needsScores);
    });
  }

  /**
   * Whether a plan matches any top-level document, or with `anyLevel` any at all. If so, it is ready to be searched by:
   * its pages are loaded, and its weight is kept.
   */
  async tryPlan(plan: Plan, anyLevel = false): Promise<boolean> {
    const weight = await this.weigh(plan, true);
    const hasMatch = this.index.segments.some((segment) =>
      inCore(() => {
        const cursor = weight(segment, { factors: new Map() });
        const within = anyLevel ? segment.live : segment.roots().bits;
        return cursor && core.hasMatch(cursor, within ? toScratch(within) : 0);
      }),
    );
    if (hasMatch) this.tried = { plan, weight };
    return hasMatch;
  }

  /** The best `size` hits; ties go to the earlier document. Without `prunes` it scores every match, to the same end. */
  top(weight: Weight, size: number, countLimit: number, prunes = true): TopHits {
    const { segments, docCount } = this.index;
    return inCore(() => {
      const run: Run = { factors: new Map() };
      const top = core.newTopHits(Math.min(size, docCount), Math.min(countLimit, docCount));
      for (const segment of segments) {
        const cursor = weight(segment, run);
        if (!cursor) continue;
        const { bits, count } = segment.roots();
        core.collectTop(top, cursor, bits ? toScratch(bits) : 0, count, segment.docCount, segment.base, prunes);
      }

      const list = core.drainTop(top) >> 2;
      const ints = memory.ints;
      const hits: ScoredDoc[] = [];
      for (let at = list + 2, end = at + ints[list + 1] * 2; at < end; at += 2) {
        const segment = this.index.segmentOf(ints[at]);
        floatBits[0] = ints[at + 1];
        hits.push({ segment, doc: ints[at] - segment.base, score: floatValue[0] });
      }
      return { total: ints[list], hits };
    });
  }

  count(weight: Weight): number {
    return this.top(weight, 0, Number.POSITIVE_INFINITY).total;
  }

  /** Every match in one segment. */
  matches(weight: Weight, segment: Segment, options: Listing = {}): Matches {
    const { docCount } = segment;
    return inCore(() => {
      const cursor = weight(segment, { factors: new Map() });
      if (!cursor) return { docs: new Int32Array(0), scores: options.scores ? new Float32Array(0) : undefined };
      const within = options.within ?? segment.roots().bits;
      const live: Address = within ? toScratch(within) : 0;
      const docs = core.scratch(docCount * 4);
      if (!options.scores) {
        const bits = core.matchingBits(cursor, live, docCount);
        core.listBits(bits, docCount, docs);
        return { docs: memory.copyInts(docs, core.countBits(bits, docCount)) };
      }
      const scores = core.scratch(docCount * 4);
      const count = core.listScored(cursor, live, docs, scores);
      return { docs: memory.copyInts(docs, count), scores: new Float32Array(memory.copyInts(scores, count).buffer) };
    });
  }
}

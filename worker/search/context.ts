import { sourceOf } from "../core/stored-reader.ts";
import type { Catalog } from "../index/catalog.ts";
import type { Snapshot } from "../index/snapshot.ts";
import type { Field } from "../mapping/field.ts";
import { ALL, type Plan } from "../plan/plan.ts";
import type { PlanContext } from "../query/query.ts";
import { illegalArgument } from "../support/failures.ts";
import { Pacer } from "../support/pacer.ts";
import { lazy } from "../support/pending.ts";
import { matchesPattern } from "../support/text.ts";
import { Searcher } from "./searcher.ts";

/** What the indices of one request share. */
export class RequestContext {
  readonly now = Date.now();
  readonly pacer: Pacer;
  private readonly catalog: Catalog;
  private lookups: Map<string, () => unknown> | undefined;

  constructor(catalog: Catalog, signal: AbortSignal | undefined) {
    this.catalog = catalog;
    this.pacer = new Pacer(signal);
  }

  /** The indices that names, aliases and patterns stand for. */
  indexNames(expression: string): string[] {
    return this.catalog.resolve(expression).map(({ name }) => name);
  }

  lookUp(index: string, id: string): unknown {
    const key = JSON.stringify([index, id]);
    this.lookups ??= new Map();
    let lookup = this.lookups.get(key);
    if (!lookup) {
      lookup = lazy(() =>
        this.catalog.read(index, async (snapshots) => {
          if (snapshots.length !== 1) throw illegalArgument(`A lookup needs one index, but [${index}] is not one.`);
          const record = await snapshots[0].get(id);
          return record && sourceOf(record);
        }),
      );
      this.lookups.set(key, lookup);
    }
    return lookup();
  }
}

/** One request on one index. */
export class SearchContext implements PlanContext {
  readonly request: RequestContext;
  readonly index: Snapshot;
  readonly indexName: string;
  readonly now: number;
  readonly searcher: Searcher;
  readonly named = new Map<string, Plan>();
  /** Fields that the request defines for itself. They hide mapped ones of the same name. */
  readonly runtimeFields = new Map<string, Field>();
  level = "";
  /** The request's query, once it is planned. */
  plan: Plan = ALL;
  /** Set if `min_score` or the like leaves fewer matches than `plan` has. Aggregations see only these. */
  narrowedPlan: Plan | undefined;
  postFilter: Plan | undefined;
  addInnerHits: PlanContext["addInnerHits"];

  constructor(request: RequestContext, index: Snapshot) {
    this.request = request;
    this.index = index;
    this.indexName = index.name;
    this.now = request.now;
    this.searcher = new Searcher(index, request.pacer);
  }

  /** This context for the hits of an inner query, which are highlighted and explained by its plan. */
  withPlan(plan: Plan, named = new Map<string, Plan>()): SearchContext {
    return Object.assign(Object.create(this), { plan, named });
  }

  field(name: string): Field | undefined {
    return this.runtimeFields.get(name) ?? this.index.mapping.field(name);
  }

  namesMatching(pattern: string): string[] {
    const runtime = [...this.runtimeFields.keys()].filter((name) => matchesPattern(pattern, name));
    return [...new Set([...this.index.mapping.namesMatching(pattern), ...runtime])];
  }

  lookUp(index: string, id: string): unknown {
    return this.request.lookUp(index, id);
  }
}

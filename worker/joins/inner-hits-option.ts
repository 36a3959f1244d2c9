// The `inner_hits` option of a joining query. What answers it is a chunk of its own.

import type { ParentIdField } from "../mapping/types/join.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanContext } from "../query/query.ts";
import type { SubSearch } from "../search/sub-search.ts";
import type { Options } from "../support/options.ts";
import { lazy } from "../support/pending.ts";

/** Where a hit's inner hits are, and the plan that they match. */
export type Relatives =
  | { kind: "nested"; plan: Plan; path: string; outer: string }
  | { kind: "child" | "parent"; plan: Plan; key: ParentIdField };

export interface InnerHits {
  name: string;
  search: SubSearch;
  relatives: Relatives;
}

/** The plans of joining queries, each with the inner hits that it asks for, if any. */
export const joiningPlans = new WeakMap<Plan, InnerHits | undefined>();

const chunk = lazy(() => import("./inner-hits.ts"));

/** Gives what notes a query's plan as a joining one, and returns it. May throw `Pending`. */
export function readInnerHits(
  query: Options,
  defaultName: string,
): (plan: Plan, context: PlanContext, relatives: Relatives) => Plan {
  const options = query.object("inner_hits");
  const asked = options && { search: new (chunk().InnerSearch)(options), name: options.string("name", defaultName) };
  return (plan, context, relatives) => {
    joiningPlans.set(plan, asked && { ...asked, relatives });
    if (asked) context.addInnerHits = chunk().addInnerHits;
    return plan;
  };
}

// "Why did this match?": `explain: true`, `_explain` and `_validate/query`.
import type { Catalog } from "../index/catalog.ts";
import { rewrite } from "../plan/rewrite.ts";
import { FossickError } from "../protocol/errors.ts";
import type { Query } from "../query/query.ts";
import { RequestContext, SearchContext } from "../search/context.ts";
import type { FeatureType } from "../search/features.ts";
import { parseOptionalQuery } from "../search/request.ts";
import { illegalArgument } from "../support/failures.ts";
import { settle } from "../support/pending.ts";
import type { Explanation } from "./explanation.ts";
import { printPlan } from "./notation.ts";
import { Probe, probesFor } from "./probe.ts";
import { scoreTree } from "./score-tree.ts";

/** Gives each hit an `_explanation`. */
export const explain: FeatureType = (body, key) => {
  if (!body.boolean(key)) return undefined;
  return {
    async decorate(hits, rendered) {
      for (const probe of probesFor(hits)) {
        const { context } = probe;
        const judge = await scoreTree(context.plan, probe);
        for (const [at, hit] of hits.entries()) {
          if (hit.context !== context) continue;
          rendered[at]._explanation = judge(hit).explanation;
          await context.searcher.pacer.pause();
        }
      }
    },
  };
};

export interface DocumentExplanation {
  _index: string;
  _id: string;
  matched: boolean;
  /** Absent if there is no such document, which the server answers with a 404. */
  explanation?: Explanation;
}

/** The response of `_explain`. `json` is the query, not the body around it. */
export function explainDocument(
  catalog: Catalog,
  index: string,
  id: string,
  json: unknown,
  signal?: AbortSignal,
): Promise<DocumentExplanation> {
  return catalog.read(index, async (snapshots) => {
    // A bundle has a snapshot for each language.
    if (new Set(snapshots.map(({ name }) => name)).size !== 1) {
      throw illegalArgument(`[_explain] needs one index, but [${index}] is not one.`);
    }
    const holder = await settle(() => snapshots.find((snapshot) => snapshot.locate(id)));
    const query = await settle(() => parseOptionalQuery(json));
    const context = new SearchContext(new RequestContext(catalog, signal), holder ?? snapshots[0]);
    const about = { _index: context.indexName, _id: id };
    const location = await settle(() => context.index.locate(id));
    if (!location) return { ...about, matched: false };
    const judge = await scoreTree(await settle(() => query(context)), new Probe(context, [location]));
    return { ...about, ...judge(location) };
  });
}

export interface Validation {
  _shards?: Record<string, number>;
  valid: boolean;
  /** Why the JSON is no query. */
  error?: string;
  explanations?: { index: string; valid: boolean; explanation?: string; error?: string }[];
}

/** What is wrong with a query. Any other failure goes on. */
function faultOf(thrown: unknown): string {
  if (!(thrown instanceof FossickError) || thrown.status !== 400) throw thrown;
  return `${thrown.type}: ${thrown.message}`;
}

/** The response of `_validate/query`. `json` is the query, not the body around it. */
export function validateQuery(
  catalog: Catalog,
  indices: string,
  json: unknown,
  options: { explain?: boolean; rewrite?: boolean } = {},
): Promise<Validation> {
  return catalog.read(indices, async (snapshots) => {
    let query: Query;
    try {
      query = await settle(() => parseOptionalQuery(json));
    } catch (thrown) {
      const error = faultOf(thrown);
      return { valid: false, ...(options.explain && { error }) };
    }
    const request = new RequestContext(catalog, undefined);
    const explanations = await Promise.all(
      snapshots.map(async (snapshot) => {
        const context = new SearchContext(request, snapshot);
        try {
          const plan = await settle(() => query(context));
          const shown = options.rewrite ? await settle(() => rewrite(plan, context.searcher)) : plan;
          return { index: snapshot.name, valid: true, explanation: printPlan(shown, context) };
        } catch (thrown) {
          return { index: snapshot.name, valid: false, error: faultOf(thrown) };
        }
      }),
    );
    return {
      _shards: { total: snapshots.length, successful: snapshots.length, failed: 0 },
      valid: explanations.every(({ valid }) => valid),
      ...((options.explain || options.rewrite) && explanations.length > 0 && { explanations }),
    };
  });
}

import { withAliasFilters } from "../../search/alias-filter.ts";
import { getParts } from "../documents.ts";
import { type Call, invalidRequest, Reply, route } from "../route.ts";
import {
  QUERY_PARAMETERS,
  ROUTING_PARAMETERS,
  SOURCE_PARAMETERS,
  soleQuery,
  sourceInUrl,
} from "../search-parameters.ts";
import { expressionOf, INDICES_OPTIONS } from "../targets.ts";

async function explain(call: Call): Promise<Reply> {
  const { engine, parameters, signal } = call;
  const { index = "", id = "" } = call.path;
  const query = soleQuery(call, "explain");
  if (query === undefined) throw invalidRequest("query is missing");
  const { explainDocument } = await import("../../explain/explain.ts");
  const filtered = withAliasFilters(engine.catalog, index, query);
  const answer = await explainDocument(engine.catalog, index, id, filtered, signal);
  if (!answer.explanation) return new Reply(404, answer);
  const wanted = { _source: sourceInUrl(parameters), stored_fields: parameters.names("stored_fields") };
  const isWanted = wanted._source !== undefined || wanted.stored_fields;
  return new Reply(200, { ...answer, get: isWanted && (await getParts(engine.catalog, index, id, wanted)) });
}

/** There is one shard, so `all_shards` has no effect. */
async function validate(call: Call): Promise<unknown> {
  const { engine, parameters } = call;
  const options = { explain: parameters.flag("explain"), rewrite: parameters.flag("rewrite") };
  const indices = expressionOf(call);
  let query: unknown;
  try {
    query = soleQuery(call, "validate");
  } catch (error) {
    return { valid: false, error: options.explain ? (error as Error).message : undefined };
  }
  const { validateQuery } = await import("../../explain/explain.ts");
  return validateQuery(engine.catalog, indices, withAliasFilters(engine.catalog, indices, query), options);
}

export const EXPLAIN_ROUTES = [
  route(
    "GET POST",
    "/{index}/_explain/{id}",
    [...QUERY_PARAMETERS, ...ROUTING_PARAMETERS, ...SOURCE_PARAMETERS, "stored_fields"],
    explain,
  ),
  route(
    "GET POST",
    "/{index?}/_validate/query",
    [...QUERY_PARAMETERS, ...INDICES_OPTIONS, "explain", "rewrite", "all_shards"],
    validate,
  ),
];

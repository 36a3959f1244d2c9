import type { Catalog } from "../../index/catalog.ts";
import { type SearchResponse, shardsOf } from "../../search/search.ts";
import { illegalArgument, isObject } from "../../support/failures.ts";
import { errorBody } from "../errors.ts";
import { type Call, invalidRequest, jsonIn, Parameters, requiredText, route } from "../route.ts";
import { parseScriptedJson } from "../script-params.ts";
import {
  BODY_PARAMETERS,
  QUERY_PARAMETERS,
  ROUTING_PARAMETERS,
  type SearchBody,
  soleQuery,
  withParameters,
} from "../search-parameters.ts";
import { onShards, rendered, withTotalFor } from "../searching.ts";
import { applyIndicesOptions, exists, expressionOf, INDICES_OPTIONS } from "../targets.ts";
import { startScroll } from "./scroll.ts";

/** How a cluster spreads a search over its shards. They are checked, and have no effect. */
const SHARD_PARAMETERS = [
  ...ROUTING_PARAMETERS,
  "search_type",
  "request_cache",
  "allow_partial_search_results",
  "batched_reduce_size",
  "pre_filter_shard_size",
  "max_concurrent_shard_requests",
  "ccs_minimize_roundtrips",
];
const RENDERING = ["rest_total_hits_as_int", "typed_keys"];

function checkShardParameters(parameters: Parameters): void {
  parameters.choice("search_type", ["query_then_fetch", "dfs_query_then_fetch"]);
  if (parameters.integer("batched_reduce_size", 2) < 2) throw illegalArgument("batchedReduceSize must be >= 2");
  if (parameters.integer("pre_filter_shard_size", 1) < 1) throw illegalArgument("preFilterShardSize must be >= 1");
}

/** `ignore_unavailable` covers the names in `indices_boost` too. */
function withKnownBoosts(catalog: Catalog, body: SearchBody, parameters: Parameters): SearchBody {
  if (!body.indices_boost || !parameters.flag("ignore_unavailable")) return body;
  const isKnown = ([name]: [string, unknown]) => name.includes("*") || exists(catalog, name);
  const known = (boosts: unknown) =>
    isObject(boosts) ? Object.fromEntries(Object.entries(boosts).filter(isKnown)) : boosts;
  return { ...body, indices_boost: [body.indices_boost].flat().map(known) };
}

async function searchOne({ engine, signal }: Call, indices: string, given: SearchBody, parameters: Parameters) {
  const body = withKnownBoosts(engine.catalog, withTotalFor(parameters, given), parameters);
  const answer = await onShards(engine.search(indices, body, signal), body, indices);
  return rendered(answer as SearchResponse, parameters);
}

async function search(call: Call): Promise<unknown> {
  const { parameters } = call;
  checkShardParameters(parameters);
  const body = withParameters(jsonIn(call.text, parseScriptedJson), parameters);
  const indices = expressionOf(call);
  if (!parameters.has("scroll")) return searchOne(call, indices, body, parameters);
  return startScroll(call, indices, withKnownBoosts(call.engine.catalog, body, parameters));
}

/** Their answers are all held until the last is ready. */
const MAX_SEARCHES = 10_000;

async function multiSearch(call: Call): Promise<unknown> {
  const started = Date.now();
  const lines = requiredText(call).replace(/^\n/, "").trimEnd().split("\n");
  if (lines.length % 2 !== 0) throw invalidRequest("each search in [_msearch] needs a header line and a body line");
  if (lines.length > 2 * MAX_SEARCHES) {
    throw invalidRequest(`[_msearch] takes ${MAX_SEARCHES} searches. Send it in parts`);
  }
  const searches = [];
  for (let at = 0; at < lines.length; at += 2) {
    const header = new Parameters(jsonIn(lines[at]) ?? {}, "msearch");
    header.allowOnly("index", "indices", ...INDICES_OPTIONS, ...SHARD_PARAMETERS);
    searches.push({ parameters: header.over(call.parameters), body: jsonIn(lines[at + 1], parseScriptedJson) });
  }

  const responses = [];
  for (const { parameters, body } of searches) {
    try {
      checkShardParameters(parameters);
      const named = (parameters.names("index") ?? parameters.names("indices"))?.join(",") ?? call.path.index;
      const indices = applyIndicesOptions(call.engine.catalog, named, parameters);
      responses.push({
        ...(await searchOne(call, indices, withParameters(body, parameters), parameters)),
        status: 200,
      });
    } catch (error) {
      if (call.signal?.aborted) throw error;
      responses.push(errorBody(error));
    }
  }
  return { took: Date.now() - started, responses };
}

async function count(call: Call): Promise<unknown> {
  const { engine, parameters, signal } = call;
  const query = soleQuery(call, "count");
  const indices = expressionOf(call);
  const _shards = shardsOf(engine.catalog.resolve(indices).length);
  if (!parameters.has("min_score") && !parameters.has("terminate_after")) {
    return { count: await onShards(engine.count(indices, query, signal), { query }, indices), _shards };
  }
  const limits = { min_score: parameters.number("min_score"), terminate_after: parameters.integer("terminate_after") };
  const body = { query, size: 0, track_total_hits: true, ...limits };
  const { hits, terminated_early } = (await searchOne(call, indices, body, parameters)) as SearchResponse;
  return { terminated_early, count: hits.total?.value, _shards };
}

const COMMON = [...INDICES_OPTIONS, ...SHARD_PARAMETERS, ...RENDERING];

export const SEARCH_ROUTES = [
  route("GET POST", "/{index?}/_search", [...COMMON, ...BODY_PARAMETERS, "scroll"], search),
  route("GET POST", "/{index?}/_msearch", [...COMMON, "max_concurrent_searches"], multiSearch),
  route(
    "GET POST",
    "/{index?}/_count",
    [...INDICES_OPTIONS, ...ROUTING_PARAMETERS, ...QUERY_PARAMETERS, "min_score", "terminate_after"],
    count,
  ),
];

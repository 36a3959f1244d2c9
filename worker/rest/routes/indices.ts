import { aliasesOf } from "../../index/aliases.ts";
import { ACKNOWLEDGED, type Call, CLUSTER_PARAMETERS, jsonIn, Reply, route, shardsWritten } from "../route.ts";
import { ADMIN_PARAMETERS, byIndex, expressionOf, INDICES_OPTIONS, indicesOf } from "../targets.ts";
import { settingsOf } from "./mappings.ts";

async function getIndices(call: Call): Promise<Reply> {
  const described = byIndex(call, (index) => ({
    aliases: Object.fromEntries(aliasesOf(index)),
    mappings: index.manifest?.mappings,
    settings: settingsOf(index, call),
  }));
  return new Reply(call.method === "HEAD" && Object.keys(described).length === 0 ? 404 : 200, described);
}

async function create({ engine, path: { index = "" }, text }: Call): Promise<unknown> {
  await engine.create(index, jsonIn(text));
  return { ...ACKNOWLEDGED, shards_acknowledged: true, index };
}

async function drop(call: Call): Promise<unknown> {
  await call.engine.drop(expressionOf(call));
  return ACKNOWLEDGED;
}

/** It always merges down to one segment, which is within any `max_num_segments`. */
async function forceMerge(call: Call): Promise<unknown> {
  call.parameters.integer("max_num_segments");
  const indices = indicesOf(call);
  for (const index of indices) await (await index.writer()).merges.force();
  return { _shards: shardsWritten(indices.length) };
}

/** A write is stored and searchable before it is acknowledged. */
async function alreadyDone(call: Call): Promise<unknown> {
  return { _shards: shardsWritten(indicesOf(call).length) };
}

export const INDEX_ROUTES = [
  route("PUT", "/{index}", CLUSTER_PARAMETERS, create),
  route("GET", "/{index}", [...ADMIN_PARAMETERS, "flat_settings"], getIndices),
  route("DELETE", "/{index}", ADMIN_PARAMETERS, drop),
  route(
    "POST",
    "/{index?}/_forcemerge",
    [...ADMIN_PARAMETERS, "max_num_segments", "only_expunge_deletes", "flush"],
    forceMerge,
  ),
  route("GET POST", "/{index?}/_refresh", INDICES_OPTIONS, alreadyDone),
  route("GET POST", "/{index?}/_flush", [...INDICES_OPTIONS, "force", "wait_if_ongoing"], alreadyDone),
];

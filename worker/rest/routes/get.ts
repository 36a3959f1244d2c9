import { FossickError } from "../../protocol/errors.ts";
import { isObject } from "../../support/failures.ts";
import { Options } from "../../support/options.ts";
import { Pacer } from "../../support/pacer.ts";
import { getDocument, type Wanted } from "../documents.ts";
import { errorBody } from "../errors.ts";
import { type Call, invalidRequest, jsonIn, Parameters, Reply, route } from "../route.ts";
import { ROUTING_PARAMETERS, SOURCE_PARAMETERS, sourceInUrl } from "../search-parameters.ts";
import { VERSION_TYPES } from "../writing/actions.ts";

/** A get always sees the latest write, so `realtime` and `refresh` have no effect. */
const READ_PARAMETERS = [...SOURCE_PARAMETERS, ...ROUTING_PARAMETERS, "realtime", "refresh"];
const VERSION_PARAMETERS = ["version", "version_type"];
const READS_AT_ONCE = 64;

function wantedIn(parameters: Parameters): Wanted {
  parameters.choice("version_type", VERSION_TYPES);
  const version = parameters.number("version");
  return { _source: sourceInUrl(parameters), stored_fields: parameters.names("stored_fields"), version };
}

async function get({ engine, path: { index = "", id = "" }, parameters }: Call): Promise<Reply> {
  const document = await getDocument(engine.catalog, index, id, wantedIn(parameters));
  return new Reply(document.found ? 200 : 404, document);
}

async function getSource({ engine, path: { index = "", id = "" }, parameters }: Call): Promise<unknown> {
  const wanted = wantedIn(parameters);
  if (wanted._source === false) throw invalidRequest("fetching source can not be disabled");
  const { _source } = await getDocument(engine.catalog, index, id, wanted);
  if (!_source) throw new FossickError("resource_not_found_exception", `Document not found [${index}]/[${id}]`);
  return _source;
}

function readItem(given: unknown, { path, parameters }: Call) {
  const item = new Parameters(isObject(given) ? given : { _id: given }, "mget");
  item.allowOnly("_index", "_id", "_source", "stored_fields", "routing", ...VERSION_PARAMETERS);
  const [index, id] = [item.string("_index") ?? path.index, item.string("_id")];
  item.choice("version_type", VERSION_TYPES);
  if (index === undefined || id === undefined) throw invalidRequest(`${index ? "id" : "index"} is missing for a doc`);
  const wanted = {
    _source: item.raw("_source") ?? sourceInUrl(parameters),
    stored_fields: item.names("stored_fields") ?? parameters.names("stored_fields"),
    version: item.number("version"),
  };
  return { index, id, wanted };
}

async function multiGet(call: Call): Promise<unknown> {
  const body = new Options(jsonIn(call.text) ?? {}, "mget").allowOnly("docs", "ids");
  const items = [...body.list("docs"), ...body.list("ids")].map((item) => readItem(item, call));
  if (items.length === 0) throw invalidRequest("no documents to get");
  const read = async ({ index, id, wanted }: (typeof items)[number]) => {
    try {
      return await getDocument(call.engine.catalog, index, id, wanted);
    } catch (error) {
      return { _index: index, _id: id, error: errorBody(error).error };
    }
  };
  const docs = [];
  const pacer = new Pacer(call.signal);
  for (let at = 0; at < items.length; at += READS_AT_ONCE) {
    docs.push(...(await Promise.all(items.slice(at, at + READS_AT_ONCE).map(read))));
    await pacer.pause();
  }
  return { docs };
}

export const GET_ROUTES = [
  route("GET", "/{index}/_doc/{id}", [...READ_PARAMETERS, ...VERSION_PARAMETERS, "stored_fields"], get),
  route("GET", "/{index}/_source/{id}", [...READ_PARAMETERS, ...VERSION_PARAMETERS], getSource),
  route("GET POST", "/{index?}/_mget", [...READ_PARAMETERS, "stored_fields"], multiGet),
];

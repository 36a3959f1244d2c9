import { nextVersion, type Operation } from "../../index/operations.ts";
import type { FoundDocument } from "../../index/snapshot.ts";
import { FossickError } from "../../protocol/errors.ts";
import { didYouMean, illegalArgument, isObject, shown } from "../../support/failures.ts";
import { parseSpelledJson, SpelledNumber, stringifyJson } from "../../support/json.ts";
import { Options } from "../../support/options.ts";
import { invalidRequest, jsonIn, Parameters } from "../route.ts";
import { sourceInUrl } from "../search-parameters.ts";

type Source = Record<string, unknown>;

/** The body of an `_update`. Its documents keep the spelling of their numbers, as `1.0` maps a field as a float. */
export interface Update {
  doc?: Source;
  upsert?: Source;
  script?: unknown;
  scriptsUpsert?: boolean;
  detectsNoop?: boolean;
  /** Which parts of the result to return, as a search's `_source`. */
  returned?: unknown;
}

const CONDITIONS = ["if_seq_no", "if_primary_term"];
const KEYS = ["doc", "upsert", "doc_as_upsert", "script", "scripted_upsert", "detect_noop", "_source", ...CONDITIONS];

/** The update, and its URL's or line's parameters with the conditions that its body may add. */
export function readUpdate(text: string, given: Parameters): { update: Update; parameters: Parameters } {
  const body = new Options(jsonIn(text) ?? {}, "UpdateRequest", "x_content_parse_exception");
  const unknown = body.keys().find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    // These are the server's words, to the letter.
    const remedy = didYouMean(unknown, KEYS).replace(" Did", " did").replace(" Use", ". Use");
    throw body.error(`[UpdateRequest] unknown field [${unknown}]${remedy}`);
  }
  const conditions = Object.fromEntries(CONDITIONS.map((key) => [key, body.raw(key)]));
  const parameters = new Parameters(conditions, given.where).over(given);
  if (body.has("doc") === body.has("script")) {
    throw invalidRequest(body.has("doc") ? "can't provide both script and doc" : "script or doc is missing");
  }
  const spelled = jsonIn(text, parseSpelledJson) as Source;
  const [doc, upsert] = ["doc", "upsert"].map((key) => body.object(key) && (spelled[key] as Source));
  const upsertsDoc = body.boolean("doc_as_upsert", false);
  if (upsertsDoc && !doc) throw invalidRequest("doc must be specified if doc_as_upsert is enabled");
  if ((upsert || upsertsDoc) && parameters.has("if_seq_no")) {
    throw invalidRequest("upsert requests don't support `if_seq_no` and `if_primary_term`");
  }
  // A line of `_bulk` can hold an object where a URL cannot.
  const inLine = parameters.raw("_source");
  const update = {
    doc,
    upsert: upsertsDoc ? doc : upsert,
    script: spelled.script ?? undefined,
    scriptsUpsert: body.boolean("scripted_upsert", false),
    detectsNoop: body.boolean("detect_noop", true),
    returned: body.raw("_source") ?? (isObject(inLine) ? inLine : sourceInUrl(parameters)),
  };
  return { update, parameters };
}

function isBranch(value: unknown): value is Source {
  return isObject(value) && !(value instanceof SpelledNumber);
}

/** Objects merge key by key; any other value, an array too, replaces what was there. */
function merged(source: Source, changes: Source): Source {
  const result = new Map(Object.entries(source));
  for (const [key, value] of Object.entries(changes)) {
    const before = result.get(key);
    result.set(key, isBranch(before) && isBranch(value) ? merged(before, value) : value);
  }
  return Object.fromEntries(result);
}

async function runScript(script: unknown, ctx: Source): Promise<{ op: unknown; json: string }> {
  const { compileScript } = await import("../../script/script.ts");
  try {
    const { op, _source } = compileScript(script, "update").update({ ...ctx, _now: Date.now() });
    const allowed = [ctx.op, "none", "noop", ...(ctx.op === "index" ? ["delete"] : [])];
    if (!allowed.includes(op)) throw illegalArgument(`[ctx.op] cannot be ${shown(op)}. Use one of [${allowed}].`);
    return { op, json: stringifyJson(_source) };
  } catch (error) {
    if (!(error instanceof FossickError && error.type === "script_exception")) throw error;
    const caused_by = { type: error.type, ...error.details };
    throw illegalArgument(error.message, { reason: "failed to execute script", caused_by });
  }
}

/** The write that an update comes to, given the document as it is; undefined if it changes nothing. */
export async function planUpdate(
  { doc, upsert, script, scriptsUpsert, detectsNoop }: Update,
  given: Operation,
  index: string,
  found: FoundDocument | undefined,
): Promise<Operation | undefined> {
  const { id } = given;
  if (!found) {
    if (!upsert) throw new FossickError("document_missing_exception", `[${id}]: document missing`, { index });
    const created: Operation = { ...given, action: "create", json: stringifyJson(upsert) };
    if (!script || !scriptsUpsert) return created;
    const _source = parseSpelledJson(created.json as string);
    const { op, json } = await runScript(script, { op: "create", _index: index, _id: id, _source });
    return op === "create" ? { ...created, json } : undefined;
  }

  nextVersion(given, found);
  const replacing: Operation = { ...given, routing: given.routing ?? found.routing, ifSeqNo: found.seqNo };
  if (doc) {
    const source = parseSpelledJson(found.json) as Source;
    const json = stringifyJson(merged(source, doc));
    return detectsNoop && json === stringifyJson(source) ? undefined : { ...replacing, json };
  }
  const metadata = { _index: index, _id: id, _version: found.version, _routing: found.routing ?? null };
  const { op, json } = await runScript(script, { op: "index", ...metadata, _source: parseSpelledJson(found.json) });
  if (op === "delete") return { ...replacing, action: "delete" };
  return op === "index" ? { ...replacing, json } : undefined;
}

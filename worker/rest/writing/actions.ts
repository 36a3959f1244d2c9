import type { Catalog } from "../../index/catalog.ts";
import type { Operation } from "../../index/operations.ts";
import { FossickError } from "../../protocol/errors.ts";
import { MAX_DOCUMENT_VALUES } from "../../protocol/limits.ts";
import { illegalArgument, shown } from "../../support/failures.ts";
import { checkJsonSize } from "../../support/json-size.ts";
import { randomId } from "../../support/text.ts";
import { invalidRequest, type Parameters } from "../route.ts";
import { readUpdate, type Update } from "./update.ts";

export const ACTION_KINDS = ["index", "create", "update", "delete"] as const;
export const VERSION_TYPES = ["internal", "external", "external_gt", "external_gte"];

/** What a URL or a line of `_bulk` may say about one write. An update is always retried, whatever `retry_on_conflict`. */
export const ACTION_PARAMETERS = [
  "routing",
  "if_seq_no",
  "if_primary_term",
  "version",
  "version_type",
  "require_alias",
  "pipeline",
  "op_type",
  "retry_on_conflict",
];

/** One write that a request asks for. */
export interface Action {
  kind: (typeof ACTION_KINDS)[number];
  /** As it was given; it may be an alias. */
  index: string;
  /** For an update, all but the document, which is yet to be worked out. */
  operation: Operation;
  update?: Update;
  primaryTerm?: number;
  requiresAlias?: boolean;
  pipeline?: string;
}

function wholeNumber(parameters: Parameters, key: string): number | undefined {
  const number = parameters.number(key);
  if (number === undefined || (Number.isSafeInteger(number) && number >= 0)) return number;
  throw parameters.invalid(key, `a whole number from 0 to ${Number.MAX_SAFE_INTEGER}`);
}

function readExternalVersion(kind: Action["kind"], parameters: Parameters): Operation["external"] {
  const type = parameters.choice("version_type", VERSION_TYPES, "internal");
  const version = wholeNumber(parameters, "version");
  if (type === "internal" && version === undefined) return undefined;
  const remedy = "Please use `if_seq_no` and `if_primary_term` instead";
  if (type === "internal") {
    throw invalidRequest(`internal versioning can not be used for optimistic concurrency control. ${remedy}`);
  }
  if (kind === "create") throw invalidRequest("create operations only support internal versioning. use index instead");
  if (kind === "update") throw invalidRequest(`update requests do not support versioning. ${remedy}`);
  if (version === undefined) throw invalidRequest(`version type [${type}] needs a [version]`);
  if (parameters.has("if_seq_no")) throw invalidRequest("compare and write operations can not use versioning");
  return { version, orEqual: type === "external_gte" };
}

/** `text` is the document, or the body of an update. A fault found here fails the whole request. */
export function readAction(
  given: Action["kind"],
  index: string | undefined,
  id: string | undefined,
  stated: Parameters,
  text: string,
): Action {
  const kind = stated.choice("op_type", given === "index" ? ["index", "create"] : [given], given);
  if (index === undefined) throw invalidRequest("index is missing");
  if (id === undefined && (kind === "update" || kind === "delete")) throw invalidRequest("id is missing");
  const { update, parameters = stated } = kind === "update" ? readUpdate(text, stated) : {};
  wholeNumber(parameters, "retry_on_conflict");
  const ifSeqNo = wholeNumber(parameters, "if_seq_no");
  const primaryTerm = wholeNumber(parameters, "if_primary_term");
  if ((ifSeqNo === undefined) !== (primaryTerm === undefined)) {
    throw invalidRequest("[if_seq_no] and [if_primary_term] must be given together");
  }
  if (kind === "create" && ifSeqNo !== undefined) {
    throw invalidRequest("create operations do not support compare and set. use index instead");
  }
  const operation: Operation = {
    action: kind === "update" ? "index" : kind,
    id: id ?? randomId(),
    json: kind === "index" || kind === "create" ? text : undefined,
    exact: true,
    routing: parameters.string("routing") || undefined,
    ifSeqNo,
    external: readExternalVersion(kind, parameters),
  };
  const [requiresAlias, pipeline] = [parameters.flag("require_alias"), parameters.string("pipeline")];
  return { kind, index, operation, update, primaryTerm, requiresAlias, pipeline };
}

/** Throws what makes this one action fail before it is tried. */
export function checkAction(action: Action, catalog: Catalog): void {
  const { kind, index, operation, primaryTerm, requiresAlias, pipeline } = action;
  const { id, json = "" } = operation;
  checkJsonSize(json, `Document ${shown(id)}`, "mapper_parsing_exception", MAX_DOCUMENT_VALUES);
  if (pipeline !== undefined && pipeline !== "_none") {
    const reason = `pipeline with id [${pipeline}] does not exist`;
    throw illegalArgument(reason, {
      remedy: "fossick has no ingest pipelines. Change documents before you send them.",
    });
  }
  if (requiresAlias && kind !== "delete" && catalog.withAlias(index).length === 0) {
    const message = `no such index [${index}] and [require_alias] request flag is [true] and [${index}] is not an alias`;
    throw new FossickError("index_not_found_exception", message, { index });
  }
  if (primaryTerm !== undefined && primaryTerm !== 1) {
    const cause = `required seqNo [${operation.ifSeqNo}], primary term [${primaryTerm}]. The primary term is always [1]`;
    throw new FossickError("version_conflict_engine_exception", `[${id}]: version conflict, ${cause}`);
  }
}

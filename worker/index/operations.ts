import { FossickError } from "../protocol/errors.ts";
import { shown } from "../support/failures.ts";
import { exceedsBytes } from "../support/text.ts";

/** One write to one document. */
export interface Operation {
  /** `create` fails if the document exists. */
  action: "index" | "create" | "delete";
  id: string;
  /** The document, on one line. */
  json?: string;
  /** In place of `json`, for a document that the core has scanned: the members that it did not take. */
  leftovers?: object;
  /** Set if `json` may hold what JSON.parse would lose: integers past 2^53, or a spelling such as `1.0`. */
  exact?: boolean;
  routing?: string;
  /** Lets a child of a join go without a routing, and gives it its parent's id as one. */
  infersRouting?: boolean;
  ifSeqNo?: number;
  /** A version from elsewhere, which must be higher than the document's, or with `orEqual` at least as high. */
  external?: { version: number; orEqual: boolean };
}

export interface Written {
  result: "created" | "updated" | "deleted" | "not_found";
  version: number;
  seqNo: number;
}

export type Outcome = Written | FossickError;

/** The document that an operation finds. */
export interface Existing {
  version: number;
  seqNo: number;
}

const MAX_ID_BYTES = 512;
/** Any half, paired or not: a quick test, before the slow one for a lone half. */
const SURROGATE = /[\ud800-\udfff]/;

export function checkId(id: string): void {
  const problem =
    (id === "" && "must not be empty") ||
    (exceedsBytes(id, MAX_ID_BYTES) && `is too long, must be no longer than ${MAX_ID_BYTES} bytes`) ||
    (SURROGATE.test(id) && /\p{Surrogate}/u.test(id) && "holds half of a surrogate pair");
  if (problem) throw new FossickError("action_request_validation_exception", `The id ${shown(id)} ${problem}.`, { id });
}

/** The version that an operation gives its document. Throws if its conditions do not hold. */
export function nextVersion({ action, id, ifSeqNo, external }: Operation, existing: Existing | undefined): number {
  const conflict = (cause: string) =>
    new FossickError("version_conflict_engine_exception", `[${id}]: version conflict, ${cause}`, { id });
  if (action === "create" && existing)
    throw conflict(`document already exists (current version [${existing.version}])`);
  if (ifSeqNo !== undefined && existing?.seqNo !== ifSeqNo) {
    const found = existing
      ? `current document has seqNo [${existing.seqNo}] and primary term [1]`
      : "no document was found";
    throw conflict(`required seqNo [${ifSeqNo}], primary term [1]. ${found}`);
  }
  if (!external) return (existing?.version ?? 0) + 1;
  if (existing && (external.orEqual ? existing.version > external.version : existing.version >= external.version)) {
    const relation = external.orEqual ? "higher than" : "higher or equal to";
    throw conflict(`current version [${existing.version}] is ${relation} the one provided [${external.version}]`);
  }
  return external.version;
}

/** Adds to an error the document that caused it. */
export function inDocument(error: FossickError, id: string): FossickError {
  if (error.details.id !== undefined) return error;
  return new FossickError(
    error.type,
    `Document ${shown(id)}: ${error.message}`,
    { ...error.details, id },
    error.status,
  );
}

import type { RestRequest, RestResponse } from "../../worker/protocol/engine.ts";
import { FossickError } from "../../worker/protocol/errors.ts";
import { isObject, shown } from "../../worker/support/failures.ts";
import { parseJson } from "../../worker/support/json.ts";
import { stringify } from "../facade/json.ts";

export type Send = (request: RestRequest, signal?: AbortSignal) => Promise<RestResponse>;

/** A failure as a server writes it. */
export interface Cause {
  type?: string;
  reason?: string;
  caused_by?: Cause;
  root_cause?: Cause[];
}

/** What `_bulk` says of one write. */
interface BulkItem {
  _id: string;
  status: number;
  result?: string;
  error?: Cause;
}

/** The server wraps what went wrong in the phase that it was in. An engine of one's own reports the thing itself. */
export function failureOf(error: Cause, status: number, facts: object = {}): FossickError {
  const { type = "engine_exception", reason = type, root_cause, ...details } = error.root_cause?.[0] ?? error;
  let deepest = error;
  while (deepest.caused_by) deepest = deepest.caused_by;
  const message = !deepest.reason || reason.includes(deepest.reason) ? reason : `${reason}: ${deepest.reason}`;
  return new FossickError(type, message, { ...details, ...facts }, status);
}

/** The start of a path. A URL would take `.` and `..` for folders, however they are encoded. */
export function pathOf(indices: string): string {
  if (/^\.\.?$/.test(indices)) {
    throw new FossickError("invalid_index_name_exception", `Invalid index name [${indices}], must not be '.' or '..'.`);
  }
  return `/${encodeURIComponent(indices)}`;
}

/** Calls the REST API of a server or of a database, and rejects with a `FossickError` when that fails. */
export class Client {
  readonly send: Send;

  constructor(send: Send) {
    this.send = send;
  }

  /** A `body` that is not text is sent as JSON. */
  async call<T>(method: string, path: string, body?: unknown, signal?: AbortSignal): Promise<T> {
    const text = body === undefined || typeof body === "string" ? body : stringify(body);
    const response = await this.send({ method, path, body: text }, signal);
    let json: unknown;
    try {
      json = parseJson(response.body);
    } catch {
      // A proxy's page, which is reported below.
    }
    if (response.status < 300 && isObject(json)) return json as T;
    if (isObject(json) && isObject(json.error)) throw failureOf(json.error, response.status);
    const type = [401, 403].includes(response.status) ? "security_exception" : "connect_exception";
    const message = `[${method} ${path}] was answered with ${response.status} and ${shown(response.body)}.`;
    const status = response.status < 300 ? 502 : response.status;
    throw new FossickError(type, `${message} Check the server's URL and the [headers].`, {}, status);
  }

  /** Like `call`, and refuses the answer of only some shards. */
  async search<T>(path: string, body: unknown, signal?: AbortSignal): Promise<T> {
    const answer = await this.call<T & { _shards?: { failures?: { reason: Cause }[] } }>("POST", path, body, signal);
    const failure = answer._shards?.failures?.[0];
    if (failure) throw failureOf(failure.reason, 500);
    return answer;
  }

  async bulk(index: string, lines: string[], refreshes: boolean, signal?: AbortSignal): Promise<BulkItem[]> {
    if (lines.length === 0) return [];
    const path = `${pathOf(index)}/_bulk?refresh=${refreshes}`;
    const answer = await this.call<{ items: Record<string, BulkItem>[] }>(
      "POST",
      path,
      `${lines.join("\n")}\n`,
      signal,
    );
    return answer.items.flatMap(Object.values);
  }
}

export function checkItems(items: BulkItem[]): BulkItem[] {
  const failed = items.find(({ error }) => error);
  if (failed?.error) throw failureOf(failed.error, failed.status, { id: failed._id });
  return items;
}

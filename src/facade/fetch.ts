import { type Channel, untilAborted } from "../transport/channel.ts";
import { checkKind, kindOf } from "./arguments.ts";
import { stringify, toPlain } from "./json.ts";

/** `window.fetch`'s options, except that a body may go with GET, and may be an object, which is sent as JSON. */
export type FetchOptions = Omit<RequestInit, "body"> & { body?: string | object | null };

/** Answers one request of the REST API. Of a full URL only the path and the query count. */
export async function fetchFrom(
  channel: Channel,
  input: string | URL | Request,
  init?: FetchOptions,
): Promise<Response> {
  checkKind(input, "a string, a URL or a Request", "The address of [fetch]");
  const request = input instanceof Request ? input : undefined;
  const method = String(init?.method ?? request?.method ?? "GET").toUpperCase();
  const signal = init?.signal ?? request?.signal;
  if (signal) checkKind(signal, "an AbortSignal", "[signal] in [fetch]");
  const path = String(request?.url ?? input).replace(/^(https?:\/\/[^/?#]*)?\/?([^#]*).*/is, "/$2");
  const given = init?.body ?? (request && (await request.text()));
  const body = typeof given === "string" || given === undefined ? given : await readBody(given);
  const answer = await untilAborted(channel.call("rest", { method, path, body: body || undefined }, signal), signal);
  return new Response(method === "HEAD" ? null : answer.body || null, answer);
}

async function readBody(body: object): Promise<string> {
  const isJson = Array.isArray(body) || kindOf(body) === "Object";
  return isJson ? stringify(toPlain(body, "The body")) : new Response(body as BodyInit).text();
}

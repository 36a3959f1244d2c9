import { FossickError } from "../../worker/protocol/errors.ts";
import { illegalArgument } from "../../worker/support/failures.ts";
import type { Send } from "./client.ts";

/** Sends requests over HTTP. A user and password in the URL become the `Authorization` header. */
export function sendOverHttp(address: string | URL, given: HeadersInit | undefined): Send {
  const base = readUrl(address);
  const usual = readHeaders(given);
  if (base.username && !usual.has("authorization")) usual.set("authorization", basicAuthorization(base));
  const root = base.origin + base.pathname.replace(/\/$/, "");

  return async ({ method, path, body }, signal) => {
    const headers = new Headers(usual);
    const isLines = /\/_(bulk|msearch)($|\?)/.test(path);
    if (body !== undefined) headers.set("content-type", isLines ? "application/x-ndjson" : "application/json");
    try {
      // `fetch` sends no body with GET. Whatever reads one also takes POST.
      const verb = method === "GET" && body !== undefined ? "POST" : method;
      const response = await fetch(root + path, { method: verb, headers, body, signal });
      return { status: response.status, headers: Object.fromEntries(response.headers), body: await response.text() };
    } catch (error) {
      const remedy = "Check that it runs, and in a browser that it allows this origin (CORS).";
      const failure = new FossickError("connect_exception", `[${root}] cannot be reached. ${remedy}`, {}, 503);
      throw Object.assign(failure, { cause: error });
    }
  };
}

/** A URL holds its user and password as percent-encoded UTF-8, and leaves a stray `%` as it is. */
function basicAuthorization({ username, password }: URL): string {
  const toByte = (_: string, hex: string) => String.fromCharCode(Number.parseInt(hex, 16));
  return `Basic ${btoa(`${username}:${password}`.replace(/%([\da-f]{2})/gi, toByte))}`;
}

function readHeaders(given: HeadersInit | undefined): Headers {
  try {
    return new Headers(given);
  } catch {
    // The platform's message may repeat a secret.
    throw illegalArgument("[headers] must hold HTTP header names with values in Latin-1, each on one line.");
  }
}

function readUrl(address: string | URL): URL {
  try {
    const url = new URL(address, globalThis.location?.href);
    if (/^https?:$/.test(url.protocol)) return url;
  } catch {
    // Refused below, without repeating a password that it may hold.
  }
  throw illegalArgument("[connect] needs the http or https URL of a server, such as http://localhost:9200.");
}

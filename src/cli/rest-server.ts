import { isUtf8 } from "node:buffer";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { promisify } from "node:util";
import { unzip } from "node:zlib";
import type { EngineApi } from "../../worker/protocol/engine.ts";
import { FossickError } from "../../worker/protocol/errors.ts";
import { errorBody } from "../../worker/rest/errors.ts";
import { shown } from "../../worker/support/failures.ts";

export interface ServerRules {
  /** The pages that may call it. Programs send no `Origin`, and always may. */
  origins: string[];
  /** Its names besides those of loopback, in lower case and without a port. */
  hosts: string[];
  maxBodyBytes: number;
}

const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "[::1]"];
/** `unzip` tells these apart by their first bytes. */
const COMPRESSIONS = ["gzip", "x-gzip", "deflate"];

const forbidden = (message: string) => new FossickError("security_exception", message, {}, 403);
const badBody = (message: string, status = 400) => new FossickError("illegal_argument_exception", message, {}, status);

function tooLarge(maxBytes: number): FossickError {
  const message = `The body has over ${maxBytes} bytes, which is --max-body. Send it in parts.`;
  return new FossickError("content_too_long_exception", message, {}, 413);
}

const hostName = (host: string) => host.replace(/:\d+$/, "").toLowerCase();

/** Any page in a browser can reach loopback, by its address or by a name of its own that it points there. */
function checkCaller({ headers }: IncomingMessage, { hosts, origins }: ServerRules): void {
  const { host = "", origin } = headers;
  if (![...LOOPBACK_NAMES, ...hosts].includes(hostName(host))) {
    throw forbidden(`This server does not answer to the host ${shown(host)}. Start it with --allow-host.`);
  }
  // An image or a script tag sends no `Origin`.
  const isEmbedded = headers["sec-fetch-mode"] === "no-cors" && headers["sec-fetch-site"] !== "same-origin";
  if (origin === undefined ? isEmbedded : !origins.includes(origin)) {
    throw forbidden(`Pages of ${shown(origin ?? "another origin")} may not call this server. Use --allow-origin.`);
  }
}

async function receive(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  if (Number(request.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes);
  const chunks: Buffer[] = [];
  let size = 0;
  // The connection has to outlive a refusal, to carry it.
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function decompress(sent: Buffer, encoding: string, maxBytes: number): Promise<Buffer> {
  if (encoding === "identity") return sent;
  if (!COMPRESSIONS.includes(encoding)) throw badBody(`Use gzip or deflate, not ${shown(encoding)}.`, 415);
  return promisify(unzip)(sent, { maxOutputLength: maxBytes }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(maxBytes);
    throw badBody(`The body is not ${encoding} (${error.message}). Compress it, or leave out Content-Encoding.`);
  });
}

async function readBody(request: IncomingMessage, { maxBodyBytes }: ServerRules): Promise<string | undefined> {
  const sent = await receive(request, maxBodyBytes);
  if (sent.length === 0) return undefined;
  const encoding = request.headers["content-encoding"]?.toLowerCase() || "identity";
  const bytes = await decompress(sent, encoding, maxBodyBytes);
  if (!isUtf8(bytes)) throw badBody("The body is not UTF-8. Encode it so; no other character set is read.");
  return bytes.toString();
}

function allowOrigin({ headers }: IncomingMessage, response: ServerResponse): void {
  if (headers.origin === undefined) return;
  response.setHeader("access-control-allow-origin", headers.origin);
  response.setHeader("access-control-allow-methods", "GET, HEAD, POST, PUT, DELETE");
  response.setHeader("access-control-allow-headers", headers["access-control-request-headers"] ?? "");
  response.setHeader("vary", "origin");
}

/** The REST API of an engine over HTTP. It is not yet listening. */
export function restServer(engine: Pick<EngineApi, "rest">, rules: ServerRules): Server {
  // Node would close an idle connection after 5 s, perhaps under a request that waits behind a long one.
  return createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const hangUp = new AbortController();
    response.on("close", () => response.writableEnded || hangUp.abort());
    response.setHeader("x-content-type-options", "nosniff");
    try {
      checkCaller(request, rules);
      allowOrigin(request, response);
      const { method = "GET", url: path = "/" } = request;
      if (method === "OPTIONS") return void response.writeHead(204).end();
      const answer = await engine.rest({ method, path, body: await readBody(request, rules) }, hangUp.signal);
      response.writeHead(answer.status, { ...answer.headers, "content-length": Buffer.byteLength(answer.body) });
      response.end(answer.body);
    } catch (error) {
      const body = errorBody(error);
      // What is left of the body is dropped as it comes, as a client may read no answer before it has sent all.
      request.resume();
      response.writeHead(body.status, { "content-type": "application/json; charset=UTF-8" });
      response.end(JSON.stringify(body));
    }
  });
}

import type { Engine } from "../engine.ts";
import type { RestRequest, RestResponse } from "../protocol/engine.ts";
import { FossickError } from "../protocol/errors.ts";
import { illegalArgument, shown } from "../support/failures.ts";
import { stringifyJson } from "../support/json.ts";
import { errorBody } from "./errors.ts";
import { filterPath } from "./filter-path.ts";
import { type Call, Parameters, Reply, type Route } from "./route.ts";
import { ROUTES } from "./routes.ts";

/** Every route takes these. `human` and `error_trace` have no effect. */
const COMMON_PARAMETERS = ["pretty", "filter_path", "format", "source", "source_content_type", "human", "error_trace"];

/** The server's `http.max_content_length`. */
export const MAX_BODY_LENGTH = 100 * 2 ** 20;

/** A path with its optional parts, and without them. */
function variantsOf([first, ...rest]: string[]): string[][] {
  if (first === undefined) return [[]];
  const tails = variantsOf(rest);
  const whole = tails.map((tail) => [first.replace("?", ""), ...tail]);
  return first.endsWith("?}") ? [...whole, ...tails] : whole;
}

const TABLE = ROUTES.flatMap((route) =>
  variantsOf(route.path.split("/").filter(Boolean)).map((pattern) => ({ route, pattern })),
);

function fits(expected: string, part: string): boolean {
  // No index starts with `_`, so that an API that fossick lacks is not taken for one.
  if (expected === "{index}") return !part.startsWith("_") || part === "_all";
  return expected.startsWith("{") || expected === part;
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw illegalArgument(`${shown(part)} in the path is not percent-encoded UTF-8. Write a % as %25.`);
  }
}

function findRoute(method: string, path: string): [Route, Call["path"]] {
  const parts = path.split("/").filter(Boolean).map(decode);
  const fitting = TABLE.filter(
    ({ pattern }) => pattern.length === parts.length && pattern.every((expected, at) => fits(expected, parts[at])),
  );
  const found = fitting.find(({ route }) => route.methods.split(" ").includes(method === "HEAD" ? "GET" : method));
  if (found) {
    const named = found.pattern.flatMap((part, at) => (part.startsWith("{") ? [[part.slice(1, -1), parts[at]]] : []));
    return [found.route, Object.fromEntries(named)];
  }
  const request = `uri [${path}] and method [${method}]`;
  if (fitting.length === 0) throw illegalArgument(`no handler found for ${request}: fossick does not have this API.`);
  const allowed = fitting.flatMap(({ route }) => route.methods.split(" ")).join(", ");
  const message = `Incorrect HTTP method for ${request}, allowed: [${allowed}]`;
  throw new FossickError("illegal_argument_exception", message, {}, 405);
}

function serialize(body: unknown, isPretty: boolean): string {
  const indent = isPretty ? 2 : undefined;
  try {
    return JSON.stringify(body, null, indent);
  } catch {
    // It holds a bigint. Looking for one would cost every other response more than this does.
    return stringifyJson(body, indent);
  }
}

function respond({ status, body }: Reply, isPretty: boolean): RestResponse {
  const isText = typeof body === "string";
  const headers = {
    "content-type": `${isText ? "text/plain" : "application/json"}; charset=UTF-8`,
    // Elasticsearch's clients refuse a response without it.
    "x-elastic-product": "Elasticsearch",
  };
  if (isText || body === undefined) return { status, headers, body: body ?? "" };
  return { status, headers, body: serialize(body, isPretty) + (isPretty ? "\n" : "") };
}

/** Answers one request as the server would. */
export async function answer(engine: Engine, request: RestRequest, signal?: AbortSignal): Promise<RestResponse> {
  const [, url, query] = /^([^?]*)(.*)$/s.exec(request.path) as string[];
  const parameters = new Parameters(Object.fromEntries(new URLSearchParams(query)), `${request.method} ${url}`);
  let isPretty = false;
  try {
    isPretty = parameters.flag("pretty") ?? false;
    const [route, path] = findRoute(request.method, url);
    parameters.allowOnly(...route.parameters, ...COMMON_PARAMETERS);
    parameters.choice("format", url.startsWith("/_cat") ? ["json", "text", "txt"] : ["json"]);
    const text = (request.body ?? parameters.string("source", "")).replace(/^\uFEFF/, "");
    if (text.length > MAX_BODY_LENGTH) {
      const message = `The body has over ${MAX_BODY_LENGTH} characters. Send it in parts.`;
      throw new FossickError("content_too_long_exception", message, {}, 413);
    }

    await engine.catalog.catchUp();
    const result = await route.handle({ engine, method: request.method, path, parameters, text, signal });
    const reply = result instanceof Reply ? result : new Reply(200, result);
    const filters = typeof reply.body === "object" && parameters.names("filter_path");
    return respond(filters ? new Reply(reply.status, filterPath(reply.body, filters)) : reply, isPretty);
  } catch (thrown) {
    const body = errorBody(thrown);
    return respond(new Reply(body.status, body), isPretty);
  }
}

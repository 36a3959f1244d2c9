import { FossickError } from "../../protocol/errors.ts";
import { type Call, Reply, requiredText, route } from "../route.ts";
import { SOURCE_PARAMETERS } from "../search-parameters.ts";
import { ACTION_PARAMETERS, type Action, readAction } from "../writing/actions.ts";
import { forcesRefresh, perform, report } from "../writing/perform.ts";

const PARAMETERS = [...ACTION_PARAMETERS, "refresh", "timeout", "wait_for_active_shards"];

/** A stored document takes one line. In valid JSON a line break is always white space. */
function onOneLine(json: string): string {
  if (!/[\r\n]/.test(json)) return json;
  try {
    JSON.parse(json);
  } catch (error) {
    const message = `failed to parse the document as JSON: ${(error as Error).message}`;
    throw new FossickError("mapper_parsing_exception", message);
  }
  return json.replace(/[\r\n]\s*/g, "");
}

function write(kind: Action["kind"]) {
  return async (call: Call): Promise<Reply> => {
    const { engine, path, parameters } = call;
    const isRefreshed = forcesRefresh(parameters);
    const text = kind === "delete" ? "" : onOneLine(requiredText(call));
    const [done] = await perform(engine, [readAction(kind, path.index, path.id, parameters, text)]);
    if (done.outcome instanceof FossickError) throw done.outcome;
    const { status, ...body } = report(done, isRefreshed);
    return new Reply(status, body);
  };
}

export const WRITE_ROUTES = [
  route("PUT POST", "/{index}/_doc/{id}", PARAMETERS, write("index")),
  route("POST", "/{index}/_doc", PARAMETERS, write("index")),
  route("PUT POST", "/{index}/_create/{id}", PARAMETERS, write("create")),
  route("POST", "/{index}/_update/{id}", [...PARAMETERS, ...SOURCE_PARAMETERS], write("update")),
  route("DELETE", "/{index}/_doc/{id}", PARAMETERS, write("delete")),
];

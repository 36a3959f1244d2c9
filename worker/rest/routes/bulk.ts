import { FossickError } from "../../protocol/errors.ts";
import { illegalArgument, isObject, shown } from "../../support/failures.ts";
import { Pacer } from "../../support/pacer.ts";
import { causeOf } from "../errors.ts";
import { type Call, jsonIn, Parameters, requiredText, route } from "../route.ts";
import { SOURCE_PARAMETERS } from "../search-parameters.ts";
import { ACTION_KINDS, ACTION_PARAMETERS, type Action, readAction } from "../writing/actions.ts";
import { forcesRefresh, perform, report } from "../writing/perform.ts";

/** The parameters of the URL that apply to each item that does not give its own. */
const DEFAULTS = ["routing", "pipeline", "require_alias", ...SOURCE_PARAMETERS];
const ITEM_KEYS = ["_index", "_id", "_source", ...ACTION_PARAMETERS];
const LINES_PER_STEP = 1024;

function readActionLine(line: string, number: number): [Action["kind"], Parameters] {
  const json = jsonIn(line);
  const [name, ...others] = isObject(json) ? Object.keys(json) : [];
  const kind = ACTION_KINDS.find((known) => known === name);
  if (kind && others.length === 0) {
    return [
      kind,
      new Parameters((json as Record<string, unknown>)[kind], `${kind}, line ${number}`).allowOnly(...ITEM_KEYS),
    ];
  }
  const expected = `expected one of [${ACTION_KINDS.join(", ")}]`;
  throw illegalArgument(`Malformed action/metadata line [${number}], ${expected} but found ${shown(name ?? line)}.`);
}

async function readActions(call: Call): Promise<Action[]> {
  const lines = requiredText(call).split("\n");
  const hasDefaults = DEFAULTS.some((key) => call.parameters.has(key));
  const pacer = new Pacer(call.signal);
  const actions: Action[] = [];
  for (let at = 0; at < lines.length; ) {
    const line = lines[at++];
    if (line.trim() === "") continue;
    const [kind, own] = readActionLine(line, at);
    const text = kind === "delete" ? "" : lines[at++]?.trim();
    if (text === undefined || (text === "" && at === lines.length && kind !== "delete")) {
      throw illegalArgument(`The last action of the bulk request, [${kind}], has no line with its document.`);
    }
    const parameters = hasDefaults ? own.over(call.parameters) : own;
    const index = own.string("_index") ?? call.path.index;
    if (actions.push(readAction(kind, index, own.string("_id"), parameters, text)) % LINES_PER_STEP === 0) {
      await pacer.pause();
    }
  }
  return actions;
}

async function bulk(call: Call): Promise<unknown> {
  const started = Date.now();
  const isRefreshed = forcesRefresh(call.parameters);
  const performed = await perform(call.engine, await readActions(call));
  const items = performed.map((done) => {
    const { action, index, outcome } = done;
    if (!(outcome instanceof FossickError)) return { [action.kind]: report(done, isRefreshed) };
    const failed = { _index: index, _id: action.operation.id, status: outcome.status, error: causeOf(outcome) };
    return { [action.kind]: failed };
  });
  return {
    took: Date.now() - started,
    errors: performed.some(({ outcome }) => outcome instanceof FossickError),
    items,
  };
}

export const BULK_ROUTES = [
  route("POST PUT", "/{index?}/_bulk", [...DEFAULTS, "refresh", "timeout", "wait_for_active_shards"], bulk),
];

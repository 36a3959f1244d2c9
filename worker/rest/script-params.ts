import { isObject } from "../support/failures.ts";
import { parseJson, parseSpelledJson } from "../support/json.ts";

/** Like `parseJson`, but a script's `params` keep the spelling of their numbers: Painless tells `2.0` from `2`. */
export function parseScriptedJson(json: string): unknown {
  const body = parseJson(json);
  if (json.includes('"params"')) copyParams(parseSpelledJson(json), body);
  return body;
}

/** Both are parsed from one text. */
function copyParams(from: unknown, to: unknown): void {
  if (typeof to !== "object" || to === null) return;
  for (const [key, member] of Object.entries(to)) {
    const spelled = (from as Record<string, Record<string, unknown>>)[key];
    if (key === "script" && isObject(member) && isObject(member.params)) member.params = spelled.params;
    else copyParams(spelled, member);
  }
}

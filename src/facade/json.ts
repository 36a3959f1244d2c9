import { FossickError } from "../../worker/protocol/errors.ts";
import {
  MAX_DOCUMENT_VALUES,
  MAX_JSON_DEPTH,
  MAX_JSON_LENGTH,
  MAX_REQUEST_VALUES,
} from "../../worker/protocol/limits.ts";
import { described, kindOf } from "./arguments.ts";

/** Text counts as so many values that too much of it is never taken for plain. */
const VALUES_PER_CHARACTER = MAX_DOCUMENT_VALUES / MAX_JSON_LENGTH;

/** Whether `JSON.stringify` would lose and change nothing of `root`. It may say no of a value that is fine. */
export function isPlainJson(root: unknown): boolean {
  return countPlainValues(root, 0) < MAX_DOCUMENT_VALUES;
}

/** Gives up, with the limit or more, on anything unusual. It runs on every document, so it allocates nothing. */
function countPlainValues(value: unknown, depth: number): number {
  if (typeof value === "string") return 1 + value.length * VALUES_PER_CHARACTER;
  if (typeof value !== "object") return typeof value === "boolean" || Number.isFinite(value) ? 1 : MAX_DOCUMENT_VALUES;
  if (value === null) return 1;
  if (depth >= MAX_JSON_DEPTH) return MAX_DOCUMENT_VALUES;
  let count = 1;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && count < MAX_DOCUMENT_VALUES; at++)
      count += countPlainValues(value[at], depth + 1);
    return count;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return MAX_DOCUMENT_VALUES;
  for (const key in value) {
    const member = (value as Record<string, unknown>)[key];
    if (member !== undefined) count += key.length * VALUES_PER_CHARACTER + countPlainValues(member, depth + 1);
    if (count >= MAX_DOCUMENT_VALUES) break;
  }
  return count;
}

/**
 * A copy of `root` in JSON's kinds of value, and bigints. Dates become text, a framework's proxies plain objects, and a
 * key set to `undefined` is left out. What JSON would silently lose is refused, in a message that starts with `subject`.
 */
export function toPlain(
  root: unknown,
  subject: string,
  errorType = "parsing_exception",
  maxValues = MAX_REQUEST_VALUES,
): unknown {
  const path: (string | number)[] = [];
  // An object that holds one other object twice, and so on down, is small in memory and endless as JSON.
  let values = 0;
  let characters = 0;

  function refuse(fault: string, remedy: string): never {
    const field = path.slice(0, 8).join(".").slice(0, 200);
    throw new FossickError(errorType, `${subject} ${fault}${field && ` at [${field}]`}. ${remedy}`, { field });
  }

  function member(key: string | number, value: unknown): unknown {
    if (path.push(key) > MAX_JSON_DEPTH)
      refuse(`is circular or over ${MAX_JSON_DEPTH} levels deep`, "Make it a shallower tree.");
    if (++values > maxValues) refuse(`has over ${maxValues} values`, "Split it up.");
    const copied = copy(value);
    if (typeof copied === "string") characters += copied.length;
    if (typeof key === "string") characters += key.length;
    if (characters > MAX_JSON_LENGTH) refuse(`has over ${MAX_JSON_LENGTH} characters`, "Split it up.");
    path.pop();
    return copied;
  }

  function copy(given: unknown): unknown {
    const value = hasToJson(given) && !(given instanceof Date && Number.isNaN(+given)) ? given.toJSON() : given;
    if (value === undefined || value === null) return null;
    if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint") return value;
    if (typeof value === "number") return Number.isFinite(value) ? value : refuse(`holds ${value}`, "Use null.");
    if (Array.isArray(value)) return copyArray(value);
    if (value instanceof Date) refuse("holds an invalid Date", "Use null.");
    if (kindOf(value) !== "Object")
      refuse(`holds ${described(value)}`, "Use what JSON can hold: text, arrays, objects.");
    return copyObject(value as Record<string, unknown>);
  }

  // Plain loops: `Array.from` and `Object.fromEntries` would take seconds to reach the limit.
  function copyArray(array: unknown[]): unknown[] {
    const copied = new Array(Math.min(array.length, maxValues));
    for (let at = 0; at < array.length; at++) copied[at] = member(at, array[at]);
    return copied;
  }

  function copyObject(object: Record<string, unknown>): object {
    let copied: Record<string, unknown> = {};
    for (const key of Object.keys(object)) {
      const item = object[key];
      if (item === undefined) continue;
      if (key === "__proto__") copied = { ...copied, [key]: member(key, item) };
      else copied[key] = member(key, item);
    }
    return copied;
  }

  return root === undefined ? root : copy(root);
}

export function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && typeof (value as { toJSON?: unknown } | null)?.toJSON === "function";
}

/** `JSON.stringify` for what `toPlain` gives: a bigint is written as bare digits, and `onBigint` hears of it. */
export function stringify(plain: unknown, onBigint?: () => void): string {
  if (typeof plain === "bigint") {
    onBigint?.();
    return String(plain);
  }
  if (typeof plain !== "object" || plain === null) return JSON.stringify(plain);
  if (Array.isArray(plain)) return `[${plain.map((item) => stringify(item, onBigint))}]`;
  return `{${Object.entries(plain).map(([key, item]) => `${JSON.stringify(key)}:${stringify(item, onBigint)}`)}}`;
}

/** Turns a response's bigints (sort values, keys, fields) into strings, in place. `_source` stays as it was put. */
export function spellOutBigints(response: object): void {
  for (const key in response) {
    const members = response as Record<string, unknown>;
    const value = members[key];
    if (typeof value === "bigint") members[key] = String(value);
    else if (typeof value === "object" && value !== null && key !== "_source") spellOutBigints(value);
  }
}

import { didYouMean, illegalArgument, isObject, shown } from "../../worker/support/failures.ts";

const KINDS = {
  "a function": (value: unknown) => typeof value === "function",
  "a string": (value: unknown) => typeof value === "string",
  "a string or a function": (value: unknown) => typeof value === "string" || typeof value === "function",
  "a string or a URL": (value: unknown) => typeof value === "string" || value instanceof URL,
  "a Blob, bytes or a stream": (value: unknown) =>
    [Blob, ArrayBuffer, Uint8Array, ReadableStream].some((kind) => value instanceof kind),
  "a boolean": (value: unknown) => typeof value === "boolean",
  "a number": (value: unknown) => typeof value === "number",
  "an AbortSignal": (value: unknown) => value instanceof AbortSignal,
  "an object": (value: unknown) => kindOf(value) === "Object",
  "an object or Headers": (value: unknown) => kindOf(value) === "Object" || kindOf(value) === "Headers",
  "a string, a URL or a Request": (value: unknown) =>
    typeof value === "string" || value instanceof URL || value instanceof Request,
  "a string, a number, a boolean or a Date": (value: unknown) =>
    ["String", "Number", "BigInt", "Boolean", "Date"].includes(kindOf(value)),
  "a database": (value: unknown) => isObject(value) && typeof value.index === "function",
};

type Kind = keyof typeof KINDS;

/** Such as `Promise` or `Map`. For a plain object, a proxy of one, or an instance of the caller's class it is `Object`. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Like `shown`, for what is not JSON too. */
export function described(value: unknown): string {
  const kind = kindOf(value);
  if (kind === "Promise") return "a Promise that was not awaited";
  if (typeof value === "function") return "a function";
  if (kind === "Object" || !(isObject(value) || kind === "Symbol")) return shown(value);
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}

/** Types do not reach callers in plain JavaScript, so the facade checks what it does not hand on to the engine. */
export function checkKind(value: unknown, kind: Kind, what: string): void {
  if (!KINDS[kind](value)) throw illegalArgument(`${what} must be ${kind}, but is ${described(value)}.`);
}

/** Refuses an option that is not in `kinds`, or is not of its kind. One set to `undefined` is absent. */
export function checkOptions(method: string, options: object, kinds: Record<string, Kind>): void {
  checkKind(options, "an object", `The options of [${method}]`);
  for (const [option, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(kinds, option)) {
      const remedy = didYouMean(option, Object.keys(kinds));
      throw illegalArgument(`[${method}] does not support [${option}].${remedy}`, { option });
    }
    checkKind(value, kinds[option], `[${option}] in [${method}]`);
  }
}

export function checkName(name: string, what: string): void {
  if (typeof name !== "string" || !name) throw illegalArgument(`${what} needs a name, but got ${described(name)}.`);
}

/** For the few methods where to ignore an argument would do what the caller did not mean. */
export function checkNoMore(method: string, extra: unknown[], remedy: string): void {
  const surplus = extra.find((value) => value !== undefined);
  if (surplus !== undefined) throw illegalArgument(`[${method}] has no use for ${described(surplus)}. ${remedy}`);
}

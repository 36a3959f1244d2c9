import { illegalArgument, isObject } from "../../worker/support/failures.ts";
import { described } from "./arguments.ts";

/** A document's id. A number stands for its digits, and ids always come back as strings. */
export type Id = string | number | bigint;

const MAX_ID_BYTES = 512;

/** `place` is that of the document in a `put`, for the message. */
export function readId(id: unknown, place?: number): string {
  if (typeof id === "bigint" || (typeof id === "number" && Math.abs(id) <= Number.MAX_SAFE_INTEGER)) return String(id);
  // A UTF-16 unit takes at most three bytes, so few ids need measuring.
  const fits = (text: string) =>
    text.length * 3 <= MAX_ID_BYTES || new TextEncoder().encode(text).length <= MAX_ID_BYTES;
  if (typeof id === "string" && id && fits(id)) return id;
  const subject = place === undefined ? "An id" : `The id of document ${place}`;
  const remedy = `Use a string of 1 to ${MAX_ID_BYTES} bytes, or a number below 2^53.`;
  throw illegalArgument(
    `${subject} cannot be ${described(id)}. ${remedy}`,
    place === undefined ? {} : { document: place },
  );
}

/** A key with dots in it, or else the dotted path of a field within objects. */
export function valueAt(document: Record<string, unknown>, field: string): unknown {
  if (field in document || !field.includes(".")) return document[field];
  return field.split(".").reduce<unknown>((value, key) => (isObject(value) ? value[key] : undefined), document);
}

let prefix = "";
let madeUp = 0;

/** 20 characters, like the server's. Ids from one page share a random prefix, which the dictionary stores once. */
export function makeUpId(): string {
  prefix ||= btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(9))))
    .replaceAll("+", "-")
    .replaceAll("/", "_");
  return prefix + (madeUp++).toString(36).padStart(8, "0");
}

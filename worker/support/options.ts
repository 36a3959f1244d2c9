import { FossickError } from "../protocol/errors.ts";
import { didYouMean, isObject, shown } from "./failures.ts";

export type Scalar = string | number | boolean | bigint;

export function isScalar(value: unknown): value is Scalar {
  const type = typeof value;
  return type === "string" || type === "number" || type === "boolean" || type === "bigint";
}

/**
 * Reads one object of untrusted JSON, as the server does: numbers and booleans may come as text, and a list of one
 * may come bare. A key set to `undefined` or `null` is absent. A getter with no fallback gives `undefined` for an
 * absent key; wrap it as `options.string("field") ?? options.missing("field")` to require one.
 */
export class Options {
  /** What the messages call this object, such as `match` or `aggs.prices.range`. */
  readonly where: string;
  private readonly body: Record<string, unknown>;
  private readonly errorType: string;

  constructor(body: unknown, where: string, errorType = "parsing_exception") {
    this.where = where;
    this.errorType = errorType;
    if (!isObject(body)) throw this.error(`[${where}] must be an object, but is ${shown(body)}.`);
    this.body = body;
  }

  keys(): string[] {
    return Object.keys(this.body).filter((key) => this.body[key] !== undefined);
  }

  /** Refuses any other key, so that a misspelt option is never ignored. */
  allowOnly(...allowed: string[]): this {
    for (const key of Object.keys(this.body)) {
      if (this.body[key] !== undefined && !allowed.includes(key)) {
        const examples = allowed.length > 0 ? ` It takes such keys as [${allowed.slice(0, 6).join(", ")}].` : "";
        throw this.error(`[${this.where}] does not support [${key}].${didYouMean(key, allowed) || examples}`, key);
      }
    }
    return this;
  }

  has(key: string): boolean {
    return this.raw(key) !== undefined;
  }

  raw(key: string): unknown {
    return Object.hasOwn(this.body, key) ? (this.body[key] ?? undefined) : undefined;
  }

  scalar(key: string): Scalar | undefined {
    const value = this.raw(key);
    if (value === undefined || isScalar(value)) return value;
    throw this.invalid(key, "text, a number or a boolean");
  }

  string(key: string): string | undefined;
  string(key: string, fallback: string): string;
  string(key: string, fallback?: string): string | undefined {
    return this.scalar(key)?.toString() ?? fallback;
  }

  number(key: string): number | undefined;
  number(key: string, fallback: number): number;
  number(key: string, fallback?: number): number | undefined {
    const value = this.scalar(key);
    if (value === undefined) return fallback;
    const number = typeof value === "boolean" || (typeof value === "string" && !value.trim()) ? NaN : Number(value);
    if (Number.isNaN(number)) throw this.invalid(key, "a number");
    return number;
  }

  /** A 32-bit whole number, at least `least`. A fraction is cut off. */
  integer(key: string): number | undefined;
  integer(key: string, fallback: number, least?: number): number;
  integer(key: string, fallback?: number, least = -(2 ** 31)): number | undefined {
    const number = this.number(key);
    if (number === undefined) return fallback;
    const whole = Math.trunc(number);
    if (whole < least || whole >= 2 ** 31) throw this.invalid(key, `a whole number from ${least} to ${2 ** 31 - 1}`);
    return whole;
  }

  /** A boost or a weight: 0 or more, and finite as a 32-bit float. Required unless there is a fallback. */
  factor(key: string, fallback?: number): number {
    const factor = this.number(key) ?? fallback ?? this.missing(key);
    if (factor >= 0 && Number.isFinite(Math.fround(factor))) return factor;
    throw this.invalid(key, "a finite number, 0 or more");
  }

  boolean(key: string): boolean | undefined;
  boolean(key: string, fallback: boolean): boolean;
  boolean(key: string, fallback?: boolean): boolean | undefined {
    const value = this.raw(key);
    if (value === undefined) return fallback;
    if (value === true || value === "true") return true;
    if (value === false || value === "false") return false;
    throw this.invalid(key, "true or false");
  }

  /** One of `choices`, which are in lower case; the value may be in any case. */
  choice<T extends string>(key: string, choices: readonly T[]): T | undefined;
  choice<T extends string>(key: string, choices: readonly T[], fallback: T): T;
  choice<T extends string>(key: string, choices: readonly T[], fallback?: T): T | undefined {
    const value = this.string(key);
    if (value === undefined) return fallback;
    const choice = value.toLowerCase() as T;
    if (choices.includes(choice)) return choice;
    throw this.error(`[${key}] in [${this.where}] cannot be ${shown(value)}.${didYouMean(value, choices)}`, key);
  }

  list(key: string): unknown[] {
    const value = this.raw(key);
    return value === undefined ? [] : Array.isArray(value) ? value : [value];
  }

  strings(key: string): string[] | undefined {
    if (!this.has(key)) return undefined;
    return this.list(key).map((item) => {
      if (isScalar(item)) return String(item);
      throw this.error(`[${key}] in [${this.where}] must list text, but holds ${shown(item)}.`, key);
    });
  }

  object(key: string): Options | undefined {
    return this.has(key) ? new Options(this.raw(key), `${this.where}.${key}`, this.errorType) : undefined;
  }

  missing(key: string): never {
    throw this.error(`[${this.where}] requires [${key}].`, key);
  }

  invalid(key: string, expected: string): FossickError {
    return this.error(`[${key}] in [${this.where}] must be ${expected}, but is ${shown(this.raw(key))}.`, key);
  }

  error(message: string, option?: string): FossickError {
    return new FossickError(this.errorType, message, option === undefined ? {} : { option });
  }
}

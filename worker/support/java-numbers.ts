// How Java prints numbers, for responses and the labels of plans.
import { shortestFloat } from "./float.ts";

/** As Java's `Double.toString`. */
export function javaDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  const [digits, exponent] = (isPlain ? String(value) : value.toExponential()).split("e");
  return `${digits}${digits.includes(".") ? "" : ".0"}${isPlain ? "" : `E${Number(exponent)}`}`;
}

export function javaFloat(value: number): string {
  return javaDouble(shortestFloat(value));
}

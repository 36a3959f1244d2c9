import type { Column } from "../../core/column-reader.ts";
import { addToTotals } from "../../core/numbers.ts";
import type { Part, Result } from "../aggregation.ts";
import type { Format } from "../values/formats.ts";
import type { Valued } from "../values/value-source.ts";

/** Kahan's sum, which keeps what each addition rounds away. */
class CompensatedSum {
  value = 0;
  private lost = 0;

  add(term: number): void {
    const corrected = term - this.lost;
    const sum = this.value + corrected;
    this.lost = Number.isFinite(sum) ? sum - this.value - corrected : 0;
    this.value = sum;
  }
}

/** With no values, `min` and `max` are infinite and `avg` is not a number. Buckets are ordered by those. */
export type Summary = Record<"count" | "min" | "max" | "avg" | "sum" | "sum_of_squares", number>;

export function summarize(parts: Valued[], withSquares = false): Summary {
  const sum = new CompensatedSum();
  const squares = new CompensatedSum();
  let count = 0;
  let min = Infinity;
  let max = -Infinity;
  for (const { values } of parts) {
    count += values.length;
    for (let at = 0; at < values.length; at++) {
      const value = Number(values[at]);
      if (value < min) min = value;
      if (value > max) max = value;
      sum.add(value);
      if (withSquares) squares.add(value * value);
    }
  }
  return { count, min, max, avg: sum.value / count, sum: sum.value, sum_of_squares: squares.value };
}

/** `summarize` in the core, which leaves out the squares. */
export function summarizeColumns(parts: Part[], columns: (Column | undefined)[]): Summary {
  const totals = [0, 0, Infinity, -Infinity];
  let count = 0;
  columns.forEach((column, at) => {
    if (column) count += addToTotals(column, parts[at].docs, totals);
  });
  return { count, min: totals[2], max: totals[3], avg: totals[0] / count, sum: totals[0], sum_of_squares: 0 };
}

/** JSON has no infinities, so the server spells them. */
function shownNumber(value: number): number | string {
  return Number.isFinite(value) ? value : String(value);
}

/** Statistics as a response has them: null if there were no values, and also as text if there is a format. */
export function render(numbers: Record<string, number>, isEmpty: boolean, format: Format | undefined): Result {
  const result: Result = {};
  for (const name in numbers) result[name] = isEmpty ? null : shownNumber(numbers[name]);
  if (format && !isEmpty) for (const name in numbers) result[`${name}_as_string`] = print(numbers[name], format);
  return result;
}

export function print(value: number, format: Format): string {
  return Number.isFinite(value) ? format.print(value) : String(value);
}

/** Reads a statistic back from a result, to order buckets by it. */
export function statistic(value: unknown, name: string): number {
  return Number(value ?? (name === "min" ? Infinity : name === "max" ? -Infinity : Number.NaN));
}

import { type Numeric, narrowed } from "../../core/column-reader.ts";
import { illegalArgument, shown } from "../../support/failures.ts";

/** How an aggregation writes its numbers in `key_as_string` and the like, and reads those in its options. */
export interface Format {
  print(value: Numeric): string;
  parse(text: string): Numeric;
}

export function parseNumber(text: string): Numeric {
  if (/^-?\d{1,20}$/.test(text)) return narrowed(BigInt(text));
  const number = text.trim() ? Number(text) : Number.NaN;
  if (Number.isNaN(number)) throw illegalArgument(`For input string: ${shown(text)}: a number is needed here.`);
  return number;
}

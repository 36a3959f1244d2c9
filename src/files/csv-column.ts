import type { Source } from "./source.ts";

const PLAIN = { ".": /^-?(?:0|[1-9]\d*)(?:\.(\d+))?$/, ",": /^-?(?:0|[1-9]\d*)(?:,(\d+))?$/ };
/** Not `1E5`, which may be a code, nor `1.23457E+15`, which is what Excel leaves of a long id. */
const SCIENTIFIC = /^-?\d(?:\.\d{1,14})?e(?:-\d\d?|\+0?\d)$/i;
/** `1,234` and `1.234` are each a whole number in one country and a fraction in another. */
const TWO_WAYS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
/** Not a date such as `31.12.2026`, nor a version such as `1.2.10`. */
const LIKE_A_NUMBER = /^(?!.*\.\d\d?\.)[-+−(]?[$€£]?\d[\d.,' \u00a0\u202f]*(?:e\+?\d+)?\s?[%$€£)-]?$/i;

/** Whether a column can be read as numbers with one decimal mark. */
class Reading {
  readonly mark: "." | ",";
  /** The first cell that would lose something as a number. */
  obstacle: { cell: string; line: number } | undefined;
  numbers = 0;
  private readonly decimals = new Set<number>();
  private padded: { cell: string; line: number } | undefined;

  constructor(mark: "." | ",") {
    this.mark = mark;
  }

  see(cell: string, line: number): void {
    const match = PLAIN[this.mark].exec(cell);
    if (!(match ? this.isExact(cell, match[1]) : SCIENTIFIC.test(cell))) {
      this.obstacle ??= { cell, line };
      return;
    }
    this.numbers++;
    if (!match?.[1]) return;
    this.decimals.add(match[1].length);
    // 9.50 beside 1.25 is a price, and 1.0 is a float, but 3.10 beside 3.9 is a version.
    if (match[1].length > 1 && cell.endsWith("0")) this.padded ??= { cell, line };
    if (this.decimals.size > 1) this.obstacle ??= this.padded;
  }

  private isExact(cell: string, fraction: string | undefined): boolean {
    if (!fraction) return Number.isSafeInteger(Number(cell));
    return cell.length <= 16 || String(toNumber(cell)) === cell.replace(",", ".").replace(/\.?0+$/, "");
  }
}

const withPlainMinus = (cell: string): string => (cell[0] === "−" ? `-${cell.slice(1)}` : cell);
const toNumber = (cell: string): number => Number(withPlainMinus(cell).replace(",", "."));

/** Decides on a type for a whole column, so that the postcodes 02134 and 90210 get the same one. */
export class Column {
  private readonly source: Source;
  private readonly readings: Reading[];
  private cells = 0;
  private likeNumbers = 0;
  private isBoolean = true;
  private twoWays: { cell: string; line: number } | undefined;
  private markIsCertain: boolean;

  /** Spreadsheets separate cells with semicolons where the comma is the decimal mark. */
  constructor(source: Source, delimiter: string) {
    const { decimal } = source.options;
    const marks = decimal ? [decimal] : delimiter === ";" ? ([".", ","] as const) : (["."] as const);
    this.source = source;
    this.readings = marks.map((mark) => new Reading(mark));
    this.markIsCertain = marks.length === 1;
  }

  see(written: string, line: number): void {
    const cell = withPlainMinus(written);
    this.cells++;
    this.isBoolean &&= /^(true|false)$/i.test(cell);
    if (cell.length < 40 && LIKE_A_NUMBER.test(cell)) this.likeNumbers++;
    for (const reading of this.readings) reading.see(cell, line);
    if (this.markIsCertain) return;
    if (TWO_WAYS.test(cell)) this.twoWays ??= { cell, line };
    else this.markIsCertain = /[.,]/.test(cell);
  }

  /** How to read its cells, once all have been seen. */
  reader(name: string): (cell: string) => unknown {
    if (this.isBoolean) return (cell) => cell.toLowerCase() === "true";
    return this.holdsNumbers(name) ? toNumber : String;
  }

  /** Warns if it stays text although it looks like numbers. */
  private holdsNumbers(name: string): boolean {
    const [{ obstacle }] = this.readings.toSorted((a, b) => b.numbers - a.numbers);
    const doubt = obstacle ?? (this.markIsCertain ? undefined : this.twoWays);
    if (!doubt) return true;
    // A leading zero marks a code, which nobody expects to be a number.
    if (this.likeNumbers * 2 > this.cells && !/^0\d+$/.test(doubt.cell)) {
      const cause = obstacle ? "cannot be a number without a guess or a loss" : "can be read in two ways";
      const isMarkAtFault = /^-?\d+,\d+$/.test(doubt.cell) || !obstacle;
      const remedy = isMarkAtFault ? "name the decimal mark with the [decimal] option" : "write them like -1234.5";
      const value = doubt.cell.slice(0, 40);
      this.source.warn(doubt.line, `The column [${name}] stays text: [${value}] ${cause}. For numbers, ${remedy}.`);
    }
    return false;
  }
}

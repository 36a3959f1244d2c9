// Dates that are not ISO 8601. Their format is never guessed, as 1/2/2026 is in January or in February.
import { type DateFormat, DEFAULT_DATE_FORMAT, dateFormat } from "../../worker/dates/format.ts";
import { illegalArgument } from "../../worker/support/failures.ts";

/** Narrow enough to pass over versions such as 1.2.10. */
const LIKE_A_DATE =
  /^(\d\d?[./-]\d\d?[./-]\d{4}|\d{4}[./-]\d\d?[./-]\d\d?|\d\d?\/\d\d?\/\d\d|(\d\d?[ -][a-z]+[ -]|[a-z]+ \d\d?, )\d{4})( \d|$)/i;
const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const DAYS = [
  ...["/", ".", "-"].flatMap((mark) => ["d M yyyy", "M d yyyy", "yyyy M d"].map((day) => day.replaceAll(" ", mark))),
  ...["d/M/yy", "M/d/yy", "d MMM yyyy", "d-MMM-yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy"],
].filter((day) => day !== "M.d.yyyy");
const TIMES = ["", " H:mm", " H:mm:ss", " h:mm a", " h:mm:ss a"];
const FORMATS = DAYS.flatMap((day) => TIMES.map((time) => day + time));
/** As milliseconds, these are within four years of 1970: 20261231, a spreadsheet's 46387, or seconds. */
const SMALL_NUMBER = /^-?\d{1,11}(\.\d+)?$/;
/** A spreadsheet counts days from 1900, and gets here in 2173. */
const SERIAL_LIMIT = 100_000;
/** Four digits above this are rather a spreadsheet's day, from 1906 to 1927, than a year. */
const LAST_YEAR = 2200;
const YEAR_FORMAT = /^(yyyy|uuuu|(strict_)?year)$/;

interface Example {
  value: string;
  origin: string;
}

/** What a format makes of a small number, if that is unlikely to be what was meant. */
function misreading(value: string, format: DateFormat): string | undefined {
  const [number, ms] = [Number(value), format.tryParse(value)];
  // Whoever names a format may know that 0 stands for "never".
  if (ms === undefined || (number === 0 && format.spec !== DEFAULT_DATE_FORMAT)) return undefined;
  if (Math.abs(ms - number) < 1) return "milliseconds since 1970";
  if (Math.abs(ms / 1000 - number) < 1 && Math.abs(number) < SERIAL_LIMIT) return "seconds since 1970";
  const isFarYear = number > LAST_YEAR && new Date(ms).getUTCFullYear() === number;
  return isFarYear && !YEAR_FORMAT.test(format.spec) ? "a year" : undefined;
}

/** Watches the values of one field for dates that would stay text, or be misread. */
export class DateWatch {
  private values = 0;
  private likeDates = 0;
  /** Those that fit the dates so far. */
  private formats = FORMATS;
  private date: Example | undefined;
  /** The first small number of each shape, as a format reads all of one shape alike. */
  private readonly numbers = new Map<string, Example>();
  private exceedsSerials = false;

  see(given: unknown, origin: string): void {
    const value = `${given}`;
    this.values++;
    this.exceedsSerials ||= Math.abs(Number(value)) >= SERIAL_LIMIT;
    if (SMALL_NUMBER.test(value)) {
      const whole = Math.trunc(Number(value));
      const shape = `${`${whole}`.length} ${value.includes(".")} ${whole === 0} ${whole > LAST_YEAR}`;
      if (!this.numbers.has(shape)) this.numbers.set(shape, { value, origin });
    }
    if (!LIKE_A_DATE.test(value)) return;
    this.likeDates++;
    if (ISO_DAY.test(value)) return;
    const fitting = this.formats.filter((format) => dateFormat(format).tryParse(value) !== undefined);
    if (fitting.length === 0) return;
    this.formats = fitting;
    this.date ??= { value, origin };
  }

  /** For a field that has been made text: a warning, if most of its values look like dates. */
  warning(name: string): string | undefined {
    if (!this.date || this.likeDates * 2 <= this.values) return undefined;
    const { value, origin } = this.date;
    return `${origin}: [${name}] looks like dates, such as [${value}], but stays text. ${this.remedy()}`;
  }

  /** For a field that is mapped as a date: refuses values that need another format. */
  check(name: string, format: DateFormat): void {
    const about = ({ origin, value }: Example) => `${origin}: [${name}] is mapped as a date, and [${value}]`;
    if (this.date && format.spec === DEFAULT_DATE_FORMAT) {
      throw illegalArgument(`${about(this.date)} is not ISO 8601. ${this.remedy()}`);
    }
    // One format, with no other to fall back on, is meant, unless every value could be a spreadsheet's.
    if (this.exceedsSerials && !format.spec.includes("||")) return;
    for (const number of this.numbers.values()) {
      const reading = misreading(number.value, format);
      if (!reading) continue;
      const remedy =
        "Save a spreadsheet's dates as 2026-12-31. For other numbers give one [format], such as yyyyMMdd, yyyy or epoch_second, or map them as numbers.";
      throw illegalArgument(`${about(number)} would be taken for ${reading}. ${remedy}`);
    }
  }

  private remedy(): string {
    const choices = this.formats.map((format) => `{"type": "date", "format": "${format}"}`).join(" or ");
    return `For dates, give it ${choices} with the [mappings] option.`;
  }
}

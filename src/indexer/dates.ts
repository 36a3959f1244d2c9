// Dates that are not ISO 8601. Their format is never guessed, as 1/2/2026 is in January or in February.
import { dateFormat } from "../../worker/dates/format.ts";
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
/** Longer than a year, and as milliseconds no later than 1973: 20261231, a spreadsheet's 46387, or seconds. */
const NOT_MILLISECONDS = /^\d{5,11}(\.\d+)?$/;

interface Example {
  value: string;
  origin: string;
}

/** Watches the values of one field for dates that would stay text, or be misread. */
export class DateWatch {
  private values = 0;
  private likeDates = 0;
  /** Those that fit the dates so far. */
  private formats = FORMATS;
  private date: Example | undefined;
  private number: Example | undefined;

  see(given: unknown, origin: string): void {
    const value = `${given}`;
    this.values++;
    if (!this.number && NOT_MILLISECONDS.test(value)) this.number = { value, origin };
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

  /** For a field that is mapped as a date with no format: refuses values that need one. */
  requireIso(name: string): void {
    const example = this.date ?? this.number;
    if (!example) return;
    const cause = `${example.origin}: [${name}] is mapped as a date with no format, and [${example.value}]`;
    if (this.date) throw illegalArgument(`${cause} is not ISO 8601. ${this.remedy()}`);
    const remedy =
      "Give it a [format] such as yyyyMMdd, epoch_second or epoch_millis. Save a spreadsheet's dates as 2026-12-31.";
    throw illegalArgument(`${cause} would be taken for milliseconds since 1970. ${remedy}`);
  }

  private remedy(): string {
    const choices = this.formats.map((format) => `{"type": "date", "format": "${format}"}`).join(" or ");
    return `For dates, give it ${choices} with the [mappings] option.`;
  }
}

// DateTimeFormatter, and the reading of dates from text.
import { DAY, floorTo } from "../../dates/calendar.ts";
import { dateFormat } from "../../dates/format.ts";
import { type TimeZone, UTC } from "../../dates/zone.ts";
import { defineClass } from "../runtime/classes.ts";
import { spend, Thrown } from "../runtime/meter.ts";
import { Moment } from "../runtime/moment.ts";
import { type Value, Wrapped } from "../runtime/values.ts";
import { constants } from "./date-fields.ts";
import { STEPS } from "./durations.ts";
import { memoized, refusingAs } from "./guards.ts";
import { namedZone, type Zone } from "./zones.ts";

export type Formatter = Wrapped<{ print(moment: Moment): string; spec: string; zone?: TimeZone }>;

const compiledFormat = memoized(10_000, (spec) => refusingAs("IllegalArgumentException", () => dateFormat(spec)));

function formatter(spec: string, print: (moment: Moment) => string): Formatter {
  return new Wrapped("DateTimeFormatter", { spec, print });
}

export function ofPattern(pattern: string, locale?: Value): Formatter {
  // The root locale has no full names of months and days.
  const shorten = (part: string) => (part[0] === "'" ? part : part.slice(1));
  const format = compiledFormat(String(locale) === "" ? pattern.replace(/'[^']*'|MMMM|EEEE/g, shorten) : pattern);
  const letters = pattern.replace(/'[^']*'/g, "");
  // Naming a zone takes a call of Intl.
  const steps = 20 * pattern.length + 300 * (letters.split("z").length - 1);
  return formatter(pattern, (moment) => {
    const lacking = { Instant: /[a-zA-Z]/, LocalDate: /[aHhKkmsSnVzOXxZ]/, LocalDateTime: /[VzOXxZ]/ };
    if (lacking[moment.type as "Instant"]?.test(letters)) {
      throw new Thrown("UnsupportedTemporalTypeException", `A [${moment.type}] lacks a part of [${pattern}].`);
    }
    spend(steps);
    return format.format(moment.checkedMs(), moment.zone);
  });
}

export function print({ held }: Formatter, moment: Moment): string {
  const isZoned = held.zone && !moment.type.startsWith("Local");
  return held.print(isZoned ? new Moment("ZonedDateTime", moment.ms, held.zone) : moment);
}

const isoTime = (moment: Moment) => moment.iso(true).replace(/(\.\d+?)0+$/, "$1");
const isoOffset = (moment: Moment) => moment.zoneText().replace(/\[.*/, "");
const isoDate = (moment: Moment) => new Moment("LocalDate", moment.local).toString();
const ISO = "strict_date_optional_time";
const ISO_FORMATTERS: Record<string, (moment: Moment) => string> = {
  ISO_INSTANT: (moment) => new Moment("Instant", moment.ms).toString(),
  ISO_LOCAL_DATE: isoDate,
  ISO_DATE: (moment) => isoDate(moment) + (moment.type.startsWith("Local") ? "" : isoOffset(moment)),
  ISO_LOCAL_DATE_TIME: isoTime,
  ISO_OFFSET_DATE_TIME: (moment) => isoTime(moment) + isoOffset(moment),
  ISO_ZONED_DATE_TIME: (moment) => isoTime(moment) + moment.zoneText(),
  ISO_DATE_TIME: (moment) => isoTime(moment) + (moment.type.startsWith("Local") ? "" : moment.zoneText()),
};

defineClass(
  "DateTimeFormatter",
  [],
  {
    ...constants(
      "DateTimeFormatter",
      Object.entries(ISO_FORMATTERS).map(([name, how]) => [name, formatter(ISO, how)]),
    ),
    "static DateTimeFormatter ofPattern(String)": ofPattern,
    "static DateTimeFormatter ofPattern(String,Locale)": ofPattern,
    "DateTimeFormatter withZone(ZoneId)": ({ type, held }: Formatter, zone: Zone) =>
      new Wrapped(type, { ...held, zone: zone.held }),
    "String format(Temporal)": print,
  },
  STEPS,
);

/** The zone that ends a date's text: `Z`, `+01:00` or `+01:00[Europe/Paris]`. */
const TRAILING_ZONE = /(?<=[:T ]\d[\d.]{0,12} ?)(Z|[+-]\d\d(?::?\d\d)?)(?:\[([^\]]{1,64})\])?$/;

export function parser(type: string): (text: string, format?: Formatter) => Moment {
  return (text, format) => {
    spend(100 + 4 * text.length);
    const { spec, zone: fallback } = format?.held ?? { spec: ISO };
    const [, offset, region] = TRAILING_ZONE.exec(text) ?? [];
    const zone = offset ? namedZone(region ?? offset).held : fallback;
    const isLocal = type.startsWith("Local");
    const fitsIso = spec !== ISO || (text.includes("T") === (type !== "LocalDate") && (format || !(isLocal && offset)));
    const bare = region && spec === ISO ? text.slice(0, text.indexOf("[")) : text;
    const ms = compiledFormat(spec).tryParse(bare, { zone });
    if (ms === undefined || !fitsIso || !(isLocal || zone) || /\.\d{3}\d{0,5}[1-9]/.test(spec === ISO ? text : "")) {
      throw new Thrown("DateTimeParseException", `Text '${text.slice(0, 80)}' could not be parsed as a [${type}].`);
    }
    if (!isLocal) return new Moment(type, ms, type === "Instant" ? UTC : zone);
    const { local } = new Moment(type, ms, zone);
    return new Moment(type, type === "LocalDate" ? floorTo(local, DAY) : local);
  };
}

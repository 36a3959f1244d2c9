import { type Element, fraction, NO_MATCH, number, offset, zoneId } from "./elements.ts";

/** A region or an offset in any ISO spelling. It prints as an offset. */
function anyZone(): Element {
  const [long, short] = [zoneId(offset(3, "Z").print), offset(1, "Z")];
  return {
    parse(text, at, fields) {
      const end = long.parse(text, at, fields);
      return end === NO_MATCH ? short.parse(text, at, fields) : end;
    },
    print: long.print,
  };
}

/** What a named format's pattern may hold besides Java's letters. */
export const PARTS: Record<string, () => Element> = {
  zone: anyZone,
  nanos: () => fraction(1, 9),
  millis: () => fraction(1, 3),
  year: () => number("year", 1, 5, "minus"),
  year4: () => number("year", 4, 4, "minus"),
  weekYear: () => number("weekYear", 1, 5, "minus"),
  ww: () => number("week", 1, 2),
  MM: () => number("month", 1, 2),
  dd: () => number("day", 1, 2),
  DDD: () => number("dayOfYear", 1, 3),
  HH: () => number("hour", 1, 2),
  mm: () => number("minute", 1, 2),
  ss: () => number("second", 1, 2),
};

const DATE = "uuuu-MM-dd";
const TIME = "HH:mm:ss.<nanos><zone>";
const TIME_NO_MILLIS = "HH:mm:ss<zone>";
const BASIC_TIME = "HHmmss.<nanos><zone>";
const BASIC_TIME_NO_MILLIS = "HHmmss<zone>";
const WEEK_DATE = "YYYY-'W'ww-e";
const BASIC_WEEK_DATE = "YYYY'W'wwe";
const DAY_OR_MORE = "uuuu[-MM[-dd]]";
const OPTIONAL_TIME = `${DAY_OR_MORE}['T'[HH[:mm[:ss[.<nanos>][,<nanos>]]][<zone>]]]`;

/** Each also has a `strict_` form. Without that prefix, the numbers need no leading zeros. */
const EXTENDED: Record<string, string> = {
  date_optional_time: OPTIONAL_TIME,
  date: DATE,
  date_hour: `${DATE}'T'HH`,
  date_hour_minute: `${DATE}'T'HH:mm`,
  date_hour_minute_second: `${DATE}'T'HH:mm:ss`,
  date_hour_minute_second_fraction: `${DATE}'T'HH:mm:ss.<nanos>`,
  date_hour_minute_second_millis: `${DATE}'T'HH:mm:ss.<millis>`,
  date_time: `${DATE}'T'${TIME}`,
  date_time_no_millis: `${DATE}'T'${TIME_NO_MILLIS}`,
  hour: "HH",
  hour_minute: "HH:mm",
  hour_minute_second: "HH:mm:ss",
  hour_minute_second_fraction: "HH:mm:ss.<nanos>",
  hour_minute_second_millis: "HH:mm:ss.<millis>",
  ordinal_date: "uuuu-DDD",
  ordinal_date_time: `uuuu-DDD'T'${TIME}`,
  ordinal_date_time_no_millis: `uuuu-DDD'T'${TIME_NO_MILLIS}`,
  time: TIME,
  time_no_millis: TIME_NO_MILLIS,
  t_time: `'T'${TIME}`,
  t_time_no_millis: `'T'${TIME_NO_MILLIS}`,
  week_date: WEEK_DATE,
  week_date_time: `${WEEK_DATE}'T'${TIME}`,
  week_date_time_no_millis: `${WEEK_DATE}'T'${TIME_NO_MILLIS}`,
  basic_week_date: BASIC_WEEK_DATE,
  basic_week_date_time: `${BASIC_WEEK_DATE}'T'${BASIC_TIME}`,
  basic_week_date_time_no_millis: `${BASIC_WEEK_DATE}'T'${BASIC_TIME_NO_MILLIS}`,
  weekyear: "YYYY",
  weekyear_week: "YYYY-'W'ww",
  weekyear_week_day: WEEK_DATE,
  year: "uuuu",
  year_month: "uuuu-MM",
  year_month_day: DATE,
};

const OTHERS: Record<string, string> = {
  strict_date_optional_time_nanos: OPTIONAL_TIME,
  iso8601: OPTIONAL_TIME,
  week_year: EXTENDED.weekyear,
  rfc3339_lenient: "uuuu[-MM[-dd['T'HH:mm[:ss[.<nanos>][,<nanos>]]XXX]]]",
  basic_date: "<year4>MMdd",
  basic_date_time: `<year4>MMdd'T'${BASIC_TIME}`,
  basic_date_time_no_millis: `<year4>MMdd'T'${BASIC_TIME_NO_MILLIS}`,
  basic_ordinal_date: "uuuuDDD",
  basic_ordinal_date_time: `uuuuDDD'T'${BASIC_TIME}`,
  basic_ordinal_date_time_no_millis: `uuuuDDD'T'${BASIC_TIME_NO_MILLIS}`,
  basic_time: BASIC_TIME,
  basic_time_no_millis: BASIC_TIME_NO_MILLIS,
  basic_t_time: `'T'${BASIC_TIME}`,
  basic_t_time_no_millis: `'T'${BASIC_TIME_NO_MILLIS}`,
};

/** Where the server reads more, or less, than it prints. */
const READS: Record<string, string> = {
  date: DAY_OR_MORE,
  date_optional_time: `${DAY_OR_MORE}['T'[HH[:mm[:ss[.<nanos>][,<nanos>]][<zone>]]]]`,
  date_time: `${DAY_OR_MORE}'T'HH:mm[:ss.<nanos>]<zone>`,
  date_time_no_millis: `${DAY_OR_MORE}'T'HH:mm[:ss][<zone>]`,
  strict_date_time: `${DAY_OR_MORE}'T'HH:mm:ss[.<nanos>]<zone>`,
  strict_date_optional_time_nanos: `${DAY_OR_MORE}['T'HH:mm:ss[.<nanos>][,<nanos>][<zone>]]`,
  strict_date_hour_minute_second_millis: EXTENDED.date_hour_minute_second_fraction,
  strict_hour_minute_second_millis: EXTENDED.hour_minute_second_fraction,
  strict_year_month_day: DAY_OR_MORE,
  weekyear_week_day: "<weekYear>-'W'ww-e",
};

export function formatNames(): string[] {
  return [...Object.keys(EXTENDED).flatMap((name) => [name, `strict_${name}`]), ...Object.keys(OTHERS)];
}

/** The patterns with which a named format reads and prints, or undefined for any other name. */
export function namedFormat(name: string): { reads: string; prints: string } | undefined {
  const base = name.replace(/^strict_/, "");
  const extended = Object.hasOwn(EXTENDED, base);
  if (!extended && !Object.hasOwn(OTHERS, name)) return undefined;
  const strict = extended ? EXTENDED[base] : OTHERS[name];
  // A format with optional parts prints a whole date and time.
  const prints = strict.includes("[") ? EXTENDED.date_time : strict;
  const reads = READS[name] ?? strict;
  if (!extended || base !== name) return { reads, prints };
  return { reads: reads.replace(/uuuu(?!-D)/, "<year>").replace(/\b(MM|ww|dd|DDD|HH|mm|ss)\b/g, "<$1>"), prints };
}

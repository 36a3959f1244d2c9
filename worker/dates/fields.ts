import {
  civilDate,
  DAY,
  daysInMonth,
  floorMod,
  HOUR,
  MAX_MILLIS,
  MINUTE,
  midnight,
  SECOND,
  startOfWeek,
  startOfWeekYear,
} from "./calendar.ts";
import { type TimeZone, toInstant } from "./zone.ts";

/** The least and the greatest value of each part that a date's text can have. */
export const FIELD_RANGES = {
  era: [0, 1],
  year: [-999_999_999, 999_999_999],
  yearOfEra: [0, 999_999_999],
  quarter: [1, 4],
  month: [1, 12],
  day: [1, 31],
  dayOfYear: [1, 366],
  weekYear: [-999_999_999, 999_999_999],
  week: [1, 53],
  weekday: [1, 7],
  halfDay: [0, 1],
  hour: [0, 23],
  clockHour: [1, 24],
  hourOfHalfDay: [0, 11],
  clockHourOfHalfDay: [1, 12],
  minute: [0, 59],
  second: [0, 59],
  nano: [0, 999_999_999],
} as const;

export type Field = keyof typeof FIELD_RANGES;
export type AllFields = Record<Field, number> & { offset: number; zone: TimeZone };
export type ParsedFields = Partial<AllFields>;

export function fieldsAt(ms: number, zone: TimeZone): AllFields {
  const offset = zone.offsetAt(ms);
  const local = ms + offset;
  const { year, month, day } = civilDate(local);
  const monday = startOfWeek(local);
  const weekYear = civilDate(monday + 3 * DAY).year;
  const time = floorMod(local, DAY);
  const hour = Math.floor(time / HOUR);
  return {
    era: year > 0 ? 1 : 0,
    year,
    yearOfEra: year > 0 ? year : 1 - year,
    quarter: Math.ceil(month / 3),
    month,
    day,
    dayOfYear: Math.floor((local - midnight(year, 1, 0)) / DAY),
    weekYear,
    week: Math.round((monday - startOfWeekYear(weekYear)) / (7 * DAY)) + 1,
    weekday: Math.floor((local - monday) / DAY) + 1,
    halfDay: hour < 12 ? 0 : 1,
    hour,
    clockHour: hour || 24,
    hourOfHalfDay: hour % 12,
    clockHourOfHalfDay: hour % 12 || 12,
    minute: Math.floor(time / MINUTE) % 60,
    second: Math.floor(time / SECOND) % 60,
    nano: (time % SECOND) * 1e6,
    offset,
    zone,
  };
}

/**
 * The instant that parsed fields name, or undefined if there is none, as on 30 February. `roundUp` fills a missing
 * time with its greatest values. It does not do so for the date: `2020-02` rounds up to the end of 1 February.
 */
export function instantOf(fields: ParsedFields, zone: TimeZone, roundUp: boolean): number | undefined {
  const time = timeOf(fields, roundUp);
  const date = dateOf(fields, roundUp, time !== undefined);
  if (date === undefined || Math.abs(date) >= MAX_MILLIS) return undefined;
  const local = date + (time ?? 0);
  if (fields.zone) return toInstant(fields.zone, local);
  return fields.offset === undefined ? toInstant(zone, local) : local - fields.offset;
}

function timeOf(fields: ParsedFields, roundUp: boolean): number | undefined {
  const { clockHour, halfDay, minute, second, nano } = fields;
  const inHalfDay = fields.hourOfHalfDay ?? fields.clockHourOfHalfDay;
  let { hour } = fields;
  if (clockHour !== undefined) hour ??= clockHour % 24;
  if (halfDay !== undefined && inHalfDay !== undefined) hour ??= 12 * halfDay + (inHalfDay % 12);
  if (roundUp) hour ??= 23;
  if (hour === undefined) return undefined;
  const missing = roundUp ? 59 : 0;
  const millis = Math.floor((nano ?? (roundUp ? 999e6 : 0)) / 1e6);
  return hour * HOUR + (minute ?? missing) * MINUTE + (second ?? missing) * SECOND + millis;
}

function dateOf(fields: ParsedFields, roundUp: boolean, hasTime: boolean): number | undefined {
  const { yearOfEra, dayOfYear, weekYear, week = 1, weekday = 1, day = 1 } = fields;
  const year = fields.year ?? (yearOfEra !== undefined && fields.era === 0 ? 1 - yearOfEra : yearOfEra);
  if (year === undefined && weekYear !== undefined) {
    const date = startOfWeekYear(weekYear) + ((week - 1) * 7 + weekday - 1) * DAY;
    return date < startOfWeekYear(weekYear + 1) ? date : undefined;
  }
  if (year !== undefined && dayOfYear !== undefined) {
    const date = midnight(year, 1, dayOfYear);
    return date < midnight(year + 1, 1, 1) ? date : undefined;
  }
  const month = fields.month ?? (roundUp ? 1 : undefined);
  if (month !== undefined) {
    const last = daysInMonth(year ?? 1970, month);
    // In rounding up, the server takes the 31st of any month for its last day.
    return day <= last || roundUp ? midnight(year ?? 1970, month, Math.min(day, last)) : undefined;
  }
  // Given a time but no month, the server forgets the year.
  if (hasTime) return 0;
  return year === undefined ? undefined : midnight(year, 1, 1);
}

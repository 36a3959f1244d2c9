import { didYouMean, illegalArgument, shown } from "../support/failures.ts";
import { DAY, floorTo, HOUR, MINUTE, plusMonths, SECOND, startOfMonths, startOfWeek } from "./calendar.ts";
import { firstWhere, type TimeZone, toInstant, UTC } from "./zone.ts";

/** Cuts time into buckets, each known by its first millisecond. */
export interface Rounding {
  /** The start of the bucket that holds `ms`. */
  round(ms: number): number;
  /** The start of the bucket after the one that holds `ms`. */
  next(ms: number): number;
}

export interface RoundingOptions {
  zone?: TimeZone;
  /** Milliseconds by which every bucket starts later. */
  offset?: number;
}

const byMonths = (months: number) => (zone: TimeZone) =>
  toMidnights(
    zone,
    (local) => startOfMonths(local, months),
    (local) => plusMonths(local, months),
  );

const UNITS: [name: string, short: string, make: (zone: TimeZone) => Rounding][] = [
  ["second", "1s", (zone) => toMultiples(zone, SECOND, false)],
  ["minute", "1m", (zone) => toMultiples(zone, MINUTE, false)],
  ["hour", "1h", (zone) => toMultiples(zone, HOUR, false)],
  [
    "day",
    "1d",
    (zone) =>
      toMidnights(
        zone,
        (local) => floorTo(local, DAY),
        (local) => local + DAY,
      ),
  ],
  ["week", "1w", (zone) => toMidnights(zone, startOfWeek, (local) => local + 7 * DAY)],
  ["month", "1M", byMonths(1)],
  ["quarter", "1q", byMonths(3)],
  ["year", "1y", byMonths(12)],
];

const unitOf = (interval: string) => UNITS.find(([name, short]) => interval === name || interval === short);

/** Whether `calendarRounding` takes it. The old `interval` option is a calendar interval if so, and else a fixed one. */
export function isCalendarInterval(interval: string): boolean {
  return unitOf(interval) !== undefined;
}

/** For `calendar_interval`: `month` or `1M`, and so on from seconds to years. */
export function calendarRounding(interval: string, { zone = UTC, offset = 0 }: RoundingOptions = {}): Rounding {
  const unit = unitOf(interval);
  if (unit) return shifted(unit[2](zone), offset);
  const names = UNITS.map(([name]) => name);
  const remedy = /^\d/.test(interval) ? " For several units, use [fixed_interval]." : didYouMean(interval, names);
  throw illegalArgument(
    `The supplied interval ${shown(interval)} could not be parsed as a calendar interval.${remedy}`,
  );
}

/** For `fixed_interval`, in milliseconds. Buckets start at its multiples on the zone's clocks. */
export function fixedRounding(interval: number, { zone = UTC, offset = 0 }: RoundingOptions = {}): Rounding {
  if (!(interval >= 1)) throw illegalArgument("Zero or negative time interval not supported. Use at least [1ms].");
  return shifted(toMultiples(zone, interval, true), offset);
}

function shifted(rounding: Rounding, offset: number): Rounding {
  if (offset === 0) return rounding;
  return { round: (ms) => rounding.round(ms - offset) + offset, next: (ms) => rounding.next(ms - offset) + offset };
}

function toMidnights(zone: TimeZone, floor: (local: number) => number, step: (local: number) => number): Rounding {
  const start = (ms: number) => floor(ms + zone.offsetAt(ms));
  const round = (ms: number) => toInstant(zone, start(ms));
  return {
    round,
    next(ms) {
      // Where the clocks go back across midnight, the next midnight on them may have passed once already.
      const following = step(start(ms));
      const instant = toInstant(zone, following);
      return instant > ms ? instant : toInstant(zone, step(following));
    },
  };
}

/** If the clocks skip the start of a bucket, it starts when they land (`startsAfterGap`) or joins the bucket before. */
function toMultiples(zone: TimeZone, interval: number, startsAfterGap: boolean): Rounding {
  function round(ms: number): number {
    for (;;) {
      const offset = zone.offsetAt(ms);
      const local = floorTo(ms + offset, interval);
      if (zone.offsetAt(local - offset) === offset || local - offset >= ms) return local - offset;
      const change = firstWhere(local - offset, ms, (at) => zone.offsetAt(at) === offset);
      if (change - 1 >= ms || (startsAfterGap && local >= change + zone.offsetAt(change - 1))) return change;
      ms = change - 1;
    }
  }
  return {
    round,
    next(ms) {
      const start = round(ms);
      const usual = start + interval;
      if (round(usual) === usual && round(usual - 1) === start) return usual;
      return firstWhere(start, usual + interval + DAY, (at) => round(at) > start);
    },
  };
}

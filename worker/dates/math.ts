import { FossickError } from "../protocol/errors.ts";
import { shown } from "../support/failures.ts";
import { DAY, floorTo, HOUR, MAX_MILLIS, MINUTE, plusMonths, SECOND, startOfMonths, startOfWeek } from "./calendar.ts";
import type { DateFormat } from "./format.ts";
import { type TimeZone, toInstant, UTC } from "./zone.ts";

export interface DateMathOptions {
  format: DateFormat;
  /** The zone of a date that names none, and of all rounding. Default: UTC. */
  zone?: TimeZone;
  /** Epoch milliseconds; one value for the whole of a request. */
  now: number;
  /** For `lte` and `gt`: `/d` gives the last millisecond of the day, and so does a date that has no time and no math. */
  roundUp?: boolean;
}

interface Unit {
  floor(local: number): number;
  plus(ms: number, count: number, zone: TimeZone): number;
}

/** Changes what the clocks show, and keeps the offset if the new time has two. */
function onClocks(ms: number, zone: TimeZone, change: (local: number) => number): number {
  const offset = zone.offsetAt(ms);
  return toInstant(zone, change(ms + offset), offset);
}

const months = (size: number): Unit => ({
  floor: (local) => startOfMonths(local, size),
  plus: (ms, count, zone) => onClocks(ms, zone, (local) => plusMonths(local, count * size)),
});

const days = (size: number, floor: Unit["floor"]): Unit => ({
  floor,
  plus: (ms, count, zone) => onClocks(ms, zone, (local) => local + count * size * DAY),
});

const elapsed = (size: number): Unit => ({
  floor: (local) => floorTo(local, size),
  plus: (ms, count) => ms + count * size,
});

const UNITS: Record<string, Unit | undefined> = {
  y: months(12),
  M: months(1),
  w: days(7, startOfWeek),
  d: days(1, (local) => floorTo(local, DAY)),
  h: elapsed(HOUR),
  H: elapsed(HOUR),
  m: elapsed(MINUTE),
  s: elapsed(SECOND),
};

/** Few dates take more than four, and a `terms` query may hold 65,536 dates. */
const MAX_STEPS = 20;
const STEP = /(.)(\d*)(.?)/sy;

/** A date, `now`, or either with steps: `now-1h/d`, `2026-02-01||+1M/M`. */
export function parseDateMath(text: string, { format, zone = UTC, now, roundUp = false }: DateMathOptions): number {
  if (text.startsWith("now")) return applyMath(now, text.slice(3), zone, roundUp);
  const bars = text.indexOf("||");
  if (bars < 0) return format.parse(text, { zone, roundUp });
  return applyMath(format.parse(text.slice(0, bars), { zone }), text.slice(bars + 2), zone, roundUp);
}

function applyMath(ms: number, math: string, zone: TimeZone, roundUp: boolean): number {
  const invalid = (problem: string) =>
    new FossickError(
      "parse_exception",
      `${problem} in date math ${shown(math)}. Write steps such as [+1h], [-2d] or [/M].`,
    );
  STEP.lastIndex = 0;
  for (let steps = 0; STEP.lastIndex < math.length; steps++) {
    if (steps === MAX_STEPS) throw invalid(`more than ${MAX_STEPS} steps`);
    const [, operator, digits, letter] = STEP.exec(math) as RegExpExecArray;
    if (!"+-/".includes(operator)) throw invalid(`operator [${operator}] not supported`);
    const unit = UNITS[letter];
    if (!unit) throw invalid(letter ? `unit [${letter}] not supported` : "truncated step");
    const count = digits ? Number(digits) : 1;
    if (count >= 2 ** 31) throw invalid(`number ${shown(digits)} too large`);

    if (operator === "/") {
      if (count !== 1) throw invalid("rounding `/` can only be used on single unit types");
      ms = onClocks(ms, zone, unit.floor);
      if (roundUp) ms = unit.plus(ms, 1, zone) - 1;
    } else ms = unit.plus(ms, operator === "-" ? -count : count, zone);
    if (Math.abs(ms) > MAX_MILLIS) throw invalid("date out of range");
  }
  return ms;
}

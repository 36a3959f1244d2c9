import { parseDuration } from "../../dates/duration.ts";
import { DEFAULT_DATE_FORMAT, dateFormat } from "../../dates/format.ts";
import { parseDateMath } from "../../dates/math.ts";
import { arcDistance, parseDistance } from "../../geo/distance.ts";
import { parseGeoPoint } from "../../geo/point.ts";
import type { ScriptDocument } from "../document.ts";
import { defineClass } from "../runtime/classes.ts";
import { illegal, Thrown } from "../runtime/meter.ts";
import type { Moment } from "../runtime/moment.ts";
import type { Value } from "../runtime/values.ts";
import type { GeoPoint } from "./geo.ts";
import { memoized, refusingAs } from "./guards.ts";

// The functions that a context lets a script call bare. The classes' names cannot be written in a script.
export const SCORE_HELPERS = "score helpers";
export const RUNTIME_HELPERS = "runtime helpers";

/** What the helpers need of the run in progress. */
export interface Run {
  document: ScriptDocument;
  emitted: Value[];
}

export const running: { run?: Run } = {};

const MAX_EMITTED = 100;

function emit(value: Value): void {
  const { emitted } = running.run as Run;
  if (emitted.length >= MAX_EMITTED)
    throw illegal(`A runtime field may emit at most ${MAX_EMITTED} values for a document.`);
  emitted.push(value);
}

defineClass(RUNTIME_HELPERS, [], { "static void emit(Object)": emit });

function unavailable(name: string): never {
  throw new Thrown("UnsupportedOperationException", `[${name}] is not available here.`);
}

function randomScore(seed: number, field?: string): number {
  return running.run?.document.random?.(seed, field) ?? unavailable("randomScore");
}

function statistic(
  name: Parameters<Required<ScriptDocument>["termStatistic"]>[0],
): (field: string, term?: string) => number {
  return (field, term) => running.run?.document.termStatistic?.(name, field, term) ?? unavailable(name);
}

defineClass(
  SCORE_HELPERS,
  [],
  {
    "static double saturation(double,double)": (value: number, pivot: number) => value / (pivot + value),
    "static double sigmoid(double,double,double)": (value: number, pivot: number, power: number) =>
      value ** power / (pivot ** power + value ** power),
    "static double randomScore(int)": randomScore,
    "static double randomScore(int,String)": randomScore,
    "static int termFreq(String,String)": statistic("termFreq"),
    "static long totalTermFreq(String,String)": statistic("totalTermFreq"),
    "static long sumTotalTermFreq(String)": statistic("sumTotalTermFreq"),
  },
  20,
);

const setting = <T>(parse: (text: string) => T) =>
  memoized(200, (text) => refusingAs("IllegalArgumentException", () => parse(text)));
const millis = setting((text) => parseDuration(text, "decayDate"));
const metres = setting((text) => parseDistance(text));
const place = setting((text) => parseGeoPoint(text));
const date = setting((text) => {
  if (text.startsWith("now")) throw illegal("A script's decay cannot start from [now]. Pass the date in [params].");
  return parseDateMath(text, { format: dateFormat(DEFAULT_DATE_FORMAT), now: 0 });
});

/** Each falls from 1 to `decay` as `distance`, in units of the scale, goes from 0 to 1. */
const CURVES: Record<string, (distance: number, decay: number) => number> = {
  Linear: (distance, decay) => Math.max(0, 1 - distance * (1 - decay)),
  Exp: (distance, decay) => decay ** distance,
  Gauss: (distance, decay) => decay ** (distance * distance),
};

for (const [name, curve] of Object.entries(CURVES)) {
  const decayed = (distance: number, scale: number, offset: number, decay: number) =>
    curve(Math.max(0, Math.abs(distance) - offset) / scale, decay);
  defineClass(
    SCORE_HELPERS,
    [],
    {
      [`static double decayNumeric${name}(double,double,double,double,double)`]: (
        origin: number,
        scale: number,
        offset: number,
        decay: number,
        value: number,
      ) => decayed(value - origin, scale, offset, decay),
      [`static double decayGeo${name}(String,String,String,double,GeoPoint)`]: (
        origin: string,
        scale: string,
        offset: string,
        decay: number,
        { lat, lon }: GeoPoint,
      ) => decayed(arcDistance(place(origin).lat, place(origin).lon, lat, lon), metres(scale), metres(offset), decay),
      [`static double decayDate${name}(String,String,String,double,ZonedDateTime)`]: (
        origin: string,
        scale: string,
        offset: string,
        decay: number,
        value: Moment,
      ) => decayed(value.ms - date(origin), millis(scale), millis(offset), decay),
    },
    20,
  );
}

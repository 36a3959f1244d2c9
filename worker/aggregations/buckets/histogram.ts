import { illegalArgument } from "../../support/failures.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import type { Options, Scalar } from "../../support/options.ts";
import type { AggregationType, Aggregator, Definition } from "../aggregation.ts";
import { GROWING, MAX_BUCKETS, tooMany } from "../budget.ts";
import { readOrder } from "../order.ts";
import { parseNumber } from "../values/formats.ts";
import { VALUE_OPTIONS } from "../values/source.ts";
import { allPlaces, bucketsAt, type Key, type Tally } from "../values/tally.ts";
import { type KeyedSteps, tallySteps } from "../values/tally-steps.ts";
import { tallyValues, widened } from "../values/tally-values.ts";
import { ValueSource } from "../values/value-source.ts";

export const HISTOGRAM_OPTIONS = [
  ...VALUE_OPTIONS,
  ...["interval", "offset", "min_doc_count", "extended_bounds", "hard_bounds", "order", "keyed"],
];

export interface Bounds {
  min?: number;
  max?: number;
}

/** How a histogram cuts its axis. A bucket's key is its start. */
export interface Scale {
  /** Undefined for a value outside the hard bounds. */
  keyOf(value: number): number | undefined;
  next(key: number): number;
  /** Set if the buckets are of one width, and so can be counted in the core. */
  steps?: KeyedSteps;
  /** Empty buckets reach from the key `min` up to `max`. */
  extent: Bounds;
  /** A key as `keyed` names it, when there is no format. */
  print(key: number): string;
}

/** Reads `extended_bounds` and `hard_bounds`. */
export function readBounds(options: Options, read: (bound: Scalar) => number): [extended: Bounds, hard: Bounds] {
  const [extended, hard] = ["extended_bounds", "hard_bounds"].map((name) => {
    const bounds = options.object(name)?.allowOnly("min", "max");
    const [min, max] = [bounds?.scalar("min"), bounds?.scalar("max")].map((end) =>
      end === undefined ? end : read(end),
    );
    if (Number(min) > Number(max)) throw illegalArgument(`[${name}.min] cannot be greater than [${name}.max].`);
    return { min, max };
  });
  if (Number(extended.min) < Number(hard.min) || Number(extended.max) > Number(hard.max)) {
    throw illegalArgument(`Extended bounds have to be inside hard bounds, in [${options.where}].`);
  }
  return [extended, hard];
}

/** Adds the empty buckets. It gives up at the limit, so an interval too small to move a key on is refused too. */
async function withGaps(tally: Tally, { next, extent }: Scale, { pacer }: Definition): Promise<Tally> {
  const filled = new Map(allPlaces(tally).map((place) => [tally.key(place) as number, place]));
  const keys: number[] = [];
  const fill = async (from: number, isInside: (key: number) => boolean) => {
    for (let key = from; isInside(key); key = next(key)) {
      if (keys.push(key) > MAX_BUCKETS) throw tooMany();
      if (keys.length % 256 === 0) await pacer.pause();
    }
  };
  let start = extent.min ?? Infinity;
  for (const key of Float64Array.from(filled.keys()).sort()) {
    if (start < key) await fill(start, (empty) => empty < key);
    keys.push(key);
    start = next(key);
  }
  await fill(start, (empty) => empty <= (extent.max ?? -Infinity));
  const ownPlaces = keys.map((key) => filled.get(key) ?? -1);
  return widened(tally, ownPlaces, keys, (place) => keys[place]);
}

export function histogramBuckets(definition: Definition, source: ValueSource, scale: Scale): Aggregator {
  const { type, options } = definition;
  const { format } = source;
  const { steps } = scale;
  const least = options.integer("min_doc_count", 0, 0);
  const isKeyed = options.boolean("keyed", false);
  const inner = definition.inner();
  const order = readOrder(options, inner, { _key: "asc" });
  const describe = (key: Key) => ({ ...(format && { key_as_string: format.print(key as number) }), key });

  return {
    type,
    size: GROWING,
    async collect(parts) {
      const limit = least > 1 ? Infinity : MAX_BUCKETS;
      const slowly = async () => tallyValues(await source.read(parts), (value) => scale.keyOf(Number(value)), limit);
      const columns = steps && inner.members.size === 0 && (await source.columns(parts));
      let tally = (steps && columns && tallySteps(parts, columns, steps, slowly)) || (await slowly());
      if (least === 0) tally = await withGaps(tally, scale, definition);
      const places = allPlaces(tally).filter((place) => tally.counts[place] >= least);
      const buckets = await bucketsAt(tally, await order.best(tally, places, places.length), inner, describe);
      if (!isKeyed) return { buckets };
      const names = buckets.map(({ key, key_as_string }) => key_as_string ?? scale.print(key as number));
      return { buckets: Object.fromEntries(buckets.map((bucket, at) => [names[at], bucket])) };
    },
  };
}

/** `histogram`: buckets of one width. */
export const histogram: AggregationType = (definition) => {
  const options = definition.options.allowOnly(...HISTOGRAM_OPTIONS);
  const interval = options.number("interval") ?? options.missing("interval");
  if (!(interval > 0 && interval < Infinity)) throw options.invalid("interval", "a number above 0");
  const offset = options.number("offset", 0);
  if (!Number.isFinite(offset)) throw options.invalid("offset", "a finite number");
  const [extended, { min = -Infinity, max = Infinity }] = readBounds(options, (end) => Number(parseNumber(`${end}`)));
  const floor = (value: number) => Math.floor((value - offset) / interval) * interval;
  // The server checks the hard bounds before it adds the offset.
  const keyFrom = (start: number) => (start >= min && start <= max ? start + offset : undefined);

  return histogramBuckets(definition, new ValueSource(definition), {
    keyOf(value) {
      const start = floor(value);
      if (Number.isFinite(value) && !Number.isFinite(start)) throw tooMany();
      return keyFrom(start);
    },
    steps: { offset, interval, keyAt: (step) => keyFrom(step * interval) },
    next: (key) => floor(key + interval + interval / 2) + offset,
    extent: { min: extended.min === undefined ? undefined : floor(extended.min) + offset, max: extended.max },
    print: javaDouble,
  });
};

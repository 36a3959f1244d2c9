import type { Column } from "../../core/column-reader.ts";
import { countBetween } from "../../core/numbers.ts";
import { illegalArgument } from "../../support/failures.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import { Options, type Scalar } from "../../support/options.ts";
import type { AggregationType, Aggregator, Definition, Part, Result } from "../aggregation.ts";
import { withDocs } from "../parts.ts";
import { NUMBER_KINDS, VALUE_OPTIONS } from "../values/source.ts";
import { areSingleValued } from "../values/tally-steps.ts";
import { type Valued, ValueSource } from "../values/value-source.ts";

const RANGE_OPTIONS = [...VALUE_OPTIONS, "ranges", "keyed"];

/** From `from` up to but not including `to`. */
export interface Range {
  key: string | undefined;
  from: number;
  to: number;
}

export function readRanges({ name, options }: Definition, read: (bound: Scalar) => number): Range[] {
  const ranges = options.list("ranges").map((json) => {
    const range = new Options(json, `${options.where}.ranges`).allowOnly("key", "from", "to");
    const [from, to] = [range.scalar("from"), range.scalar("to")];
    return {
      key: range.string("key"),
      from: from === undefined ? -Infinity : read(from),
      to: to === undefined ? Infinity : read(to),
    };
  });
  if (ranges.length === 0) throw illegalArgument(`No [ranges] specified for the [${name}] aggregation.`);
  return ranges;
}

function docsWithin({ docs, values }: Valued, { from, to }: Range, into: Int32Array): Int32Array {
  let count = 0;
  for (let at = 0, last = -1; at < docs.length; at++) {
    const value = Number(values[at]);
    if (value >= from && value < to && docs[at] !== last) into[count++] = last = docs[at];
  }
  return into.subarray(0, count);
}

function countWithin(parts: Part[], columns: (Column | undefined)[], { from, to }: Range): number {
  return columns.reduce((sum, column, at) => sum + (column ? countBetween(column, parts[at].docs, from, to) : 0), 0);
}

const byBounds = (a: Range, b: Range) => a.from - b.from || a.to - b.to || 0;

/** A bucket for each range. */
export function rangeBuckets(definition: Definition, source: ValueSource, ranges: Range[]): Aggregator {
  const { type, options, pacer } = definition;
  const { format } = source;
  const isKeyed = options.boolean("keyed", false);
  const inner = definition.inner();
  const print = (bound: number) => (Number.isFinite(bound) ? (format?.print ?? javaDouble)(bound) : "*");
  const side = (name: string, bound: number) =>
    Number.isFinite(bound) && { [name]: bound, ...(format && { [`${name}_as_string`]: print(bound) }) };
  const keys = ranges.map(({ key, from, to }) => key ?? `${print(from)}-${print(to)}`);
  const bounds = ranges.map(({ from, to }) => ({ ...side("from", from), ...side("to", to) }));

  /** Gives the way to each range's bucket. Only sub-aggregations need to be told its documents. */
  async function open(parts: Part[]): Promise<(range: Range) => Result | Promise<Result>> {
    const columns = inner.members.size === 0 && (await source.columns(parts));
    if (columns && areSingleValued(columns)) return (range) => ({ doc_count: countWithin(parts, columns, range) });
    const valued = await source.read(parts);
    const lists = valued.map(({ docs }) => new Int32Array(docs.length));
    return (range) => inner.bucket(withDocs(valued, (part, place) => docsWithin(part, range, lists[place])));
  }

  return {
    type,
    size: inner.inBuckets(ranges.length),
    async collect(parts) {
      const bucketOf = await open(parts);
      const buckets: Result[] = [];
      for (const [at, range] of ranges.entries()) {
        await pacer.pause();
        const bucket = await bucketOf(range);
        buckets.push({ ...(!isKeyed && { key: keys[at] }), ...bounds[at], ...bucket });
      }
      return { buckets: isKeyed ? Object.fromEntries(keys.map((key, at) => [key, buckets[at]])) : buckets };
    },
  };
}

/** `range`: buckets between given numbers. */
export const range: AggregationType = (definition) => {
  definition.options.allowOnly(...RANGE_OPTIONS);
  const source = new ValueSource(definition);
  const read = (bound: Scalar) => Number(typeof bound === "string" ? source.parse(bound) : bound);
  return rangeBuckets(definition, source, readRanges(definition, read).sort(byBounds));
};

/** `date_range`: its bounds may be date math, and even numbers are read in the field's format. */
export const dateRange: AggregationType = (definition) => {
  definition.options.allowOnly(...RANGE_OPTIONS, "time_zone");
  const source = new ValueSource(definition, ["date", ...NUMBER_KINDS]);
  const read = (bound: Scalar) => Number(source.parse(String(typeof bound === "number" ? Math.trunc(bound) : bound)));
  return rangeBuckets(definition, source, readRanges(definition, read).sort(byBounds));
};

import { inBlocks } from "../scoring/blocks.ts";
import { didYouMean, illegalArgument } from "../support/failures.ts";
import { type Aggregations, type Aggregator, countDocs, type Part } from "./aggregation.ts";
import type { Measure } from "./order.ts";

/** Orders buckets by a sub-aggregation: `price`, `prices.max`, `prices[max]` or `in_stock>price`. */
export function byPath(path: string, inner: Aggregations): Measure {
  const invalid = (problem: string) => illegalArgument(`Invalid aggregation order path [${path}]. ${problem}`);
  const names = path.split(">").map((name) => name.trim());
  const end = names.pop() as string;
  const [, last = end, key] = /^(.+)\[(.+)]$/.exec(end) ?? /^(.+)\.([^.]+)$/.exec(end) ?? [];
  names.push(last);

  const steps: Aggregator[] = [];
  for (const name of names) {
    const members = (steps.length > 0 ? steps[steps.length - 1].single?.inner : inner)?.members;
    if (!members) throw invalid("A path can lead only through aggregations that make a single bucket.");
    const step = members.get(name)?.aggregator;
    if (!step) throw invalid(`The provided aggregation [${name}] does not exist.${didYouMean(name, members.keys())}`);
    steps.push(step);
  }
  const target = steps[steps.length - 1];
  const read = target.metric?.(key);
  if (!read) throw invalid("It must end in one number, such as that of an [avg], a [filter] or [prices.max].");

  /** Only what lies on the path is worked out: what stands beside it could order buckets of its own, without end. */
  const follow = async (parts: Part[]) => {
    for (const { single } of steps) if (single) parts = await single.select(parts);
    return read(target.single ? { doc_count: countDocs(parts) } : await target.collect(parts));
  };

  let opening: ReturnType<NonNullable<Aggregator["gauge"]>> | undefined;
  return async (tally, places) => {
    const numbers = new Float64Array(tally.counts.length);
    const buckets = await tally.split(places);
    const { pacer } = inner.place;
    opening ??= steps[0].gauge?.(key);
    const gauge = await opening;
    if (gauge) {
      await inBlocks(places.length, pacer, (at) => {
        numbers[places[at]] = gauge(buckets(at));
      });
      return numbers;
    }
    for (const [at, place] of places.entries()) {
      await pacer.pause();
      numbers[place] = await follow(buckets(at));
    }
    return numbers;
  };
}

import { illegalArgument } from "../../support/failures.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import type { AggregationType, Result } from "../aggregation.ts";
import { VALUE_OPTIONS } from "../values/source.ts";
import { ValueSource } from "../values/value-source.ts";
import { renderStats, STATISTICS } from "./stats.ts";
import { print, render, statistic, summarize } from "./summary.ts";

const SPREAD = /^(sum_of_squares|(variance|std_deviation)(_population|_sampling)?)$/;
const BOUND = /^std_((upper|lower)(_population|_sampling)?)$/;

/** `extended_stats`: `stats` with the variance, the standard deviation, and bounds `sigma` deviations from the mean. */
export const extendedStats: AggregationType = (definition) => {
  const sigma = definition.options.allowOnly(...VALUE_OPTIONS, "sigma").number("sigma", 2);
  if (sigma < 0) {
    const found = `Found [${javaDouble(sigma)}] in [${definition.name}]`;
    throw illegalArgument(`[sigma] must be greater than or equal to 0. ${found}.`);
  }
  const source = new ValueSource(definition);
  const { format } = source;

  return {
    type: "extended_stats",
    async collect(parts) {
      const summary = summarize(await source.read(parts), true);
      const { count, sum, avg, sum_of_squares } = summary;
      const scatter = sum_of_squares - (sum * sum) / count;
      const [variance, sampled] = [Math.max(0, scatter / count), Math.max(0, scatter / (count - 1))];
      const [deviation, sampledDeviation] = [Math.sqrt(variance), Math.sqrt(sampled)];
      const spread = {
        sum_of_squares,
        variance,
        variance_population: variance,
        variance_sampling: sampled,
        std_deviation: deviation,
        std_deviation_population: deviation,
        std_deviation_sampling: sampledDeviation,
      };
      const bounds = {
        upper: avg + deviation * sigma,
        lower: avg - deviation * sigma,
        upper_population: avg + deviation * sigma,
        lower_population: avg - deviation * sigma,
        upper_sampling: avg + sampledDeviation * sigma,
        lower_sampling: avg - sampledDeviation * sigma,
      };
      const printed =
        format && count > 0 && Object.entries(bounds).map(([name, value]) => [name, print(value, format)]);
      return {
        ...renderStats(summary, format),
        ...render(spread, count === 0, format),
        std_deviation_bounds: render(bounds, count === 0, undefined),
        ...(printed && { std_deviation_bounds_as_string: Object.fromEntries(printed) }),
      };
    },
    metric(name = "") {
      const [, bound] = BOUND.exec(name) ?? [];
      if (bound) return (result) => statistic((result.std_deviation_bounds as Result)[bound], name);
      return STATISTICS.includes(name) || SPREAD.test(name) ? (result) => statistic(result[name], name) : undefined;
    },
  };
};

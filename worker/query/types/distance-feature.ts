import { rulerFor } from "../../scoring/distance.ts";
import { valueReader } from "../../scoring/field-values.ts";
import { among, matchesAt } from "../../scoring/matches.ts";
import { rescore, type ScoreFunction } from "../../scoring/rescore.ts";
import { illegalArgument } from "../../support/failures.ts";
import { Options } from "../../support/options.ts";
import { defineFieldQuery, type QueryType, SHARED_OPTIONS } from "../query.ts";

/** Documents with a date or a place. The nearest value scores 1 at `origin`, and a half at `pivot` from it. */
export const distanceFeature: QueryType = (body) => {
  const options = new Options(body, "distance_feature").allowOnly("field", "origin", "pivot", ...SHARED_OPTIONS);
  const name = options.string("field") ?? options.missing("field");
  for (const key of ["origin", "pivot"]) if (!options.has(key)) options.missing(key);

  return defineFieldQuery({ field: name, options }, (field, context) => {
    // Unlike a decay function, it takes a day as its last moment.
    const ruler = /^(date|geo_point)/.test(field.type) ? rulerFor(field, options, context.now, true) : undefined;
    if (!ruler) {
      const cause = `Illegal data type of [${field.type}] for field [${name}]!`;
      throw illegalArgument(`${cause} [distance_feature] can only be run on a date or geo_point field.`);
    }
    const pivot = ruler.length("pivot") ?? 0;
    if (!(pivot > 0)) throw options.invalid("pivot", "above 0");
    const { level } = context;
    const withValue = field.existsQuery();
    return {
      kind: "computed",
      label: `DistanceFeatureQuery(field=${field.name},pivotDistance=${pivot})`,
      inner: [],
      async compute({ searcher, boost, needsScores, candidates }) {
        const closeness: ScoreFunction = (segment) => {
          const valuesOf = valueReader(field, segment);
          const nearer = (least: number, distance: number) => Math.min(least, distance);
          return (doc) => (boost * pivot) / (pivot + valuesOf(doc).map(ruler.distanceTo).reduce(nearer));
        };
        const matches = await matchesAt(searcher, level, among(candidates, withValue), false);
        return needsScores ? rescore(searcher, matches, closeness) : matches;
      },
    };
  });
};

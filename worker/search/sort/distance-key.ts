import { arcDistance, metresPerUnit, planeDistance } from "../../geo/distance.ts";
import { decodeLatitude, decodeLongitude } from "../../geo/encoding.ts";
import { checkedPoint, type GeoPoint, normalizedPoint, parseGeoPoints } from "../../geo/point.ts";
import { pointColumns } from "../../geo/segment-points.ts";
import { valueReader } from "../../scoring/field-values.ts";
import { didYouMean, illegalArgument } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import { settle } from "../../support/pending.ts";
import type { MatchSet } from "../match-sets.ts";
import {
  computedRanks,
  numberRanks,
  parseDouble,
  pick,
  printDouble,
  readDescending,
  readMode,
  type SortKey,
} from "./key.ts";
import { NESTED_OPTIONS, parseNested } from "./nested.ts";

const OPTIONS = ["order", "mode", "unit", "distance_type", "ignore_unmapped", "validation_method", ...NESTED_OPTIONS];
const MAX_ORIGINS = 1024;

/** The quick way, straight from the columns, for the nearest or farthest point. May throw `Pending`. */
function columnDistances(
  { segment, matches: { docs } }: MatchSet,
  field: string,
  takesFarthest: boolean,
  distanceTo: (lat: number, lon: number) => number,
): Float64Array {
  const distances = new Float64Array(docs.length).fill(Infinity);
  const columns = pointColumns(segment.reader, field);
  if (!columns) return distances;
  const starts = columns[0].starts();
  const [lats, lons] = columns.map((column) => column.values() as Int32Array);
  for (let at = 0; at < docs.length; at++) {
    const first = starts ? starts[docs[at]] : docs[at];
    for (let point = first, end = starts ? starts[docs[at] + 1] : first + 1; point < end; point++) {
      const distance = distanceTo(decodeLatitude(lats[point]), decodeLongitude(lons[point]));
      if (point === first || distance > distances[at] === takesFarthest) distances[at] = distance;
    }
  }
  return distances;
}

/** `_geo_distance`. A document with no point is infinitely far, and so comes first in descending order. */
export function distanceKey(options: Options): SortKey {
  const [name, second] = options.keys().filter((key) => !OPTIONS.includes(key));
  if (name === undefined) throw options.error("[_geo_distance] requires a field, and the point to measure from.");
  if (second !== undefined) {
    const remedy = didYouMean(second, OPTIONS) || didYouMean(name, OPTIONS);
    throw options.error(`[_geo_distance] takes one field, but has [${name}] and [${second}].${remedy}`);
  }
  const mode = readMode(options);
  if (mode === "sum") throw illegalArgument("sort_mode [sum] isn't supported for sorting by geo distance.");
  const unit = metresPerUnit(options.string("unit", "m"));
  const ignoresUnmapped = options.boolean("ignore_unmapped", false);
  const validation = options.choice("validation_method", ["strict", "coerce", "ignore_malformed"], "strict");
  const origins = parseGeoPoints(options.raw(name)).map((point) => {
    if (validation === "strict") return checkedPoint(point, "_geo_distance");
    return validation === "coerce" ? normalizedPoint(point) : point;
  });
  if (origins.length === 0 || origins.length > MAX_ORIGINS) throw options.invalid(name, `1 to ${MAX_ORIGINS} points`);
  const nestedIn = parseNested(options);
  // The server hands the plainest sort to Lucene, which knows only the arc.
  const isPlain = origins.length === 1 && !nestedIn && unit === 1 && mode === "min" && !readDescending(options);
  const isFlat = options.choice("distance_type", ["arc", "plane"]) === "plane" && !isPlain;
  const measure = isFlat ? planeDistance : arcDistance;

  return {
    isDescending: readDescending(options),
    bind(context) {
      const field = context.field(name);
      if (field ? field.valueKind() !== "geo_point" : !ignoresUnmapped) {
        const remedy = field ? `It is mapped as [${field.type}].` : "Map it, or set [ignore_unmapped].";
        throw illegalArgument(`failed to find a geo_point field [${name}] for geo distance based sort. ${remedy}`);
      }
      const nested = field && nestedIn?.(context);
      return {
        async read(set) {
          if (field && !nested && origins.length === 1 && (mode === "min" || mode === "max")) {
            const [origin] = origins;
            const distanceTo = (lat: number, lon: number) => measure(origin.lat, origin.lon, lat, lon) / unit;
            return numberRanks(await settle(() => columnDistances(set, field.name, mode === "max", distanceTo)));
          }
          const own = field ? await settle(() => valueReader(field, set.segment)) : () => [];
          const pointsOf = nested ? await nested(set, own) : own;
          return computedRanks(set, Infinity, (at) => {
            const distances: number[] = [];
            for (const { lat, lon } of pointsOf(set.matches.docs[at]) as GeoPoint[]) {
              for (const origin of origins) distances.push(measure(origin.lat, origin.lon, lat, lon) / unit);
            }
            return distances.length > 0 ? pick(distances, mode) : Infinity;
          });
        },
        parse: (given) => parseDouble(given, "_geo_distance"),
        print: printDouble,
      };
    },
  };
}

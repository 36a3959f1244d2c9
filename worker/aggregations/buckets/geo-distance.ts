import { arcDistance, metresPerUnit, planeDistance } from "../../geo/distance.ts";
import { type GeoPoint, parseGeoPoint } from "../../geo/point.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import type { AggregationType } from "../aggregation.ts";
import { parseNumber } from "../values/formats.ts";
import { ValueSource } from "../values/value-source.ts";
import { rangeBuckets, readRanges } from "./range.ts";

/** `geo_distance`: rings around a point. */
export const geoDistance: AggregationType = (definition) => {
  const { options } = definition;
  options.allowOnly("field", "missing", "ranges", "keyed", "origin", "center", "por", "unit", "distance_type");
  const origin = parseGeoPoint(
    options.raw("origin") ?? options.raw("center") ?? options.raw("por") ?? options.missing("origin"),
  );
  const unit = metresPerUnit(options.string("unit", "m"));
  const distance = options.choice("distance_type", ["arc", "plane"]) === "plane" ? planeDistance : arcDistance;
  const away = ({ lat, lon }: GeoPoint) => distance(origin.lat, origin.lon, lat, lon) / unit;
  const source = new ValueSource(definition, ["geo_point"], away);

  const print = (bound: number, open: number) => (bound === open ? "*" : javaDouble(bound));
  const ranges = readRanges(definition, (bound) => Number(parseNumber(String(bound)))).map(({ key, to, ...range }) => {
    const from = range.from === -Infinity ? 0 : range.from;
    return { key: key ?? `${print(from, 0)}-${print(to, Infinity)}`, from, to };
  });
  return rangeBuckets(definition, source, ranges);
};

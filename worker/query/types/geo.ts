import { core } from "../../core/search-module.ts";
import { checkedBox, type GeoBox, normalizedBox, parseGeoBox } from "../../geo/box.ts";
import { boxAround, EARTH_RADIUS, parseDistance } from "../../geo/distance.ts";
import { decodeLatitude, decodeLongitude, encodedBoxes } from "../../geo/encoding.ts";
import { checkedPoint, normalizedPoint, parseGeoPoint } from "../../geo/point.ts";
import { pointColumns } from "../../geo/segment-points.ts";
import { NONE, type Plan } from "../../plan/plan.ts";
import { didYouMean, illegalArgument, isObject, parsingError, queryError } from "../../support/failures.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import { Options } from "../../support/options.ts";
import { defineQuery, type Query, type QueryType, SHARED_OPTIONS } from "../query.ts";

const GEO_OPTIONS = ["validation_method", "ignore_unmapped", ...SHARED_OPTIONS];

/** A centre in degrees, and the haversine of the angle that the radius spans. */
type Circle = [lat: number, lon: number, haversine: number];

const NO_CIRCLE: Circle = [0, 0, Number.POSITIVE_INFINITY];

/** The documents with a point that is in one of the encoded boxes, and also in the circle. */
function pointsWithin(field: string, label: string, boxes: GeoBox[], circle: Circle): Plan {
  return {
    kind: "set",
    label,
    prepare(reader) {
      const columns = pointColumns(reader, field);
      if (!columns) return undefined;
      const [{ valuesAddress: lats, count, docsAddress: docs }, { valuesAddress: lons }] = columns;
      const cosine = Math.cos((circle[0] * Math.PI) / 180);
      return (bits) => {
        for (const { bottom, top, left, right } of boxes) {
          core.fillPoints(lats, lons, count, docs, bottom, top, left, right, ...circle, cosine, bits);
        }
      };
    },
  };
}

/** The field's name is the one key that is not an option. */
function readField(options: Options, own: string[]): string {
  const allowed = [...own, ...GEO_OPTIONS];
  const [name, second] = options.keys().filter((key) => !allowed.includes(key) || isObject(options.raw(key)));
  if (name === undefined) throw parsingError(`[${options.where}] requires a field name.`);
  if (second === undefined) return name;
  const hint = [second, name].map((key) => didYouMean(key, allowed)).sort()[0];
  throw parsingError(`[${options.where}] doesn't support multiple fields, found [${name}] and [${second}].${hint}`);
}

/** `plan` is told the `validation_method`. Only `coerce` brings coordinates into range: Lucene refuses the rest. */
function defineGeoQuery(options: Options, name: string, plan: (field: string, method: string) => Plan): Query {
  const method = options.choice("validation_method", ["strict", "coerce", "ignore_malformed"], "strict");
  const ignoresUnmapped = options.boolean("ignore_unmapped", false);
  return defineQuery(options, (context) => {
    const field = context.field(name);
    if (!field && ignoresUnmapped) return NONE;
    if (field?.type !== "geo_point") {
      const cause = field ? `field [${name}] is of type [${field.type}]` : `failed to find geo field [${name}]`;
      throw queryError(`[${options.where}]: ${cause}. Map it as a [geo_point].`, { field: name });
    }
    field.requireSearchable();
    return plan(field.name, method);
  });
}

/** Documents with a point in a box, which may cross the date line. */
export const geoBoundingBox: QueryType = (body) => {
  const options = new Options(body, "geo_bounding_box");
  const name = readField(options, ["type"]);
  // Both ways of executing it give the same hits.
  if (name !== "type") options.choice("type", ["memory", "indexed"]);
  const given = parseGeoBox(options.raw(name));
  return defineGeoQuery(options, name, (field, method) => {
    const checked = method === "coerce" ? given : checkedBox(given);
    const boxes = encodedBoxes(method === "strict" ? checked : normalizedBox(checked));
    const labels = boxes.map(({ bottom, top, left, right }) => {
      const sides = [[bottom, top].map(decodeLatitude), [left, right].map(decodeLongitude)];
      return `${field}:${sides.map((ends) => `[${ends.map(javaDouble).join(" TO ")}]`)}`;
    });
    return pointsWithin(field, labels.join(" "), boxes, NO_CIRCLE);
  });
};

/** Documents with a point within `distance` of a centre, along the surface of the globe. */
export const geoDistance: QueryType = (body) => {
  const options = new Options(body, "geo_distance");
  const name = readField(options, ["distance", "distance_type", "unit"]);
  const metres = parseDistance(options.raw("distance") ?? options.missing("distance"), options.string("unit"));
  if (metres <= 0) throw illegalArgument("[distance] in [geo_distance] must be greater than zero.");
  // The server, too, measures along the arc whichever is asked for.
  options.choice("distance_type", ["arc", "plane"]);
  const spelled = options.raw(name);
  if (isObject(spelled) && "coordinates" in spelled) throw options.invalid(name, "[lon, lat] rather than GeoJSON");
  const given = parseGeoPoint(spelled, { ignoreZValue: false });
  return defineGeoQuery(options, name, (field, method) => {
    const center = method === "coerce" ? normalizedPoint(given) : checkedPoint(given, "geo_distance");
    const { lat, lon } = center;
    const label = `${field}:${javaDouble(lat)},${javaDouble(lon)} +/- ${javaDouble(metres)} meters`;
    const angle = metres / EARTH_RADIUS;
    const circle: Circle = angle < Math.PI ? [lat, lon, Math.sin(angle / 2) ** 2] : NO_CIRCLE;
    return pointsWithin(field, label, encodedBoxes(boxAround(center, metres)), circle);
  });
};

import { illegalArgument, shown } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { checkedPoint, coordinate, geoParseError, normalizedPoint, parseGeoPoint } from "./point.ts";

/** In degrees, edges included. If `left` is greater than `right`, the box crosses the date line. */
export interface GeoBox {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

const QUERY = "geo_bounding_box";
const SIDES = ["top", "bottom", "left", "right"] as const;
const CORNERS = new Map([
  ["top_left", { lat: "top", lon: "left" }],
  ["top_right", { lat: "top", lon: "right" }],
  ["bottom_left", { lat: "bottom", lon: "left" }],
  ["bottom_right", { lat: "bottom", lon: "right" }],
] as const);

/**
 * Two opposite corners, four sides, or `wkt`. A geohash gives the matching corner of its cell. The box may still be out
 * of range: see `checkedBox` and `normalizedBox`.
 */
export function parseGeoBox(value: unknown): GeoBox {
  const options = new Options(value, QUERY, "parse_exception").allowOnly(...SIDES, ...CORNERS.keys(), "wkt");
  const box = options.has("wkt") ? fromWkt(options) : fromSides(options);
  const { top, bottom, left, right } = box;
  if (top < bottom) throw illegalArgument(`top is below bottom corner: ${top} vs. ${bottom}. Swap them.`);
  if (top === bottom) throw illegalArgument(`top cannot be the same as bottom: ${top} == ${bottom}.`);
  if (left === right) throw illegalArgument(`left cannot be the same as right: ${left} == ${right}.`);
  return box;
}

function fromSides(options: Options): GeoBox {
  const box = { top: NaN, bottom: NaN, left: NaN, right: NaN };
  for (const side of SIDES) if (options.has(side)) box[side] = coordinate(options.raw(side), side);
  for (const [name, corner] of CORNERS) {
    if (!options.has(name)) continue;
    const point = parseGeoPoint(options.raw(name), { corner, ignoreZValue: false });
    box[corner.lat] = point.lat;
    box[corner.lon] = point.lon;
  }
  const missing = SIDES.find((side) => Number.isNaN(box[side]));
  if (missing) throw illegalArgument(`[${options.where}] has no [${missing}]. Give [top_left] and [bottom_right].`);
  return box;
}

function fromWkt(options: Options): GeoBox {
  if (options.keys().length > 1) throw geoParseError(`[${options.where}] takes either [wkt] or corners, not both.`);
  const text = options.string("wkt", "");
  const values = /^bbox\s*\(([^()]*)\)$/i.exec(text.trim())?.[1].split(",", 5);
  if (values?.length !== 4) {
    throw geoParseError(`failed to parse WKT bounding box ${shown(text)}. Write [BBOX (left, right, top, bottom)].`);
  }
  const [left, right, top, bottom] = values.map((value) => coordinate(value, "wkt"));
  return { top, bottom, left, right };
}

/** Refuses a box that is not on the globe. */
export function checkedBox(box: GeoBox): GeoBox {
  checkedPoint({ lat: box.top, lon: box.left }, QUERY);
  checkedPoint({ lat: box.bottom, lon: box.right }, QUERY);
  return box;
}

/** For `validation_method: COERCE`. A box that is a whole number of turns wide holds every longitude. */
export function normalizedBox({ top, bottom, left, right }: GeoBox): GeoBox {
  const first = normalizedPoint({ lat: top, lon: left });
  const last = normalizedPoint({ lat: bottom, lon: right });
  const allAround = right > left && (right - left) % 360 === 0;
  return { top: first.lat, bottom: last.lat, left: allAround ? -180 : first.lon, right: allAround ? 180 : last.lon };
}

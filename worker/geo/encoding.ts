import type { GeoBox } from "./box.ts";

// Lucene holds each coordinate as a signed 32-bit integer, which is precise to about a centimetre. Queries, sorting
// and scripts all see the decoded value, not the one in `_source`. Coordinates must be in range.

const LATITUDE_STEP = 180 / 2 ** 32;
const LONGITUDE_STEP = 360 / 2 ** 32;
const GREATEST = 2 ** 31 - 1;

export const encodeLatitude = (lat: number): number => Math.min(Math.floor(lat / LATITUDE_STEP), GREATEST) | 0;
export const encodeLongitude = (lon: number): number => Math.min(Math.floor(lon / LONGITUDE_STEP), GREATEST) | 0;

/** For a lower bound. */
const encodeLatitudeCeil = (lat: number): number => Math.min(Math.ceil(lat / LATITUDE_STEP), GREATEST) | 0;
const encodeLongitudeCeil = (lon: number): number => Math.min(Math.ceil(lon / LONGITUDE_STEP), GREATEST) | 0;

export const decodeLatitude = (encoded: number): number => encoded * LATITUDE_STEP;
export const decodeLongitude = (encoded: number): number => encoded * LONGITUDE_STEP;

/** The encoded values that a box holds, as boxes that do not cross the date line: none, one or two. */
export function encodedBoxes(box: GeoBox): GeoBox[] {
  // 90 and 180 are stored as a little less, so nothing lies at or past them.
  if (box.bottom === 90) return [];
  const top = encodeLatitude(box.top);
  const bottom = encodeLatitudeCeil(box.bottom);
  const between = (west: number, east: number): GeoBox[] => {
    const [left, right] = [encodeLongitudeCeil(west), encodeLongitude(east)];
    return west < 180 && left <= right && bottom <= top ? [{ top, bottom, left, right }] : [];
  };
  if (box.left <= box.right) return between(box.left, box.right);
  return [...between(-180, box.right), ...between(box.left, 180)];
}

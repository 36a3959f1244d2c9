import type { SegmentBuilder } from "../../core/segment-builder.ts";
import { encodeLatitude, encodeLongitude } from "../../geo/encoding.ts";
import { geohashOf } from "../../geo/geohash.ts";
import { checkedPoint, type GeoPoint, normalizedPoint, parseGeoPoint } from "../../geo/point.ts";
import { pointColumnNames } from "../../geo/segment-points.ts";
import type { Plan } from "../../plan/plan.ts";
import { isObject, queryError } from "../../support/failures.ts";
import { SpelledNumber } from "../../support/json.ts";
import { COMMON_OPTIONS, ColumnField, type Field, type FieldDefinition, readIgnoreMalformed } from "../field.ts";

/** A point holds its numbers no deeper than GeoJSON in a list does. */
function withPlainNumbers(value: unknown, depth = 3): unknown {
  if (value instanceof SpelledNumber) return Number(value.text);
  if (depth === 0) return value;
  if (Array.isArray(value)) return value.map((item) => withPlainNumbers(item, depth - 1));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withPlainNumbers(item, depth - 1)]));
}

/** A list that starts with a number is one point. */
function itemsOf(given: unknown): unknown[] {
  const value = withPlainNumbers(given);
  return (Array.isArray(value) && typeof value[0] !== "number" ? value : [value]).filter((item) => item !== null);
}

/** A place on the globe. `segmentPoints` reads its values. */
export class GeoPointField extends ColumnField {
  override readonly takesObjects = true;
  protected readonly kind = "geo_point";
  private readonly ignoresMalformed: boolean;
  private readonly ignoreZValue: boolean;
  private readonly columns = pointColumnNames(this.name);

  constructor(definition: FieldDefinition) {
    super(definition);
    const { options } = definition;
    this.ignoresMalformed = readIgnoreMalformed(definition);
    this.ignoreZValue = options.boolean("ignore_z_value", true);
    if (this.nullValue !== undefined) this.parse(this.nullValue);
  }

  private parse(value: unknown): GeoPoint {
    const point = parseGeoPoint(value, { ignoreZValue: this.ignoreZValue });
    return this.ignoresMalformed ? normalizedPoint(point) : checkedPoint(point, this.name);
  }

  /** The points in a document's value. Throws if one is malformed. */
  pointsIn(given: unknown): GeoPoint[] {
    return itemsOf(given).map((item) => this.parse(item));
  }

  index(value: unknown, doc: number, builder: SegmentBuilder): void {
    let points: GeoPoint[] = [];
    let isIgnored = false;
    for (const item of itemsOf(value)) {
      try {
        points.push(this.parse(item));
      } catch (error) {
        if (!this.ignoresMalformed) throw error;
        // The server gives up the list so far, and then takes the rest one by one.
        if (!isIgnored) points = [];
        isIgnored = true;
      }
    }
    if (isIgnored) builder.addIgnored(doc, this.name);
    if (!this.isIndexed && !this.hasDocValues) return;
    for (const { lat, lon } of points) {
      builder.column(this.columns[0]).append(doc, encodeLatitude(lat));
      builder.column(this.columns[1]).append(doc, encodeLongitude(lon));
    }
  }

  /** As on the server, a multi-field gets one text: a geohash, or several in brackets. */
  override valuesFor(_subfield: Field, value: unknown): string[] {
    try {
      const hashes = this.pointsIn(value ?? this.nullValue ?? []).map(({ lat, lon }) => geohashOf(lat, lon));
      return hashes.length > 1 ? [`[${hashes}]`] : hashes;
    } catch {
      // Only `ignore_malformed` lets such a value come this far.
      return [];
    }
  }

  termQuery(): Plan {
    const remedy = "Use [geo_distance] or [geo_bounding_box].";
    throw queryError(`Geometry fields do not support exact searching: [${this.name}]. ${remedy}`);
  }

  override docValues(): undefined {
    return undefined;
  }
}

export function geoPoint(definition: FieldDefinition): GeoPointField {
  definition.options.allowOnly(...COMMON_OPTIONS, "doc_values", "null_value", "ignore_malformed", "ignore_z_value");
  return new GeoPointField(definition);
}

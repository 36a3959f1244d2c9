// `fields` and `stored_fields`: values read from the source, and put in the form that the mapping gives them.

import type { GeoPoint } from "../../geo/point.ts";
import { type Field, TermField, textOf } from "../../mapping/field.ts";
import type { GeoPointField } from "../../mapping/types/geo-point.ts";
import type { KeywordField } from "../../mapping/types/keyword.ts";
import { NumberField } from "../../mapping/types/number.ts";
import { isComputedField } from "../../scoring/field-values.ts";
import { illegalArgument } from "../../support/failures.ts";
import { shortestFloat } from "../../support/float.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import { lazy, Pending } from "../../support/pending.ts";
import type { FeatureType } from "../features.ts";
import { sourcesOf } from "../fetch.ts";
import { columnReader } from "./docvalue-fields.ts";
import { addFields, givenValues, parseRequestedFields, type ReaderType, refuseFormat } from "./requested.ts";

const dates = lazy(() => import("./dates.ts"));

type PointPrinter = (point: GeoPoint) => unknown;

const POINT_FORMATS = new Map<string, PointPrinter>([
  ["geojson", ({ lat, lon }) => ({ type: "Point", coordinates: [lon, lat] })],
  ["wkt", ({ lat, lon }) => `POINT (${javaDouble(lon)} ${javaDouble(lat)})`],
]);
const storedPoint: PointPrinter = ({ lat, lon }) => `${javaDouble(lat)}, ${javaDouble(lon)}`;

/** Gives what one value in a source comes to: any number of values. It throws for a malformed one. */
function converterOf(field: Field, format: string | undefined, isStored: boolean): (value: unknown) => unknown[] {
  const { type, coding } = field;
  if (type === "date") {
    const [own, wanted] = [dates().formatOf(field), dates().formatOf(field, format)];
    return (value) => [wanted.format(own.parse(textOf(value)))];
  }
  if (type === "geo_point") {
    const print = isStored ? storedPoint : POINT_FORMATS.get(format ?? "geojson");
    if (!print) throw illegalArgument(`Unrecognized geometry format [${format}]. Use [geojson] or [wkt].`);
    return (value) => (field as GeoPointField).pointsIn(value).map(print);
  }
  refuseFormat(field, format);
  if (field instanceof NumberField) {
    const isSingle = type === "float" || type === "half_float";
    return (value) => {
      const given = value === "" ? field.nullValue : value;
      if (given === undefined) return [];
      if (typeof value === "string" && !field.coerces && value !== "") throw illegalArgument("[coerce] is off.");
      const number = field.parse(textOf(given));
      return [isSingle ? shortestFloat(Math.fround(Number(given))) : number];
    };
  }
  if (coding) return (value) => [coding.print(coding.parse(textOf(value)))];
  if (type === "boolean") return (value) => [String(value) === "true"];
  if (!(field instanceof TermField) || field.takesObjects) return (value) => [value];
  const longest = (field as KeywordField).ignoreAbove ?? Infinity;
  return (value) => (textOf(value).length > longest ? [] : [field.termOf(textOf(value))]);
}

function sourceReader(isStored: boolean): ReaderType {
  return (field, format, context) => {
    const { mapping } = context.index;
    if (mapping.isMetadata(field.name) || (isStored && !field.isStored)) return undefined;
    if (isComputedField(field)) return columnReader(field, format, context);
    const convert = converterOf(field, format, isStored);
    return ({ source }) => {
      try {
        return givenValues(source, field, mapping, !isStored).flatMap(convert);
      } catch (thrown) {
        if (thrown instanceof Pending) throw thrown;
        // Only `ignore_malformed` lets such a value in, and the server then leaves out the whole field.
        return [];
      }
    };
  };
}

export const fields: FeatureType = (body, key) => {
  const requested = parseRequestedFields(body, key);
  return {
    async decorate(hits, rendered) {
      await sourcesOf(hits);
      await addFields(hits, rendered, requested, sourceReader(false));
    },
  };
};

/** The fields mapped with `store: true`. Nothing is stored apart: they are read from the source, which is always kept. */
export const storedFields: FeatureType = (body, key) => {
  const names = body.strings(key) ?? [];
  const asksForSource = String(body.raw("_source") ?? false) !== "false";
  if (names.includes("_none_")) {
    if (names.length > 1) throw illegalArgument("cannot combine _none_ with other fields in [stored_fields].");
    if (asksForSource) throw illegalArgument("[stored_fields] cannot be disabled if [_source] is requested.");
    if (body.has("fields")) throw illegalArgument("[stored_fields] cannot be disabled when using the [fields] option.");
    return {
      async decorate(_, rendered) {
        for (const hit of rendered) for (const name of ["_id", "_routing", "_ignored"]) delete hit[name];
      },
    };
  }
  const requested = names.map((pattern) => ({ pattern }));
  return {
    prepare({ index }) {
      const object = names.find((name) => index.mapping.object(name));
      if (object !== undefined) throw illegalArgument(`field [${object}] isn't a leaf field. Name the fields in it.`);
    },
    async decorate(hits, rendered) {
      await sourcesOf(hits);
      await addFields(hits, rendered, requested, sourceReader(true));
    },
  };
};

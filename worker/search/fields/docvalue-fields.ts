import type { GeoPoint } from "../../geo/point.ts";
import type { Field } from "../../mapping/field.ts";
import { isComputedField, valueReader } from "../../scoring/field-values.ts";
import type { FieldValue } from "../../script/document.ts";
import { illegalArgument } from "../../support/failures.ts";
import { javaDouble } from "../../support/java-numbers.ts";
import { lazy } from "../../support/pending.ts";
import type { SearchContext } from "../context.ts";
import type { FeatureType } from "../features.ts";
import { sourcesOf } from "../fetch.ts";
import {
  addFields,
  givenValues,
  namesFitting,
  parseRequestedFields,
  type ReaderType,
  refuseFormat,
} from "./requested.ts";

const dates = lazy(() => import("./dates.ts"));
const decimals = lazy(() => import("../../aggregations/values/decimal-format.ts"));

const LIMIT = "index.max_docvalue_fields_search";

function printerOf(field: Field, format: string | undefined): (value: FieldValue) => unknown {
  const kind = field.valueKind();
  if (kind === "date") {
    const dateFormat = dates().formatOf(field, format);
    return (value) => dateFormat.format(Number(value));
  }
  if (format !== undefined && (kind === "long" || kind === "double")) {
    const { print } = decimals().decimalFormat(format);
    return (value) => print(value as number | bigint);
  }
  refuseFormat(field, format);
  if (kind !== "geo_point") return (value) => field.coding?.print(value as string) ?? value;
  return (point) => `${javaDouble((point as GeoPoint).lat)}, ${javaDouble((point as GeoPoint).lon)}`;
}

/** Its values are terms, so only the source tells how often a document has each. */
function isMappedBoolean(field: Field | undefined): boolean {
  return field?.type === "boolean" && !isComputedField(field);
}

export const columnReader: ReaderType = (field, format) => {
  if (field.name === "_index") {
    refuseFormat(field, format);
    return ({ context }) => [context.indexName];
  }
  const print = printerOf(field, format);
  const readers = new Map<unknown, ReturnType<typeof valueReader>>();
  const countsInSource = isMappedBoolean(field);
  return ({ context, segment, doc, source, nested }) => {
    const read = readers.get(segment) ?? valueReader(field, segment);
    readers.set(segment, read);
    const values = read(nested && field.name === "_seq_no" ? nested.root : doc).map(print);
    if (!countsInSource || values.length === 0) return values;
    return givenValues(source, field, context.index.mapping)
      .map((value) => String(value) === "true")
      .sort();
  };
};

/** `docvalue_fields`: values as the columns hold them, so sorted and rounded. */
export const docValueFields: FeatureType = (body, key) => {
  const requested = parseRequestedFields(body, key);
  return {
    prepare(context) {
      const count = requested.flatMap(({ pattern }) => namesFitting(pattern, context)).length;
      const limit = context.index.settings.limit(LIMIT);
      if (count <= limit) return;
      const cause = `Trying to retrieve too many docvalue_fields. Must be less than or equal to: [${limit}] but was [${count}].`;
      throw illegalArgument(`${cause} This limit can be set by changing the [${LIMIT}] index level setting.`);
    },
    async decorate(hits, rendered) {
      const hasBoolean = (context: SearchContext) =>
        requested.some(({ pattern }) =>
          namesFitting(pattern, context).some((name) => isMappedBoolean(context.field(name))),
        );
      if ([...new Set(hits.map((hit) => hit.context))].some(hasBoolean)) await sourcesOf(hits);
      await addFields(hits, rendered, requested, columnReader, true);
    },
  };
};

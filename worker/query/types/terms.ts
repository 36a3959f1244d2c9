import { NONE } from "../../plan/plan.ts";
import { illegalArgument, isObject, parsingError, queryError, shown } from "../../support/failures.ts";
import { isScalar, Options, type Scalar } from "../../support/options.ts";
import { lazy } from "../../support/pending.ts";
import { valuesAt } from "../../support/source-paths.ts";
import { defineQuery, type PlanContext, type QueryType, SHARED_OPTIONS } from "../query.ts";

const OPTIONS = [...SHARED_OPTIONS, "value_type"];

const roaring = lazy(() => import("../roaring.ts"));

type Values = (context: PlanContext) => Scalar[];

function readList(list: unknown[], field: string): Values {
  const bad = list.findIndex((value) => !isScalar(value));
  if (bad >= 0) throw parsingError(`[terms] on [${field}] takes only single values, but holds ${shown(list[bad])}.`);
  return () => list as Scalar[];
}

/**
 * An index is one shard, so `routing` has nothing to choose. A stored field is read from `_source`, so `store` changes
 * nothing. `type` is from before types were removed.
 */
function readLookup(options: Options): Values {
  options.allowOnly("index", "id", "path", "routing", "store", "type").boolean("store");
  const [index, id, path] = ["index", "id", "path"].map((key) => options.string(key) ?? options.missing(key));
  return (context) => valuesAt(context.lookUp(index, id), path).filter(isScalar);
}

/** Documents with any of a list of exact values, which may come from another document. */
export const terms: QueryType = (body) => {
  const options = new Options(body, "terms");
  const [name, second] = options.keys().filter((key) => !OPTIONS.includes(key) || !isScalar(options.raw(key)));
  if (name === undefined) throw parsingError("[terms] requires a field name, with a list of terms or a lookup.");
  if (second !== undefined) throw parsingError(`[terms] takes one field, but has [${name}] and [${second}].`);
  const given = options.raw(name);
  if (!Array.isArray(given) && !isObject(given)) throw options.invalid(name, "a list of terms, or a lookup");
  const values = Array.isArray(given) ? readList(given, name) : readLookup(new Options(given, "terms lookup"));
  const isBitmap = name !== "value_type" && options.choice("value_type", ["default", "bitmap"]) === "bitmap";
  if (isBitmap && Array.isArray(given) && !(given.length === 1 && typeof given[0] === "string")) {
    throw illegalArgument("Invalid value for bitmap type: Expected a single-element array with a Base64 bitmap.");
  }
  // A field may be called `boost` or `_name`.
  const shared = SHARED_OPTIONS.includes(name) ? new Options({ ...(body as object), [name]: null }, "terms") : options;

  return defineQuery(shared, (context) => {
    const list = values(context);
    const limit = context.index.settings.limit("index.max_terms_count");
    if (list.length > limit) {
      const cause = `The number of terms [${list.length}] has exceeded the allowed maximum of [${limit}].`;
      throw illegalArgument(`${cause} Raise the [index.max_terms_count] setting.`);
    }
    const field = context.field(name);
    if (!field) return NONE;
    if (isBitmap && (field.type !== "integer" || list.length > 1)) {
      throw queryError(`[terms] takes one bitmap, on an [integer] field, but [${name}] is [${field.type}].`);
    }
    const wanted = isBitmap && list.length > 0 ? roaring().decodeBitmap(String(list[0])) : list;
    return wanted.length > 0 ? field.termsQuery(wanted, context) : NONE;
  });
};

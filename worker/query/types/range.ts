import type { RangeBounds } from "../../mapping/field.ts";
import { constant } from "../../plan/plan.ts";
import { isObject, parsingError } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import { defineFieldQuery, type QueryType, readFieldClause } from "../query.ts";

const OPTIONS = ["gt", "lte", "lt", "from", "to", "include_lower", "include_upper", "format", "time_zone", "relation"];

/** Where two keys speak of one end, the later wins. */
function readBounds(options: Options): RangeBounds {
  const bounds: RangeBounds = { includeFrom: true, includeTo: true };
  for (const key of options.keys()) {
    if (key === "from" || key === "gt" || key === "gte") bounds.from = options.scalar(key);
    if (key === "to" || key === "lt" || key === "lte") bounds.to = options.scalar(key);
    if (key === "gt" || key === "gte") bounds.includeFrom = key === "gte";
    if (key === "lt" || key === "lte") bounds.includeTo = key === "lte";
    if (key === "include_lower") bounds.includeFrom = options.boolean(key, true);
    if (key === "include_upper") bounds.includeTo = options.boolean(key, true);
  }
  return { ...bounds, format: options.string("format"), timeZone: options.string("time_zone") };
}

/** Documents with a value between two bounds. Either may be left out. */
export const range: QueryType = (body) => {
  const clause = readFieldClause(body, "range", "gte", OPTIONS);
  if (!isObject((body as Record<string, unknown>)[clause.field])) {
    throw parsingError(`[range] on [${clause.field}] takes an object of bounds, such as {"gte": 1}.`);
  }
  const bounds = readBounds(clause.options);
  // A single value that intersects a range is also within it.
  clause.options.choice("relation", ["intersects", "contains", "within"]);
  return defineFieldQuery(clause, (field, context) =>
    bounds.from === undefined && bounds.to === undefined
      ? constant(field.existsQuery())
      : field.rangeQuery(bounds, context),
  );
};

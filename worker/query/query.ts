import type { Snapshot } from "../index/snapshot.ts";
import type { addInnerHits } from "../joins/inner-hits.ts";
import type { Field, FieldContext } from "../mapping/field.ts";
import { boosted, NONE, type Plan } from "../plan/plan.ts";
import { isObject, parsingError } from "../support/failures.ts";
import { Options } from "../support/options.ts";

/** What a query is planned against: one index, in one request. */
export interface PlanContext extends FieldContext {
  readonly index: Snapshot;
  /** The same object for every index of one request, to keep what they share. */
  readonly request: object;
  /** The plans of the queries that have a `_name`. */
  readonly named: Map<string, Plan>;
  /** The path of the nested objects that the query is to match; "" for whole documents. Only `planAt` changes it. */
  level: string;
  /** Set by a query that asks for inner hits, so that other searches need not load what finds them. */
  addInnerHits?: typeof addInnerHits;
  /** A field by its name or an alias; undefined if it is not mapped. */
  field(name: string): Field | undefined;
  /** The names of the fields that fit a pattern with `*`. */
  namesMatching(pattern: string): string[];
  /** The source of a document in any index; undefined if there is no such document. May throw `Pending`. */
  lookUp(index: string, id: string): unknown;
}

/** A query whose JSON has been checked. It may throw `Pending`, and is then called again. */
export type Query = (context: PlanContext) => Plan;

/** Turns the JSON under a query's name into a query. `inner` parses the queries inside it. It may throw `Pending`. */
export type QueryType = (body: unknown, inner: (json: unknown) => Query) => Query;

/** The options that every query takes, and `defineQuery` applies. */
export const SHARED_OPTIONS = ["boost", "_name"];

export function defineQuery(options: Options, plan: Query): Query {
  const boost = options.factor("boost", 1);
  const name = options.string("_name");
  if (boost === 1 && name === undefined) return plan;
  return (context) => {
    const planned = boosted(plan(context), boost);
    if (name !== undefined) context.named.set(name, planned);
    return planned;
  };
}

/** A query on one field. As on the server, a field that is not mapped has no hits, and is no error. */
export function defineFieldQuery(
  { field: name, options }: FieldClause,
  plan: (field: Field, context: PlanContext) => Plan,
): Query {
  return defineQuery(options, (context) => {
    const field = context.field(name);
    return field ? plan(field, context) : NONE;
  });
}

export interface FieldClause {
  field: string;
  options: Options;
}

/** Reads `{ field: { ...options } }`, or `{ field: value }`, which is short for `{ field: { [shorthand]: value } }`. */
export function readFieldClause(body: unknown, query: string, shorthand: string, allowed: string[]): FieldClause {
  const [field, second] = new Options(body, query).keys();
  if (!field) throw parsingError(`[${query}] requires a field name.`);
  if (second !== undefined) {
    const cause = `[${query}] query doesn't support multiple fields, found [${field}] and [${second}].`;
    throw parsingError(`${cause} Options go inside the field's object.`);
  }
  const value = (body as Record<string, unknown>)[field];
  if (!isObject(value)) return { field, options: new Options({ [shorthand]: value }, query) };
  return { field, options: new Options(value, query).allowOnly(shorthand, ...allowed, ...SHARED_OPTIONS) };
}

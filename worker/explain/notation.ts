// Prints plans as Lucene prints its queries.
import { INTEGER_LIMITS, type NumberRange, type Numeric } from "../core/column-reader.ts";
import type { Field } from "../mapping/field.ts";
import { type BoolPlan, NONE, type PhrasePlan, type Plan, type TermSelector } from "../plan/plan.ts";
import type { PlanContext } from "../query/query.ts";
import { javaDouble, javaFloat } from "../support/java-numbers.ts";
import { compareText } from "../support/text.ts";

type Fields = Pick<PlanContext, "field">;

const bits = new DataView(new ArrayBuffer(8));

/** The integer that stands for a float or a double in doc values. */
function sortable(value: number, isDouble: boolean): bigint {
  if (isDouble) bits.setFloat64(0, Math.abs(value));
  else bits.setFloat32(0, Math.abs(value));
  const size = isDouble ? bits.getBigInt64(0) : BigInt(bits.getInt32(0));
  return value < 0 ? ~size : size;
}

/** A bound on a field of floats lies between two of them if it is exclusive. This is the one that is in range. */
function floatWithin(bound: number, inward: number): number {
  const float = Math.fround(bound);
  if (float === bound || Math.sign(float - bound) === inward) return float;
  bits.setFloat32(0, float);
  bits.setInt32(0, bits.getInt32(0) + (Math.sign(bound) === inward ? 1 : -1));
  return bits.getFloat32(0);
}

/** How the index and the doc values write one end of a range. `side` is 0 for the lower. */
function printBound(bound: Numeric, side: number, type: string): [indexed: string, stored: string] {
  if (type === "double") return [javaDouble(Number(bound)), String(sortable(Number(bound), true))];
  if (type.endsWith("float")) {
    const float = floatWithin(Number(bound), 1 - 2 * side);
    return [javaFloat(float), String(sortable(float, false))];
  }
  const width = type === "unsigned_long" ? "u64" : ["integer", "short", "byte"].includes(type) ? "i32" : "i64";
  const text = String(Number.isFinite(Number(bound)) ? bound : INTEGER_LIMITS[width][side]);
  return [text, text];
}

/** The server can answer from either of two structures, and prints a query for each that the field has. */
function eitherWay(field: Field | undefined, indexed: string, stored: string): string {
  if (field?.isIndexed && field.hasDocValues) return `IndexOrDocValuesQuery(indexQuery=${indexed}, dvQuery=${stored})`;
  return field?.isIndexed === false ? stored : indexed;
}

function printRanges(name: string, ranges: NumberRange[], field: Field | undefined): string {
  const print = (bounds: Numeric[], isList: boolean) => {
    const printed = bounds.map((bound, at) => printBound(bound, isList ? 0 : at, field?.type ?? "long"));
    return [0, 1].map((way) => printed.map((bound) => bound[way]));
  };
  if (ranges.length !== 1) {
    const values = [...new Set(ranges.map(([value]) => value))].sort((a, b) => (a < b ? -1 : 1));
    const [indexed, stored] = print(values, true);
    return eitherWay(field, `${name}:{${indexed.join(" ")}}`, `${name}: [${stored.join(", ")}]`);
  }
  if (ranges[0][0] === -Infinity && ranges[0][1] === Infinity) return `FieldExistsQuery [field=${name}]`;
  const [indexed, stored] = print(ranges[0], false).map((ends) => `${name}:[${ends.join(" TO ")}]`);
  return eitherWay(field, indexed, stored);
}

function printSelector(selector: TermSelector): string {
  switch (selector.type) {
    case "list":
      return `(${[...new Set(selector.terms)].sort(compareText).join(" ")})`;
    case "prefix":
      return `${selector.prefix}*`;
    case "range": {
      const { from = "*", to = "*", includeFrom, includeTo } = selector;
      return `${includeFrom ? "[" : "{"}${from} TO ${to}${includeTo ? "]" : "}"}`;
    }
    case "automaton":
      return selector.label;
    case "fuzzy":
      return `${selector.word}~${selector.edits}`;
  }
}

function printPhrase({ field, slots, slop }: PhrasePlan): string {
  const words = slots.map(({ terms, offset }, at) => {
    const gap = at > 0 ? offset - slots[at - 1].offset : offset + 1;
    const before = gap === 0 ? "|" : `${at > 0 ? " " : ""}${"? ".repeat(Math.min(gap - 1, 1000))}`;
    return before + (terms.length > 1 ? `(${terms.join(" ")})` : terms[0]);
  });
  return `${field}:"${words.join("")}"${slop > 0 ? `~${slop}` : ""}`;
}

/** Whether the server sees that nothing can match before it builds a query, and so builds `match_none`. */
function isVoid(plan: Plan): boolean {
  if (plan.kind === "boost" || plan.kind === "constant") return isVoid(plan.plan);
  if (plan.kind !== "bool") return plan.kind === "none" && plan.reason === undefined;
  const required = [...plan.must, ...plan.filter];
  return required.length > 0 ? required.some(isVoid) : plan.should.length > 0 && plan.should.every(isVoid);
}

function printClause(plan: Plan, fields: Fields): string {
  return plan.kind === "bool" && !isVoid(plan) ? `(${printPlan(plan, fields)})` : printPlan(plan, fields);
}

function printBool({ must, mustNot, should, filter, minimumShouldMatch, order }: BoolPlan, fields: Fields): string {
  const print = (sign: string, clauses: Plan[]) => clauses.map((clause) => sign + printClause(clause, fields));
  const lists = { must: print("+", must), must_not: print("-", mustNot), should: print("", should) };
  const clauses = order?.map((occur) => lists[occur].shift()) ?? Object.values(lists).flat();
  const text = [...clauses, ...print("#", filter)].join(" ");
  return minimumShouldMatch > 0 ? `(${text})~${minimumShouldMatch}` : text;
}

/** `fields` tells how the numbers of a range are written. */
export function printPlan(plan: Plan, fields: Fields): string {
  switch (plan.kind) {
    case "all":
      return "*:*";
    case "none":
      return `MatchNoDocsQuery("${plan.reason ?? 'User requested "match_none" query.'}")`;
    case "term":
      return `${plan.field}:${plan.term}`;
    case "synonyms":
      return `Synonym(${[...plan.terms]
        .sort(compareText)
        .map((term) => `${plan.field}:${term}`)
        .join(" ")})`;
    case "phrase":
      return printPhrase(plan);
    case "bool":
      return isVoid(plan) ? printPlan(NONE, fields) : printBool(plan, fields);
    case "disMax": {
      const clauses = plan.clauses.map((clause) => printClause(clause, fields));
      return `(${clauses.join(" | ")})${plan.tieBreaker ? `~${javaFloat(plan.tieBreaker)}` : ""}`;
    }
    case "boost":
      if (isVoid(plan)) return printPlan(NONE, fields);
      return `(${printPlan(plan.plan, fields)})^${javaFloat(plan.boost)}`;
    case "constant":
      return isVoid(plan) ? printPlan(NONE, fields) : `ConstantScore(${printPlan(plan.plan, fields)})`;
    case "multiTerm": {
      const text = `${plan.field}:${printSelector(plan.selector)}`;
      const field = fields.field(plan.field);
      return plan.selector.type === "range" && field?.type === "keyword" ? eitherWay(field, text, text) : text;
    }
    case "range":
      return printRanges(plan.column, plan.ranges, fields.field(plan.column));
    case "exists":
      return `FieldExistsQuery [field=${plan.field}]`;
    default:
      return plan.label;
  }
}

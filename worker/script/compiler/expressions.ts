import type { Expression, ExpressionOf } from "../language/syntax.ts";
import { fieldReader, readIndex, unknownMember } from "../runtime/access.ts";
import { defaultValue, findGetter, isPrimitive, isSubtype, kindOf, toInt } from "../runtime/classes.ts";
import { JavaArray, List } from "../runtime/collections.ts";
import { Dictionary } from "../runtime/maps.ts";
import { allocate, illegal, meter, Thrown } from "../runtime/meter.ts";
import { convert, INT, Num, PRIMITIVES } from "../runtime/numbers.ts";
import { applyUnary, BINARY, type Operator } from "../runtime/operators.ts";
import { typeOf, type Value } from "../runtime/values.ts";
import { compileAssignment } from "./assignments.ts";
import { compileCall, compileLambda, compileMethod, compileReference, compileStatic } from "./calls.ts";
import type { Code, Evaluate, Scope } from "./scope.ts";
import { coerced, commonType, resultType } from "./types.ts";

export function compileExpression(node: Expression, scope: Scope): Code {
  return scope.visit(node.at, () => dispatch(node, scope));
}

/** Compiles an expression whose value must be a `type`. */
export function compileAs(type: string, node: Expression, scope: Scope, explicit = false): Evaluate {
  // Unlike Java, Painless converts each branch straight to the type that is wanted, so `def x = a ? 1 : 2.0` may be 1.
  if (node.is === "conditional") {
    return scope.visit(node.at, () => {
      const test = compileAs("boolean", node.test, scope);
      const [yes, no] = [node.yes, node.no].map((branch) => compileAs(type, branch, scope, explicit));
      return choosing(test, yes, no);
    });
  }
  const kind = kindOf(type);
  // As in Java, `byte b = 1` needs no cast.
  const constant = node.is === "literal" && node.value instanceof Num && node.value.kind === INT ? node.value : null;
  const fits = constant !== null && kind >= 0 && convert(constant, kind).value === constant.value;
  return coerced(compileExpression(node, scope), type, node.at, explicit || fits);
}

function dispatch(node: Expression, scope: Scope): Code {
  switch (node.is) {
    case "literal":
      return literal(node.value);
    case "variable": {
      const { type, slot } = scope.resolve(node.name, node.at);
      return { type, run: (frame) => frame[slot] };
    }
    case "list":
      return sequence("ArrayList", "def", node, scope);
    case "array":
      return sequence(node.type, node.type.slice(0, -2), node, scope);
    case "emptyArray":
      return emptyArray(node, scope);
    case "map":
      return mapLiteral(node, scope);
    case "unary":
      return unary(node, scope);
    case "binary":
      return binary(node, scope);
    case "conditional":
      return conditional(node, scope);
    case "assignment":
      return compileAssignment(node, scope);
    case "cast":
      return { type: node.type, run: compileAs(node.type, node.operand, scope, true) };
    case "instanceof": {
      const operand = compileExpression(node.operand, scope).run;
      const test = (value: Value) => value !== null && isSubtype(typeOf(value), node.type);
      scope.unit.nodes += 4;
      return { type: "boolean", run: (frame) => test(operand(frame)) };
    }
    case "field":
      return field(node, scope);
    case "index":
      return index(node, scope);
    case "method":
      return compileMethod(node, scope);
    case "static":
      return compileStatic(node, scope);
    case "call":
      return compileCall(node, scope);
    case "lambda":
      return compileLambda(node, scope);
    case "reference":
      return compileReference(node, scope);
  }
}

function literal(value: Value): Code {
  const type = value instanceof Num ? PRIMITIVES[value.kind] : typeof value === "boolean" ? "boolean" : typeOf(value);
  return { type, run: () => value };
}

function sequence(type: string, itemType: string, node: ExpressionOf<"list" | "array">, scope: Scope): Code {
  const items = node.items.map((item) => compileAs(itemType, item, scope));
  const Sequence = node.is === "list" ? List : JavaArray;
  const run: Evaluate = (frame) => {
    const values = items.map((item) => item(frame));
    return new Sequence(values, type);
  };
  return { type, run };
}

function emptyArray({ type, lengths, at }: ExpressionOf<"emptyArray">, scope: Scope): Code {
  if (lengths.length > 255) throw illegal("An array has at most 255 dimensions.", at);
  const codes = lengths.map((length) => compileAs("int", length, scope));
  const make = (type: string, [length, ...rest]: number[]): Value => {
    if (length === undefined) return defaultValue(type);
    if (length < 0) throw new Thrown("NegativeArraySizeException", `An array cannot have ${length} items.`);
    allocate(8 * (length + rest.length));
    const array = new JavaArray(new Array(length).fill(null), type);
    const itemType = type.slice(0, -2);
    if (rest.length === 0) array.items.fill(defaultValue(itemType));
    else array.items = array.items.map(() => make(itemType, rest));
    return array;
  };
  const run: Evaluate = (frame) => {
    const sizes = codes.map((code) => toInt(code(frame)));
    meter.position = at;
    return make(type, sizes);
  };
  return { type, run };
}

function mapLiteral(node: ExpressionOf<"map">, scope: Scope): Code {
  const entries = node.entries.map((entry) => entry.map((part) => compileAs("def", part, scope)));
  const run: Evaluate = (frame) => {
    const map = new Dictionary();
    for (const [key, value] of entries) map.put(key(frame), value(frame));
    return map;
  };
  return { type: "HashMap", run };
}

function unary({ operator, operand, at }: ExpressionOf<"unary">, scope: Scope): Code {
  if (operator === "!") {
    const test = compileAs("boolean", operand, scope);
    return { type: "boolean", run: (frame) => !test(frame) };
  }
  const { type, run: evaluate } = compileExpression(operand, scope);
  const run: Evaluate = (frame) => {
    const value = evaluate(frame);
    meter.position = at;
    return applyUnary(operator, value);
  };
  return { type: resultType(operator === "~" ? "^" : "-", type, "int", at), run };
}

function binary(node: ExpressionOf<"binary">, scope: Scope): Code {
  const { operator, at } = node;
  if (operator === "&&" || operator === "||") {
    const [a, b] = [node.left, node.right].map((side) => compileAs("boolean", side, scope));
    return {
      type: "boolean",
      run: operator === "&&" ? (frame) => a(frame) && b(frame) : (frame) => a(frame) || b(frame),
    };
  }
  const [left, right] = [node.left, node.right].map((side) => compileExpression(side, scope));
  const [a, b] = [left, right].map((side) => coerced(side, "def", at));
  if (operator === "?:") {
    if (isPrimitive(left.type)) throw illegal("Extraneous elvis operator. LHS is a primitive.", at);
    return { type: "def", run: (frame) => a(frame) ?? b(frame) };
  }
  return {
    type: resultType(operator, left.type, right.type, at),
    run: applied(BINARY.get(operator) as Operator, a, b, at),
  };
}

function applied(operator: Operator, left: Evaluate, right: Evaluate, at: number): Evaluate {
  return (frame) => {
    const a = left(frame);
    const b = right(frame);
    meter.position = at;
    return operator(a, b);
  };
}

function conditional(node: ExpressionOf<"conditional">, scope: Scope): Code {
  const test = compileAs("boolean", node.test, scope);
  const branches = [node.yes, node.no].map((branch) => compileExpression(branch, scope));
  const type = commonType(branches[0].type, branches[1].type);
  const [yes, no] = branches.map((branch) => coerced(branch, type, node.at));
  return { type, run: choosing(test, yes, no) };
}

function choosing(test: Evaluate, yes: Evaluate, no: Evaluate): Evaluate {
  return (frame) => (test(frame) ? yes(frame) : no(frame));
}

/** Notes the field that `doc[key]`, `doc.key` or `doc.get(key)` names. */
export function noteField(target: Expression, key: Expression, scope: Scope): void {
  if (scope.isDoc(target)) scope.unit.fieldKeys.push(key);
}

function field(node: ExpressionOf<"field">, scope: Scope): Code {
  const { name, at, nullSafe } = node;
  const { type, run: target } = compileExpression(node.target, scope);
  noteField(node.target, { is: "literal", value: name, at }, scope);
  const known = type.endsWith("[]") && name === "length" ? "int" : findGetter(type, name)?.returns;
  if (!known && type !== "def" && !isSubtype(type, "Map") && !(isSubtype(type, "List") && /^\d/.test(name))) {
    throw unknownMember(type, name, undefined, at);
  }
  const read = fieldReader(name);
  const run: Evaluate = (frame) => {
    const value = target(frame);
    meter.position = at;
    return nullSafe && value === null ? null : read(value);
  };
  return { type: known && !nullSafe ? known : "def", run };
}

export function itemTypeOf(type: string): string {
  return type.endsWith("[]") ? type.slice(0, -2) : "def";
}

function index(node: ExpressionOf<"index">, scope: Scope): Code {
  const target = compileExpression(node.target, scope);
  noteField(node.target, node.key, scope);
  return {
    type: itemTypeOf(target.type),
    run: applied(readIndex, target.run, compileAs("def", node.key, scope), node.at),
  };
}

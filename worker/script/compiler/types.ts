import { boxedName, caster, isPrimitive, isSubtype, kindOf } from "../runtime/classes.ts";
import { meter, Thrown } from "../runtime/meter.ts";
import { BOXES, INT, LONG, PRIMITIVES, widens } from "../runtime/numbers.ts";
import type { Code, Evaluate } from "./scope.ts";

/** Code for `code` as a `type`. What can never fit is refused now; the rest is checked when it runs. */
export function coerced(code: Code, type: string, at: number, explicit = false): Evaluate {
  const { run } = code;
  if (code.type !== "void" && (type === "def" || code.type === type)) return run;
  if (!mayCast(code.type, type, explicit))
    throw new Thrown("ClassCastException", `Cannot cast from [${code.type}] to [${type}].`, at);
  const cast = caster(type, explicit);
  return (frame) => {
    const value = run(frame);
    meter.position = at;
    return cast(value);
  };
}

function mayCast(from: string, to: string, explicit: boolean): boolean {
  if (from === "void") return false;
  if (from === "def") return true;
  if (from === "null") return !isPrimitive(to);
  const [fromKind, toKind] = [from, to].map((type) => BOXES.indexOf(boxedName(type)));
  if (fromKind >= 0 && toKind >= 0) return explicit || widens(fromKind, toKind);
  if (explicit && ((from === "String" && to === "char") || (from === "char" && to === "String"))) return true;
  return isSubtype(from, to) || (explicit && isSubtype(to, from));
}

/** The static type of `left operator right`, for the operators that work on numbers. */
export function resultType(operator: string, left: string, right: string, at: number): string {
  const misapplied = () =>
    new Thrown("ClassCastException", `Cannot apply [${operator}] to types [${left}] and [${right}].`, at);
  if (/^[=!]=/.test(operator)) {
    if ([left, right].includes("String") && [left, right].some(isPrimitive)) throw misapplied();
    return "boolean";
  }
  if (operator === "+" && (left === "String" || right === "String")) return "String";
  const isBitwise = "&|^".includes(operator);
  const isShift = /<<|>>/.test(operator);
  const fits = (type: string) => {
    if (type === "def" || (isBitwise && type === "boolean")) return true;
    const kind = BOXES.indexOf(boxedName(type));
    return kind >= 0 && (kind <= LONG || !(isBitwise || isShift));
  };
  if (!(operator === "+" && (left === "def" || right === "def")) && !(fits(left) && fits(right))) {
    throw misapplied();
  }
  if (/^[<>]=?$/.test(operator) || (left === "boolean" && right === "boolean")) return "boolean";
  if (kindOf(left) < 0 || kindOf(right) < 0) return "def";
  return PRIMITIVES[Math.max(INT, kindOf(left), isShift ? INT : kindOf(right))];
}

/** The type of `test ? a : b`, so that `test ? 1 : 2.0` gives `1.0`. */
export function commonType(a: string, b: string): string {
  if (a === b) return a;
  const [low, high] = [kindOf(a), kindOf(b)].sort((x, y) => x - y);
  if (low < 0) return "def";
  return PRIMITIVES[widens(low, high) ? high : INT];
}

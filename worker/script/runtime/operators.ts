import { allocate, nullPointer, Thrown } from "./meter.ts";
import { convert, DOUBLE, FLOAT, INT, int, LONG, long, Num } from "./numbers.ts";
import { areEqual, textOf, typeOf, type Value } from "./values.ts";

export type Operator = (a: Value, b: Value) => Value;
type Of<T> = (a: T, b: T) => T;

function misapplied(symbol: string, ...operands: Value[]): Thrown {
  if (operands.includes(null)) return nullPointer(`apply [${symbol}]`);
  const types = operands.map((operand) => `[${typeOf(operand)}]`).join(" and ");
  return new Thrown("ClassCastException", `Cannot apply [${symbol}] to ${types}.`);
}

/** `real` works on doubles; `whole` too, and is trusted only while its result is exact; `big` is the slow way. */
function arithmetic(symbol: string, real: Of<number>, whole: Of<number>, big: Of<bigint>): Operator {
  return (a, b) => {
    if (!(a instanceof Num && b instanceof Num)) throw misapplied(symbol, a, b);
    const kind = Math.max(a.kind, b.kind);
    const x = a.value;
    const y = b.value;
    if (kind === DOUBLE) return new Num(DOUBLE, real(Number(x), Number(y)));
    if (kind === FLOAT) return new Num(FLOAT, Math.fround(real(Math.fround(Number(x)), Math.fround(Number(y)))));
    if (y === 0 && (symbol === "/" || symbol === "%")) throw new Thrown("ArithmeticException", "/ by zero");
    if (kind <= INT) return int((symbol === "*" ? Math.imul : whole)(x as number, y as number));
    if (typeof x === "number" && typeof y === "number") {
      const result = whole(x, y);
      if (Number.isSafeInteger(result)) return new Num(LONG, result + 0);
    }
    return long(big(BigInt(x), BigInt(y)));
  };
}

/** An operator that is spelt the same for doubles and bigints. */
function uniform(symbol: string, apply: Of<number>): Operator {
  return arithmetic(symbol, apply, apply, apply as unknown as Of<bigint>);
}

const HALF = 2 ** 32;

function bitwise(symbol: string, apply: Of<number>): Operator {
  return (a, b) => {
    if (typeof a === "boolean" && typeof b === "boolean") return apply(Number(a), Number(b)) === 1;
    if (!isWhole(a) || !isWhole(b)) throw misapplied(symbol, a, b);
    const x = a.value;
    const y = b.value;
    if (a.kind <= INT && b.kind <= INT) return int(apply(x as number, y as number));
    if (typeof x === "bigint" || typeof y === "bigint") {
      return long((apply as unknown as Of<bigint>)(BigInt(x), BigInt(y)));
    }
    return long(apply(Math.floor(x / HALF), Math.floor(y / HALF)) * HALF + (apply(x, y) >>> 0));
  };
}

function shift(symbol: string, small: Of<number>, big: Of<bigint>): Operator {
  return (a, b) => {
    if (!isWhole(a) || !isWhole(b)) throw misapplied(symbol, a, b);
    const count = convert(b, INT).value as number;
    return a.kind <= INT ? int(small(a.value as number, count)) : long(big(BigInt(a.value), BigInt(count & 63)));
  };
}

function isWhole(value: Value): value is Num {
  return value instanceof Num && value.kind <= LONG;
}

function comparison(symbol: string, test: (a: Num["value"], b: Num["value"]) => boolean): Operator {
  return (a, b) => {
    if (!(a instanceof Num && b instanceof Num)) throw misapplied(symbol, a, b);
    const kind = Math.max(a.kind, b.kind);
    return kind <= LONG ? test(a.value, b.value) : test(convert(a, kind).value, convert(b, kind).value);
  };
}

const sameNumber = comparison("==", (a, b) => a === b);
const equal: Operator = (a, b) => (a instanceof Num && b instanceof Num ? sameNumber(a, b) : areEqual(a, b));
const identical: Operator = (a, b) => (a instanceof Num || typeof a === "string" ? equal(a, b) : a === b);
const sum = uniform("+", (a, b) => a + b);

function concatenate(a: Value, b: Value): string {
  const left = textOf(a);
  const right = textOf(b);
  allocate(left.length + right.length);
  return left + right;
}

export const add: Operator = (a, b) => (typeof a === "string" || typeof b === "string" ? concatenate(a, b) : sum(a, b));

export const BINARY = new Map<string, Operator>(
  Object.entries({
    "+": add,
    "-": uniform("-", (a, b) => a - b),
    "*": uniform("*", (a, b) => a * b),
    "%": uniform("%", (a, b) => a % b),
    "/": arithmetic(
      "/",
      (a, b) => a / b,
      (a, b) => Math.trunc(a / b),
      (a, b) => a / b,
    ),
    "&": bitwise("&", (a, b) => a & b),
    "|": bitwise("|", (a, b) => a | b),
    "^": bitwise("^", (a, b) => a ^ b),
    "<<": shift(
      "<<",
      (a, b) => a << b,
      (a, b) => a << b,
    ),
    ">>": shift(
      ">>",
      (a, b) => a >> b,
      (a, b) => a >> b,
    ),
    ">>>": shift(
      ">>>",
      (a, b) => a >>> b,
      (a, b) => (a & 0xffff_ffff_ffff_ffffn) >> b,
    ),
    "<": comparison("<", (a, b) => a < b),
    "<=": comparison("<=", (a, b) => a <= b),
    ">": comparison(">", (a, b) => a > b),
    ">=": comparison(">=", (a, b) => a >= b),
    "==": equal,
    "!=": (a: Value, b: Value) => !equal(a, b),
    "===": identical,
    "!==": (a: Value, b: Value) => !identical(a, b),
  }),
);

/** `+`, `-` or `~`. */
export function applyUnary(symbol: string, operand: Value): Value {
  if (!(operand instanceof Num) || (symbol === "~" && operand.kind > LONG)) throw misapplied(symbol, operand);
  const { kind, value } = operand;
  if (symbol === "+") return convert(operand, Math.max(kind, INT));
  if (kind > LONG) return new Num(kind, -value);
  const result = symbol === "-" ? -value : typeof value === "bigint" ? ~value : -value - 1;
  return kind === LONG ? long(result) : int(result as number);
}

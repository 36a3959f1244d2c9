import { defineClass, type Members, toDouble } from "../runtime/classes.ts";
import { Thrown } from "../runtime/meter.ts";
import {
  BOXES,
  BYTE,
  CHAR,
  compareDigits,
  convert,
  type Digits,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  long,
  Num,
  PRIMITIVES,
  SHORT,
} from "../runtime/numbers.ts";
import { add } from "../runtime/operators.ts";
import { areEqual, hashOf, naturalOrder, textOf, typeOf, type Value, Wrapped } from "../runtime/values.ts";

defineClass("Object", [], {
  "String toString()": textOf,
  "boolean equals(def)": areEqual,
  "int hashCode()": hashOf,
});
defineClass("Objects", [], {
  "static boolean equals(def,def)": areEqual,
  "static boolean isNull(def)": (value: Value) => value === null,
  "static boolean nonNull(def)": (value: Value) => value !== null,
  "static String toString(def)": textOf,
});
defineClass("Comparable", [], { "int compareTo(def)": naturalOrder });

const isTrue = (value: Value) => textOf(value).toLowerCase() === "true";
defineClass("Boolean", ["Comparable"], {
  "static Boolean TRUE": () => true,
  "static Boolean FALSE": () => false,
  "static boolean parseBoolean(def)": isTrue,
  "static Boolean valueOf(def)": isTrue,
  "static String toString(boolean)": textOf,
  "static int compare(boolean,boolean)": naturalOrder,
  "boolean booleanValue()": (value: boolean) => value,
});

const conversions = PRIMITIVES.map((name, kind) => [
  `${name} ${name}Value()`,
  (number: Num) => convert(number, kind).value,
]);
defineClass("Number", [], Object.fromEntries(conversions));

function notANumber(text: string): Thrown {
  return new Thrown("NumberFormatException", `For input string: "${text.slice(0, 80)}"`);
}

function parseWhole(text: string, bits: number, radix = 10): Digits {
  const digits = text.replace(/^[+-]?(?:0+(?=.))?/, "");
  if (!/^[\da-z]{1,64}$/i.test(digits) || radix < 2 || radix > 36) throw notANumber(text);
  let value = 0n;
  for (const letter of digits) {
    const digit = Number.parseInt(letter, radix);
    if (Number.isNaN(digit)) throw notANumber(text);
    value = value * BigInt(radix) + BigInt(digit);
  }
  if (text[0] === "-") value = -value;
  if (BigInt.asIntN(bits, value) !== value) throw notANumber(text);
  return long(value).value;
}

function parseDecimal(text: string): number {
  const form = /^[+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[fFdD]?)$/;
  if (!form.test(text.trim())) throw notANumber(text);
  return Number.parseFloat(text);
}

function wholeMembers(name: string, bits: number, parser: string): Members {
  const unsigned = (radix: number) => (value: Digits) => BigInt.asUintN(bits, BigInt(value)).toString(radix);
  return {
    [`static ${name} MAX_VALUE`]: () => long(2n ** BigInt(bits - 1) - 1n).value,
    [`static ${name} MIN_VALUE`]: () => -(2 ** (bits - 1)),
    [`static ${name} ${parser}(String)`]: (text: string) => parseWhole(text, bits),
    [`static ${name} ${parser}(String,int)`]: (text: string, radix: number) => parseWhole(text, bits, radix),
    [`static int signum(${name})`]: (value: Digits) => compareDigits(value, 0),
    [`static int bitCount(${name})`]: (value: Digits) => unsigned(2)(value).replaceAll("0", "").length,
    [`static String toHexString(${name})`]: unsigned(16),
    [`static String toBinaryString(${name})`]: unsigned(2),
  };
}

function decimalMembers(name: string, least: number, most: number, parser: string): Members {
  const isInfinite = (value: number) => Math.abs(value) === Infinity;
  return {
    [`static ${name} MAX_VALUE`]: () => most,
    [`static ${name} MIN_VALUE`]: () => least,
    [`static ${name} NaN`]: () => NaN,
    [`static ${name} POSITIVE_INFINITY`]: () => Infinity,
    [`static ${name} NEGATIVE_INFINITY`]: () => -Infinity,
    [`static ${name} ${parser}(String)`]: parseDecimal,
    [`static boolean isNaN(${name})`]: Number.isNaN,
    [`static boolean isFinite(${name})`]: Number.isFinite,
    [`static boolean isInfinite(${name})`]: isInfinite,
    "boolean isNaN()": (number: Num) => Number.isNaN(number.value),
    "boolean isInfinite()": (number: Num) => isInfinite(toDouble(number)),
  };
}

function defineNumber(kind: number, members: Members): void {
  const name = PRIMITIVES[kind];
  const boxed = (value: Digits) => new Num(kind, value);
  const extreme = (sign: number, ofDoubles: (a: number, b: number) => number) => (a: Digits, b: Digits) =>
    kind > LONG ? ofDoubles(a as number, b as number) : compareDigits(a, b) === sign ? a : b;
  const wrap = (value: Value) => {
    if (value instanceof Num && value.kind <= kind) return convert(value, kind);
    throw new Thrown("ClassCastException", `Cannot cast from [${typeOf(value)}] to [${name}]. Use a parse method.`);
  };
  defineClass(BOXES[kind], ["Number", "Comparable"], members, 40);
  defineClass(BOXES[kind], [], {
    [`static ${BOXES[kind]} valueOf(def)`]: wrap,
    [`static String toString(${name})`]: (value: Digits) => String(boxed(value)),
    [`static int compare(${name},${name})`]: (a: Digits, b: Digits) => boxed(a).compareTo(boxed(b)),
    [`int compareTo(${name})`]: (a: Num, b: Digits) => a.compareTo(boxed(b)),
    [`static ${name} max(${name},${name})`]: extreme(1, Math.max),
    [`static ${name} min(${name},${name})`]: extreme(-1, Math.min),
    [`static ${name} sum(${name},${name})`]: (a: Digits, b: Digits) => (add(boxed(a), boxed(b)) as Num).value,
  });
}

defineNumber(BYTE, wholeMembers("byte", 8, "parseByte"));
defineNumber(SHORT, wholeMembers("short", 16, "parseShort"));
defineNumber(INT, wholeMembers("int", 32, "parseInt"));
defineNumber(LONG, wholeMembers("long", 64, "parseLong"));
defineNumber(FLOAT, decimalMembers("float", 2 ** -149, (2 - 2 ** -23) * 2 ** 127, "parseFloat"));
defineNumber(DOUBLE, decimalMembers("double", Number.MIN_VALUE, Number.MAX_VALUE, "parseDouble"));

const isIn = (pattern: RegExp) => (code: number) => pattern.test(String.fromCharCode(code));
const recased = (method: "toUpperCase" | "toLowerCase") => (code: number) => {
  const text = String.fromCharCode(code)[method]();
  return text.length === 1 ? text.charCodeAt(0) : code;
};
defineClass("Character", ["Comparable"], {
  "static boolean isDigit(int)": isIn(/\p{Nd}/u),
  "static boolean isLetter(int)": isIn(/\p{L}/u),
  "static boolean isLetterOrDigit(int)": isIn(/[\p{L}\p{Nd}]/u),
  "static boolean isUpperCase(int)": isIn(/\p{Uppercase}/u),
  "static boolean isLowerCase(int)": isIn(/\p{Lowercase}/u),
  "static boolean isWhitespace(int)": isIn(/(?![\u00a0\u2007\u202f\ufeff])\s/),
  "static char toUpperCase(char)": recased("toUpperCase"),
  "static char toLowerCase(char)": recased("toLowerCase"),
  "static String toString(char)": (code: number) => String(new Num(CHAR, code)),
  "char charValue()": (letter: Num) => letter.value,
});

const SAME_AS_IN_JAVASCRIPT =
  "abs acos asin atan cbrt ceil cos cosh exp expm1 floor log log10 log1p sin sinh sqrt tan tanh";
const sameFunctions = SAME_AS_IN_JAVASCRIPT.split(" ").map((name) => [
  `static double ${name}(double)`,
  Math[name as "abs"],
]);

// Painless has one overload for each number of arguments, so `Math.max(1, 2)` is the double 2.0.
defineClass("Math", [], {
  ...Object.fromEntries(sameFunctions),
  "static double E": () => Math.E,
  "static double PI": () => Math.PI,
  "static double max(double,double)": Math.max,
  "static double min(double,double)": Math.min,
  "static double pow(double,double)": Math.pow,
  "static double atan2(double,double)": Math.atan2,
  "static double hypot(double,double)": Math.hypot,
  "static double signum(double)": Math.sign,
  "static double random()": Math.random,
  "static double toRadians(double)": (degrees: number) => degrees * (Math.PI / 180),
  "static double toDegrees(double)": (radians: number) => radians * (180 / Math.PI),
  "static long round(double)": (value: number) => convert(new Num(DOUBLE, Math.round(value)), LONG).value,
  "static double rint(double)": (value: number) =>
    Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value),
});

function defineException(name: string, parents: string[]): void {
  defineClass(name, parents, {
    [`static ${name} new()`]: () => new Wrapped(name, null),
    [`static ${name} new(String)`]: (message: string) => new Wrapped(name, message, `${name}: ${message}`),
    "String getMessage()": (exception: Wrapped<string | null>) => exception.held,
  });
}

defineException("Exception", []);
for (const [parent, names] of [
  ["", "Runtime"],
  ["Runtime", "Arithmetic ClassCast ConcurrentModification DateTime IllegalArgument IllegalState IndexOutOfBounds"],
  ["Runtime", "NegativeArraySize NoSuchElement NullPointer UnsupportedOperation"],
  ["IllegalArgument", "NumberFormat"],
  ["IndexOutOfBounds", "ArrayIndexOutOfBounds StringIndexOutOfBounds"],
  ["DateTime", "DateTimeParse UnsupportedTemporalType ZoneRules"],
]) {
  for (const name of names.split(" ")) defineException(`${name}Exception`, [`${parent}Exception`]);
}

import { isPrimitive } from "../runtime/classes.ts";
import { illegal } from "../runtime/meter.ts";
import { DOUBLE, FLOAT, int, long, Num } from "../runtime/numbers.ts";
import { block, parameter } from "./parser.ts";
import type { Expression, Statement } from "./syntax.ts";
import type { Tokens } from "./tokens.ts";

/** Loosest first. */
const LEVELS = [
  "?:",
  "||",
  "&&",
  "|",
  "^",
  "&",
  "== != === !==",
  "instanceof",
  "< <= > >=",
  "<< >> >>>",
  "+ -",
  "* / %",
];
const PRECEDENCE = new Map(LEVELS.flatMap((level, at) => level.split(" ").map((symbol) => [symbol, at] as const)));
const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>>?)?=$/;

export function parenthesized(tokens: Tokens): Expression {
  tokens.expect("(");
  const value = expression(tokens);
  tokens.expect(")");
  return value;
}

export function expression(tokens: Tokens): Expression {
  return tokens.nested(() => {
    const left = binary(tokens, 0);
    const { at } = left;
    if (tokens.accept("?")) {
      const yes = expression(tokens);
      tokens.expect(":");
      return { is: "conditional", at, test: left, yes, no: expression(tokens) };
    }
    if (!ASSIGNMENT.test(tokens.peek().text)) return left;
    return { is: "assignment", at, target: left, operator: tokens.next().text.slice(0, -1), value: expression(tokens) };
  });
}

function binary(tokens: Tokens, loosest: number): Expression {
  let left = unary(tokens);
  for (;;) {
    const { text: operator, at } = tokens.peek();
    const level = PRECEDENCE.get(operator);
    if (level === undefined || level < loosest) return left;
    tokens.next();
    if (operator === "instanceof") left = { is: "instanceof", at, operand: left, type: tokens.type() };
    else {
      const right = tokens.nested(() => binary(tokens, operator === "?:" ? level : level + 1));
      left = { is: "binary", at, operator, left, right };
    }
  }
}

function increment(symbol: string, target: Expression, givesOld: boolean): Expression {
  const { at } = target;
  return { is: "assignment", at, operator: symbol[0], target, value: { is: "literal", at, value: int(1) }, givesOld };
}

function unary(tokens: Tokens): Expression {
  const { text, at } = tokens.peek();
  const operand = () => tokens.nested(() => unary(tokens));
  if (tokens.accept("++") || tokens.accept("--")) return increment(text, operand(), false);
  if (["-", "+", "!", "~"].includes(text)) {
    tokens.next();
    // The least int and long can only be written with their sign.
    if (text === "-" && tokens.peek().kind === "number" && !tokens.sees(".", 1)) {
      return { is: "literal", at, value: readNumber(tokens.next().text, true, at) };
    }
    return { is: "unary", at, operator: text, operand: operand() };
  }
  const typeLength = text === "(" ? tokens.typeLength(1) : 0;
  if (typeLength > 0 && tokens.sees(")", typeLength + 1)) {
    tokens.next();
    const type = tokens.type();
    tokens.next();
    return { is: "cast", at, type, operand: operand() };
  }
  const value = chain(tokens);
  return tokens.sees("++") || tokens.sees("--") ? increment(tokens.next().text, value, true) : value;
}

function chain(tokens: Tokens): Expression {
  let target = primary(tokens);
  for (;;) {
    const { text, at } = tokens.peek();
    if (tokens.accept("[")) {
      target = { is: "index", at, target, key: expression(tokens) };
      tokens.expect("]");
    } else if (tokens.accept(".") || tokens.accept("?.")) {
      const member = { at, target, name: memberName(tokens), nullSafe: text === "?." };
      target = tokens.sees("(") ? { is: "method", ...member, args: argumentList(tokens) } : { is: "field", ...member };
    } else return target;
  }
}

function memberName(tokens: Tokens): string {
  if (tokens.peek().kind !== "name") throw tokens.unexpected("a name");
  return tokens.next().text;
}

function primary(tokens: Tokens): Expression {
  const { kind, text, at } = tokens.peek();
  if (kind === "number") return { is: "literal", at, value: readNumber(tokens.next().text, false, at) };
  if (kind === "string") return { is: "literal", at, value: tokens.next().text.slice(1, -1).replace(/\\(.)/g, "$1") };
  if (tokens.accept("true") || tokens.accept("false")) return { is: "literal", at, value: text === "true" };
  if (tokens.accept("null")) return { is: "literal", at, value: null };
  if (text === "(") return parenthesized(tokens);
  if (tokens.accept("[")) return collection(tokens, at);
  if (tokens.accept("new")) return creation(tokens, at);
  if (tokens.typeLength() > 0 && !isPrimitive(text)) {
    const type = tokens.type();
    tokens.expect(".");
    const name = memberName(tokens);
    return { is: "static", at, type, name, args: tokens.sees("(") ? argumentList(tokens) : undefined };
  }
  if (!tokens.seesName()) throw tokens.unexpected("a value");
  tokens.next();
  return tokens.sees("(")
    ? { is: "call", at, name: text, args: argumentList(tokens) }
    : { is: "variable", at, name: text };
}

function collection(tokens: Tokens, at: number): Expression {
  if (tokens.accept("]")) return { is: "list", at, items: [] };
  const items: Expression[] = [];
  const entries: [Expression, Expression][] = [];
  if (!tokens.accept(":")) {
    do {
      const item = expression(tokens);
      if (items.length > 0 || (entries.length === 0 && !tokens.sees(":"))) items.push(item);
      else {
        tokens.expect(":");
        entries.push([item, expression(tokens)]);
      }
    } while (tokens.accept(","));
  }
  tokens.expect("]");
  return items.length > 0 ? { is: "list", at, items } : { is: "map", at, entries };
}

function creation(tokens: Tokens, at: number): Expression {
  const type = tokens.type();
  if (type.endsWith("[]")) {
    tokens.expect("{");
    return { is: "array", at, type, items: tokens.listUntil("}", () => expression(tokens)) };
  }
  if (!tokens.sees("[")) return { is: "static", at, type, name: "new", args: argumentList(tokens) };
  const lengths: Expression[] = [];
  while (tokens.accept("[")) {
    lengths.push(expression(tokens));
    tokens.expect("]");
  }
  return { is: "emptyArray", at, type: type + "[]".repeat(lengths.length), lengths };
}

function argumentList(tokens: Tokens): Expression[] {
  tokens.expect("(");
  return tokens.listUntil(")", () => argument(tokens));
}

/** Only an argument can be a lambda or a method reference. */
function argument(tokens: Tokens): Expression {
  const { at } = tokens.peek();
  if (tokens.sees("::", tokens.typeLength() || 1)) {
    const owner = tokens.typeLength() > 0 ? tokens.type() : memberName(tokens);
    tokens.next();
    return { is: "reference", at, owner, name: memberName(tokens) };
  }
  if (!seesLambda(tokens)) return expression(tokens);
  const read = () => parameter(tokens, true);
  const parameters = tokens.accept("(") ? tokens.listUntil(")", read) : [read()];
  tokens.expect("->");
  const body: Statement = tokens.sees("{") ? block(tokens) : { is: "expression", at, value: expression(tokens) };
  return { is: "lambda", at, parameters, body };
}

function seesLambda(tokens: Tokens): boolean {
  if (!tokens.sees("(")) return tokens.sees("->", 1);
  let ahead = 1;
  while (tokens.peek(ahead).kind === "name" || [",", ".", "[", "]"].includes(tokens.peek(ahead).text)) ahead++;
  return tokens.sees(")", ahead) && tokens.sees("->", ahead + 1);
}

function readNumber(text: string, negative: boolean, at: number): Num {
  const invalid = (type: string) => illegal(`Invalid ${type} constant [${text.slice(0, 40)}].`, at);
  if (!/^0x/i.test(text) && /[.efd]/i.test(text)) {
    const value = Number.parseFloat(text) * (negative ? -1 : 1);
    return /f$/i.test(text) ? new Num(FLOAT, Math.fround(value)) : new Num(DOUBLE, value);
  }
  const isLong = /l$/i.test(text);
  const digits = (isLong ? text.slice(0, -1) : text).replace(/^0(?=\d)/, "0o");
  if (digits.length > 40 || /^0o.*[89]/.test(digits)) throw invalid("number");
  const value = negative ? -BigInt(digits) : BigInt(digits);
  if (BigInt.asIntN(isLong ? 64 : 32, value) !== value) throw invalid(isLong ? "long" : "int (a long ends in L)");
  return isLong ? long(value) : int(Number(value));
}

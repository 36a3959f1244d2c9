import { expression, parenthesized } from "./expression-parser.ts";
import type { FunctionDeclaration, Parameter, Program, Statement } from "./syntax.ts";
import { Tokens } from "./tokens.ts";

export function parse(source: string): Program {
  const tokens = new Tokens(source);
  const functions: FunctionDeclaration[] = [];
  for (;;) {
    const length = tokens.sees("void") ? 1 : tokens.typeLength();
    if (length === 0 || !tokens.seesName(length) || !tokens.sees("(", length + 1)) break;
    const { at } = tokens.peek();
    const type = tokens.accept("void") ? "void" : tokens.type();
    const name = tokens.name();
    tokens.expect("(");
    const parameters = tokens.listUntil(")", () => parameter(tokens));
    functions.push({ type, name, at, parameters, body: block(tokens) });
  }
  const body: Statement[] = [];
  while (tokens.peek().kind !== "end") body.push(statement(tokens));
  if (body.length === 0) throw tokens.unexpected("a statement");
  return { functions, body: { is: "block", at: 0, body } };
}

export function parameter(tokens: Tokens, mayOmitType = false): Parameter {
  const { at } = tokens.peek();
  return { at, type: mayOmitType && tokens.seesName() ? "def" : tokens.type(), name: tokens.name() };
}

export function block(tokens: Tokens): Statement {
  const { at } = tokens.peek();
  const body: Statement[] = [];
  tokens.expect("{");
  while (!tokens.accept("}")) body.push(statement(tokens));
  return { is: "block", at, body };
}

/** The body of an `if` or a loop. */
function trailer(tokens: Tokens): Statement {
  const { at } = tokens.peek();
  return tokens.sees("{") ? block(tokens) : { is: "block", at, body: tokens.accept(";") ? [] : [statement(tokens)] };
}

function statement(tokens: Tokens): Statement {
  return tokens.nested(() => {
    const { at } = tokens.peek();
    if (tokens.sees("if")) return ifChain(tokens, at);
    if (tokens.accept("while")) {
      return { is: "loop", at, keyword: "while", test: parenthesized(tokens), body: trailer(tokens) };
    }
    if (tokens.accept("for")) return forLoop(tokens, at);
    if (tokens.accept("try")) return tryBlock(tokens, at);
    const simple = simpleStatement(tokens, at);
    if (!tokens.sees("}") && tokens.peek().kind !== "end") tokens.expect(";");
    return simple;
  });
}

/** A chain of `else if` is a list, so that a long one is not a deep one. */
function ifChain(tokens: Tokens, at: number): Statement {
  const branches = [];
  do {
    branches.push({ at: tokens.next().at, test: parenthesized(tokens), body: trailer(tokens) });
    if (!tokens.accept("else")) return { is: "if", at, branches };
  } while (tokens.sees("if"));
  return { is: "if", at, branches, otherwise: trailer(tokens) };
}

function simpleStatement(tokens: Tokens, at: number): Statement {
  if (tokens.accept("do")) {
    const body = block(tokens);
    tokens.expect("while");
    return { is: "loop", at, keyword: "do", body, test: parenthesized(tokens) };
  }
  if (tokens.accept("break")) return { is: "break", at };
  if (tokens.accept("continue")) return { is: "continue", at };
  if (tokens.accept("throw")) return { is: "throw", at, value: expression(tokens) };
  if (!tokens.accept("return")) return declarationOrExpression(tokens);
  const isBare = tokens.sees(";") || tokens.sees("}") || tokens.peek().kind === "end";
  return { is: "return", at, value: isBare ? undefined : expression(tokens) };
}

function declarationOrExpression(tokens: Tokens): Statement {
  const { at } = tokens.peek();
  if (tokens.seesName() && tokens.seesName(1)) throw tokens.unknownType();
  const length = tokens.typeLength();
  if (length === 0 || tokens.peek(length).kind !== "name") return { is: "expression", at, value: expression(tokens) };
  const type = tokens.type();
  const variables = [];
  do {
    const { at } = tokens.peek();
    variables.push({ type, at, name: tokens.name(), value: tokens.accept("=") ? expression(tokens) : undefined });
  } while (tokens.accept(","));
  return { is: "declaration", at, variables };
}

function forLoop(tokens: Tokens, at: number): Statement {
  tokens.expect("(");
  if (tokens.sees("in", 1) || tokens.sees(":", tokens.typeLength() + 1)) {
    const variable = parameter(tokens, tokens.sees("in", 1));
    tokens.next();
    const source = expression(tokens);
    tokens.expect(")");
    return { is: "each", at, variable, source, body: trailer(tokens) };
  }
  const part = <T>(closer: string, read: (tokens: Tokens) => T) => {
    const value = tokens.sees(closer) ? undefined : read(tokens);
    tokens.expect(closer);
    return value;
  };
  const [start, test, step] = [part(";", declarationOrExpression), part(";", expression), part(")", expression)];
  return { is: "loop", at, keyword: "for", start, test, step, body: trailer(tokens) };
}

function tryBlock(tokens: Tokens, at: number): Statement {
  const body = block(tokens);
  const handlers = [];
  do {
    tokens.expect("catch");
    tokens.expect("(");
    const variable = parameter(tokens);
    tokens.expect(")");
    handlers.push({ variable, body: block(tokens) });
  } while (tokens.sees("catch"));
  return { is: "try", at, body, handlers };
}

import type { Expression, Statement, StatementOf } from "../language/syntax.ts";
import { caster, defaultValue, isSubtype } from "../runtime/classes.ts";
import { Collection, Cursor } from "../runtime/collections.ts";
import { illegal, meter, nullPointer, spend, Thrown } from "../runtime/meter.ts";
import { typeOf, Wrapped } from "../runtime/values.ts";
import { compileAs, compileExpression } from "./expressions.ts";
import type { Evaluate, Frame, Scope } from "./scope.ts";
import { coerced } from "./types.ts";

/** How a statement ended. */
const NEXT = 0;
const BREAK = 1;
const CONTINUE = 2;
export const RETURN = 3;

export type Execute = (frame: Frame) => number;

/** `isLast` marks the statement that ends a script or lambda: if it is an expression, that is the result. */
export function compileStatement(node: Statement, scope: Scope, isLast = false): Execute {
  return scope.visit(node.at, () => dispatch(node, scope, isLast));
}

function dispatch(node: Statement, scope: Scope, isLast: boolean): Execute {
  switch (node.is) {
    case "block":
      return block(node.body, scope.child(), isLast);
    case "expression":
      return expressionStatement(node.value, scope, isLast);
    case "declaration":
      return sequence(
        node.variables.map(({ value, ...variable }) => {
          const initial = defaultValue(variable.type);
          return storing(value ? compileAs(variable.type, value, scope) : () => initial, scope.declare(variable), NEXT);
        }),
      );
    case "if":
      return ifChain(node, scope, isLast);
    case "loop":
      return loop(node, scope.child(true));
    case "each":
      return each(node, scope.child(true));
    case "break":
    case "continue": {
      if (!scope.inLoop) throw illegal(`[${node.is}] statement outside of a loop.`, node.at);
      const ending = node.is === "break" ? BREAK : CONTINUE;
      return () => ending;
    }
    case "return": {
      const { returns } = scope.routine;
      const value: Expression = node.value ?? { is: "literal", value: null, at: node.at };
      return storing(returns === "void" && !node.value ? () => null : compileAs(returns, value, scope), 0, RETURN);
    }
    case "throw": {
      const exception = compileAs("Exception", node.value, scope);
      return (frame) => {
        const thrown = exception(frame) as Wrapped<string | null> | null;
        meter.position = node.at;
        throw thrown ? new Thrown(thrown.type, thrown.held ?? "The script threw it.") : nullPointer("throw");
      };
    }
    case "try":
      return tryBlock(node, scope, isLast);
  }
}

function storing(value: Evaluate, slot: number, ending: number): Execute {
  return (frame) => {
    frame[slot] = value(frame);
    return ending;
  };
}

function sequence(steps: Execute[]): Execute {
  if (steps.length === 1) return steps[0];
  return (frame) => {
    for (const step of steps) {
      const ending = step(frame);
      if (ending !== NEXT) return ending;
    }
    return NEXT;
  };
}

function block(body: Statement[], scope: Scope, isLast: boolean): Execute {
  return sequence(
    body.map((statement, index) => {
      if (index > 0 && escapes(body[index - 1])) throw illegal("Unreachable statement.", statement.at);
      return compileStatement(statement, scope, isLast && index === body.length - 1);
    }),
  );
}

function escapes(node: Statement | undefined): boolean {
  if (node?.is === "block") return escapes(node.body.at(-1));
  if (node?.is === "if") return node.branches.every(({ body }) => escapes(body)) && escapes(node.otherwise);
  return node !== undefined && ["return", "throw", "break", "continue"].includes(node.is);
}

function expressionStatement(node: Expression, scope: Scope, isLast: boolean): Execute {
  const code = compileExpression(node, scope);
  const { returns } = scope.routine;
  if (isLast && code.type !== "void" && returns !== "void") return storing(coerced(code, returns, node.at), 0, RETURN);
  if (!["assignment", "method", "call", "static"].includes(node.is)) {
    throw illegal("not a statement: the result of this expression is not used", node.at);
  }
  const { run } = code;
  return (frame) => {
    run(frame);
    return NEXT;
  };
}

function ifChain(node: StatementOf<"if">, scope: Scope, isLast: boolean): Execute {
  const branches = node.branches.map(({ at, test, body }) => {
    if (test.is === "literal" && typeof test.value === "boolean") throw illegal("extraneous if block", at);
    return { test: compileAs("boolean", test, scope), run: compileStatement(body, scope, isLast) };
  });
  const otherwise = node.otherwise ? compileStatement(node.otherwise, scope, isLast) : () => NEXT;
  return (frame) => {
    for (const { test, run } of branches) if (test(frame)) return run(frame);
    return otherwise(frame);
  };
}

function loop(node: StatementOf<"loop">, scope: Scope): Execute {
  const { keyword, at } = node;
  const isEndless = !node.test || (node.test.is === "literal" && node.test.value === true);
  if (isEndless && node.body.is === "block" && node.body.body.length === 0) {
    throw illegal(`no paths escape from ${keyword} loop`, at);
  }
  const start = node.start && compileStatement(node.start, scope);
  const before = scope.unit.nodes;
  const test = node.test ? compileAs("boolean", node.test, scope) : () => true;
  const step = node.step && expressionStatement(node.step, scope, false);
  const body = compileStatement(node.body, scope);
  const steps = scope.unit.nodes - before;
  return (frame) => {
    start?.(frame);
    for (let skipTest = keyword === "do"; skipTest || test(frame); skipTest = false) {
      meter.position = at;
      spend(steps);
      const ending = body(frame);
      if (ending === BREAK) break;
      if (ending === RETURN) return RETURN;
      step?.(frame);
    }
    return NEXT;
  };
}

function each(node: StatementOf<"each">, scope: Scope): Execute {
  const source = compileAs("def", node.source, scope);
  const slot = scope.declare(node.variable);
  const cast = caster(node.variable.type, true);
  const before = scope.unit.nodes;
  const body = compileStatement(node.body, scope);
  const steps = 2 + scope.unit.nodes - before;
  return (frame) => {
    const items = source(frame);
    meter.position = node.source.at;
    if (items === null) throw nullPointer("iterate");
    if (!(items instanceof Collection)) throw illegal(`Cannot iterate over [${typeOf(items)}]`);
    for (const cursor = new Cursor(items); cursor.hasNext(); ) {
      meter.position = node.at;
      spend(steps);
      frame[slot] = cast(cursor.next());
      const ending = body(frame);
      if (ending === BREAK) break;
      if (ending === RETURN) return RETURN;
    }
    return NEXT;
  };
}

function tryBlock(node: StatementOf<"try">, scope: Scope, isLast: boolean): Execute {
  const body = compileStatement(node.body, scope, isLast);
  const handlers = node.handlers.map(({ variable, body }) => {
    const { type, at } = variable;
    if (!isSubtype(type, "Exception")) throw illegal(`Cannot catch a [${type}]: it is not an exception.`, at);
    const inner = scope.child();
    return { type, slot: inner.declare(variable), run: compileStatement(body, inner, isLast) };
  });
  return (frame) => {
    const { stack } = meter;
    try {
      return body(frame);
    } catch (thrown) {
      // The limits, `Pending` and the engine's own failures are not the script's to catch.
      if (!(thrown instanceof Thrown) || thrown.type.endsWith("Error")) throw thrown;
      spend(500 + 20 * (stack - meter.stack));
      const handler = handlers.find(({ type }) => isSubtype(thrown.type, type));
      if (!handler) throw thrown;
      meter.stack = stack;
      frame[handler.slot] = new Wrapped(thrown.type, thrown.message, `${thrown.type}: ${thrown.message}`);
      return handler.run(frame);
    }
  };
}

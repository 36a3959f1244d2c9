import { parse } from "../language/parser.ts";
import type { Expression } from "../language/syntax.ts";
import { defaultValue } from "../runtime/classes.ts";
import { illegal, LIMITS, meter } from "../runtime/meter.ts";
import type { Value } from "../runtime/values.ts";
import { compileRoutine } from "./calls.ts";
import { Scope, type Unit, type UserFunction } from "./scope.ts";
import { compileStatement, RETURN } from "./statements.ts";

/** What a script is given in one place of a request, and what it must give back. */
export interface Contract {
  /** Their types, by name. */
  variables: Record<string, string>;
  returns: string;
  /** The class whose static methods can be called bare. */
  helpers?: string;
}

export interface CompiledProgram {
  /** The contract's variables that the script reads, in the order in which `run` takes them. */
  variables: string[];
  /** The expressions that name fields of `doc`. */
  fieldKeys: Expression[];
  run(variables: Value[]): Value;
}

export function compileProgram(source: string, contract: Contract): CompiledProgram {
  meter.steps = LIMITS.steps;
  const program = parse(source);
  const unit: Unit = {
    functions: new Map(),
    helpers: contract.helpers ?? "Object",
    used: new Set(),
    fieldKeys: [],
    nodes: 0,
    depth: 0,
  };
  const scopeFor = (returns: string) => new Scope(unit, { returns, slots: 1, deepest: 0 });

  // All are declared before any is compiled, so that they can call each other.
  const declared = program.functions.map(({ type, name, parameters, at }) => {
    const key = `${name}/${parameters.length}`;
    if (unit.functions.has(key)) throw illegal(`found duplicate function [${key}].`, at);
    const own: UserFunction = { returns: type, parameters, call: () => null };
    unit.functions.set(key, own);
    return own;
  });
  program.functions.forEach(({ type, parameters, body }, index) => {
    const call = compileRoutine(parameters, body, scopeFor(type), false);
    declared[index].call = (args) => call([], args);
  });

  const scope = scopeFor(contract.returns);
  const given = Object.entries(contract.variables).map(([name, type]) => ({
    name,
    slot: scope.declare({ name, type, at: 0 }, true),
  }));
  const execute = compileStatement(program.body, scope, true);
  const used = given.filter(({ name }) => unit.used.has(name));
  const blank: Value[] = Array.from({ length: scope.routine.slots }, () => null);
  return {
    variables: used.map(({ name }) => name),
    fieldKeys: unit.fieldKeys,
    run(variables) {
      const frame = blank.slice();
      for (let at = 0; at < used.length; at++) frame[used[at].slot] = variables[at];
      return execute(frame) === RETURN ? frame[0] : defaultValue(contract.returns);
    },
  };
}

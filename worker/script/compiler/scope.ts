import { didYouMean } from "../../support/failures.ts";
import type { Expression, Parameter } from "../language/syntax.ts";
import { tooDeep } from "../language/tokens.ts";
import { illegal, LIMITS } from "../runtime/meter.ts";
import type { Value } from "../runtime/values.ts";

/** The variables of one call, by slot. Slot 0 carries what a `return` gives. */
export type Frame = Value[];
export type Evaluate = (frame: Frame) => Value;

/** A compiled expression. Its static `type` is `def` where only running it can tell. */
export interface Code {
  type: string;
  run: Evaluate;
}

export interface UserFunction {
  returns: string;
  parameters: Parameter[];
  /** Set once the body is compiled; the arguments are already of the parameters' types. */
  call: (args: Value[]) => Value;
}

/** What all parts of one script share while it is compiled. */
export interface Unit {
  functions: Map<string, UserFunction>;
  /** The class whose static methods can be called bare, such as `emit`. */
  helpers: string;
  /** The context's variables that are read. */
  used: Set<string>;
  /** Whatever names a field of `doc`. */
  fieldKeys: Expression[];
  /** How many nodes are compiled so far: the difference over a loop's body is its price in steps. */
  nodes: number;
  depth: number;
}

/** The main script, a function or a lambda. */
export interface Routine {
  returns: string;
  slots: number;
  deepest: number;
}

interface Variable {
  type: string;
  slot: number;
  routine: Routine;
  isGiven: boolean;
}

export class Scope {
  readonly unit: Unit;
  readonly routine: Routine;
  readonly inLoop: boolean;
  private readonly parent: Scope | undefined;
  private readonly variables = new Map<string, Variable>();

  constructor(unit: Unit, routine: Routine, parent?: Scope, inLoop = false) {
    this.unit = unit;
    this.routine = routine;
    this.parent = parent;
    this.inLoop = inLoop;
  }

  child(inLoop = this.inLoop): Scope {
    return new Scope(this.unit, this.routine, this, inLoop);
  }

  /** `isGiven` marks a variable that the context provides. */
  declare({ type, name, at }: Parameter, isGiven = false): number {
    if (this.find(name)) throw illegal(`variable [${name}] is already defined`, at);
    const slot = this.routine.slots++;
    this.variables.set(name, { type, slot, routine: this.routine, isGiven });
    return slot;
  }

  resolve(name: string, at: number): Variable {
    const variable = this.find(name);
    if (!variable) throw illegal(`cannot resolve symbol [${name}].${didYouMean(name.slice(0, 60), this.names())}`, at);
    if (variable.isGiven) this.unit.used.add(name);
    return variable;
  }

  isDoc(node: Expression): boolean {
    return node.is === "variable" && node.name === "doc" && this.find("doc")?.isGiven === true;
  }

  /** Compiles one node of the tree, counting it and its depth. */
  visit<T>(at: number, compile: () => T): T {
    const { unit, routine } = this;
    unit.nodes++;
    if (++unit.depth > LIMITS.nesting) throw tooDeep(at);
    routine.deepest = Math.max(routine.deepest, unit.depth);
    const compiled = compile();
    unit.depth--;
    return compiled;
  }

  private find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.parent?.find(name);
  }

  private names(): string[] {
    return [...this.variables.keys(), ...(this.parent?.names() ?? [])];
  }
}

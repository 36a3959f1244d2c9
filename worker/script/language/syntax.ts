import type { Value } from "../runtime/values.ts";

export interface Parameter {
  type: string;
  name: string;
  at: number;
}

/** `at` is the offset in the source that an error points to. */
export type Expression = { at: number } & (
  | { is: "literal"; value: Value }
  | { is: "variable"; name: string }
  | { is: "list"; items: Expression[] }
  | { is: "map"; entries: [Expression, Expression][] }
  | { is: "array"; type: string; items: Expression[] }
  | { is: "emptyArray"; type: string; lengths: Expression[] }
  | { is: "unary"; operator: string; operand: Expression }
  | { is: "binary"; operator: string; left: Expression; right: Expression }
  | { is: "conditional"; test: Expression; yes: Expression; no: Expression }
  /** `operator` is empty for `=`. `x++` is `x += 1` that gives the old value. */
  | { is: "assignment"; operator: string; target: Expression; value: Expression; givesOld?: boolean }
  | { is: "cast" | "instanceof"; type: string; operand: Expression }
  | { is: "field"; target: Expression; name: string; nullSafe: boolean }
  | { is: "index"; target: Expression; key: Expression }
  | { is: "method"; target: Expression; name: string; args: Expression[]; nullSafe: boolean }
  /** A static method or a constructor (named `new`); with no `args`, a static field. */
  | { is: "static"; type: string; name: string; args?: Expression[] }
  | { is: "call"; name: string; args: Expression[] }
  | { is: "lambda"; parameters: Parameter[]; body: Statement }
  | { is: "reference"; owner: string; name: string }
);

export type Statement = { at: number } & (
  | { is: "block"; body: Statement[] }
  | { is: "expression" | "throw"; value: Expression }
  | { is: "declaration"; variables: (Parameter & { value?: Expression })[] }
  | { is: "if"; branches: { at: number; test: Expression; body: Statement }[]; otherwise?: Statement }
  | { is: "loop"; keyword: string; start?: Statement; test?: Expression; step?: Expression; body: Statement }
  | { is: "each"; variable: Parameter; source: Expression; body: Statement }
  | { is: "break" | "continue" }
  | { is: "return"; value?: Expression }
  | { is: "try"; body: Statement; handlers: { variable: Parameter; body: Statement }[] }
);

export interface FunctionDeclaration extends Parameter {
  parameters: Parameter[];
  body: Statement;
}

export interface Program {
  functions: FunctionDeclaration[];
  body: Statement;
}

export type ExpressionOf<Kind> = Expression & { is: Kind };
export type StatementOf<Kind> = Statement & { is: Kind };

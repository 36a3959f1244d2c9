// Compiles a pattern to the instructions that matcher.ts runs.

import { illegalArgument, shown } from "../../support/failures.ts";
import { CodePointSet } from "./code-point-set.ts";
import { canBeEmpty, type Node, type Repeat, type Syntax } from "./syntax.ts";

/** Each takes the JavaScript engine about half a millisecond to compile. */
const MAX_UNICODE_CLASSES = 500;

type Operation =
  | "read" // a member of `set`
  | "readBack" // the same, leftwards
  | "readRun" // as many members as there are, to give back one by one; `register` is its slot for dead ends, or -1
  | "readAgain" // the text between the positions in `register` and the next
  | "anchor" // fails unless `anchor` matches here
  | "jump" // to `target`
  | "fork" // goes on, and to `target` should that fail
  | "forkLazily" // goes to `target`, and on should that fail
  | "visit" // fails if all that follows has failed here before; `register` is its slot for dead ends
  | "save" // the position, in `register`
  | "capture" // the text between here and the position in `register`, as the group `value`
  | "leaveIfEmpty" // jumps if the position is that in `register`
  | "resetCount" // in `register`
  | "count" // adds one to it
  | "jumpIfFewer" // than `value` are counted
  | "jumpIfEnough" // the opposite
  | "mark" // saves the position in `register`, and the number of open choices in the next
  | "cut" // drops the choices opened since that mark
  | "rewind" // the same, and returns to its position
  | "fail"
  | "match";

/** All have one shape, which keeps the matcher's loop fast. */
export interface Instruction {
  operation: Operation;
  register: number;
  value: number;
  target: number;
  set: CodePointSet | undefined;
  anchor: RegExp | undefined;
}

export interface Program {
  source: string;
  instructions: Instruction[];
  /** Group n starts at the position in register 2n, and ends at that in the next. */
  registerCount: number;
  runCount: number;
  visitCount: number;
}

interface Context {
  /** A look-behind reads from right to left. */
  backward: boolean;
  /** Whether the position alone decides if the rest matches, and no register. Only then can a failure be remembered. */
  isPure: boolean;
}

export function compile(syntax: Syntax, source: string): Program {
  const compiler = new Compiler(syntax, source);
  compiler.add(syntax.root, { backward: false, isPure: !syntax.hasBackReference });
  compiler.emit("match");
  return compiler.program;
}

class Compiler {
  readonly program: Program;
  private readonly regexps = new Map<string, RegExp>();
  private readonly sets = new Map<string, CodePointSet>();
  private unicodeClasses = 0;

  constructor({ groupCount }: Syntax, source: string) {
    this.program = { source, instructions: [], registerCount: 2 * (groupCount + 1), runCount: 0, visitCount: 0 };
  }

  emit(operation: Operation, register = -1, value = 0): Instruction {
    const instruction = { operation, register, value, target: -1, set: undefined, anchor: undefined };
    this.program.instructions.push(instruction);
    return instruction;
  }

  add(node: Node, context: Context): void {
    switch (node.type) {
      case "set":
        this.emit(context.backward ? "readBack" : "read").set = this.set(node.source);
        break;
      case "anchor":
        this.emit("anchor").anchor = this.regexp(node.source);
        break;
      case "sequence":
        for (const part of context.backward ? [...node.parts].reverse() : node.parts) this.add(part, context);
        break;
      case "choice":
        this.choice(node.branches, context);
        break;
      case "repeat":
        this.repeat(node, context);
        break;
      case "capture": {
        const { register } = this.emit("save", this.newRegisters(1));
        this.add(node.body, context);
        this.emit("capture", register, node.group);
        break;
      }
      case "backReference":
        this.emit("readAgain", 2 * node.group);
        break;
      case "atomic": {
        const { register } = this.emit("mark", this.newRegisters(2));
        this.add(node.body, context);
        this.emit("cut", register);
        break;
      }
      case "look": {
        const { register } = this.emit("mark", this.newRegisters(2));
        const otherwise = node.negated ? this.emit("fork") : undefined;
        this.add(node.body, { ...context, backward: node.behind });
        this.emit("rewind", register);
        if (otherwise) {
          this.emit("fail");
          this.land(otherwise);
        }
      }
    }
  }

  private choice(branches: Node[], context: Context): void {
    const exits = branches.slice(0, -1).map((branch) => {
      const fork = this.emit("fork");
      this.add(branch, context);
      const exit = this.emit("jump");
      this.land(fork);
      return exit;
    });
    this.add(branches[branches.length - 1], context);
    for (const exit of exits) this.land(exit);
  }

  private repeat(repeat: Repeat, context: Context): void {
    const { least, most, lazy, body } = repeat;
    if (least === 1 && most === 1) this.add(body, context);
    else if (least === 0 && most === 1) {
      const skip = this.emit(lazy ? "forkLazily" : "fork");
      this.add(body, context);
      this.land(skip);
    } else if (body.type === "set" && most === Infinity && !lazy && !context.backward) {
      if (least > 0) this.repeat({ ...repeat, most: least }, context);
      this.emit("readRun", context.isPure ? this.program.runCount++ : -1).set = this.set(body.source);
    } else this.loop(repeat, context);
  }

  /** As in Java, a round that reads nothing is the last. */
  private loop({ least, most, lazy, body }: Repeat, context: Context): void {
    const isCounted = least > 1 || most < Infinity;
    const counter = isCounted ? this.emit("resetCount", this.newRegisters(1)).register : -1;
    const entries = !isCounted && least === 1 ? [this.emit("jump")] : [];
    const exits: Instruction[] = [];

    const head = this.program.instructions.length;
    if (isCounted) {
      entries.push(this.emit("jumpIfFewer", counter, least));
      exits.push(this.emit("jumpIfEnough", counter, most));
    } else if (context.isPure) this.emit("visit", this.program.visitCount++);
    exits.push(this.emit(lazy ? "forkLazily" : "fork"));

    for (const entry of entries) this.land(entry);
    if (isCounted) this.emit("count", counter);
    const start = canBeEmpty(body) ? this.emit("save", this.newRegisters(1)) : undefined;
    this.add(body, { ...context, isPure: context.isPure && !isCounted && !start });
    if (start) exits.push(this.emit("leaveIfEmpty", start.register));
    this.emit("jump").target = head;
    for (const exit of exits) this.land(exit);
  }

  /** Aims a jump at the instruction to come. */
  private land(jump: Instruction): void {
    jump.target = this.program.instructions.length;
  }

  private newRegisters(count: number): number {
    this.program.registerCount += count;
    return this.program.registerCount - count;
  }

  private set(source: string): CodePointSet {
    const set = this.sets.get(source) ?? new CodePointSet(this.regexp(source));
    this.sets.set(source, set);
    return set;
  }

  private regexp(source: string): RegExp {
    let regexp = this.regexps.get(source);
    if (regexp) return regexp;
    this.unicodeClasses += source.split("\\p{").length - 1;
    if (this.unicodeClasses > MAX_UNICODE_CLASSES) throw this.tooLarge();
    try {
      regexp = new RegExp(source, "uy");
      regexp.test("\u0100"); // Engines compile on first use, and only then find a pattern too large.
    } catch {
      throw this.tooLarge();
    }
    this.regexps.set(source, regexp);
    return regexp;
  }

  private tooLarge(): Error {
    return illegalArgument(
      `The character classes of the pattern ${shown(this.program.source)} are too large. Use fewer.`,
    );
  }
}

import { illegalArgument, shown } from "../../support/failures.ts";
import type { CodePointSet } from "./code-point-set.ts";
import type { Program } from "./program.ts";

/** What each character of a text adds to the allowance, besides a few steps for each instruction. */
const STEPS_PER_CHARACTER = 1000;
/** The most that can be saved up, besides a few passes over the text. So a refusal is as quick in a long text. */
const MAX_SAVED_STEPS = 20_000_000;
const FEW = 4;
/** A shorter text gets the allowance of one this long. */
const SHORT_TEXT = 64;
const MAX_STACK_LENGTH = 10_000_000;
const MAX_DEAD_END_BITS = 2 ** 28;

/** A choice on the stack: its instruction, the position, the trail's length, and a run's start and end. */
const CHOICE_LENGTH = 5;
const NO_MATCH = -1;

const widthOf = (codePoint: number) => (codePoint > 0xffff ? 2 : 1);

function stepBack(text: string, at: number): number {
  return at > 1 ? at - widthOf(text.codePointAt(at - 2) as number) : at - 1;
}

/**
 * Finds a pattern's matches in one text. It backtracks in Java's order, but a RegExp would hang where this does not:
 * it remembers where a repeat has led nowhere, which makes `.*.*b` and `(a|aa)+b` linear, and it counts its steps,
 * so that what is still too slow is refused.
 */
export class Matcher {
  private readonly program: Program;
  private readonly text: string;
  private readonly registers: number[];
  /** Pairs of a register and its earlier value, to put back when backtracking. */
  private readonly trail: number[] = [];
  private readonly choices: number[] = [];
  private choicesLength = 0;
  /** For each `readRun`, the first and last position of the latest stretch in which it cannot end. */
  private readonly deadRuns: number[];
  /** For each `visit`, a bit for each position. */
  private deadVisits: Uint8Array | undefined;
  private readonly stepsPerCharacter: number;
  private readonly maxSteps: number;
  private steps: number;
  private nextStart = 0;
  private resumeAt = 0;

  constructor(program: Program, text: string) {
    this.program = program;
    this.text = text;
    this.registers = new Array(program.registerCount).fill(-1);
    this.deadRuns = new Array(2 * program.runCount).fill(-1);
    this.stepsPerCharacter = STEPS_PER_CHARACTER + FEW * program.instructions.length;
    const earned = this.stepsPerCharacter * Math.max(text.length, SHORT_TEXT);
    this.maxSteps = Math.min(earned, MAX_SAVED_STEPS + FEW * text.length);
    this.steps = this.maxSteps;
  }

  /** Moves to the next match, if there is one. */
  find(): boolean {
    const { text } = this;
    while (this.nextStart <= text.length) {
      const start = this.nextStart;
      const end = this.matchAt(start, 0);
      this.nextStart = end > start ? end : start + widthOf(text.codePointAt(start) ?? 0);
      this.steps = Math.min(this.maxSteps, this.steps + (this.nextStart - start) * this.stepsPerCharacter);
      if (end !== NO_MATCH) return true;
    }
    return false;
  }

  /** Whether the pattern matches the whole text. Ask this or `find` of one matcher, not both. */
  matchesAll(): boolean {
    return this.matchAt(0, this.text.length) !== NO_MATCH;
  }

  /** Group 0 is the whole match. A group that took no part in it starts and ends at -1. */
  start(group = 0): number {
    return this.registers[2 * group];
  }

  end(group = 0): number {
    return this.registers[2 * group + 1];
  }

  group(group: number): string {
    return this.text.slice(this.start(group), this.end(group));
  }

  /** Returns where the match ends, which is at `leastEnd` or later. */
  private matchAt(start: number, leastEnd: number): number {
    const { text, registers } = this;
    const { instructions } = this.program;
    this.undo(0);
    this.choicesLength = 0;
    let at = start;
    let next = 0;
    for (;;) {
      if (--this.steps < 0) throw this.refusal("takes too many steps");
      const instruction = instructions[next++];
      const { register } = instruction;
      // An instruction that succeeds continues the loop. One that fails breaks out of the switch.
      switch (instruction.operation) {
        case "read": {
          if (at === text.length) break;
          const codePoint = text.codePointAt(at) as number;
          if (!(instruction.set as CodePointSet).has(codePoint)) break;
          at += widthOf(codePoint);
          continue;
        }
        case "fork":
          this.open(next - 1, at);
          continue;
        case "jump":
          next = instruction.target;
          continue;
        case "readRun":
          at = this.readRun(next - 1, at);
          if (at === NO_MATCH) break;
          continue;
        case "match":
          if (at < leastEnd) break;
          registers[0] = start;
          registers[1] = at;
          return at;
        case "mark":
          this.assign(register, at);
          this.assign(register + 1, this.choicesLength);
          continue;
        case "readBack":
          if (at === 0) break;
          at = stepBack(text, at);
          if (!(instruction.set as CodePointSet).has(text.codePointAt(at) as number)) break;
          continue;
        case "rewind":
          at = registers[register];
          this.choicesLength = registers[register + 1];
          continue;
        case "cut":
          this.choicesLength = registers[register + 1];
          continue;
        case "save":
          this.assign(register, at);
          continue;
        case "capture":
          this.assign(2 * instruction.value, Math.min(at, registers[register]));
          this.assign(2 * instruction.value + 1, Math.max(at, registers[register]));
          continue;
        case "visit":
          if (this.isDeadVisit(register, at)) break;
          this.open(next - 1, at);
          continue;
        case "forkLazily":
          this.open(next - 1, at);
          next = instruction.target;
          continue;
        case "anchor":
          if (!this.isAt(instruction.anchor as RegExp, at)) break;
          continue;
        case "resetCount":
          this.assign(register, 0);
          continue;
        case "count":
          this.assign(register, registers[register] + 1);
          continue;
        case "jumpIfFewer":
          if (registers[register] < instruction.value) next = instruction.target;
          continue;
        case "jumpIfEnough":
          if (registers[register] >= instruction.value) next = instruction.target;
          continue;
        case "leaveIfEmpty":
          if (registers[register] === at) next = instruction.target;
          continue;
        case "readAgain":
          at = this.readAgain(registers[register], registers[register + 1], at);
          if (at === NO_MATCH) break;
          continue;
        case "fail":
      }
      next = this.backtrack();
      if (next === NO_MATCH) return NO_MATCH;
      at = this.resumeAt;
    }
  }

  /** Takes the latest choice that has another way. Returns the instruction to go on with, at `resumeAt`. */
  private backtrack(): number {
    const { choices } = this;
    while (this.choicesLength > 0) {
      this.choicesLength -= CHOICE_LENGTH;
      const choice = this.choicesLength;
      const opener = choices[choice];
      const at = choices[choice + 1];
      const { operation, register, target } = this.program.instructions[opener];
      this.undo(choices[choice + 2]);
      this.resumeAt = at;
      if (operation === "fork") return target;
      if (operation === "forkLazily") return opener + 1;
      if (operation === "visit") this.addDeadVisit(register, at);
      else if (this.shortenRun(choice, register)) return opener + 1;
    }
    return NO_MATCH;
  }

  private open(opener: number, at: number, runStart = 0, runEnd = 0): void {
    const { choices, choicesLength: choice } = this;
    if (choice > MAX_STACK_LENGTH) throw this.refusal("keeps too many choices open");
    choices[choice] = opener;
    choices[choice + 1] = at;
    choices[choice + 2] = this.trail.length;
    choices[choice + 3] = runStart;
    choices[choice + 4] = runEnd;
    this.choicesLength += CHOICE_LENGTH;
  }

  private assign(register: number, value: number): void {
    if (this.trail.push(register, this.registers[register]) > MAX_STACK_LENGTH) {
      throw this.refusal("repeats a group too often");
    }
    this.registers[register] = value;
  }

  private undo(trailLength: number): void {
    const { trail, registers } = this;
    while (trail.length > trailLength) {
      const value = trail.pop() as number;
      registers[trail.pop() as number] = value;
    }
  }

  /** Reads to the end of a run, or to just before the part of it in which it is known not to end. */
  private readRun(opener: number, start: number): number {
    const { text, deadRuns } = this;
    const { set, register: slot } = this.program.instructions[opener];
    const deadFrom = slot < 0 ? -1 : deadRuns[2 * slot];
    const deadTo = slot < 0 ? -1 : deadRuns[2 * slot + 1];
    if (start >= deadFrom && start <= deadTo) return NO_MATCH;
    let at = start;
    while (at < text.length && at !== deadFrom) {
      const codePoint = text.codePointAt(at) as number;
      if (!(set as CodePointSet).has(codePoint)) break;
      at += widthOf(codePoint);
    }
    this.steps -= at - start;
    const end = at === deadFrom ? stepBack(text, at) : at;
    this.open(opener, end, start, at === deadFrom ? deadTo : at);
    return end;
  }

  /** Gives back a character of the run whose choice was just taken off the stack, unless none is left. */
  private shortenRun(choice: number, slot: number): boolean {
    const { choices } = this;
    const at = choices[choice + 1];
    if (slot >= 0) {
      this.deadRuns[2 * slot] = at;
      this.deadRuns[2 * slot + 1] = choices[choice + 4];
    }
    if (at <= choices[choice + 3]) return false;
    this.resumeAt = choices[choice + 1] = stepBack(this.text, at);
    this.choicesLength += CHOICE_LENGTH;
    return true;
  }

  private isDeadVisit(slot: number, at: number): boolean {
    const bit = at * this.program.visitCount + slot;
    return this.deadVisits !== undefined && (this.deadVisits[bit >> 3] & (1 << (bit & 7))) !== 0;
  }

  private addDeadVisit(slot: number, at: number): void {
    const { visitCount } = this.program;
    const bits = (this.text.length + 1) * visitCount;
    if (bits > MAX_DEAD_END_BITS) return;
    this.deadVisits ??= new Uint8Array(Math.ceil(bits / 8));
    const bit = at * visitCount + slot;
    this.deadVisits[bit >> 3] |= 1 << (bit & 7);
  }

  private readAgain(start: number, end: number, at: number): number {
    const { text } = this;
    if (start < 0 || at + end - start > text.length) return NO_MATCH;
    let same = 0;
    while (start + same < end && text.charCodeAt(start + same) === text.charCodeAt(at + same)) same++;
    this.steps -= same;
    return start + same === end ? at + same : NO_MATCH;
  }

  private isAt(anchor: RegExp, at: number): boolean {
    this.steps -= FEW;
    anchor.lastIndex = at;
    return anchor.test(this.text);
  }

  private refusal(problem: string): Error {
    const cause = `The pattern ${shown(this.program.source)} ${problem} on ${shown(this.text)}.`;
    return illegalArgument(`${cause} Simplify the pattern, or split the text.`);
  }
}

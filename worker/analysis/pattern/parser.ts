import { FossickError } from "../../protocol/errors.ts";
import { shown } from "../../support/failures.ts";
import { anchor } from "./anchors.ts";
import { ANY, both, LINE_BREAKS, not, propertyClass, range, shorthandClass, union } from "./classes.ts";
import type { Node, Syntax } from "./syntax.ts";

const MAX_DEPTH = 50;
const CONTROLS = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));

const setOf = (source: string): Node => ({ type: "set", source });

const LINE_BREAK: Node = {
  type: "choice",
  branches: [{ type: "sequence", parts: [setOf("\\r"), setOf("\\n")] }, setOf(`[\\v\\f${LINE_BREAKS}]`)],
};

/** Reads the syntax of java.util.regex. `flags` are Java's inline letters: `idmsuxU`. */
export function parsePattern(pattern: string, flags: string): Syntax {
  return new Parser(pattern, flags).parse();
}

class Parser {
  private readonly pattern: string;
  private readonly groupByName = new Map<string, number>();
  private flags: string;
  private at = 0;
  private depth = 0;
  private groupCount = 0;
  private hasBackReference = false;
  private looksBehind = false;

  constructor(pattern: string, flags: string) {
    this.pattern = pattern;
    this.flags = flags;
  }

  parse(): Syntax {
    const root = this.choice();
    if (this.at < this.pattern.length) throw this.error("has a ) that closes nothing");
    const { groupCount, groupByName, hasBackReference } = this;
    return { root, groupCount, groupByName, hasBackReference };
  }

  private choice(): Node {
    const branches = [this.sequence()];
    while (this.take(/\|/y)) branches.push(this.sequence());
    return branches.length === 1 ? branches[0] : { type: "choice", branches };
  }

  private sequence(): Node {
    const parts: Node[] = [];
    while (this.skipComments() && !"|)".includes(this.pattern[this.at])) {
      const quoted = this.quoted()?.map((codePoint) => setOf(this.range(codePoint)));
      const atom = quoted ? quoted.pop() : this.atom();
      if (atom) parts.push(...(quoted ?? []), this.quantified(atom));
    }
    return parts.length === 1 ? parts[0] : { type: "sequence", parts };
  }

  private quantified(body: Node): Node {
    this.skipComments();
    const found = this.take(/([*+?]|\{(\d+)(?:,(\d*))?\})([?+]?)/y);
    if (!found) return body;
    const [, count, from, to = from, manner] = found;
    const least = from ? Number(from) : Number(count === "+");
    const most = to ? Number(to) : count === "?" ? 1 : Infinity;
    if (most < least) throw this.error(`has the backward range ${count}`);
    if (manner !== "+") return { type: "repeat", least, most, lazy: manner === "?", body };
    // Java goes back into no round of a possessive repeat, not even to reach the least count.
    const round: Node = body.type === "set" ? body : { type: "atomic", body };
    return { type: "atomic", body: { type: "repeat", least, most, lazy: false, body: round } };
  }

  /** Undefined for a group that only sets flags. */
  private atom(): Node | undefined {
    if (this.take(/\(/y)) return this.nested(() => this.group());
    if (this.take(/[*+?{]/y)) throw this.error(`has nothing to repeat at ${this.pattern[this.at - 1]}`);
    if (this.take(/\./y)) return setOf(this.has("s") ? ANY : `[^${this.has("d") ? "\\n" : LINE_BREAKS}]`);
    if (this.take(/\\R/y)) return LINE_BREAK;
    const place = this.take(/[$^]|\\[AZzbB]/y);
    if (place) return { type: "anchor", source: anchor(place[0], this.flags) };
    return this.backReference() ?? setOf(this.set() ?? this.range(this.literal()));
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > MAX_DEPTH) throw this.error(`nests deeper than ${MAX_DEPTH}`);
    const result = parse();
    this.depth--;
    return result;
  }

  private group(): Node | undefined {
    const { flags, looksBehind } = this;
    const change = this.take(/\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y);
    if (change) {
      this.flags = [...new Set(flags + change[1])].filter((flag) => !change[2]?.includes(flag)).join("");
      if (change[3] === ")") return undefined;
    }
    const node = change ? this.choice() : (this.lookAround() ?? this.atomic() ?? this.capture());
    if (!this.take(/\)/y)) throw this.error("has a group that is never closed");
    this.flags = flags;
    this.looksBehind = looksBehind;
    return node;
  }

  private lookAround(): Node | undefined {
    const found = this.take(/\?(<?)([=!])/y);
    if (!found) return undefined;
    this.looksBehind = found[1] === "<";
    return { type: "look", behind: this.looksBehind, negated: found[2] === "!", body: this.choice() };
  }

  private atomic(): Node | undefined {
    return this.take(/\?>/y) && { type: "atomic", body: this.choice() };
  }

  private capture(): Node {
    const group = ++this.groupCount;
    const name = this.take(/\?<([a-zA-Z][a-zA-Z\d]*)>/y)?.[1];
    if (name && this.groupByName.has(name)) throw this.error(`names two groups ${name}`);
    if (name) this.groupByName.set(name, group);
    return { type: "capture", group, body: this.choice() };
  }

  private backReference(): Node | undefined {
    const found = this.take(/\\(?:([1-9])|k<(\w+)>)/y);
    if (!found) return undefined;
    if (this.has("i")) throw this.error("has a back reference while ignoring case, which fossick cannot run");
    if (this.looksBehind) throw this.error("has a back reference in a look-behind");
    let group = found[1] ? Number(found[1]) : (this.groupByName.get(found[2]) ?? Infinity);
    while (found[1] && group * 10 + Number.parseInt(this.pattern[this.at], 10) <= this.groupCount) {
      group = group * 10 + Number(this.pattern[this.at++]);
    }
    if (group > this.groupCount) throw this.error(`has no group for ${found[0]}`);
    this.hasBackReference = true;
    return { type: "backReference", group };
  }

  private set(): string | undefined {
    if (this.take(/\[/y)) return this.nested(() => this.bracket());
    const shorthand = this.take(/\\([dswhvDSWHV])/y);
    if (shorthand) return shorthandClass(shorthand[1], this.has("U"));
    const property = this.take(/\\([pP])(?:\{([^}]*)\}|(\w))/y);
    if (!property) return undefined;
    const set = propertyClass(property[2] ?? property[3], this.has("U"), this.has("i"));
    if (!set) throw this.error(`has ${property[0]}, which is no category or script that fossick knows`);
    return property[1] === "P" ? not(set) : set;
  }

  private bracket(): string {
    const negated = this.take(/\^/y);
    const operands: string[][] = [[]];
    for (let first = true; ; first = false) {
      if (!this.skipComments()) throw this.error("has a [ that is never closed");
      if (!first && this.take(/]/y)) break;
      if (this.take(/&&/y)) operands.unshift([]);
      else operands[0].push(...(this.quoted()?.map((codePoint) => this.range(codePoint)) ?? [this.member()]));
    }
    const sets = operands.filter((members) => members.length > 0).map(union);
    if (sets.length === 0) throw this.error("has an empty character class");
    const set = sets.reduce(both);
    if (!negated) return set;
    return /^\[(?!\^)/.test(set) ? `[^${set.slice(1)}` : not(set);
  }

  private member(): string {
    const set = this.set();
    if (set) return set;
    const first = this.literal();
    const last = this.take(/-(?=[^[\]])/y) ? this.literal() : first;
    if (last < first) throw this.error("has a backward range of characters");
    return this.range(first, last);
  }

  private quoted(): number[] | undefined {
    const found = this.take(/\\Q(.*?)(?:\\E|$)/sy);
    return found && Array.from(found[1], (letter) => letter.codePointAt(0) as number);
  }

  private literal(): number {
    const pair = this.take(/\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
    if (pair) return 0x10000 + ((Number.parseInt(pair[1], 16) & 0x3ff) << 10) + (Number.parseInt(pair[2], 16) & 0x3ff);
    const hex = this.take(/\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|x\{0*((?:10|\p{AHex})?\p{AHex}{1,4})\})/uy);
    if (hex) return Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
    const octal = this.take(/\\0([0-3][0-7]{2}|[0-7]{1,2})/y);
    if (octal) return Number.parseInt(octal[1], 8);
    const control = this.take(/\\c(.)/y);
    if (control) return control[1].charCodeAt(0) ^ 64;
    const [all, backslash, letter] = this.take(/(\\?)(.?)/suy) as RegExpExecArray;
    if (!backslash || /[^a-zA-Z\d]/.test(letter)) return letter.codePointAt(0) as number;
    const code = CONTROLS.get(letter);
    if (code === undefined) throw this.error(`has the escape ${all}, which fossick does not know`);
    return code;
  }

  private range(first: number, last = first): string {
    if (!this.has("i")) return range(first, last);
    return range(first, last, this.has("u") || this.has("U") ? "unicode" : "ascii");
  }

  /** Returns whether anything is left. */
  private skipComments(): boolean {
    if (this.has("x")) this.take(/(?:[ \t-\r]|#.*)*/y);
    return this.at < this.pattern.length;
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private take(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.pattern);
    if (found) this.at = sticky.lastIndex;
    return found ?? undefined;
  }

  private error(problem: string): FossickError {
    const message = `The pattern ${shown(this.pattern)} ${problem} (near position ${this.at}).`;
    return new FossickError("pattern_syntax_exception", message, { position: this.at });
  }
}

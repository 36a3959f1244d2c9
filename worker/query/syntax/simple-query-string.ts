import { didYouMean, illegalArgument, shown } from "../../support/failures.ts";
import type { SimpleGroup, SimpleItem, SimpleLeaf } from "./simple-query-string-tree.ts";

// Lucene's bits, which the `flags` option may also give as a number.
const AND = 1;
const NOT = 2;
const OR = 4;
const PREFIX = 8;
const PHRASE = 16;
const PRECEDENCE = 32;
const ESCAPE = 64;
const WHITESPACE = 128;
const FUZZY = 256;
const NEAR = 512;
const ALL = -1;

const FLAGS = new Map(
  Object.entries({
    ALL,
    NONE: 0,
    AND,
    NOT,
    OR,
    PREFIX,
    PHRASE,
    PRECEDENCE,
    ESCAPE,
    WHITESPACE,
    FUZZY,
    NEAR,
    SLOP: NEAR,
  }),
);

/** The characters that end a word, and the flag that makes each do so. */
const SEPARATORS: Record<string, number | undefined> = {
  '"': PHRASE,
  "|": OR,
  "+": AND,
  "(": PRECEDENCE,
  ")": PRECEDENCE,
  " ": WHITESPACE,
  "\t": WHITESPACE,
  "\n": WHITESPACE,
  "\r": WHITESPACE,
};

/** Brackets within this many others are passed over, as unmatched ones are. */
const MAX_SIMPLE_DEPTH = 256;

/** The bits for a list such as `OR|AND|PREFIX`. The first `ALL` or `NONE` overrides the rest. */
export function simpleQueryFlags(flags: string | undefined): number {
  if (!flags) return ALL;
  let bits = 0;
  for (const name of flags.split("|").filter(Boolean)) {
    const bit = FLAGS.get(name.toUpperCase());
    if (bit === undefined) {
      throw illegalArgument(`Unknown simple_query_string flag ${shown(name)}.${didYouMean(name, FLAGS.keys())}`);
    }
    if (bit === ALL || bit === 0) return bit;
    bits |= bit;
  }
  return bits;
}

/** Parses as Lucene's SimpleQueryParser does, in linear time. No text makes it fail. */
export function parseSimpleQueryString(text: string, flags = ALL): SimpleGroup {
  if (/^[\0- ]*\*[\0- ]*$/.test(text)) {
    return { kind: "group", items: [{ kind: "operand", negated: false, node: { kind: "all" } }] };
  }
  return new Parser(text, flags).group(text.length, 0);
}

class Parser {
  private readonly text: string;
  private readonly flags: number;
  /** For each `(` and `"`, where it is closed; the length of the text if it is not. */
  private readonly closers: Int32Array;
  private at = 0;

  constructor(text: string, flags: number) {
    this.text = text;
    this.flags = flags;
    this.closers = findClosers(text, (flags & ESCAPE) !== 0);
  }

  group(end: number, depth: number): SimpleGroup {
    const items: SimpleItem[] = [];
    while (this.at < end) {
      let negated = false;
      for (; this.flags & NOT && this.at < end && this.text[this.at] === "-"; this.at++) negated = !negated;
      const item = this.at < end ? this.item(end, depth, negated) : undefined;
      if (item) items.push(item);
    }
    return { kind: "group", items };
  }

  private item(end: number, depth: number, negated: boolean): SimpleItem | undefined {
    if (!this.atSeparator()) {
      const node = this.word(end);
      return node && { kind: "operand", negated, node };
    }
    const separator = this.text[this.at];
    const closer = this.closers[this.at++];
    if (separator === "+") return { kind: "and" };
    if (separator === "|") return { kind: "or" };
    if ((separator !== "(" && separator !== '"') || closer >= end) return undefined;

    const tilde = separator === '"' && this.flags & NEAR && closer + 1 < end && this.text[closer + 1] === "~";
    if (closer === this.at && !tilde) {
      this.at++;
      return { kind: "reset" };
    }
    if (separator === "(") {
      if (depth >= MAX_SIMPLE_DEPTH) return undefined;
      const node = this.group(closer, depth + 1);
      this.at = closer + 1;
      return { kind: "operand", negated, node };
    }
    const text = this.unescaped(this.at, closer);
    this.at = tilde ? closer + 1 : closer;
    const slop = tilde && this.at + 1 < end ? this.distance(end) : 0;
    // After a slop this swallows the separator, as in Lucene: `"a b"~2+c` loses its plus.
    this.at++;
    return { kind: "operand", negated, node: { kind: "phrase", text, slop } };
  }

  private word(end: number): SimpleLeaf | undefined {
    const start = this.at;
    let isPrefix = false;
    for (; this.at < end && !this.atSeparator(); this.at++) {
      const character = this.text[this.at];
      if (character === "~" && this.flags & FUZZY && this.at > start) {
        const text = this.unescaped(start, this.at);
        const edits = this.distance(end);
        return edits === 0 ? { kind: "term", text } : { kind: "fuzzy", text, edits: edits === 1 ? 1 : 2 };
      }
      isPrefix = character === "*" && (this.flags & PREFIX) !== 0 && this.at > start;
      if (character === "\\" && this.flags & ESCAPE && this.at + 1 < end) this.at++;
    }
    const text = this.unescaped(start, isPrefix ? this.at - 1 : this.at);
    return text ? { kind: isPrefix ? "prefix" : "term", text } : undefined;
  }

  /** Reads from a `~` to the next separator: 2 if nothing is between, and 0 if it is not a positive 32-bit integer. */
  private distance(end: number): number {
    const start = ++this.at;
    while (this.at < end && !this.atSeparator()) this.at++;
    const text = this.text.slice(start, this.at);
    if (text === "") return 2;
    return /^\+?\d+$/.test(text) && Number(text) < 2 ** 31 ? Number(text) : 0;
  }

  private atSeparator(): boolean {
    return ((SEPARATORS[this.text[this.at]] ?? 0) & this.flags) !== 0;
  }

  private unescaped(start: number, end: number): string {
    const text = this.text.slice(start, end);
    return this.flags & ESCAPE ? text.replace(/\\(.?)/gs, "$1") : text;
  }
}

/** Brackets pair up without regard to quotes. An escaped opener gets a closer too, as a `~` can eat its backslash. */
function findClosers(text: string, escapes: boolean): Int32Array {
  const escaped = new Uint8Array(text.length + 1);
  if (escapes) for (let at = 0; at < text.length; at++) if (text[at] === "\\") escaped[++at] = 1;

  const closers = new Int32Array(text.length);
  const brackets: number[] = [];
  let quote = text.length;
  for (let at = text.length - 1; at >= 0; at--) {
    if (text[at] === '"') {
      closers[at] = quote;
      if (!escaped[at]) quote = at;
    } else if (text[at] === "(") closers[at] = (escaped[at] ? brackets.at(-1) : brackets.pop()) ?? text.length;
    else if (text[at] === ")" && !escaped[at]) brackets.push(at);
  }
  return closers;
}

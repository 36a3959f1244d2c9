import { didYouMean, illegalArgument, shown } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import { Matcher } from "./matcher.ts";
import { parsePattern } from "./parser.ts";
import { compile, type Program } from "./program.ts";

const MAX_PATTERN_LENGTH = 10_000;

const FLAGS = new Map(
  Object.entries({
    CASE_INSENSITIVE: "i",
    MULTILINE: "m",
    DOTALL: "s",
    UNICODE_CASE: "u",
    UNIX_LINES: "d",
    COMMENTS: "x",
    UNICODE_CHAR_CLASS: "U",
    UNICODE_CHARACTER_CLASS: "U",
    LITERAL: "q",
  }),
);

/** A pattern in Java's syntax. */
export class Pattern {
  readonly groupCount: number;
  private readonly groupByName: Map<string, number>;
  private readonly program: Program;

  /** `flags` are Java's inline letters, and `q` for a literal text. */
  constructor(source: string, flags = "") {
    if (source.length > MAX_PATTERN_LENGTH) {
      throw illegalArgument(`The pattern ${shown(source)} is longer than ${MAX_PATTERN_LENGTH} characters.`);
    }
    const syntax = parsePattern(flags.includes("q") ? source.replace(/[^\p{L}\d]/gu, "\\$&") : source, flags);
    this.groupCount = syntax.groupCount;
    this.groupByName = syntax.groupByName;
    this.program = compile(syntax, source);
  }

  matcher(text: string): Matcher {
    return new Matcher(this.program, text);
  }

  /** Compiles a replacement text, in which `$1` and `${name}` are groups and a backslash escapes. */
  replacer(template: string): (match: Matcher) => string {
    const parts: (string | number)[] = [];
    for (const [all, digits, name, escaped] of template.matchAll(/\$(?:(\d+)|\{(\w+)\})?|\\(.)?|[^$\\]+/gs)) {
      let length = digits?.length ?? 0;
      while (length > 1 && Number(digits.slice(0, length)) > this.groupCount) length--;
      const group = digits ? Number(digits.slice(0, length)) : this.groupByName.get(name);
      if (group !== undefined && group <= this.groupCount) parts.push(group, digits?.slice(length) ?? "");
      else if (escaped !== undefined || !"$\\".includes(all[0])) parts.push(escaped ?? all);
      else {
        const cause = `The replacement ${shown(template)} has ${shown(all)}, which is no group of the pattern.`;
        throw illegalArgument(`${cause} Write \\$ for a dollar sign and \\\\ for a backslash.`);
      }
    }
    return (match) =>
      parts.reduce<string>((text, part) => text + (typeof part === "string" ? part : match.group(part)), "");
  }
}

/** Reads `pattern` and `flags`, such as `CASE_INSENSITIVE|COMMENTS`. */
export function readPattern(options: Options, fallback?: string): Pattern {
  const names = options.string("flags", "").toUpperCase().split("|");
  const flags = names.map((name) => {
    const flag = name === "" ? "" : FLAGS.get(name);
    if (flag !== undefined) return flag;
    throw options.error(`[${options.where}] cannot use the flag ${shown(name)}.${didYouMean(name, FLAGS.keys())}`);
  });
  return new Pattern(options.string("pattern") ?? fallback ?? options.missing("pattern"), flags.join(""));
}

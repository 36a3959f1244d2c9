import type { FossickError } from "../../protocol/errors.ts";
import { illegalArgument, shown } from "../../support/failures.ts";
import { syntaxError, type Token, tokenize } from "./query-string-lexer.ts";
import type { Clause, Fuzzy, Group, QueryStringNode } from "./query-string-tree.ts";

const MAX_GROUP_DEPTH = 256;
/** The server's `search.query.max_query_string_length`. */
const MAX_QUERY_STRING_LENGTH = 32_000;

/** Parses Lucene's classic query syntax, with `split_on_whitespace` off. The tree is described where it is defined. */
export function parseQueryString(text: string): Group {
  if (text.length > MAX_QUERY_STRING_LENGTH) {
    throw illegalArgument(
      `A query string may have ${MAX_QUERY_STRING_LENGTH} characters, not ${text.length}. Shorten it.`,
    );
  }
  return /[^\0- ]/.test(text) ? new Parser(text).parse() : { kind: "group", clauses: [] };
}

/** A word before one of these belongs to it, and so is not part of a run of words. */
const CLAIMS_WORD = new Set<Token["kind"]>([":", "*", "~", "^", "and", "or"]);

/**
 *     group  = ( words | [ modifier ] clause ) { words | [ conjunction ] [ modifier ] clause }
 *     words  = term term { term }
 *     clause = [ ( term | "*" ) ":" ] ( "(" group ")" [ boost ] | range [ boost ] | leaf [ boost and "~", in any order ] )
 */
class Parser {
  private readonly text: string;
  private readonly tokens: Token[];
  private at = 0;

  constructor(text: string) {
    this.text = text;
    this.tokens = tokenize(text);
  }

  parse(): Group {
    const clauses = this.clauses(undefined, 0);
    this.expect("the end of the query", "end");
    return { kind: "group", clauses };
  }

  private clauses(field: string | undefined, depth: number): Clause[] {
    const clauses: Clause[] = [];
    do {
      if (this.peek(0) === "term" && this.joinsRun(1)) {
        clauses.push({ node: this.words(field) });
        continue;
      }
      const conjunction = clauses.length > 0 ? (this.take("and", "or")?.kind as Clause["conjunction"]) : undefined;
      const modifier = this.take("+") ? "required" : this.take("-", "not") ? "prohibited" : undefined;
      clauses.push({ conjunction, modifier, node: this.clause(field, depth) });
    } while (this.peek(0) !== ")" && this.peek(0) !== "end");
    return clauses;
  }

  private joinsRun(ahead: number): boolean {
    return this.peek(ahead) === "term" && !CLAIMS_WORD.has(this.peek(ahead + 1));
  }

  private words(field: string | undefined): QueryStringNode {
    const first = this.tokens[this.at++];
    let text = this.unescaped(first);
    while (this.joinsRun(0)) text += ` ${this.unescaped(this.tokens[this.at++])}`;
    return { kind: "words", field, text, position: first.position };
  }

  private clause(field: string | undefined, depth: number): QueryStringNode {
    if ((this.peek(0) === "term" || this.peek(0) === "*") && this.peek(1) === ":") {
      field = this.unescaped(this.tokens[this.at]);
      this.at += 2;
    }
    const opener = this.take("(", "[", "{");
    if (!opener) return this.leaf(field);
    if (opener.kind !== "(") return this.range(opener, field);
    if (depth >= MAX_GROUP_DEPTH) throw this.error(opener, `brackets nest more than ${MAX_GROUP_DEPTH} deep`);
    const clauses = this.clauses(field, depth + 1);
    this.expect("[)]", ")");
    return { kind: "group", clauses, boost: this.boost() };
  }

  private range({ kind, position }: Token, field: string | undefined): QueryStringNode {
    const lower = this.bound();
    if (this.tokens[this.at].image !== "TO") throw this.unexpected("[TO]");
    this.at++;
    const upper = this.bound();
    const includeUpper = this.expect("the end of the range", "]", "}").kind === "]";
    const includeLower = kind === "[";
    return { kind: "range", field, lower, upper, includeLower, includeUpper, boost: this.boost(), position };
  }

  private bound(): string | undefined {
    const token = this.expect("a bound of the range", "bound", "quotedBound");
    if (token.kind === "quotedBound") return this.unescaped(token, 1, -1);
    return token.image === "*" ? undefined : this.unescaped(token);
  }

  private leaf(field: string | undefined): QueryStringNode {
    const token = this.expect("a term", "term", "bareOperator", "*", "prefix", "wildcard", "regexp", "quoted");
    const boostFirst = this.boost();
    const tilde = this.take("~");
    const leaf = { field, boost: boostFirst ?? this.boost(), position: token.position };
    // A pattern keeps its escapes, but Lucene refuses broken ones there too. Its `~` has no effect.
    const text = this.unescaped(token);
    switch (token.kind) {
      case "quoted": {
        const slop = tilde && parseJavaFloat(tilde.image.slice(1));
        return { kind: "phrase", text: text.slice(1, -1), slop: slop && toJavaInt(slop), ...leaf };
      }
      case "prefix":
        return { kind: "prefix", text: text.slice(0, -1), ...leaf };
      case "*":
      case "wildcard":
        return { kind: "wildcard", pattern: token.image, ...leaf };
      case "regexp":
        return { kind: "regexp", pattern: token.image.slice(1, -1), ...leaf };
      default:
        return tilde ? { kind: "fuzzy", text, edits: this.edits(tilde), ...leaf } : { kind: "term", text, ...leaf };
    }
  }

  private edits(tilde: Token): Fuzzy["edits"] {
    const text = tilde.image.slice(1).toUpperCase();
    if (text === "") return undefined;
    if (text === "AUTO") return text;
    const edits = parseJavaFloat(text);
    if (edits !== undefined && toJavaInt(edits) >= 0) return Math.min(2, toJavaInt(edits));
    throw this.error(tilde, `fuzziness must be 0, 1, 2 or AUTO, but is ${shown(tilde.image.slice(1))}`);
  }

  private boost(): number | undefined {
    const token = this.take("^");
    const boost = token && Math.fround(Number(token.image.slice(1)));
    if (token && boost === Infinity) throw this.error(token, "the boost is too large");
    return boost;
  }

  private unescaped(token: Token, start = 0, end?: number): string {
    return token.image.slice(start, end).replace(/\\(u[\da-fA-F]{4}|.?)/gs, (_, escaped: string) => {
      if (escaped === "") throw this.error(token, "a backslash ends the term");
      if (escaped === "u") throw this.error(token, "four hexadecimal digits must follow [\\u] in the term");
      return escaped.length === 1 ? escaped : String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    });
  }

  private peek(ahead: number): Token["kind"] {
    return this.tokens[this.at + ahead]?.kind ?? "end";
  }

  private take(...kinds: Token["kind"][]): Token | undefined {
    return kinds.includes(this.peek(0)) ? this.tokens[this.at++] : undefined;
  }

  private expect(expected: string, ...kinds: Token["kind"][]): Token {
    const token = this.take(...kinds);
    if (token) return token;
    throw this.unexpected(expected);
  }

  private unexpected(expected: string): FossickError {
    const token = this.tokens[this.at];
    return this.error(
      token,
      `expected ${expected}, but found ${token.kind === "end" ? "the end" : shown(token.image)}`,
    );
  }

  private error(token: Token, problem: string): FossickError {
    return syntaxError(this.text, token.position, problem);
  }
}

function parseJavaFloat(text: string): number | undefined {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[df]?$/i.test(text) ? Math.fround(Number.parseFloat(text)) : undefined;
}

function toJavaInt(value: number): number {
  return Math.max(-(2 ** 31), Math.min(value, 2 ** 31 - 1)) | 0;
}

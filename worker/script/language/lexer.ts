import { illegal } from "../runtime/meter.ts";

export interface Token {
  kind: "name" | "number" | "string" | "symbol" | "end";
  /** As written; a string keeps its quotes, so that it is never taken for a symbol or a keyword. */
  text: string;
  at: number;
}

const BLANK = /\s+|\/\/[^\n\r]*|\/\*[\s\S]*?\*\//y;
const INDEX = /\d+/y;
const PATTERNS: [Token["kind"], RegExp][] = [
  ["name", /[A-Za-z_]\w*/y],
  ["number", /0[xX][\da-fA-F]+[lL]?|\d+(?:[lL]|(?:\.\d+)?(?:[eE][+-]?\d+)?[fFdD]?)/y],
  ["symbol", /(?:>>>|<<|>>)=?|[=!]==|==?~|\?[.:]|::|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=?|[{}[\]().,;?:~]/y],
];

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const match = (pattern: RegExp, at: number) => {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0];
  };
  const read = (at: number, previous?: Token): Token => {
    if (source[at] === '"' || source[at] === "'") return { kind: "string", text: readString(source, at), at };
    if (source.startsWith("/*", at)) throw illegal("This comment is never closed.", at);
    const expectsOperand = !previous || (previous.kind === "symbol" && !/^(?:[)\]}]|\+\+|--)$/.test(previous.text));
    if (source[at] === "/" && (expectsOperand || previous.text === "return")) {
      throw illegal("Regular expressions are not supported in scripts. Use string methods or a regexp query.", at);
    }
    const index = previous?.text === "." || previous?.text === "?." ? match(INDEX, at) : undefined;
    if (index) return { kind: "name", text: index, at };
    for (const [kind, pattern] of PATTERNS) {
      const text = match(pattern, at);
      if (text) return { kind, text, at };
    }
    throw illegal(`unexpected character [${source[at]}].`, at);
  };
  for (let at = 0; at < source.length; ) {
    const blank = match(BLANK, at);
    if (!blank) tokens.push(read(at, tokens.at(-1)));
    at += (blank ?? tokens[tokens.length - 1].text).length;
  }
  tokens.push({ kind: "end", text: "<EOF>", at: source.length });
  return tokens;
}

function readString(source: string, start: number): string {
  const quote = source[start];
  for (let at = start + 1; at < source.length; at++) {
    if (source[at] === quote) return source.slice(start, at + 1);
    if (source[at] === "\\" && source[++at] !== quote && source[at] !== "\\") {
      throw illegal(
        `The only valid escape sequences in strings starting with [${quote}] are [\\\\] and [\\${quote}].`,
        at - 1,
      );
    }
  }
  throw illegal("This string is never closed.", start);
}

// A term of the standard analyzer is a piece of the text in lower case, and never holds a space or a newline. So in a
// long text it is quicker to search for the terms, and analyze only the runs between blanks that may hold one.
import type { Token } from "../analysis/analyzer.ts";
import { standardAnalyzer } from "../analysis/standard.ts";

/** Where a token may start or end: anywhere but between ASCII letters or digits, and there too in a word that is cut. */
const EDGE = "(?:(?<![a-z\\d])|(?![a-z\\d])|(?<=[^ \\n]{125}))";
/** With more text than this to look for, a RegExp is slow to compile and to run. */
const MAX_SOUGHT_LENGTH = 500;

/** Gives some of a text's tokens, with wrong positions. May throw `Pending`. */
export type CandidateFinder = (text: string) => Token[];

/** İ is the one letter that a RegExp does not take for its lower case. */
function anyOf(texts: string[]): string {
  const sources = texts.map((text) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replaceAll("i", "[iİ]"));
  return texts.length > 0 ? `(?:${sources.join("|")})` : "[]";
}

function isBlank(text: string, at: number): boolean {
  return text[at] === " " || text[at] === "\n";
}

/** Finds at least the standard tokens that are among `terms` or have one of `prefixes`. Undefined if they are many. */
export function candidateFinder(terms: string[], prefixes: string[]): CandidateFinder | undefined {
  if ([...terms, ...prefixes].join().length > MAX_SOUGHT_LENGTH) return undefined;
  let starts: RegExp | undefined;
  return (text) => {
    starts ??= new RegExp(`(?=${anyOf(terms)}${EDGE}|${anyOf(prefixes)})${EDGE}[^ \\n]`, "giu");
    const tokens: Token[] = [];
    for (starts.lastIndex = 0; starts.test(text); ) {
      let end = starts.lastIndex;
      let start = end - 1;
      while (end < text.length && !isBlank(text, end)) end++;
      starts.lastIndex = end;
      while (start > 0 && !isBlank(text, start - 1)) start--;
      for (const token of standardAnalyzer.analyze(text.slice(start, end)).tokens) {
        token.start += start;
        token.end += start;
        tokens.push(token);
      }
    }
    return tokens;
  };
}

import type { Options } from "../../support/options.ts";
import type { Token, TokenStream } from "../analyzer.ts";
import type { TokenFilter } from "../chain.ts";
import { checkTokenCount } from "../limits.ts";
import { incrementAt, Output } from "../output.ts";
import type { FilterContext } from "../settings.ts";
import { type SynonymMatch, SynonymRules } from "./synonym-rules.ts";

function synonymToken(term: string, start: number, end: number, positionLength = 1): Token {
  return { term, position: 0, positionLength, start, end, type: "SYNONYM" };
}

/** Lays the words of each synonym over the tokens from the match on, whatever those are. */
function stack(stream: TokenStream, rules: SynonymRules): TokenStream {
  const { tokens } = stream;
  const stacked: Token[][] = [];
  const replaced = new Set<number>();
  let count = 0;
  for (let first = 0; first < tokens.length; ) {
    const match = rules.match(tokens, first);
    const length = match?.length ?? 1;
    for (const terms of match?.synonyms ?? []) {
      terms.forEach((term, at) => {
        checkTokenCount(count++);
        const under = tokens[Math.min(first + at, tokens.length - 1)];
        const [end, span] = terms.length > 1 ? [under.end, 1] : [tokens[first + length - 1].end, length];
        stacked[first + at] ??= [];
        stacked[first + at].push(synonymToken(term, under.start, end, match?.keepOriginal ? span : 1));
      });
    }
    if (match && !match.keepOriginal) for (let at = first; at < first + length; at++) replaced.add(at);
    first += length;
  }
  const output = new Output();
  for (let at = 0; at < Math.max(tokens.length, stacked.length); at++) {
    const kept = at < tokens.length && !replaced.has(at);
    if (kept) output.add(tokens[at], incrementAt(tokens, at));
    for (const [rank, token] of stacked[at]?.entries() ?? []) output.add(token, kept || rank > 0 ? 0 : 1);
  }
  return output.finish(stream);
}

/** Adds one side path for each synonym, and the original last. Returns the position where they all meet again. */
function addPaths(output: Output, from: number, matched: Token[], { synonyms, keepOriginal }: SynonymMatch): number {
  const { start } = matched[0];
  const { end } = matched[matched.length - 1];
  const paths = synonyms.map((terms) => terms.map((term) => synonymToken(term, start, end)));
  if (keepOriginal) paths.push(matched);
  const to = paths.reduce((last, path) => last + path.length - 1, from + 1);
  const addEdge = (token: Token, position: number, target: number) => {
    output.add(token, position - output.position).positionLength = target - position;
  };
  let inner = from + 1;
  for (const path of paths) {
    addEdge(path[0], from, path.length > 1 ? inner : to);
    inner += path.length - 1;
  }
  inner = from + 1;
  for (const path of paths) {
    for (let at = 1; at < path.length; at++, inner++) addEdge(path[at], inner, at + 1 < path.length ? inner + 1 : to);
  }
  return to;
}

function graph(stream: TokenStream, rules: SynonymRules): TokenStream {
  const { tokens } = stream;
  const output = new Output();
  let next = 0;
  for (let at = 0; at < tokens.length; ) {
    const match = rules.match(tokens, at);
    if (match) next = addPaths(output, next, tokens.slice(at, at + match.length), match);
    else next = output.add(tokens[at], incrementAt(tokens, at)).position + tokens[at].positionLength;
    at += match?.length ?? 1;
  }
  return output.finish(stream);
}

function synonymFilter(layOut: typeof graph): (options: Options, context: FilterContext) => TokenFilter {
  return (options, context) => {
    // The server takes the last two from older definitions, and has no use for them either.
    options.allowOnly(
      ...["synonyms", "format", "expand", "lenient", "updateable", "synonym_analyzer", "ignore_case", "tokenizer"],
    );
    const rules = new SynonymRules(options, context.rulesAnalyzer(options.string("synonym_analyzer")));
    const searchOnly = options.boolean("updateable", false);
    // The server runs a later filter's rules through a graph filter, but not through the plain one.
    return { forSynonyms: layOut === graph ? undefined : "skip", searchOnly, apply: (stream) => layOut(stream, rules) };
  };
}

export const synonym = synonymFilter(stack);
export const synonymGraph = synonymFilter(graph);

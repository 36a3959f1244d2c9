import type { Options } from "../../support/options.ts";
import type { Token } from "../analyzer.ts";
import type { Tokenizer } from "../chain.ts";
import { type Pattern, readPattern } from "../pattern/pattern.ts";
import { addWord, streamOf } from "./basic.ts";

/** Takes a group of each match as a token or, for a negative group, the text between the matches. */
export function patternTokenizer(pattern: Pattern, group: number): Tokenizer {
  return (text) => {
    const tokens: Token[] = [];
    const add = (start: number, end: number) => end > start && addWord(tokens, text.slice(start, end), start, end);
    let rest = 0;
    for (const matcher = pattern.matcher(text); matcher.find(); ) {
      if (group < 0) add(rest, matcher.start());
      else add(matcher.start(group), matcher.end(group));
      rest = matcher.end();
    }
    if (group < 0) add(rest, text.length);
    return streamOf(tokens);
  };
}

export function pattern(options: Options): Tokenizer {
  const compiled = readPattern(options.allowOnly("pattern", "flags", "group"), "\\W+");
  const group = options.integer("group", -1);
  if (group > compiled.groupCount) throw options.invalid("group", `at most ${compiled.groupCount} for this pattern`);
  return patternTokenizer(compiled, group);
}

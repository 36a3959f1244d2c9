import { didYouMean, shown } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import type { Tokenizer } from "../chain.ts";
import { readList, readMaxTokenLength, unescapeRule } from "../settings.ts";
import { type CodePointTest, inClass, isLetter, isWhitespace, runsOf } from "./basic.ts";

export const CHARACTER_CLASSES = new Map<string, CodePointTest>([
  ["letter", isLetter],
  ["digit", inClass(/\p{Nd}/u)],
  ["whitespace", isWhitespace],
  ["punctuation", inClass(/\p{P}/u)],
  ["symbol", inClass(/\p{S}/u)],
]);

/** `char_group`: splits at the given characters and classes. */
export function charGroup(options: Options): Tokenizer {
  options.allowOnly("tokenize_on_chars", "max_token_length");
  const characters = new Set<number>();
  const classes: CodePointTest[] = [];
  for (const entry of new Set(readList(options, "tokenize_on_chars"))) {
    const character = entry.length > 1 ? unescapeRule(entry, options, "tokenize_on_chars") : entry;
    const test = CHARACTER_CLASSES.get(entry);
    if (character.length === 1) characters.add(character.charCodeAt(0));
    else if (test) classes.push(test);
    else {
      const cause = `${shown(entry)} in [${options.where}.tokenize_on_chars] is neither one character nor a class.`;
      throw options.error(cause + didYouMean(entry, CHARACTER_CLASSES.keys()));
    }
  }
  const isInWord: CodePointTest = (codePoint) => !characters.has(codePoint) && !classes.some((test) => test(codePoint));
  return runsOf(isInWord, readMaxTokenLength(options));
}

import { illegalArgument } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import type { Tokenizer } from "../chain.ts";
import { checkTokenLength } from "../limits.ts";

/** The tokens' total length grows with the square of this. */
const MAX_PARTS = 4096;

function readCharacter(options: Options, key: string, fallback: string): string {
  const character = options.string(key, fallback);
  if (character.length !== 1) throw options.invalid(key, "one character");
  return character;
}

/** `path_hierarchy`: `/a/b` gives `/a` and `/a/b`, or in reverse `/a/b`, `a/b` and `b`, all at one position. */
export function pathHierarchy(options: Options): Tokenizer {
  options.allowOnly("delimiter", "replacement", "skip", "reverse", "buffer_size");
  const delimiter = readCharacter(options, "delimiter", "/");
  const replacement = readCharacter(options, "replacement", delimiter);
  const skip = options.integer("skip", 0, 0);
  const reverse = options.boolean("reverse", false);
  options.integer("buffer_size", 0, 0);
  return (text) => {
    // A part starts with its delimiter or, in reverse, ends with it.
    const cuts = [0];
    for (let at = 1; at <= text.length && cuts.length <= MAX_PARTS + 1; at++) {
      if (at === text.length || text[reverse ? at - 1 : at] === delimiter) cuts.push(at);
    }
    if (cuts.length > MAX_PARTS + 1)
      throw illegalArgument(`A path for [${options.where}] has over ${MAX_PARTS} parts.`);
    const path = text.split(delimiter).join(replacement);
    const count = Math.max(0, cuts.length - 1 - skip);
    const tokens = Array.from({ length: count }, (_, at) => {
      const [start, end] = reverse ? [cuts[at], cuts[count]] : [cuts[skip], cuts[skip + at + 1]];
      return { term: path.slice(start, end), position: 0, positionLength: 1, start, end, type: "word" };
    });
    checkTokenLength(tokens.reduce((characters, { term }) => characters + term.length, 0));
    return { tokens, positions: Math.min(count, 1) };
  };
}

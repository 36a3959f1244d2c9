import type { Options } from "../../support/options.ts";
import type { TokenFilter } from "../chain.ts";
import { MAX_TOKENS } from "../limits.ts";
import { codePointOffsets, expandTerms } from "../output.ts";
import { type BuildContext, readGramSizes } from "../settings.ts";

/** The grams keep their word's position and offsets. */
function grams(options: Options, [least, most]: [number, number], side?: "front" | "back"): TokenFilter {
  const preserve = options.boolean("preserve_original", false);
  function* gramsOf(term: string): Iterable<string> {
    // Any more of a word would give too many grams, or none.
    const offsets = codePointOffsets(term, side === "back" ? Infinity : most + (side ? 1 : MAX_TOKENS));
    const length = offsets.length - 1;
    for (let first = 0; first < (side ? 1 : length); first++) {
      for (let size = least; size <= most && first + size <= length; size++) {
        yield side === "back" ? term.slice(offsets[length - size]) : term.slice(offsets[first], offsets[first + size]);
      }
    }
    if (preserve && (length < least || length > most)) yield term;
  }
  return {
    forSynonyms: "refuse",
    // Lucene forgets the words that were removed from the end of the text.
    apply: ({ tokens }) => expandTerms({ tokens, positions: (tokens.at(-1)?.position ?? -1) + 1 }, gramsOf),
  };
}

export function ngram(options: Options, { limits }: BuildContext): TokenFilter {
  options.allowOnly("min_gram", "max_gram", "preserve_original");
  return grams(options, readGramSizes(options, limits));
}

export function edgeNgram(options: Options): TokenFilter {
  options.allowOnly("min_gram", "max_gram", "preserve_original", "side");
  return grams(options, readGramSizes(options), options.choice("side", ["front", "back"], "front"));
}

import type { Options } from "../../support/options.ts";
import type { Token, TokenStream } from "../analyzer.ts";
import type { TokenFilter } from "../chain.ts";
import { checkTokenCount } from "../limits.ts";
import { incrementAt, Output, trailingGap } from "../output.ts";
import type { BuildContext } from "../settings.ts";

const FILLER = "filler";
const MAX_SHINGLE_SIZE = 100;

/** The tokens, with up to `most` fillers in each gap. A filler takes no room in the text. */
function fillGaps(stream: TokenStream, term: string, most: number, textEnd: number): Token[] {
  const slots: Token[] = [];
  const fill = (gap: number, offset: number) => {
    checkTokenCount(slots.length);
    const filler = { term, position: 0, positionLength: 1, start: offset, end: offset, type: FILLER };
    for (let count = Math.min(gap, most); count > 0; count--) slots.push(filler);
  };
  stream.tokens.forEach((token, at) => {
    fill(incrementAt(stream.tokens, at) - 1, token.start);
    slots.push(token);
  });
  fill(trailingGap(stream), textEnd);
  return slots;
}

/** `shingle`: joins neighbouring words into one token. */
export function shingle(options: Options, { limits }: BuildContext): TokenFilter {
  options.allowOnly(
    ...["min_shingle_size", "max_shingle_size", "output_unigrams", "output_unigrams_if_no_shingles"],
    ...["token_separator", "filler_token"],
  );
  const least = options.integer("min_shingle_size", 2, 2);
  const most = options.integer("max_shingle_size", 2, 2);
  const unigrams = options.boolean("output_unigrams", true);
  const unigramsIfShort = options.boolean("output_unigrams_if_no_shingles", false);
  const separator = options.string("token_separator", " ");
  const filler = options.string("filler_token", "_");
  if (least > most) throw options.invalid("min_shingle_size", `at most [max_shingle_size], which is ${most}`);
  if (most > MAX_SHINGLE_SIZE) throw options.invalid("max_shingle_size", `at most ${MAX_SHINGLE_SIZE}`);
  const spread = most - least + Number(unigrams);
  const allowed = limits.maxShingleDiff ?? 3;
  if (spread > allowed) {
    throw options.error(
      "In Shingle TokenFilter the difference between max_shingle_size and min_shingle_size (and +1 if outputting " +
        `unigrams) must be less than or equal to: [${allowed}] but was [${spread}]. This limit can be set by ` +
        "changing the [index.max_shingle_diff] index level setting.",
    );
  }
  return {
    forSynonyms: "refuse",
    disablesGraph: spread > 0,
    apply(stream, textEnd) {
      const slots = fillGaps(stream, filler, most - 1, textEnd);
      const keepWords = unigrams || (unigramsIfShort && slots.length < least);
      const output = new Output();
      // Lucene stops at the first slot that starts no token.
      for (let first = 0; first < slots.length && output.position === first - 1; first++) {
        let term = "";
        let hasWord = false;
        for (let size = 1; size <= most && first + size <= slots.length; size++) {
          const last = slots[first + size - 1];
          term += size > 1 ? separator + last.term : last.term;
          hasWord ||= last.type !== FILLER;
          if (!hasWord || (size === 1 ? !keepWords : size < least)) continue;
          const token = output.add(slots[first], first - output.position, term);
          token.end = last.end;
          token.positionLength = unigrams ? size : Math.max(1, size - least + 1);
          if (size > 1) token.type = "shingle";
        }
      }
      return output.finish(stream);
    },
  };
}

import { didYouMean, shown } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import type { Tokenizer } from "../chain.ts";
import { checkTokenLength, MAX_TOKENS } from "../limits.ts";
import { codePointOffsets } from "../output.ts";
import { type BuildContext, readGramSizes, readList } from "../settings.ts";
import { type CodePointTest, inClass, runsOf, wordTokenizer } from "./basic.ts";
import { CHARACTER_CLASSES } from "./char-group.ts";

/** Java's names for the Unicode categories. */
const CATEGORIES = new Map(
  Object.entries({
    ...{ uppercase_letter: "Lu", lowercase_letter: "Ll", titlecase_letter: "Lt", modifier_letter: "Lm" },
    ...{ other_letter: "Lo", non_spacing_mark: "Mn", enclosing_mark: "Me", combining_spacing_mark: "Mc" },
    ...{ decimal_digit_number: "Nd", letter_number: "Nl", other_number: "No", space_separator: "Zs" },
    ...{ line_separator: "Zl", paragraph_separator: "Zp", control: "Cc", format: "Cf", private_use: "Co" },
    ...{ surrogate: "Cs", unassigned: "Cn", dash_punctuation: "Pd", start_punctuation: "Ps", end_punctuation: "Pe" },
    ...{ connector_punctuation: "Pc", other_punctuation: "Po", initial_quote_punctuation: "Pi" },
    ...{ final_quote_punctuation: "Pf", math_symbol: "Sm", currency_symbol: "Sc", modifier_symbol: "Sk" },
    other_symbol: "So",
  }),
);

function readTokenChars(options: Options): CodePointTest {
  const tests = [...new Set(readList(options, "token_chars"))].map((entry): CodePointTest => {
    const name = entry.trim().toLowerCase();
    if (name === "custom") {
      const custom = new Set(options.string("custom_token_chars") ?? options.missing("custom_token_chars"));
      return (codePoint) => custom.has(String.fromCodePoint(codePoint));
    }
    const category = CATEGORIES.get(name);
    const test = category ? inClass(new RegExp(`\\p{${category}}`, "u")) : CHARACTER_CLASSES.get(name);
    if (test) return test;
    const remedy = didYouMean(name, [...CHARACTER_CLASSES.keys(), "custom"]);
    throw options.error(`${shown(entry)} in [${options.where}.token_chars] is no class of characters.${remedy}`);
  });
  return (codePoint) => tests.length === 0 || tests.some((test) => test(codePoint));
}

function grams(options: Options, [least, most]: [number, number], edgeOnly: boolean): Tokenizer {
  options.allowOnly("min_gram", "max_gram", "token_chars", "custom_token_chars");
  const words = runsOf(readTokenChars(options), Infinity);
  return wordTokenizer((text, add) => {
    let characters = 0;
    for (const { term, start } of words(text).tokens) {
      // Any more of a word would give too many grams.
      const offsets = codePointOffsets(term, edgeOnly ? most : MAX_TOKENS + most);
      for (let first = 0; first < (edgeOnly ? 1 : offsets.length); first++) {
        for (let last = first + least; last <= first + most && last < offsets.length; last++) {
          characters += last - first;
          checkTokenLength(characters);
          add(term.slice(offsets[first], offsets[last]), start + offsets[first], start + offsets[last]);
        }
      }
    }
  });
}

export function ngram(options: Options, { limits }: BuildContext): Tokenizer {
  return grams(options, readGramSizes(options, limits), false);
}

export function edgeNgram(options: Options): Tokenizer {
  return grams(options, readGramSizes(options), true);
}

import { didYouMean, shown } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import type { TokenFilter } from "../chain.ts";
import { english, LANGUAGES, type Stem } from "../languages/index.ts";
import { incrementAt, Output } from "../output.ts";
import { Pattern } from "../pattern/pattern.ts";
import { readArrowRules, readWords } from "../settings.ts";
import { marking, oneOf, stemming } from "./basic.ts";

function unknownStemmer(options: Options, name: string, others: string[]): never {
  const remedy =
    didYouMean(name, [...LANGUAGES.keys(), ...others]) || " Use the name of a language, such as [english].";
  throw options.error(`[${options.where}] asks for the stemmer ${shown(name)}, which fossick does not have.${remedy}`);
}

/** By Snowball's names, in which `English` is Porter2. */
export function snowballStem(options: Options, name: string): Stem {
  if (name.toLowerCase() === "porter") return english().originalPorter;
  return LANGUAGES.get(name.toLowerCase())?.().snowball ?? unknownStemmer(options, name, ["porter"]);
}

export function snowball(options: Options): TokenFilter {
  options.allowOnly("language", "name");
  return stemming(snowballStem(options, options.string("language") ?? options.string("name", "English")));
}

const ENGLISH_STEMMERS = new Map<string, () => TokenFilter>([
  ["english", () => stemming(english().porter)],
  ["porter", () => stemming(english().porter)],
  ["porter2", () => stemming(english().snowball)],
  ["possessive_english", () => english().possessive],
]);

export function stemmer(options: Options): TokenFilter {
  const given = options.allowOnly("language", "name").string("language") ?? options.string("name", "porter");
  const [, weight, language] = /^(light|minimal|possessive)?_?(.*)$/s.exec(given.toLowerCase()) as RegExpExecArray;
  const special = ENGLISH_STEMMERS.get(weight ? `${weight}_${language}` : language);
  if (special) return special();
  const variant = weight === "light" || weight === "minimal" ? weight : "snowball";
  const stem = weight === "possessive" ? undefined : LANGUAGES.get(language)?.()[variant];
  return stemming(stem ?? unknownStemmer(options, given, [...ENGLISH_STEMMERS.keys()]));
}

export function keywordMarker(options: Options): TokenFilter {
  options.allowOnly("keywords", "keywords_pattern", "ignore_case");
  const source = options.string("keywords_pattern");
  const ignoreCase = options.boolean("ignore_case", false);
  if (source === undefined) {
    return marking(oneOf(readWords(options, "keywords") ?? options.missing("keywords"), ignoreCase));
  }
  if (options.has("keywords"))
    throw options.error(`[${options.where}] takes [keywords] or [keywords_pattern], not both.`);
  const pattern = new Pattern(source);
  return marking((term) => pattern.matcher(term).matchesAll());
}

/** Gives each token twice, first as a keyword, so that a stemmer after it keeps the original too. */
export const keywordRepeat: TokenFilter = {
  usesKeyword: true,
  forSynonyms: "refuse",
  apply(stream) {
    const output = new Output();
    stream.tokens.forEach((token, at) => {
      output.add(token, incrementAt(stream.tokens, at)).keyword = true;
      output.add(token, 0).keyword = false;
    });
    return output.finish(stream);
  },
};

export function stemmerOverride(options: Options): TokenFilter {
  if (!options.allowOnly("rules").has("rules")) options.missing("rules");
  const stems = new Map<string, string>();
  for (const [left, stem] of readArrowRules(options, "rules")) {
    if (left.startsWith("#")) continue;
    for (const word of left.split(",").map((word) => word.trim())) {
      if (word === "" || stem === "" || stem.includes(",") || left.includes("=>")) {
        throw options.error(`The rule for ${shown(left)} in [${options.where}] must read "word, word => stem".`);
      }
      if (!stems.has(word)) stems.set(word, stem);
    }
  }
  return {
    usesKeyword: true,
    apply(stream) {
      for (const token of stream.tokens) {
        const stem = token.keyword ? undefined : stems.get(token.term);
        if (stem !== undefined) [token.term, token.keyword] = [stem, true];
      }
      return stream;
    },
  };
}

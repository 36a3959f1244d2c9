import { keywordAnalyzer } from "../analysis/standard.ts";
import { TermField } from "../mapping/field.ts";
import { illegalArgument } from "../support/failures.ts";
import { shortestFloat } from "../support/float.ts";
import type { Options } from "../support/options.ts";
import { settle } from "../support/pending.ts";
import { type Correction, correctionsOf, type SpellingRules } from "./spell-checker.ts";
import { STRING_DISTANCES } from "./string-distances.ts";
import { analyzerIn, byText, fieldIn, SUGGESTER_OPTIONS, type SuggesterType } from "./suggester.ts";

const OPTIONS = [
  ...SUGGESTER_OPTIONS,
  ...["suggest_mode", "sort", "string_distance", "accuracy", "max_edits", "max_inspections", "prefix_length"],
  ...["min_word_length", "max_term_freq", "min_doc_freq"],
];

/** In one search. By default a word has about 25. */
const MAX_CANDIDATES = 200_000;

const ORDERS = {
  score: (a: Correction, b: Correction) => b.score - a.score || b.freq - a.freq || byText(a, b),
  frequency: (a: Correction, b: Correction) => b.freq - a.freq || b.score - a.score || byText(a, b),
};

function readFrequency(options: Options, key: string, fallback: number): number {
  const value = Math.fround(options.number(key, fallback));
  if (value >= 0 && (value <= 1 || Number.isInteger(value))) return value;
  throw options.invalid(key, "a share from 0 to 1, or a whole number of documents");
}

function readRules(options: Options, shardSize: number): SpellingRules {
  const maxEdits = options.integer("max_edits", 2);
  if (maxEdits !== 1 && maxEdits !== 2) throw options.invalid("max_edits", "between 1 and 2");
  const accuracy = Math.fround(options.number("accuracy", 0.5));
  if (accuracy < 0 || accuracy > 1) throw options.invalid("accuracy", "between 0 and 1");
  const distances = Object.keys(STRING_DISTANCES) as (keyof typeof STRING_DISTANCES)[];
  return {
    mode: options.choice("suggest_mode", ["missing", "popular", "always"], "missing"),
    maxEdits,
    prefixLength: options.integer("prefix_length", 1, 0),
    minWordLength: options.integer("min_word_length", 4, 1),
    accuracy,
    inspections: shardSize * options.integer("max_inspections", 5, 0),
    maxTermFreq: readFrequency(options, "max_term_freq", 0.01),
    minDocFreq: readFrequency(options, "min_doc_freq", 0),
    distance: STRING_DISTANCES[options.choice("string_distance", distances, "internal")],
  };
}

/** `term`: for each word of a text, the indexed words that are spelt nearly the same. */
export const term: SuggesterType = ({ options, text, spent }) => {
  const size = options.allowOnly(...OPTIONS).integer("size", 5, 1);
  const shardSize = options.integer("shard_size", Math.max(size, 5), 1);
  const order = ORDERS[options.choice("sort", ["score", "frequency"], "score")];
  const rules = readRules(options, shardSize);

  return async (contexts) => {
    const words = new Map<string, { text: string; offset: number; length: number; found: Map<string, Correction> }>();
    for (const context of contexts) {
      const field = fieldIn(context, options);
      const { tokens } = await settle(() => {
        const own = () => (field instanceof TermField ? field.searchAnalyzer : keywordAnalyzer);
        return (analyzerIn(context, options) ?? own()).analyze(text);
      });
      for (const [at, { term, start, end }] of tokens.entries()) {
        await context.request.pacer.pause();
        const word = words.get(`${at} ${term}`) ?? { text: term, offset: start, length: end - start, found: new Map() };
        words.set(`${at} ${term}`, word);
        if (!(field instanceof TermField && field.isIndexed)) continue;
        const corrections = await settle(() => correctionsOf(term, field.name, context.index, rules));
        spent.candidates += corrections.length;
        if (spent.candidates > MAX_CANDIDATES) {
          const cause = `The suggesters find over ${MAX_CANDIDATES} corrections to choose from.`;
          throw illegalArgument(`${cause} Lower [size] or [max_inspections], or shorten the text.`);
        }
        for (const correction of corrections.sort(order).slice(0, shardSize)) {
          correction.freq += word.found.get(correction.text)?.freq ?? 0;
          word.found.set(correction.text, correction);
        }
      }
    }
    return [...words.values()].map(({ found, ...word }) => {
      const best = [...found.values()].sort(order).slice(0, size);
      return { ...word, options: best.map((option) => ({ ...option, score: shortestFloat(option.score) })) };
    });
  };
};

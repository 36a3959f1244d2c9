import type { Analyzer } from "../analysis/analyzer.ts";
import type { UniversalAnalyzer, WordTerm } from "../analysis/universal/index.ts";
import type { Reading } from "./words.ts";

/** What grammar fastens to a word: `l'église`, `baker's`, and the Arabic article. */
const CLITIC = /^(?:[cdjlmnst]|qu|[a-z]+ll)['’](?=...)|(?<=...)['’]s$|^ال(?=...)/i;
const BARE_ARABIC = /^(?!ال)[ء-ي]/;

export function universalReadings(text: string, given: Analyzer): Reading[] {
  const analyzer = given as UniversalAnalyzer;
  return analyzer.words(text).map(({ kind, start, end, alternatives }) => {
    const [[{ term, isNumber }]] = alternatives;
    const typed = text.slice(start, end);
    const variant = BARE_ARABIC.test(term) ? `ال${term}` : typed.replace(CLITIC, "");
    const variants: WordTerm[][] = variant === typed ? [] : analyzer.words(variant).map((word) => word.alternatives[0]);
    return {
      spellings: (kind === "grams" ? [alternatives[0]] : [...alternatives, ...variants]).map((terms) =>
        terms.map(({ term, stem }, offset) => ({ terms: stem ? [term, stem] : [term], offset })),
      ),
      prefix: term,
      allowsTypos: kind === "word" && !isNumber,
    };
  });
}

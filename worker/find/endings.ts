import type { Analyzer } from "../analysis/analyzer.ts";

/** What stemmers take off, in English and in the other languages that fossick stems. */
const ENDINGS = (
  "ing ings ingly ed edly ies ied ily ly ations ational atively ators ating ated izations izing izers ized alizations " +
  "alities alism ally iveness ivities fulness fully ousness ously iness ness ements ments abilities ibilities ities " +
  "ables ibles ances ences ancies encies ently antly ically icated icating ications ions ists isms ers " +
  "ement euses aient issant iques ungen heiten keiten lich isch aciones amente ando iendo idades azioni ações " +
  "heden elijke arna erna orna ами ями ого ому ыми ими ость ения ировать ющий"
).split(" ");
/** Many are listed only in the plural. */
const WHOLE_ENDINGS = [...new Set(ENDINGS.flatMap((ending) => [ending, ending.replace(/(?<=...)s$/, "")]))];

/**
 * A field that keeps only stems has no term that starts with `runni`. This finishes the word in each likely way, and
 * gives the stems that come of it: `running`, so `run`. An analyzer that does not stem gives none.
 */
export function stemsOfUnfinished(typed: string, analyzer: Analyzer): string[] {
  if (analyzer.isStandard || typed.length < 3 || typed.length > 40) return [];
  const finished = new Set([`${typed}ing`]);
  for (const ending of ENDINGS) {
    for (let overlap = 1; overlap < ending.length; overlap++) {
      if (typed.endsWith(ending.slice(0, overlap))) finished.add(typed + ending.slice(overlap));
    }
  }
  const stems = [...finished].flatMap((word) => analyzer.analyze(word).tokens.map(({ term }) => term));
  const shorter = [...new Set(stems)].filter(
    (stem) => stem.length <= typed.length + 1 && !stem.startsWith(typed) && stem.startsWith(typed.slice(0, 2)),
  );
  // `agre` is the stem of `agreed`, though its own stem is `agr`.
  return analyzer.analyze(typed).tokens[0]?.term === typed ? shorter : [...shorter, typed];
}

/** Whether `typed`, from `from` on, is one edit from `ending`. */
function isOneEditFrom(ending: string, typed: string, from: number): boolean {
  let [head, tail] = [0, 0];
  const shorter = Math.min(ending.length, typed.length - from);
  while (head < shorter && ending[head] === typed[from + head]) head++;
  while (head + tail < shorter && ending[ending.length - 1 - tail] === typed[typed.length - 1 - tail]) tail++;
  const differing = Math.max(ending.length, typed.length - from) - head - tail;
  const isSwap = ending[head] === typed[from + head + 1] && ending[head + 1] === typed[from + head];
  return differing === 1 || (differing === 2 && isSwap && ending.length === typed.length - from);
}

/** A typo in its ending keeps a word from being stemmed, and so far from its stem: `runnign`, `configuraton`. */
export function stemsOfMistyped(typed: string, analyzer: Analyzer): string[] {
  if (analyzer.isStandard) return [];
  const stems = new Set<string>();
  for (const ending of WHOLE_ENDINGS) {
    const cut = typed.length - ending.length;
    for (let from = Math.max(3, cut - 1); from <= cut + 1; from++) {
      if (!isOneEditFrom(ending, typed, from)) continue;
      for (const { term } of analyzer.analyze(typed.slice(0, from) + ending).tokens) stems.add(term);
    }
  }
  return [...stems];
}

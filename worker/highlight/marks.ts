import type { Analyzer, TokenStream } from "../analysis/analyzer.ts";
import type { TermField } from "../mapping/field.ts";
import type { TextField } from "../mapping/types/text.ts";
import type { PhrasePlan } from "../plan/plan.ts";
import { illegalArgument } from "../support/failures.ts";
import type { Pattern, Sought } from "./sought.ts";

/** A token to mark. */
export interface Mark {
  /** Which of the field's values it is in. */
  value: number;
  start: number;
  end: number;
  term: string;
  /** What found it. All the words that fit one pattern score as one term. */
  finder: string | Pattern;
}

interface PhraseToken extends Mark {
  position: number;
}

/** How far past `max_analyzer_offset` a word that starts before it may end. */
const LONGEST_WORD = 255;
/** A shorter text is analyzed whole in less time than a RegExp takes to compile. */
const LONG_TEXT = 400;
/** How many times one field's tokens may be compared with patterns and the words of phrases. */
const MAX_STEPS = 20_000_000;
/** Placing one word of a phrase takes about as long as this many of those. */
const WINDOW_STEPS = 10;

/**
 * Adds the tokens that stand in the phrase. It matches as the server's highlighter does, by a span query: in order
 * if there is no slop, and else in any order within a window.
 */
function findPhrase(
  { slots, slop }: PhrasePlan,
  tokens: PhraseToken[],
  found: Set<Mark>,
  spend: (steps: number) => void,
): void {
  spend(slots.length * tokens.length);
  const lists = slots.map(({ terms }) => tokens.filter(({ term }) => terms.includes(term)));
  const widest = slots[slots.length - 1].offset - slots[0].offset + slop;
  const places = lists.map(() => 0);
  for (;;) {
    spend(lists.length * WINDOW_STEPS);
    let [first, least, most] = [0, Infinity, -1];
    for (const [slot, list] of lists.entries()) {
      while (slop === 0 && list[places[slot]]?.position <= most) places[slot]++;
      const position = list[places[slot]]?.position;
      if (position === undefined) return;
      if (position < least) [first, least] = [slot, position];
      most = Math.max(most, position);
    }
    if (most - least <= widest) {
      for (const [slot, list] of lists.entries()) {
        const { position } = list[places[slot]];
        for (let at = places[slot]; list[at]?.position === position; at++) found.add(list[at]);
      }
    }
    places[first]++;
  }
}

function analyze(text: string, analyzer: Analyzer, { candidatesIn }: Sought): TokenStream {
  const isWorthSearching = candidatesIn && analyzer.isStandard && text.length >= LONG_TEXT;
  return isWorthSearching ? { tokens: candidatesIn(text), positions: 0 } : analyzer.analyze(text);
}

/** Analyzes a field's values again, and finds what is sought, in no order. May throw `Pending`. */
export function marksIn(values: string[], field: TermField, sought: Sought, maxOffset = Infinity): Mark[] {
  const { terms, patterns, phrases, phraseTerms } = sought;
  const marks: Mark[] = [];
  const inPhrases: PhraseToken[] = [];
  if (terms.size + patterns.length + phrases.length === 0) return marks;
  let spent = 0;
  const spend = (steps: number) => {
    spent += steps;
    if (spent <= MAX_STEPS) return;
    throw illegalArgument(`[${field.name}] is too long to highlight by so large a query. Set [max_analyzer_offset].`);
  };
  for (let value = 0, base = 0, left = maxOffset; value < values.length && left >= 0; value++) {
    const { tokens, positions } = analyze(values[value].slice(0, left + LONGEST_WORD), field.analyzer, sought);
    spend(tokens.length * patterns.length);
    for (const { term, start, end, position } of tokens) {
      if (start > left) continue;
      if (terms.has(term)) marks.push({ value, start, end, term, finder: term });
      const finder = patterns.length > 0 && patterns.find((fits) => fits(term));
      if (finder) marks.push({ value, start, end, term, finder });
      if (phrases.length > 0 && phraseTerms.has(term)) {
        inPhrases.push({ value, start, end, term, finder: term, position: base + position });
      }
    }
    base += positions + ((field as TextField).positionGap ?? 0);
    left -= values[value].length + 1;
  }
  if (inPhrases.length === 0) return marks;
  const found = new Set<Mark>();
  for (const phrase of phrases) findPhrase(phrase, inPhrases, found, spend);
  return marks.concat([...found].filter(({ term }) => !terms.has(term)));
}

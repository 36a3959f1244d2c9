import type { UniversalAnalyzer } from "../analysis/universal/index.ts";
import type { TermField } from "../mapping/field.ts";
import { bool, NONE, type Plan, termPlan } from "../plan/plan.ts";
import { isUniversal, type Slot } from "./words.ts";

/** A longer quotation is known by its start. */
const MAX_SLOTS = 64;
const MAX_STRETCHED_SLOTS = 8;
const MAX_CHAINED_SLOTS = 16;
const MAX_SLACK = 2;

/** The slots in a row; or, in a field that keeps no positions, anywhere. */
export function sequencePlan({ name: field, detail }: TermField, slots: Slot[], slop = 0): Plan {
  if (slots.length === 0) return NONE;
  if (slots.length > 1 && detail === 2) return { kind: "phrase", field, slots: slots.slice(0, MAX_SLOTS), slop };
  const must = slots
    .slice(0, MAX_SLOTS)
    .map(({ terms }): Plan => (terms.length === 1 ? termPlan(field, terms[0]) : { kind: "synonyms", field, terms }));
  return must.length === 1 ? must[0] : bool({ must });
}

function inARow(terms: string[]): Slot[] {
  return terms.map((term, offset) => ({ terms: [term], offset }));
}

/** A document may write a word with parts where the phrase has none (`JavaScript`), or the other way round. */
function universalSequences(text: string, analyzer: UniversalAnalyzer): Slot[][] {
  const words = analyzer.words(text);
  const [wholes, parts] = [0, -1].map((reading) =>
    words.flatMap(({ kind, alternatives }) => {
      // Pairs of characters have nothing between them. The last character fills the position that they leave.
      const terms =
        kind === "grams" ? [...alternatives[0], ...(alternatives[1]?.slice(-1) ?? [])] : alternatives.at(reading);
      return terms?.map(({ term }) => term) ?? [];
    }),
  );
  const sequences = [inARow(wholes)];
  // `.net` is a term only where it starts a word, which in `ASP.NET` it does not.
  if (parts.length > wholes.length || /^[.#@]/.test(wholes[0])) sequences.push(inARow(parts));
  // A word with parts is indexed whole at both its first and its last position.
  for (let at = 1; at < wholes.length - 1 && wholes.length <= MAX_STRETCHED_SLOTS; at++) {
    for (const stretch of wholes[at].length > 4 ? [1, 2] : []) {
      const slots = inARow(wholes);
      sequences.push([
        ...slots.slice(0, at + 1),
        ...slots.slice(at).map(({ terms, offset }) => ({ terms, offset: offset + stretch })),
      ]);
    }
  }
  return sequences;
}

/** The documents that write a word with parts, where it shares a position with the first of them. */
function compoundPlan(field: TermField, word: string): Plan {
  const heads = Array.from(word, (_, length) => word.slice(0, length));
  return sequencePlan(
    field,
    [[word], heads].map((terms) => ({ terms, offset: 0 })),
  );
}

/** Each word beside the next, and all of them close. This holds however many parts a document gives the inner words. */
function chainPlan(field: TermField, slots: Slot[]): Plan {
  const words = slots.map(({ terms }) => terms[0]);
  const links = words.slice(1).map((word, at) => sequencePlan(field, inARow([words[at], word])));
  const hasCompound = bool({ should: words.slice(1, -1).map((word) => compoundPlan(field, word)) });
  return bool({ must: [sequencePlan(field, slots, slots.length + MAX_SLACK)], filter: [...links, hasCompound] });
}

/** The documents with this text, word for word, in one field. Undefined if it has no words. May throw `Pending`. */
export function quotedPlan(field: TermField, text: string, isChain: boolean): Plan | undefined {
  const analyzer = field.quoteAnalyzer;
  let sequences: Slot[][];
  if (isUniversal(analyzer)) {
    sequences = universalSequences(text, analyzer);
    const { length } = sequences[0];
    if (isChain && length > 2 && length <= MAX_CHAINED_SLOTS) return chainPlan(field, sequences[0]);
  } else {
    const slots: Slot[] = [];
    for (const { term, position } of analyzer.analyze(text).tokens) {
      if (slots.at(-1)?.offset === position) slots[slots.length - 1].terms.push(term);
      else slots.push({ terms: [term], offset: position });
    }
    sequences = [slots];
  }
  if (sequences[0].length === 0) return undefined;
  return { kind: "disMax", clauses: sequences.map((slots) => sequencePlan(field, slots)), tieBreaker: 0 };
}

// Reads typed text as each field would have indexed it.
import type { Analyzer } from "../analysis/analyzer.ts";
import type { UniversalAnalyzer } from "../analysis/universal/index.ts";
import type { TermField } from "../mapping/field.ts";

export interface Target {
  field: TermField;
  boost: number;
  read: Reader;
}

/** The words of a text. May throw `Pending`. */
export type Reader = (text: string, analyzer: Analyzer) => Reading[];

/** The terms of which one must stand at a position. The first is the word as typed; a stem or synonyms follow. */
export interface Slot {
  terms: string[];
  offset: number;
}

/** One word, as one analyzer reads it. */
export interface Reading {
  /** A document has the word if it has any one of these sequences. The most exact comes first. Empty for a stop word. */
  spellings: Slot[][];
  /** What a longer word must start with, to be a completion of this one. */
  prefix: string;
  /** Not for numbers, emoji or scripts without spaces, where one wrong character makes another thing. */
  allowsTypos: boolean;
  /** For a field that may keep only stems: what the word would be indexed as, once finished or once its ending is mended. */
  stems?(isMistyped: boolean): string[];
}

/** One word, with a reading for each target. */
export type Word = Reading[];

export function isUniversal(analyzer: Analyzer): analyzer is UniversalAnalyzer {
  return "words" in analyzer;
}

/** Several words as one, which is their parts in a row. */
function joined(readings: Reading[]): Reading {
  const slots = readings
    .flatMap(({ spellings }) => spellings.findLast(({ length }) => length > 1) ?? spellings[0] ?? [])
    .map(({ terms }, offset) => ({ terms, offset }));
  return { spellings: slots.length > 0 ? [slots] : [], prefix: "", allowsTypos: false };
}

/** The numbers of a date or a time, and the characters of a word that an analyzer cuts up, mean little out of order. */
const FRAGMENT = /^(?:\d+|[\u3040-\u9fff])$/;
const MAX_FRAGMENTS = 8;

/** The words of a chunk. If the fields' analyzers split it differently, it counts as one. May throw `Pending`. */
export function readWords(chunk: string, targets: Target[]): Word[] {
  const byAnalyzer = new Map<Analyzer, Reading[]>();
  const byTarget = targets.map(({ field: { searchAnalyzer: analyzer }, read }) => {
    const readings = byAnalyzer.get(analyzer) ?? read(chunk, analyzer);
    byAnalyzer.set(analyzer, readings);
    return readings;
  });
  const [first = []] = byTarget;
  const isOne = first.length > 1 && first.length <= MAX_FRAGMENTS && first.every(({ prefix }) => FRAGMENT.test(prefix));
  if (!isOne && byTarget.every(({ length }) => length === first.length)) {
    return first.map((_, at) => byTarget.map((readings) => readings[at]));
  }
  return [byTarget.map((readings) => (readings.length === 1 ? readings[0] : joined(readings)))];
}

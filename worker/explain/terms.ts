// Why a term, a set of synonyms or a phrase scores what it does, in the words of Lucene's similarities.
import type { FieldReader } from "../core/field-reader.ts";
import { core, inCore } from "../core/search-module.ts";
import type { Location, Snapshot } from "../index/snapshot.ts";
import type { Plan } from "../plan/plan.ts";
import type { FieldScoring } from "../plan/scoring.ts";
import { bindPhrase, locate } from "../plan/term-weights.ts";
import { javaFloat } from "../support/java-numbers.ts";
import { because, type Explanation } from "./explanation.ts";

const { fround } = Math;

export type TermsPlan = Extract<Plan, { kind: "term" | "synonyms" | "phrase" }>;

/** Lengths past this are rounded to fit a byte. */
const LONGEST_EXACT = 39;

function explainIdf(scoring: FieldScoring, docFreq: number): Explanation {
  return because(
    scoring.idf(docFreq),
    "idf, computed as log(1 + (N - n + 0.5) / (n + 0.5)) from:",
    because(docFreq, "n, number of documents containing term"),
    because(scoring.docCount, "N, total number of documents with field"),
  );
}

interface Statistics {
  idf: Explanation;
  freqIn(field: FieldReader, location: Location): Explanation;
}

function statisticsOf(plan: TermsPlan, index: Snapshot): Statistics {
  const scoring = index.scoring(plan.field);
  if (plan.kind === "phrase") {
    const docFreqs = plan.slots.flatMap(({ terms }) => terms.map((term) => locate(index, plan.field, term).docFreq));
    const idfs = docFreqs.filter((docFreq) => docFreq > 0).map((docFreq) => explainIdf(scoring, docFreq));
    const bound = bindPhrase(plan, index);
    return {
      idf: because(bound?.idf ?? 0, "idf, sum of:", ...idfs),
      freqIn(field, { segment, doc }) {
        const freq = inCore(() => (bound ? core.phraseFreqIn(bound.cursorIn(field, segment, 0), doc) : 0));
        return because(freq, `phraseFreq=${javaFloat(freq)}`);
      },
    };
  }
  const terms = (plan.kind === "term" ? [plan.term] : plan.terms).map((term) => locate(index, plan.field, term));
  const docFreq = (plan.kind === "term" && plan.docFreq) || Math.max(...terms.map((term) => term.docFreq));
  return {
    idf: explainIdf(scoring, docFreq),
    freqIn(field, { segment: { place }, doc }) {
      let freq = 0;
      for (const { ordinals } of terms) if (ordinals[place] >= 0) freq += field.freqIn(ordinals[place], doc);
      return because(
        freq,
        plan.kind === "term" ? "freq, occurrences of term within document" : `termFreq=${javaFloat(freq)}`,
      );
    },
  };
}

/** Explains the score of a document that matches. The plan must have been weighed, so that all it reads is at hand. */
export function explainTerms(
  plan: TermsPlan,
  boost: number,
  index: Snapshot,
): (location: Location, score: number) => Explanation {
  const { similarity, averageLength } = index.scoring(plan.field);
  if (similarity.type === "boolean") {
    return (_, score) =>
      because(score, "score(BooleanWeight), computed as boost from:", because(boost, "boost, query boost"));
  }
  const { k1, b } = similarity;
  const { idf, freqIn } = statisticsOf(plan, index);
  const factor = fround(boost * fround(1 + k1));
  return (location, score) => {
    const field = location.segment.reader.field(plan.field) as FieldReader;
    const freq = freqIn(field, location);
    const length = field.lengthIn(location.doc);
    const inverse = fround(1 / fround(k1 * fround(1 - b + fround((b * length) / averageLength))));
    const tf = because(
      1 - fround(1 / fround(1 + fround(freq.value * inverse))),
      "tf, computed as freq / (freq + k1 * (1 - b + b * dl / avgdl)) from:",
      freq,
      because(k1, "k1, term saturation parameter"),
      because(b, "b, length normalization parameter"),
      because(length, `dl, length of field${length > LONGEST_EXACT ? " (approximate)" : ""}`),
      because(averageLength, "avgdl, average length of field"),
    );
    const description = `score(freq=${javaFloat(freq.value)}), computed as boost * idf * tf from:`;
    return because(score, description, ...(factor === 1 ? [] : [because(factor, "boost")]), idf, tf);
  };
}

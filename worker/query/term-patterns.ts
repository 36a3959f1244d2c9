// What the queries that stand for many terms share: their options, and the fields that they work on.
import { type Field, TermField } from "../mapping/field.ts";
import { type Plan, type Rewrite, termSet } from "../plan/plan.ts";
import { illegalArgument, queryError, shown } from "../support/failures.ts";
import type { Options } from "../support/options.ts";

/** The field, if it has terms that a pattern can match. */
export function withTerms(field: Field, query: string): TermField {
  if (!(field instanceof TermField) || field.type === "boolean" || field.type === "_id") {
    const cause = `Can only use ${query} queries on keyword and text fields`;
    throw queryError(`${cause} - not on [${field.name}] which is of type [${field.type}].`, { field: field.name });
  }
  field.requireSearchable();
  return field;
}

/** A wildcard pattern, with the text between its wildcards and escapes normalized. */
export function normalizedWildcard(pattern: string, normalize: (text: string) => string): string {
  return pattern.replace(/\\.?|([^\\*?]+)/gsu, (whole, text) => (text ? normalize(text) : whole));
}

/** `null` stands for `constant_score`, and undefined for an absent option. */
export function readRewrite(options: Options, key: string): Rewrite | null | undefined {
  const name = options.string(key);
  if (name === undefined) return undefined;
  if (name === "constant_score") return null;
  if (name === "scoring_boolean" || name === "constant_score_boolean") return { method: name };
  const [, method, size] = /^(top_terms|top_terms_boost|top_terms_blended_freqs)_(\d+)$/.exec(name) ?? [];
  if (method) return { method: method as "top_terms", size: Number(size) };
  const methods = "scoring_boolean, constant_score_boolean, top_terms_N, top_terms_boost_N, top_terms_blended_freqs_N";
  throw options.invalid(key, `one of [constant_score, ${methods}]`);
}

/** How many edits a word may be away. */
export type Fuzziness = (word: string) => number;

export function parseFuzziness(spec: string): Fuzziness {
  const [isAuto, low = "3", high = "6"] = /^auto(?::(\d+),(\d+))?$/i.exec(spec) ?? [];
  if (isAuto && Number(low) <= Number(high)) {
    return (word) => {
      const { length } = [...word];
      return length < Number(low) ? 0 : length < Number(high) ? 1 : 2;
    };
  }
  const edits = spec.trim() === "" ? Number.NaN : Number(spec);
  if (edits >= 0 && Number.isFinite(edits)) return () => Math.min(2, Math.trunc(edits));
  throw illegalArgument(`[fuzziness] cannot be ${shown(spec)}. Use 0, 1, 2, AUTO or AUTO:low,high.`);
}

export interface FuzzyOptions {
  fuzziness: Fuzziness;
  prefixLength: number;
  maxExpansions: number;
  transpositions: boolean;
  rewrite: Rewrite | null | undefined;
}

export function fuzzyPlan(field: Field, word: string, options: FuzzyOptions): Plan {
  const { fuzziness, prefixLength, transpositions, maxExpansions: size, rewrite } = options;
  return termSet(
    withTerms(field, "fuzzy").name,
    { type: "fuzzy", word, edits: fuzziness(word), prefixLength, transpositions },
    rewrite === undefined ? { method: "top_terms_blended_freqs", size } : (rewrite ?? undefined),
  );
}

/** What a field's values are to a script. Every whole-number field is `long`, and every decimal one `double`. */
export type FieldKind = "long" | "double" | "keyword" | "boolean" | "date" | "geo_point";

/**
 * By kind: a number or bigint (`long`), a number (`double`), a string (`keyword`), a boolean or else 0 or 1
 * (`boolean`), epoch milliseconds (`date`), or a point (`geo_point`).
 */
export type FieldValue = number | bigint | string | boolean | { lat: number; lon: number };

/**
 * The document that a script runs on; one object may stand for each in turn. Any method may throw `Pending`, or a
 * `FossickError` (as for a text field, which has no values to read): both pass through the script untouched.
 */
export interface ScriptDocument {
  /** The steps that the scripts of its request have spent beyond those that their runs paid in. */
  readonly debt?: { steps: number };
  /** `undefined` for a field that is not mapped. */
  kindOf(field: string): FieldKind | undefined;
  /** In the column's order, which is ascending; empty if the document has none. Asked only of a mapped field. */
  values(field: string): ArrayLike<FieldValue>;
  /** The parsed `_source`, for `params._source`. It is not changed. */
  source?(): unknown;
  score?(): number;
  /** For `randomScore`: what `random_score` gives this document with that seed and field, in [0, 1). */
  random?(seed: number, field?: string): number;
  /** For the functions of these names in a score script; `term` is absent for the last. */
  termStatistic?(name: "termFreq" | "totalTermFreq" | "sumTotalTermFreq", field: string, term?: string): number;
}

/** What the postings of a field keep, besides documents. Between these two, 1 keeps frequencies. */
export const DOCS_ONLY = 0;
export const WITH_POSITIONS = 2;

/** One inverted field of one segment: where its five sections lie. The worker fills it in as it loads them. */
@unmanaged
export class Field {
  docCount: i32;
  termCount: i32;
  detail: i32;
  /** See dictionary.ts. */
  keys: usize;
  terms: usize;
  /** See postings.ts. */
  postings: usize;
  positions: usize;
  /** A byte for each document: 0 if it lacks the field, else its length by `encodeLength`, and at least 1. */
  norms: usize;
}

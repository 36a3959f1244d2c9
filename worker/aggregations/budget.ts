import { FossickError } from "../protocol/errors.ts";

export const MAX_BUCKETS = 65_535;
/** Each bucket may hold any number of metrics and hits, so these are bounded too. */
const MAX_RESULTS = 1_000_000;
/** A response with this many more results than buckets is surveyed before the rest of it is made. */
const MANY_RESULTS = 20_000;

/** What a part of a response holds for certain, whatever its documents are. */
export interface Size {
  buckets: number;
  results: number;
  /** Whether its documents can add to that. What they add is spent when it is known. */
  grows: boolean;
}

export const GROWING: Size = { buckets: 0, results: 0, grows: true };

export function tooMany(what = "buckets", limit = MAX_BUCKETS): FossickError {
  const cause = `Trying to create too many ${what}. Must be less than or equal to: [${limit}].`;
  const remedy = "Ask for a smaller [size], a wider interval or fewer sub-aggregations.";
  return new FossickError("too_many_buckets_exception", `${cause} ${remedy}`, { max_buckets: MAX_BUCKETS }, 503);
}

/** Bounds the size of one response. All is paid for before it is made, so that a refusal comes early. */
export class Budget {
  aggregations = 0;
  /** Set during a survey: a pass over the request that finds its buckets and skips all that cannot grow. */
  isSurveying = false;
  survey: (() => Promise<unknown>) | undefined;
  private buckets = 0;
  private results = 0;

  async spend({ buckets, results }: Omit<Size, "grows">): Promise<void> {
    this.buckets += buckets;
    this.results += results;
    if (this.buckets > MAX_BUCKETS) throw tooMany();
    if (this.results > MAX_RESULTS) throw tooMany("results", MAX_RESULTS);
    const { survey } = this;
    if (!survey || this.results < this.buckets + MANY_RESULTS) return;
    const before = { buckets: this.buckets, results: this.results, isSurveying: false };
    Object.assign(this, { buckets: 0, results: 0, isSurveying: true, survey: undefined });
    await survey();
    Object.assign(this, before);
  }
}

const CACHE_SIZE = 256;

/** The code points that a RegExp matches. It keeps its latest answers, because asking the RegExp is slow. */
export class CodePointSet {
  private readonly regexp: RegExp;
  /** Twice the code point, and one more if it is a member. */
  private readonly answers = new Int32Array(CACHE_SIZE).fill(-1);

  /** `regexp` is sticky. */
  constructor(regexp: RegExp) {
    this.regexp = regexp;
  }

  has(codePoint: number): boolean {
    const slot = codePoint & (CACHE_SIZE - 1);
    if (this.answers[slot] >> 1 !== codePoint) {
      this.regexp.lastIndex = 0;
      this.answers[slot] = 2 * codePoint + Number(this.regexp.test(String.fromCodePoint(codePoint)));
    }
    return (this.answers[slot] & 1) === 1;
  }
}

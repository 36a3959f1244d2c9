// Text repeats itself, so the tokens of its chunks are remembered. A Map of strings to objects would be slower than
// most analysis: each look-up makes a string, and visits half a dozen places in the heap. Here an entry is one run of
// integers, and the commonest chunks, which come first, share a few pages of memory.
//
//   entry:  length | positions | token count | index in `strings` | characters | for each token: position, start, end
import type { TokenSink, TokenStream } from "../analyzer.ts";

/** It starts small, as most analyzers see only queries. */
const [FIRST_SLOTS, MOST_SLOTS] = [1 << 9, 1 << 17];
const INTS_PER_SLOT = 16;
const HEADER_INTS = 4;
const LONGEST_REMEMBERED = 64;

export class ChunkMemo {
  /** Where the last entry with each hash starts. The pool opens with an empty one, which matches nothing. */
  private slots = new Int32Array(FIRST_SLOTS);
  private pool = new Int32Array(FIRST_SLOTS * INTS_PER_SLOT);
  private used = HEADER_INTS;
  /** Each token's term and type. */
  private strings: string[] = [];
  private readonly analyze: (chunk: string) => TokenStream;

  constructor(analyze: (chunk: string) => TokenStream) {
    this.analyze = analyze;
  }

  /** Gives `take` the tokens of the chunk at `from` in `text`, from the position `first` on. Returns the next position. */
  read(text: string, from: number, to: number, first: number, take: TokenSink): number {
    if (to - from > LONGEST_REMEMBERED) {
      const { tokens, positions } = this.analyze(text.slice(from, to));
      for (const { term, position, start, end, type } of tokens)
        take(term, first + position, from + start, from + end, type);
      return first + positions;
    }
    const entry = this.find(text, from, to);
    const { pool, strings } = this;
    let at = entry + HEADER_INTS + to - from;
    for (let left = pool[entry + 2], term = pool[entry + 3]; left > 0; left--, term += 2, at += 3) {
      take(strings[term], first + pool[at], from + pool[at + 1], from + pool[at + 2], strings[term + 1]);
    }
    return first + pool[entry + 1];
  }

  private find(text: string, from: number, to: number): number {
    let hash = 0;
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
    const entry = this.slots[this.slotOf(hash)];
    let isSame = this.pool[entry] === to - from;
    for (let at = from; isSame && at < to; at++)
      isSame = this.pool[entry + HEADER_INTS + at - from] === text.charCodeAt(at);
    if (isSame) return entry;
    const added = this.add(text, from, to);
    this.slots[this.slotOf(hash)] = added;
    return added;
  }

  private slotOf(hash: number): number {
    return (hash >>> 15) & (this.slots.length - 1);
  }

  /** Forgets all, and makes more room if it may. */
  private startAfresh(): void {
    this.slots = new Int32Array(Math.min(this.slots.length * 16, MOST_SLOTS));
    this.pool = new Int32Array(this.slots.length * INTS_PER_SLOT);
    this.used = HEADER_INTS;
    this.strings = [];
  }

  private add(text: string, from: number, to: number): number {
    const characters: number[] = [];
    for (let at = from; at < to; at++) characters.push(text.charCodeAt(at));
    // A copy, as terms that were cut from a slice would keep the whole text in memory.
    const { tokens, positions } = this.analyze(String.fromCharCode(...characters));
    if (this.used + HEADER_INTS + characters.length + tokens.length * 3 > this.pool.length) this.startAfresh();
    const ints = [characters.length, positions, tokens.length, this.strings.length, ...characters];
    for (const { term, type, position, start, end } of tokens) {
      this.strings.push(term, type);
      ints.push(position, start, end);
    }
    const entry = this.used;
    this.pool.set(ints, entry);
    this.used += ints.length;
    return entry;
  }
}

// Text repeats itself, so the tokens of its chunks are remembered. A Map of strings to objects would be slower than
// most analysis: each look-up makes a string, and visits half a dozen places in the heap. Here an entry is one run of
// integers, and the commonest chunks, which come first, share a few pages of memory.
//
//   entry:  length | positions | token count | index in `strings` | characters | for each token: position, start, end
import type { Token, TokenStream } from "../analyzer.ts";

const SLOT_BITS = 16;
const POOL_INTS = 1 << 20;
const HEADER_INTS = 4;
const LONGEST_REMEMBERED = 64;

export class ChunkMemo {
  /** Where the last entry with each hash starts. The pool opens with an empty one, which matches nothing. */
  private readonly slots = new Int32Array(1 << SLOT_BITS);
  private readonly pool = new Int32Array(POOL_INTS);
  private used = HEADER_INTS;
  /** Each token's term and type. */
  private strings: string[] = [];
  private readonly analyze: (chunk: string) => TokenStream;

  constructor(analyze: (chunk: string) => TokenStream) {
    this.analyze = analyze;
  }

  /** Adds the tokens of the chunk that lies at `from` in `text` to a stream. */
  append(stream: TokenStream, text: string, from: number, to: number): void {
    const { tokens, positions } = stream;
    if (to - from > LONGEST_REMEMBERED) {
      const chunk = this.analyze(text.slice(from, to));
      for (const { term, position, start, end, type } of chunk.tokens) {
        tokens.push(token(term, positions + position, from + start, from + end, type));
      }
      stream.positions += chunk.positions;
      return;
    }
    const entry = this.find(text, from, to);
    const { pool, strings } = this;
    let at = entry + HEADER_INTS + to - from;
    for (let left = pool[entry + 2], term = pool[entry + 3]; left > 0; left--, term += 2, at += 3) {
      tokens.push(
        token(strings[term], positions + pool[at], from + pool[at + 1], from + pool[at + 2], strings[term + 1]),
      );
    }
    stream.positions += pool[entry + 1];
  }

  private find(text: string, from: number, to: number): number {
    let hash = 0;
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
    const slot = hash >>> (32 - SLOT_BITS);
    const entry = this.slots[slot];
    let isSame = this.pool[entry] === to - from;
    for (let at = from; isSame && at < to; at++)
      isSame = this.pool[entry + HEADER_INTS + at - from] === text.charCodeAt(at);
    if (!isSame) this.slots[slot] = this.add(text, from, to);
    return this.slots[slot];
  }

  private add(text: string, from: number, to: number): number {
    const characters: number[] = [];
    for (let at = from; at < to; at++) characters.push(text.charCodeAt(at));
    // A copy, as terms that were cut from a slice would keep the whole text in memory.
    const { tokens, positions } = this.analyze(String.fromCharCode(...characters));
    if (this.used + HEADER_INTS + characters.length + tokens.length * 3 > POOL_INTS) {
      this.slots.fill(0);
      this.used = HEADER_INTS;
      this.strings = [];
    }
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

function token(term: string, position: number, start: number, end: number, type: string): Token {
  return { term, position, positionLength: 1, start, end, type };
}

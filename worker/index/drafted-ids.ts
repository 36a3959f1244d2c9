import type { Existing } from "./operations.ts";

/** What a draft has last done to an id. `doc` numbers its documents across all its segments; -1 is a deletion. */
export interface Drafted extends Existing {
  doc: number;
  /** After its nested documents. */
  end: number;
}

const NUMBERS_PER_ID = 4;
/** Random, so that no list of ids collides in every engine. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(id: string): number {
  let hash = SEED;
  for (let at = 0; at < id.length; at++) {
    hash = Math.imul(hash ^ id.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * A map from ids to `Drafted`. A load has millions, and a `Map` of objects took a tenth of its time, so this is an open
 * hash table of flat numbers. A slot is an id's hash, and its place in `ids` plus one.
 */
export class DraftedIds {
  readonly ids: string[] = [];
  private slots = new Int32Array(8);
  private numbers = new Float64Array(NUMBERS_PER_ID * 2);

  /** The slot of an id, or the free one that it would take. */
  private slotOf(id: string, hash: number): number {
    const { slots, ids } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] && (slots[slot] !== hash || ids[slots[slot + 1] - 1] !== id)) slot = (slot + 2) & mask;
    return slot;
  }

  get(id: string): Drafted | undefined {
    const at = (this.slots[this.slotOf(id, hashOf(id)) + 1] - 1) * NUMBERS_PER_ID;
    if (at < 0) return undefined;
    const { numbers } = this;
    return { version: numbers[at], seqNo: numbers[at + 1], doc: numbers[at + 2], end: numbers[at + 3] };
  }

  set(id: string, version: number, seqNo: number, doc: number, end: number): void {
    if (this.ids.length * NUMBERS_PER_ID === this.numbers.length) this.grow();
    const { slots, numbers } = this;
    const hash = hashOf(id);
    const slot = this.slotOf(id, hash);
    slots[slot] = hash;
    slots[slot + 1] ||= this.ids.push(id);
    const at = (slots[slot + 1] - 1) * NUMBERS_PER_ID;
    numbers[at] = version;
    numbers[at + 1] = seqNo;
    numbers[at + 2] = doc;
    numbers[at + 3] = end;
  }

  /** The table stays at most half full. */
  private grow(): void {
    const { slots, numbers } = this;
    this.numbers = new Float64Array(numbers.length * 4);
    this.numbers.set(numbers);
    this.slots = new Int32Array(slots.length * 4);
    for (let old = 0; old < slots.length; old += 2) {
      if (!slots[old + 1]) continue;
      const slot = this.slotOf(this.ids[slots[old + 1] - 1], slots[old]);
      this.slots[slot] = slots[old];
      this.slots[slot + 1] = slots[old + 1];
    }
  }
}

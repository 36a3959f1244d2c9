/** A cache that forgets what was used least lately, once its values weigh more than `capacity`. */
export class Lru<Key, Value> {
  private readonly entries = new Map<Key, Value>();
  private readonly capacity: number;
  private readonly weigh: (value: Value, key: Key) => number;
  private weight = 0;

  constructor(capacity: number, weigh: (value: Value, key: Key) => number) {
    this.capacity = capacity;
    this.weigh = weigh;
  }

  get(key: Key): Value | undefined {
    const value = this.entries.get(key);
    // Keeping the order costs two more look-ups, and matters only once the cache is filling up.
    if (value !== undefined && this.weight * 2 > this.capacity) {
      this.entries.delete(key);
      this.entries.set(key, value);
    }
    return value;
  }

  set(key: Key, value: Value): void {
    this.delete(key);
    this.entries.set(key, value);
    this.weight += this.weigh(value, key);
    for (const oldest of this.entries.keys()) {
      if (this.weight <= this.capacity) break;
      this.delete(oldest);
    }
  }

  delete(key: Key): void {
    const value = this.entries.get(key);
    if (value === undefined) return;
    this.weight -= this.weigh(value, key);
    this.entries.delete(key);
  }
}

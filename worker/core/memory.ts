import { outOfMemory } from "../protocol/errors.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Below this length a loop beats the fixed cost of a call to TextEncoder or TextDecoder. */
const SHORT_TEXT = 24;

/** Writes as much of `text` as fits, as UTF-8, and returns the number of bytes. */
export function writeText(bytes: Uint8Array, start: number, capacity: number, text: string): number {
  if (text.length < SHORT_TEXT) {
    let at = 0;
    for (; at < text.length && text.charCodeAt(at) < 0x80; at++) bytes[start + at] = text.charCodeAt(at);
    if (at === text.length) return at;
  }
  return encoder.encodeInto(text, bytes.subarray(start, start + capacity)).written;
}

export interface AllocatorExports {
  memory: WebAssembly.Memory;
  /** Traps if the memory cannot grow. */
  allocate(bytes: number): number;
  release(address: number): void;
  outOfMemory: WebAssembly.Global;
}

/** A module's memory. Any call that allocates may detach its views, so take them afresh after each. */
export class Memory {
  private readonly exports: AllocatorExports;
  private byteView = new Uint8Array(0);
  private intView = new Int32Array(0);

  constructor(exports: AllocatorExports) {
    this.exports = exports;
  }

  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.byteView.length === 0) this.byteView = new Uint8Array(this.exports.memory.buffer);
    return this.byteView;
  }

  get ints(): Int32Array<ArrayBuffer> {
    if (this.intView.length === 0) this.intView = new Int32Array(this.exports.memory.buffer);
    return this.intView;
  }

  /** Gives the trap of a refused allocation its proper error. Anything else is returned as it is. */
  explain(thrown: unknown): unknown {
    return thrown instanceof WebAssembly.RuntimeError && this.exports.outOfMemory.value ? outOfMemory() : thrown;
  }

  allocate(bytes: number): number {
    try {
      return this.exports.allocate(bytes);
    } catch (thrown) {
      throw this.explain(thrown);
    }
  }

  put(address: number, data: ArrayBufferView): number {
    this.bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    return address;
  }

  putText(address: number, capacity: number, text: string): number {
    return writeText(this.bytes, address, capacity, text);
  }

  text(address: number, length: number): string {
    const bytes = this.bytes;
    if (length < SHORT_TEXT) {
      const codes = new Array<number>(length);
      let all = 0;
      for (let at = 0; at < length; at++) {
        codes[at] = bytes[address + at];
        all |= codes[at];
      }
      if (all < 0x80) return String.fromCharCode.apply(null, codes);
    }
    return decoder.decode(bytes.subarray(address, address + length));
  }

  /** A copy that outlives the memory's growth. */
  copyInts(address: number, count: number): Int32Array<ArrayBuffer> {
    return this.ints.slice(address >> 2, (address >> 2) + count);
  }
}

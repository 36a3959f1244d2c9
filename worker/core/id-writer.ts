import type { Extent } from "../store/format.ts";
import type { SegmentOutput } from "./segment-output.ts";

const encoder = new TextEncoder();

/** Collects the ids of a new segment, as bytes: millions of strings would keep the collector busy. */
export class IdWriter {
  private readonly ends: Int32Array[] = [];
  private readonly texts: Uint8Array[] = [];
  private length = 0;

  add(ids: string[]): void {
    const joined = ids.join("");
    const text = encoder.encode(joined);
    const ends = new Int32Array(ids.length);
    for (let at = 0; at < ids.length; at++) {
      this.length += text.length === joined.length ? ids[at].length : encoder.encode(ids[at]).length;
      ends[at] = this.length;
    }
    this.ends.push(ends);
    this.texts.push(text);
  }

  write(output: SegmentOutput): Extent {
    const start = output.length;
    for (const part of [this.ends, this.texts].flat()) output.append(part);
    return [start, output.length - start];
  }
}

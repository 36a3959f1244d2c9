import { MAX_TERM_BYTES } from "../index/dictionary";
import { NEXT_POSITION } from "../index/inverter";
import { copyShort } from "../memory/arrays";
import { Buffer } from "../memory/buffer";
import { CLOSE_ARRAY, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE, skipValue, unquote } from "./values";

const NULL: u32 = 0x6c6c756e;
const NEWLINE: u8 = 0x0a;

/** As JavaScript measures a string. */
function unitsIn(start: usize, end: usize): i32 {
  let units = 0;
  for (; start < end; start++) units += i32((load<u8>(start) & 0xc0) != 0x80) + i32(load<u8>(start) >= 0xf0);
  return units;
}

/** Gathers a member's values for one field, in the form that `Inverter.add` takes. */
export class Tap {
  readonly texts: Buffer = new Buffer();
  readonly entries: Buffer = new Buffer();
  /** Another field that takes the same values. */
  next: Tap | null = null;
  readonly tokenizes: bool;
  /** The positions between two values. */
  private readonly gap: i32;
  private readonly ignoreAbove: i32;

  constructor(tokenizes: bool, gap: i32, ignoreAbove: i32) {
    this.tokenizes = tokenizes;
    this.gap = gap;
    this.ignoreAbove = ignoreAbove;
  }

  /** Takes the value from `at` to `end`. Returns false if it is not a scalar or a list of them, or is too long a term. */
  take(doc: i32, at: usize, end: usize): bool {
    const next = this.next;
    if (next && !next.take(doc, at, end)) return false;
    if (load<u8>(at) != OPEN_ARRAY) return this.takeScalar(doc, at, end);
    for (at++; load<u8>(at) != CLOSE_ARRAY; at = end + usize(load<u8>(end) == COMMA)) {
      end = skipValue(at);
      if (!this.takeScalar(doc, at, end)) return false;
    }
    return true;
  }

  private takeScalar(doc: i32, at: usize, end: usize): bool {
    const first = load<u8>(at);
    if (first == OPEN_ARRAY || first == OPEN_OBJECT) return false;
    if (load<u32>(at) == NULL) return true;
    const text = this.texts.reserve(end - at + 8);
    let length = <i32>(end - at);
    // A number or a boolean is indexed as it is spelled.
    if (first == QUOTE) length = <i32>(unquote(at, text) - text);
    else copyShort(text, at, length);
    if (length > this.ignoreAbove && unitsIn(text, text + length) > this.ignoreAbove) return true;
    store<u8>(text + length, NEWLINE);
    this.texts.length += length + 1;
    this.entries.pushPair(doc, length);
    this.entries.push(this.tokenizes ? this.gap : NEXT_POSITION);
    return this.tokenizes || length <= MAX_TERM_BYTES;
  }

  clear(): void {
    this.texts.length = this.entries.length = 0;
  }

  free(): void {
    this.texts.free();
    this.entries.free();
  }
}

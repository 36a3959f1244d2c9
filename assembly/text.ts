// text.wasm: the tokenizer alone, for analyzers that run in JavaScript. It holds one text at a time.
import { SLACK_BYTES } from "./memory/heap";
import { byteLength, unitLength } from "./text/code-points";
import { nextToken, tokenEnd, tokenStart, tokenType } from "./text/tokenizer";

// Only the tests call these two, to hold the tables to Unicode's own data.
export { lowercase } from "./text/lowercase";
export { nextBoundary } from "./text/segmenter";

/** The last token: its start and end in UTF-16 units, and its type. */
export const token = memory.data(12, 4);

let textEnd: usize = 0;
/** One place in the text, as an address and in UTF-16 units. */
let cursor: usize = 0;
let cursorUnits = 0;

/** Room for a text, at the same address each time, or 0 if there is not enough memory. */
export function reserve(bytes: usize): usize {
  const missingPages = <i32>((__heap_base + bytes + SLACK_BYTES + 0xffff) >> 16) - memory.size();
  return missingPages > 0 && memory.grow(missingPages) < 0 ? 0 : __heap_base;
}

/** Starts on the `bytes` of UTF-8 that were written to the reserved room. */
export function begin(bytes: usize): void {
  cursor = __heap_base;
  cursorUnits = 0;
  textEnd = cursor + bytes;
}

function advance(): void {
  const lead = <u32>load<u8>(cursor);
  cursor += byteLength(lead);
  cursorUnits += unitLength(lead);
}

/** Fills `token` with the first one at or after `from`, which must not lie before the last token's start. */
export function findToken(from: i32, maxLength: i32): bool {
  while (cursorUnits < from) advance();
  if (!nextToken(cursor, textEnd, maxLength)) return false;
  while (cursor < tokenStart) advance();
  let endUnits = cursorUnits;
  for (let at = cursor; at < tokenEnd; at += byteLength(load<u8>(at))) endUnits += unitLength(load<u8>(at));
  store<i32>(token, cursorUnits);
  store<i32>(token, endUnits, 4);
  store<i32>(token, tokenType, 8);
  return true;
}

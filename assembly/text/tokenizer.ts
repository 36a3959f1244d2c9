// Lucene's standard tokenizer over valid UTF-8: at each character, the longest match of the word rules, if any.
import { acceptedType, classAt, DEAD, step } from "./automaton";
import { byteLength, unitLength } from "./code-points";
import { TOKEN_START } from "./words.generated";

/** Token types. After these come South-East Asian, ideographic, Hiragana, Katakana, Hangul and emoji. */
const ALPHANUM = 0;
const NUM = 1;

/** A bit for each of ' , . : and ; which may stand inside a word or a number. */
const MIDDLE_PUNCTUATION: u64 = 0x0c00508000000000;
const UNDERSCORE: u8 = 0x5f;

export let tokenStart: usize = 0;
export let tokenEnd: usize = 0;
export let tokenType: i32 = 0;

/**
 * Finds the first token from `at` to `end`; go on from `tokenEnd`. A match is cut after `maxLength` UTF-16 units,
 * and what remains is read as new text. Reads up to 32 bytes past `end`.
 *
 * Most tokens are short runs of ASCII letters and digits, which one SIMD load finds. The rest go to the automaton.
 */
export function nextToken(at: usize, end: usize, maxLength: i32): bool {
  if (!ASC_FEATURE_SIMD) return nextTokenByRules(at, end, maxLength);
  while (at < end) {
    const bytes = v128.load(at);
    const digits = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(10));
    const letters = i8x16.lt_u(i8x16.sub(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x61)), i8x16.splat(26));
    const plain = i8x16.bitmask(v128.or(digits, letters));
    const unusual = i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(UNDERSCORE))));
    if ((plain | unusual) == 0) {
      at += 15; // the last byte may be the # or * of a keycap
      continue;
    }

    const gap = ctz(plain | unusual);
    const length = ctz(~(plain >> gap));
    const start = at + gap;
    if (length == 0) return nextTokenByRules(gap > 0 ? start - 1 : start, end, maxLength);
    if (start >= end) return false;
    // Two more bytes must be in sight to tell that the run is the whole token.
    const after = gap + length;
    if (after > 14 && gap > 0) {
      at = start;
      continue;
    }

    const follower = <u64>load<u8>(start + length);
    const isMiddle = i32(follower < 64) & <i32>(MIDDLE_PUNCTUATION >> follower);
    const mayGoOn = ((unusual >> after) | (isMiddle & ((plain | unusual) >> (after + 1)))) & 1;
    if (mayGoOn | i32(length > min(maxLength, 14))) return nextTokenByRules(start, end, maxLength);

    tokenStart = start;
    tokenEnd = min(start + length, end);
    tokenType = start + ctz(i8x16.bitmask(letters) >> gap) < tokenEnd ? ALPHANUM : NUM;
    return true;
  }
  return false;
}

/** `nextToken` without the short cut. */
function nextTokenByRules(start: usize, end: usize, maxLength: i32): bool {
  let at = start;
  let state = TOKEN_START;
  let room = maxLength;
  while (start < end) {
    let matchEnd = start;
    let matchType = 0;
    while (at < end) {
      const lead = <u32>load<u8>(at);
      const next = step(state, classAt(at));
      if (next == DEAD || unitLength(lead) > room) break;
      state = next;
      room -= unitLength(lead);
      at += byteLength(lead);
      if (acceptedType(state) >= 0) {
        matchEnd = at;
        matchType = acceptedType(state);
      }
    }
    if (matchEnd > start) {
      tokenStart = start;
      tokenEnd = matchEnd;
      tokenType = matchType;
      return true;
    }

    const skipped = start;
    // Lucene takes a character that does not fit its buffer for the end of the text.
    if (unitLength(load<u8>(skipped)) > maxLength) return false;
    start += byteLength(load<u8>(skipped));
    if (start < at && repeatsOpening(skipped, start)) {
      room += unitLength(load<u8>(skipped));
    } else {
      at = start;
      state = TOKEN_START;
      room = maxLength;
    }
  }
  return false;
}

/**
 * Whether a scan from `second` passes through the same states as the one from `first`, and so can go on where that
 * one stopped. Otherwise a long row of underscores would be read again from each of them.
 */
function repeatsOpening(first: usize, second: usize): bool {
  const secondClass = classAt(second);
  return step(step(TOKEN_START, classAt(first)), secondClass) == step(TOKEN_START, secondClass);
}

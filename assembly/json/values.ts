// Steps through JSON as `JSON.stringify` writes it: well formed, without white space, and with its few kinds of escape.
import { copyShort } from "../memory/arrays";

export const QUOTE: u8 = 0x22;
export const COMMA: u8 = 0x2c;
export const OPEN_ARRAY: u8 = 0x5b;
export const CLOSE_ARRAY: u8 = 0x5d;
export const OPEN_OBJECT: u8 = 0x7b;
export const CLOSE_OBJECT: u8 = 0x7d;
const BACKSLASH: u8 = 0x5c;
/** U+FFFD in UTF-8. */
const REPLACEMENT: u32 = 0xbdbfef;

/** The first quote or backslash from `at` on. */
function nextSpecial(at: usize): usize {
  if (!ASC_FEATURE_SIMD) {
    while (load<u8>(at) != QUOTE && load<u8>(at) != BACKSLASH) at++;
    return at;
  }
  let found = 0;
  for (; found == 0; at += 16) {
    const bytes = v128.load(at);
    found = i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH))));
  }
  return at - 16 + ctz(found);
}

/** The end of the string that opens at `at`. */
export function skipString(at: usize): usize {
  at = inline.always(nextSpecial(at + 1));
  while (load<u8>(at) == BACKSLASH) at = nextSpecial(at + 2);
  return at + 1;
}

/** A bracket differs from its brace in this one bit. */
function asBrace(byte: u8): u8 {
  return byte | 0x20;
}

/** The end of the value at `at`, which is inside an object or an array. */
export function skipValue(at: usize): usize {
  let depth = 0;
  for (let byte = load<u8>(at); depth > 0 || (byte != COMMA && asBrace(byte) != CLOSE_OBJECT); byte = load<u8>(at)) {
    depth += i32(asBrace(byte) == OPEN_OBJECT) - i32(asBrace(byte) == CLOSE_OBJECT);
    at = byte == QUOTE ? skipString(at) : at + 1;
  }
  return at;
}

function hexDigit(at: usize): i32 {
  return (load<u8>(at) & 15) + (load<u8>(at) >> 6) * 9;
}

function escaped(letter: u8): u8 {
  if (letter == 0x6e) return 0x0a;
  if (letter == 0x74) return 0x09;
  if (letter == 0x72) return 0x0d;
  if (letter == 0x62) return 0x08;
  return letter == 0x66 ? 0x0c : letter;
}

/** Writes the text of the string that opens at `at`, and up to 7 bytes more. Returns the text's end. */
export function unquote(at: usize, out: usize): usize {
  for (at++; ; at += 2) {
    const special = inline.always(nextSpecial(at));
    copyShort(out, at, <i32>(special - at));
    out += special - at;
    at = special;
    if (load<u8>(at) == QUOTE) break;
    if (load<u8>(at, 1) != 0x75) {
      store<u8>(out++, escaped(load<u8>(at, 1)));
      continue;
    }
    // `\u00XX` is a control character. Any other is half of a surrogate pair, which UTF-8 cannot hold.
    const isControl = load<u8>(at, 2) == 0x30;
    store<u32>(out, isControl ? (hexDigit(at + 4) << 4) | hexDigit(at + 5) : REPLACEMENT);
    out += isControl ? 1 : 3;
    at += 4;
  }
  return out;
}

// Java's character classes, as JavaScript patterns for the `u` flag that each match one code point.

export const ANY = "[^]";
export const LINE_BREAKS = "\\n\\r\\x85\\u2028\\u2029";

export const UNICODE_WORD = "[\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}]";
const UNICODE_GRAPH = "[^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}]";

/** In ASCII, and under UNICODE_CHARACTER_CLASS. */
const POSIX = new Map(
  Object.entries({
    lower: ["[a-z]", "\\p{Lowercase}"],
    upper: ["[A-Z]", "\\p{Uppercase}"],
    ascii: ["\\p{ASCII}", "\\p{ASCII}"],
    alpha: ["[a-zA-Z]", "\\p{Alphabetic}"],
    digit: ["\\d", "\\p{Nd}"],
    alnum: ["[a-zA-Z\\d]", "[\\p{Alphabetic}\\p{Nd}]"],
    punct: ["[!-/:-@[-`{-~]", "\\p{P}"],
    graph: ["[!-~]", UNICODE_GRAPH],
    print: ["[ -~]", `(?:${UNICODE_GRAPH}|\\p{Zs})`],
    blank: ["[ \\t]", "[\\p{Zs}\\t]"],
    cntrl: ["[\\0-\\x1f\\x7f]", "\\p{Cc}"],
    xdigit: ["\\p{AHex}", "[\\p{Nd}\\p{Hex_Digit}]"],
    space: ["[ \\t-\\r]", "\\p{White_Space}"],
    word: ["\\w", UNICODE_WORD],
  }),
);

const JAVA_NAMES = new Map(
  Object.entries({
    javaLowerCase: "\\p{Lowercase}",
    javaUpperCase: "\\p{Uppercase}",
    javaAlphabetic: "\\p{Alphabetic}",
    javaIdeographic: "\\p{Ideographic}",
    javaLetter: "\\p{L}",
    javaDigit: "\\p{Nd}",
    javaLetterOrDigit: "[\\p{L}\\p{Nd}]",
    javaSpaceChar: "\\p{Z}",
    javaWhitespace: "(?:(?![\\xa0\\u2007\\u202f])[\\t-\\r\\x1c-\\x1f\\p{Z}])",
    LD: "[\\p{L}\\p{Nd}]",
    L1: "[\\0-\\xff]",
  }),
);

/** Java takes these in any case after `Is`. */
const BINARY = new Map(
  Object.entries({
    alphabetic: "Alphabetic",
    ideographic: "Ideographic",
    letter: "L",
    lowercase: "Lowercase",
    uppercase: "Uppercase",
    titlecase: "Lt",
    punctuation: "P",
    control: "Cc",
    whitespace: "White_Space",
    white_space: "White_Space",
    hex_digit: "Hex_Digit",
    assigned: "Assigned",
  }),
);

export function not(set: string): string {
  return `(?:(?!${set})${ANY})`;
}

export function both(left: string, right: string): string {
  return `(?:(?=${left})${right})`;
}

/** Merges what it can into one bracket. Other members exclude those before them, so that nothing matches twice. */
export function union(sets: string[]): string {
  const isPlain = (set: string) => set.startsWith("\\") || (set.startsWith("[") && !set.startsWith("[^"));
  const plain = sets.filter(isPlain).map((set) => (set.startsWith("[") ? set.slice(1, -1) : set));
  const members = [...(plain.length > 0 ? [`[${plain.join("")}]`] : []), ...sets.filter((set) => !isPlain(set))];
  // A lookahead is never re-entered, so overlapping members cause no backtracking.
  return members.length === 1 ? members[0] : both(members.join("|"), ANY);
}

/** `\d`, `\s`, `\w`, `\h`, `\v` and their upper-case opposites. */
export function shorthandClass(letter: string, unicode: boolean): string | undefined {
  const name = { d: "digit", s: "space", w: "word" }[letter.toLowerCase()];
  const set = name
    ? POSIX.get(name)?.[Number(unicode)]
    : { h: "[\\t\\p{Zs}\\u180e]", v: `[\\v\\f${LINE_BREAKS}]` }[letter.toLowerCase()];
  return set && letter < "a" ? not(set) : set;
}

function ifKnown(property: string): string | undefined {
  try {
    return /^[\w=]+$/.test(property) ? new RegExp(`\\p{${property}}`, "u").source : undefined;
  } catch {
    return undefined;
  }
}

function script(name: string): string | undefined {
  return ifKnown(`Script=${name.toLowerCase().replace(/(?:^|_)./g, (start) => start.toUpperCase())}`);
}

function category(name: string): string | undefined {
  return /^(?:[A-Z][a-z]?|LC)$/.test(name) ? ifKnown(name) : JAVA_NAMES.get(name);
}

/** What stands in `\p{…}`; undefined for an unknown name or a Unicode block. */
export function propertyClass(name: string, unicode: boolean, ignoreCase: boolean): string | undefined {
  if (ignoreCase && /^(?:Is|gc=)?L[lut]$/.test(name)) return "\\p{LC}";
  if (ignoreCase && /^(?:java|Is)(?:Lower|Upper)[cC]ase$/.test(name)) return "\\p{Cased}";
  if (ignoreCase && /^(?:Lower|Upper)$/.test(name)) return unicode ? "\\p{Cased}" : "[a-zA-Z]";
  const [, key, value] = /^(Is|sc=|script=|gc=|general_category=)?(.*)$/s.exec(name) as RegExpExecArray;
  if (key === undefined) return category(value) ?? POSIX.get(value.toLowerCase())?.[Number(unicode)];
  if (key !== "Is") return key.startsWith("s") ? script(value) : category(value);
  const binary = BINARY.get(value.toLowerCase());
  return binary ? `\\p{${binary}}` : (POSIX.get(value.toLowerCase())?.[1] ?? category(value) ?? script(value));
}

function escaped(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

/** No letter past this has another case. */
const LAST_CASED = 0x1e943;

let casePairs: [letter: number, otherCase: number][] | undefined;

function findCasePairs(last: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let codePoint = 0; codePoint <= last; codePoint++) {
    const letter = String.fromCodePoint(codePoint);
    for (const other of [letter.toLowerCase(), letter.toUpperCase()]) {
      if (other !== letter && other.length === letter.length) pairs.push([codePoint, other.codePointAt(0) as number]);
    }
  }
  return pairs;
}

const ASCII_CASE_PAIRS = findCasePairs(0x7f);

/** A range of code points. Java ignores the case of ASCII letters only, unless it is told otherwise. */
export function range(first: number, last: number, ignoreCase?: "ascii" | "unicode"): string {
  if (ignoreCase === "unicode") casePairs ??= findCasePairs(LAST_CASED);
  const pairs = (ignoreCase === "unicode" ? casePairs : ignoreCase && ASCII_CASE_PAIRS) ?? [];
  const inside = (codePoint: number) => codePoint >= first && codePoint <= last;
  let members = first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`;
  for (const pair of pairs) if (inside(pair[0]) && !inside(pair[1])) members += escaped(pair[1]);
  return `[${members}]`;
}

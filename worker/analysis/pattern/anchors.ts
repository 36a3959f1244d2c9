// Java's anchors, as JavaScript patterns for the `u` flag. Each looks at a bounded stretch of text.

import { LINE_BREAKS, UNICODE_WORD } from "./classes.ts";

/** A letter with its accents. Unicode's stream-safe format allows 30 of them. */
const MARKED_LETTER = "[\\p{L}\\p{Nd}]\\p{Mn}{1,30}";

/** Java 17 counts every letter and digit as part of a word at `\b`, though not in `\w`. */
function wordBoundary(unicode: boolean): string {
  const word = unicode ? UNICODE_WORD : "[\\p{L}\\p{Nd}_]";
  const before = unicode ? word : `${word}|${MARKED_LETTER}`;
  const after = unicode ? word : `${word}|\\p{Mn}(?<=${MARKED_LETTER})`;
  return `(?:(?<=${before})(?!${after})|(?<!${before})(?=${after}))`;
}

/** `written` is one of `^ $ \A \Z \z \b \B`. */
export function anchor(written: string, flags: string): string {
  const unix = flags.includes("d");
  const breaks = unix ? "\\n" : LINE_BREAKS;
  const outsideCrLf = unix ? "" : "(?!(?<=\\r)\\n)";
  const lastLineEnd = `${outsideCrLf}(?=(?:${unix ? "" : "\\r\\n|"}[${breaks}])?$)`;
  switch (written) {
    case "^":
      return flags.includes("m") ? `(?<![^${breaks}])${outsideCrLf}(?!$)` : "^";
    case "$":
      return flags.includes("m") ? `${outsideCrLf}(?![^${breaks}])` : lastLineEnd;
    case "\\A":
      return "^";
    case "\\Z":
      return lastLineEnd;
    case "\\z":
      return "$";
    case "\\b":
      return wordBoundary(flags.includes("U"));
    default:
      return `(?!${wordBoundary(flags.includes("U"))})`;
  }
}

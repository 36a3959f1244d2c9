// What `word_delimiter` and `word_delimiter_graph` share: their options, and how a term falls into parts.

import type { Options } from "../../support/options.ts";
import { checkTokenCount } from "../limits.ts";
import { readArrowRules, readWords, unescapeRule } from "../settings.ts";
import { oneOf } from "./basic.ts";

const LOWER = 1;
const UPPER = 2;
const DIGIT = 4;
const DELIMITER = 8;
const ALPHA = LOWER | UPPER;
const KINDS = new Map(
  Object.entries({ LOWER, UPPER, ALPHA, DIGIT, ALPHANUM: ALPHA | DIGIT, SUBWORD_DELIM: DELIMITER }),
);

/** A stretch of a term. `kind` is a set of the bits above. */
export interface Subword {
  start: number;
  end: number;
  kind: number;
}

function unicodeKind(unit: string): number {
  if (/\p{Ll}/u.test(unit)) return LOWER;
  if (/\p{Lu}/u.test(unit)) return UPPER;
  if (/[\p{L}\p{M}]/u.test(unit)) return ALPHA;
  if (/\p{N}/u.test(unit)) return DIGIT;
  return /\p{Cs}/u.test(unit) ? ALPHA | DIGIT : DELIMITER;
}

/** Lucene's own table for Latin-1 differs a little: ª is lower case, and ² a delimiter. */
function latinKind(unit: string): number {
  return /\p{Lowercase}/u.test(unit) ? LOWER : /\p{Lu}/u.test(unit) ? UPPER : /\d/.test(unit) ? DIGIT : DELIMITER;
}

export const SUBWORD_OPTIONS = [
  ...["generate_word_parts", "generate_number_parts", "catenate_words", "catenate_numbers", "catenate_all"],
  ...["split_on_case_change", "split_on_numerics", "stem_english_possessive", "preserve_original"],
  ...["protected_words", "protected_words_case", "type_table"],
];

export class Splitter {
  readonly preserveOriginal: boolean;
  readonly catenateAll: boolean;
  readonly isProtected: (term: string) => boolean;
  /** The kinds of parts to emit, and the kinds whose runs to join. */
  readonly generated: number;
  readonly catenated: number;
  private readonly splitOnCase: boolean;
  private readonly splitOnNumerics: boolean;
  private readonly stemPossessive: boolean;
  /** By UTF-16 unit, filled on first sight. */
  private readonly kinds = new Uint8Array(0x10000);

  constructor(options: Options) {
    const flag = (key: string, fallback: boolean, bits: number) => (options.boolean(key, fallback) ? bits : 0);
    this.generated = flag("generate_word_parts", true, ALPHA) | flag("generate_number_parts", true, DIGIT);
    this.catenated = flag("catenate_words", false, ALPHA) | flag("catenate_numbers", false, DIGIT);
    this.catenateAll = options.boolean("catenate_all", false);
    this.preserveOriginal = options.boolean("preserve_original", false);
    this.splitOnCase = options.boolean("split_on_case_change", true);
    this.splitOnNumerics = options.boolean("split_on_numerics", true);
    this.stemPossessive = options.boolean("stem_english_possessive", true);
    const ignoreCase = options.boolean("protected_words_case", false);
    this.isProtected = oneOf(readWords(options, "protected_words") ?? [], ignoreCase);
    for (const [left, right] of readArrowRules(options, "type_table")) {
      const unit = unescapeRule(left, options, "type_table");
      const kind = KINDS.get(right);
      if (unit.length !== 1 || !kind) {
        throw options.invalid("type_table", `rules from one character to one of [${[...KINDS.keys()].join(", ")}]`);
      }
      this.kinds[unit.charCodeAt(0)] = kind;
    }
    if (options.has("type_table")) return;
    for (let code = 0; code < 256; code++) this.kinds[code] = latinKind(String.fromCharCode(code));
  }

  split(term: string): Subword[] {
    let limit = term.length;
    while (limit > 0 && this.kindAt(term, limit - 1) === DELIMITER) limit--;
    const parts: Subword[] = [];
    for (let start = 0; start < limit; ) {
      const kind = this.kindAt(term, start);
      let end = start + 1;
      if (kind !== DELIMITER) {
        while (end < limit && !this.breaks(this.kindAt(term, end - 1), this.kindAt(term, end))) end++;
        checkTokenCount(parts.length);
        parts.push({ start, end, kind: kind & ALPHA ? kind | ALPHA : kind });
        if (this.isPossessive(term, end, limit)) end += 2;
      }
      start = end;
    }
    return parts;
  }

  private breaks(before: number, after: number): boolean {
    if (before & after) return false;
    if (before & ALPHA && after & ALPHA) return this.splitOnCase && !(before & UPPER);
    return this.splitOnNumerics || after === DELIMITER;
  }

  private isPossessive(term: string, at: number, limit: number): boolean {
    if (!this.stemPossessive || at + 2 > limit || term[at] !== "'" || !"sS".includes(term[at + 1])) return false;
    return (this.kindAt(term, at - 1) & ALPHA) !== 0 && (at + 2 === limit || this.kindAt(term, at + 2) === DELIMITER);
  }

  private kindAt(term: string, at: number): number {
    const code = term.charCodeAt(at);
    this.kinds[code] ||= unicodeKind(term[at]);
    return this.kinds[code];
  }
}

export function isWhole(term: string, parts: Subword[]): boolean {
  return parts.length === 1 && parts[0].end - parts[0].start === term.length;
}

/** The parts' text without what lay between them, and the stretch that they cover. */
export function join(term: string, parts: Subword[]): { text: string; start: number; end: number } {
  const text = parts.map(({ start, end }) => term.slice(start, end)).join("");
  return { text, start: parts[0].start, end: parts[parts.length - 1].end };
}

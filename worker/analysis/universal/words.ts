// Cuts a text into words, and each word into the parts by which it can be found.
import { clean, toHiragana } from "./folding.ts";

/** `grams` is a run of a script that is written without spaces. A `number` has no letter in it. */
export type WordKind = "word" | "number" | "grams" | "emoji";

export interface Piece {
  /** Clean, but with its case and accents. */
  text: string;
  /** Where it stands in the original text. */
  start: number;
  end: number;
  /** How many of the word's smallest parts it steps over. */
  span: number;
}

export interface Word {
  kind: WordKind;
  /** Ways to read it, from the whole down to its smallest parts: `getId_v`, then `getId v`, then `get Id v`. */
  readings: Piece[][];
}

const UNSPACED =
  "\\p{sc=Hani}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Bopo}\\p{sc=Hang}\\p{sc=Thai}\\p{sc=Laoo}\\p{sc=Khmr}\\p{sc=Mymr}ー〆";
// Repeats are bounded so that no text, however long its words, overflows the matcher's stack.
const GRAMS = `(?=[\\p{L}\\p{Nl}])(?:(?![\\p{P}\\p{S}])[${UNSPACED}\\p{M}\\u200b\\u200c]){1,9999}`;
// Not Extended_Pictographic, which loses members between Unicode versions and so differs between browsers.
// The blocks add their kin, such as ★ and ⌘, and the emoji that are newer than the browser.
const PICTURE = "[\\p{Emoji}\\u2300-\\u23ff\\u2600-\\u2767\\u{1f000}-\\u{1faff}]";
const EMOJI = `\\p{RI}{2}|(?![#*©®])${PICTURE}[\\u{e0020}-\\u{e007f}]{0,9}`;
const MOST_JOINED_EMOJI = 4;
const LETTER = `[^\\P{L}${UNSPACED}]`;
const RUN = `(?:${LETTER}|\\p{Nd})(?:${LETTER}|[\\p{Nd}\\p{M}]){0,255}`;
/** What holds runs together as one word. */
const JOINT = [
  "['·\\u200b\\u200c]|_{1,2}",
  "(?<!\\d)[-‐]|[-‐](?!\\d)", // built-in and utf-8, but not 10-20
  "(?<=\\d)(?:\\.(?=\\d)|,(?=\\d{3}(?!\\d)))", // 3.11 and 1,000
  `\\.(?=${LETTER}{1,2}(?!${LETTER}|[\\d_]))`, // U.S.A and node.js, but not os.path or df.to_csv
].join("|");
/** Symbols that make another name of a word: --force, __init__, .NET, $scope, @media, #tag, C++, C#. */
const PREFIX = `(?<!${LETTER}|[-.\\d\\p{M}])(?:--|__|[.#$@](?=\\p{L}))`;
const SUFFIX = `(?:\\+\\+|__|#(?!\\d))(?!${LETTER})`;
const WORD = new RegExp(`(${PREFIX})?(${RUN}(?:(?:${JOINT})${RUN}){0,31})(${SUFFIX})?|(${EMOJI})|${GRAMS}`, "gu");

const RUNS = /[\p{L}\p{M}\p{Nd}]+/gu;
const CHARACTERS = /[\p{L}\p{N}]\p{M}{0,9}/gu;
/** add|Item, XML|Http (but not UR|Ls), sha|256|sum. */
const PART_BOUNDARY =
  /(?=\p{Lu})(?<=\p{Ll}\p{M}*)|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?=\p{Nd})(?<!\p{Nd})|(?<=\p{Nd})(?=\p{L})/u;
const ONE_PART = /^(?:[A-Z]?[a-z]+|[A-Z]+|\d+)$/;
/** The dot between two digits stays, since 3.11 is not 311. */
const JOINTS = /(?<!\d)\.|\.(?!\d)|[^\p{L}\p{M}\p{Nd}.]/gu;

/** Makes a piece that stands for `length` units of the clean text, from `at`. */
type PieceMaker = (text: string, at: number, length?: number, span?: number) => Piece;

function readGrams(run: string, at: number, piece: PieceMaker): Piece[][] {
  const singles: Piece[] = [];
  for (let match = CHARACTERS.exec(run); match; match = CHARACTERS.exec(run)) {
    singles.push(piece(match[0], at + match.index));
  }
  const pairs = singles.slice(1).map(({ text, end }, before) => {
    const first = singles[before];
    return { text: first.text + text, start: first.start, end, span: 1 };
  });
  return pairs.length > 0 ? [pairs, singles] : [singles];
}

function readCompound(prefix: string, body: string, suffix: string, at: number, piece: PieceMaker): Piece[][] {
  const bodyAt = at + prefix.length;
  const parts: Piece[] = [];
  const runs: Piece[] = [];
  for (let run = RUNS.exec(body); run; run = RUNS.exec(body)) {
    const texts = ONE_PART.test(run[0]) ? [run[0]] : run[0].split(PART_BOUNDARY);
    let partAt = bodyAt + run.index;
    runs.push(piece(run[0], partAt, run[0].length, texts.length));
    for (const text of texts) {
      parts.push(piece(text, partAt));
      partAt += text.length;
    }
  }
  const readings = parts.length > runs.length ? [runs, parts] : [parts];
  const joined = runs.length > 1 ? body.replace(JOINTS, "") : body;
  if (runs.length > 1) readings.unshift([piece(joined, bodyAt, body.length, parts.length)]);
  if (prefix || suffix) {
    readings.unshift([piece(prefix + joined + suffix, at, (prefix + body + suffix).length, parts.length)]);
  }
  return readings;
}

export function splitWords(original: string): Word[] {
  const { text, starts, ends } = clean(original);
  const piece: PieceMaker = (text, at, length = text.length, span = 1) => ({
    text,
    start: starts ? starts[at] : at,
    end: ends ? ends[at + length - 1] : at + length,
    span,
  });
  const words: Word[] = [];
  let members: Piece[] = [];
  for (let match = WORD.exec(text); match; match = WORD.exec(text)) {
    const [all, prefix = "", body, suffix = "", emoji] = match;
    if (body) {
      const kind = /\p{L}/u.test(body) ? "word" : "number";
      words.push({ kind, readings: readCompound(prefix, body, suffix, match.index, piece) });
    } else if (emoji) {
      // Each member of an emoji such as 👩‍💻 stands for all of it, so that no highlight takes it apart.
      const member = piece(all, match.index);
      if (
        original[member.start - 1] !== "\u200d" ||
        members.at(-1)?.end !== member.start ||
        members.length === MOST_JOINED_EMOJI
      )
        members = [];
      members.push(member);
      for (const each of members) [each.start, each.end] = [members[0].start, member.end];
      words.push({ kind: "emoji", readings: [[member]] });
    } else words.push({ kind: "grams", readings: readGrams(toHiragana(all), match.index, piece) });
  }
  return words;
}

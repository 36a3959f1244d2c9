// The analyzer for a search box, in any language and for code. See docs/universal-analyzer.md.
import { illegalArgument, shown } from "../../support/failures.ts";
import type { Analyzer, Token, TokenSink, TokenStream } from "../analyzer.ts";
import { checkTokenCount } from "../limits.ts";
import { clean, fold, toHiragana } from "./folding.ts";
import { ChunkMemo } from "./memo.ts";
import { type Piece, splitWords, type Word, type WordKind } from "./words.ts";

export interface WordTerm {
  term: string;
  /** Set if the analyzer stems and the stem is another term. It is indexed at the same position. */
  stem: string | undefined;
  /** It has a digit in it, so a typo would make it another thing: 7731, sha256. */
  isNumber: boolean;
}

/** A word as someone typed it. */
export interface QueryWord {
  kind: WordKind;
  start: number;
  end: number;
  /**
   * A document has the word if it has the terms of any one of these at consecutive positions. The most exact comes
   * first: the whole, then its parts. For `grams`: the overlapping pairs of characters, then the single ones.
   */
  alternatives: WordTerm[][];
  /** How many positions it takes where a document spells it the same way. */
  positions: number;
}

export interface UniversalAnalyzer extends Analyzer {
  /** Reads typed text. Punctuation such as quotes and a leading minus is skipped: the offsets tell where it was. */
  words(text: string): QueryWord[];
}

/** Longer terms are cut to this many code points, in queries too, so that data such as base64 stays cheap. */
const LONGEST_TERM = 64;
/** A chunk is read whole before its tokens can be counted. */
const LONGEST_CHUNK = 1_000_000;

// What an ASCII character is to a word. An INNER one may be in a word, but starts none.
const [BREAK, INNER, OTHER] = [0, 1, 2];
const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[-\w.#$@]/.test(character) ? OTHER : /[',+]/.test(character) ? INNER : BREAK;
});
const classOf = (code: number): number => (code < 128 ? ASCII_CLASSES[code] : OTHER);
/** These end no word, so a chunk is the same without them. */
const [COMMA, FULL_STOP] = [0x2c, 0x2e];

/** Most words are ASCII letters with no capital inside and nothing joined on. */
const PLAIN_WORD = /^[A-Za-z][a-z]*$/;

function lowerCase(text: string): string {
  const head = text.length > LONGEST_TERM ? [...text].slice(0, LONGEST_TERM).join("") : text;
  // İ is the one letter that lower-casing turns into two.
  return (head.includes("İ") ? head.replaceAll("İ", "i") : head).toLowerCase();
}

/** Like `universal`, with each word's stem beside it. `stem` is given lower-case words with their accents. */
export function universalWith(stem?: (word: string) => string): UniversalAnalyzer {
  function stemOf(word: string, term: string): string | undefined {
    const found = stem && /^[\p{L}\p{M}]+$/u.test(word) && fold(stem(word));
    return found && found !== term ? found : undefined;
  }

  function termOf(text: string, kind: WordKind): WordTerm {
    if (kind === "grams") return { term: text, stem: undefined, isNumber: false };
    const word = lowerCase(text);
    const term = fold(word);
    return { term, stem: kind === "word" ? stemOf(word, term) : undefined, isNumber: /\d/.test(term) };
  }

  /**
   * Each smallest part takes a position. A longer piece stands at both its first and its last, so that it is next to
   * the words on either side. Returns the position after the word.
   */
  function addWord(tokens: Token[], { kind, readings }: Word, first: number): number {
    const slots: Token[][] = readings[readings.length - 1].map(() => []);
    const add = (term: string | undefined, slot: number, { start, end }: Piece) => {
      if (!term || slots[slot].some((token) => token.term === term)) return;
      slots[slot].push({ term, position: first + slot, positionLength: 1, start, end, type: kind });
    };
    for (const reading of readings.reverse()) {
      let slot = 0;
      for (const piece of reading) {
        const { term, stem } = termOf(piece.text, kind);
        add(term, slot, piece);
        add(stem, slot, piece);
        slot += piece.span;
        if (piece.span === 1) continue;
        add(term, slot - 1, piece);
        add(stem, slot - 1, piece);
      }
    }
    for (const slot of slots) for (const token of slot) tokens.push(token);
    return first + slots.length;
  }

  function readChunk(text: string): TokenStream {
    if (text.length > LONGEST_CHUNK) {
      throw illegalArgument(`${shown(text)} goes on for over ${LONGEST_CHUNK} characters without a space. Split it.`);
    }
    const tokens: Token[] = [];
    const words: Word[] = PLAIN_WORD.test(text)
      ? [{ kind: "word", readings: [[{ text, start: 0, end: text.length, span: 1 }]] }]
      : splitWords(text);
    return { tokens, positions: words.reduce((position, word) => addWord(tokens, word, position), 0) };
  }

  const memo = new ChunkMemo(readChunk);

  /** Cuts the text into chunks, at characters that no word has. A chunk's tokens depend on nothing outside it. */
  function stream(text: string, take: TokenSink): number {
    let position = 0;
    for (let from = 0, to = 0; from < text.length; from = ++to) {
      if (classOf(text.charCodeAt(from)) !== OTHER) continue;
      while (to < text.length && classOf(text.charCodeAt(to)) !== BREAK) to++;
      const last = text.charCodeAt(to - 1);
      position = memo.read(text, from, last === COMMA || last === FULL_STOP ? to - 1 : to, position, take);
    }
    return position;
  }

  return {
    stream,
    analyze(text) {
      const tokens: Token[] = [];
      const positions = stream(text, (term, position, start, end, type) => {
        checkTokenCount(tokens.length);
        tokens.push({ term, position, positionLength: 1, start, end, type });
      });
      return { tokens, positions };
    },
    normalize: (text) =>
      fold(toHiragana(clean(text).text.toLowerCase())).replace(/(?<=[\p{L}\d])['_](?=[\p{L}\d])/gu, ""),
    words: (text) =>
      splitWords(text).map(({ kind, readings }) => ({
        kind,
        start: readings[0][0].start,
        end: readings[0][readings[0].length - 1].end,
        alternatives: readings.map((reading) => reading.map((piece) => termOf(piece.text, kind))),
        positions: readings[readings.length - 1].length,
      })),
  };
}

export const universal: UniversalAnalyzer = universalWith();

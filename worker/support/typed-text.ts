/** The little syntax that a search box has. Anything else is just text. */
export interface TypedText {
  /** Runs of text between white space, in order. */
  chunks: string[];
  phrases: string[];
  /** Words and phrases after a minus. */
  excluded: string[];
  /** Whether the last chunk is the last thing typed, and so may be unfinished. */
  endsInChunk: boolean;
}

/** What comes after this much is not read: no document is found by the end of a pasted book alone. */
const MAX_LENGTH = 20_000;

const QUOTES = '"“”„‟«»「」『』＂‹›〝〞〟';
/** Single quotes are also apostrophes, so they make a phrase only if they are curly and have several words between them. */
const SINGLE_QUOTED = /(?<![\p{L}\d])‘([^\s‘]+\s[^‘]*?)’(?![\p{L}\d])/gu;
// A minus excludes only before a letter, an emoji or a quote: `--flag` and `-5` are words. A quote that is left open is
// text, as is one that stands for inches or shortens a Hebrew word.
const PIECE = new RegExp(
  `((?<!\\S)[-−－](?=[\\p{L}\\p{So}${QUOTES}]))?(?:(?!(?<=[\\dא-ת])["”])[${QUOTES}]([^${QUOTES}]*)[${QUOTES}]|([^\\s${QUOTES}]+))`,
  "gu",
);

export function readTypedText(text: string): TypedText {
  const typed: TypedText = { chunks: [], phrases: [], excluded: [], endsInChunk: false };
  for (const [, minus, phrase, chunk] of text.slice(0, MAX_LENGTH).replace(SINGLE_QUOTED, '"$1"').matchAll(PIECE)) {
    (minus ? typed.excluded : chunk ? typed.chunks : typed.phrases).push(chunk ?? phrase);
    typed.endsInChunk = !minus && chunk !== undefined;
  }
  return typed;
}

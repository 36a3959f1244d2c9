import type { Options } from "../../support/options.ts";
import type { Token } from "../analyzer.ts";
import type { TokenFilter } from "../chain.ts";
import { checkTokenCount } from "../limits.ts";
import { incrementAt, Output } from "../output.ts";
import { readList } from "../settings.ts";
import { normalizing } from "./basic.ts";

/** Full-width ASCII becomes plain, and half-width katakana full, joined with their voicing marks. */
export const cjkWidth = normalizing((term) =>
  term.replace(/[\u30a6-\u30fd\uff66-\uff9d][\uff9e\uff9f]|[\uff01-\uff5e\uff65-\uff9f]/g, (found) =>
    found.length === 2 && found[0] < "\uff00"
      ? (found[0] + found[1].normalize("NFKC")).normalize()
      : found.normalize("NFKC"),
  ),
);

const TYPE_BY_SCRIPT = new Map(
  Object.entries({ han: "<IDEOGRAPHIC>", hiragana: "<HIRAGANA>", katakana: "<KATAKANA>", hangul: "<HANGUL>" }),
);

/** If an earlier stage changed the term's length, each character keeps the whole token's offsets. */
function addCharacters(run: Token[], token: Token): void {
  const exact = token.end - token.start === token.term.length;
  let offset = token.start;
  for (const term of token.term) {
    const [start, end] = exact ? [offset, offset + term.length] : [token.start, token.end];
    checkTokenCount(run.length);
    run.push({ term, position: 0, positionLength: 1, start, end, type: "<SINGLE>" });
    offset += term.length;
  }
}

function bigramming(types: Set<string>, unigrams: boolean): TokenFilter {
  return {
    forSynonyms: unigrams ? "refuse" : undefined,
    disablesGraph: unigrams,
    apply(stream) {
      const output = new Output();
      let run: Token[] = [];
      const flush = () => {
        run.forEach((character, at) => {
          if (unigrams || run.length === 1) output.add(character, 1);
          const next = run[at + 1];
          if (!next) return;
          const bigram = output.add(character, unigrams ? 0 : 1, character.term + next.term);
          Object.assign(bigram, { end: next.end, type: "<DOUBLE>", positionLength: unigrams ? 2 : 1 });
        });
        run = [];
      };
      stream.tokens.forEach((token, at) => {
        const joins = types.has(token.type);
        if (!joins || token.start !== run.at(-1)?.end) flush();
        if (joins) addCharacters(run, token);
        else output.add(token, incrementAt(stream.tokens, at));
      });
      flush();
      return output.finish(stream);
    },
  };
}

export const allBigrams = bigramming(new Set(TYPE_BY_SCRIPT.values()), false);

/** `cjk_bigram`: overlapping pairs of adjacent Chinese, Japanese or Korean characters. */
export function cjkBigram(options: Options): TokenFilter {
  const types = new Set(TYPE_BY_SCRIPT.values());
  for (const script of readList(options.allowOnly("ignored_scripts", "output_unigrams"), "ignored_scripts") ?? []) {
    const type = TYPE_BY_SCRIPT.get(script);
    if (!type) throw options.invalid("ignored_scripts", `a list from [${[...TYPE_BY_SCRIPT.keys()].join(", ")}]`);
    types.delete(type);
  }
  return bigramming(types, options.boolean("output_unigrams", false));
}

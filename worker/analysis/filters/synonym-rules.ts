import { shown } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import type { Analyzer, Token } from "../analyzer.ts";
import { requireList, trimRule } from "../settings.ts";

/** A rule of n equivalent phrases makes n × (n − 1) pairs. */
const MAX_PAIRS = 2_000_000;
/** Each token of a text may be compared with this many. */
const MAX_PHRASE_WORDS = 255;

/** A phrase in a trie of terms. There is one node for each phrase, so a set of nodes has no duplicates. */
export interface Phrase {
  terms: string[];
  next?: Map<string, Phrase>;
  synonyms?: Set<Phrase>;
  keepOriginal?: boolean;
}

export interface SynonymMatch {
  /** In tokens. */
  length: number;
  synonyms: string[][];
  keepOriginal: boolean;
}

interface Rule {
  text: string;
  phrases: string[];
  /** What stands after `=>`. */
  replacements?: string[];
}

/** Splits where no backslash escapes the separator, and drops empty pieces. */
function split(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; ) {
    if (text.startsWith(separator, at)) {
      pieces.push(text.slice(start, at));
      at += separator.length;
      start = at;
    } else at += text[at] === "\\" ? 2 : 1;
  }
  return [...pieces, text.slice(start)].filter((piece) => piece !== "");
}

function solrRules(lines: string[], options: Options): Rule[] {
  return lines.map((text) => {
    const sides = split(text, "=>");
    if (sides.length > 2) throw options.error(`The rule ${shown(text)} in [${options.where}] has more than one "=>".`);
    const [phrases, replacements] = (sides.length === 2 ? sides : [text]).map((side) =>
      split(side, ",").map((phrase) => trimRule(phrase.replace(/\\(.)/gs, "$1"))),
    );
    return { text, phrases, replacements };
  });
}

/** Lines such as `s(100000001,1,'woods',n,1,0).`; neighbours with the same number are one set of synonyms. */
function wordnetRules(lines: string[], options: Options): Rule[] {
  const rules: Rule[] = [];
  for (const text of lines) {
    const word = /'(.*)'/.exec(text)?.[1].replaceAll("''", "'");
    if (word === undefined) throw options.error(`${shown(text)} in [${options.where}] is not in WordNet's format.`);
    if (rules.at(-1)?.text.slice(2, 11) !== text.slice(2, 11)) rules.push({ text, phrases: [] });
    rules[rules.length - 1].phrases.push(word);
  }
  return rules;
}

export class SynonymRules {
  private readonly root: Phrase = { terms: [] };

  /** Each phrase goes through `analyzer`, so that rules match the tokens that reach the filter. */
  constructor(options: Options, analyzer: Analyzer) {
    const expand = options.boolean("expand", true);
    const lenient = options.boolean("lenient", false);
    const parse = options.choice("format", ["solr", "wordnet"]) === "wordnet" ? wordnetRules : solrRules;
    const lines = requireList(options, "synonyms").flatMap((entry) => entry.split(/\r\n?|\n/));
    let pairs = 0;
    for (const rule of parse(lines.filter(isRule), options)) {
      const analyze = (text: string) => {
        const { tokens } = analyzer.analyze(text);
        if (tokens.length > MAX_PHRASE_WORDS) {
          throw options.error(
            `The synonym ${shown(text)} in [${options.where}] has over ${MAX_PHRASE_WORDS} words. Shorten it.`,
          );
        }
        if (tokens.length > 0 && tokens.every((token, at) => token.term && token.position === at)) {
          return this.intern(tokens);
        }
        if (lenient) return undefined;
        throw options.error(
          `Failed to build synonyms: in the rule ${shown(rule.text)} of [${options.where}], the stages before the ` +
            `filter remove or stack words of ${shown(text)}. Move the filter before them, or set [lenient].`,
        );
      };
      const phrases = rule.phrases.map(analyze);
      if (parse === wordnetRules && phrases.length === 1) continue;
      const keepOriginal = expand && !rule.replacements;
      const targets = rule.replacements?.map(analyze) ?? (expand ? phrases : phrases.slice(0, 1));
      pairs += phrases.length * targets.length;
      if (pairs > MAX_PAIRS) throw options.error(`[${options.where}] makes over ${MAX_PAIRS} pairs of synonyms.`);
      phrases.forEach((phrase, from) => {
        targets.forEach((target, to) => {
          if (!phrase || !target || (keepOriginal && from === to)) return;
          phrase.synonyms ??= new Set();
          phrase.synonyms.add(target);
          phrase.keepOriginal ||= keepOriginal;
        });
      });
    }
  }

  /** The longest phrase with synonyms that starts at `tokens[first]`. Gaps between the tokens do not count. */
  match(tokens: Token[], first: number): SynonymMatch | undefined {
    let longest: Phrase | undefined;
    let phrase: Phrase | undefined = this.root;
    for (let at = first; phrase && at < tokens.length; at++) {
      phrase = phrase.next?.get(tokens[at].term);
      if (phrase?.synonyms) longest = phrase;
    }
    if (!longest?.synonyms) return undefined;
    const synonyms = Array.from(longest.synonyms, (synonym) => synonym.terms);
    return { length: longest.terms.length, synonyms, keepOriginal: longest.keepOriginal ?? false };
  }

  private intern(tokens: Token[]): Phrase {
    let phrase = this.root;
    for (const { term } of tokens) {
      phrase.next ??= new Map();
      if (!phrase.next.has(term)) phrase.next.set(term, { terms: [] });
      phrase = phrase.next.get(term) as Phrase;
    }
    phrase.terms = tokens.map((token) => token.term);
    return phrase;
  }
}

function isRule(line: string): boolean {
  return line !== "" && !line.startsWith("#");
}

import { expect, test } from "vitest";
import { regexpDfa } from "../../worker/automaton/regexp.ts";
import { accepts } from "../../worker/automaton/run.ts";
import { openEngine } from "../../worker/engine.ts";
import { selectTerms } from "../../worker/plan/expand.ts";
import { settle } from "../../worker/support/pending.ts";
import { forEachSeed } from "../support/random.js";
import { editDistance } from "./model.js";

const ALPHABETS = [[..."ab"], [..."abcdeqrs"], [..."aéèж日😀\uffff\0"]];
const inByteOrder = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

/** Calls `check` with a random dictionary, its terms in order, and a source of words like them. */
function forEachDictionary(seeds, check) {
  return forEachSeed(seeds, async (random) => {
    const alphabet = random.pick(ALPHABETS);
    // A term can share at most 255 bytes with the one before it.
    const stems = random.pick([[""], [""], ["", "a".repeat(253)], ["b".repeat(300), "b".repeat(255)]]);
    const word = () => random.pick(stems) + random.list(0, 8, () => random.pick(alphabet)).join("");
    const words = Array.from({ length: random.pick([1, 63, 64, 65, 400, 1500]) }, word);
    const engine = await openEngine({ name: "terms", storage: "memory" }, () => {});
    await engine.create("i", { mappings: { properties: { k: { type: "keyword" } } } });
    const half = words.length >> 1;
    for (const [id, k] of [words.slice(0, half), words.slice(half)].entries()) {
      await engine.put("i", { ids: [`${id}`], sources: JSON.stringify({ k }), withBigints: [] });
    }
    await (await engine.writer("i")).merges.force();
    await engine.catalog.read("i", async ([{ segments }]) => {
      const field = segments[0].reader.field("k");
      await settle(() => field.load(0, field.info.termCount, "docs"));
      check({ field, terms: [...new Set(words)].sort(inByteOrder), word, random });
    });
    await engine.close();
  });
}

function selected(field, selector) {
  const runs = selectTerms(field, selector);
  const ordinals = Array.from({ length: field.info.termCount }, (_, ordinal) => ordinal);
  return ordinals
    .filter((ordinal) => runs.findLastIndex((bound) => bound <= ordinal) % 2 === 0)
    .map((ordinal) => field.term(ordinal));
}

test("terms are read back in order, and found or placed", () =>
  forEachDictionary(40, ({ field, terms, word }) => {
    expect(terms.map((_, ordinal) => field.term(ordinal))).toEqual(terms);
    expect(terms.map((term) => field.find(term))).toEqual(terms.map((_, ordinal) => ordinal));
    for (const probe of Array.from({ length: 30 }, word)) {
      const before = terms.filter((term) => inByteOrder(term, probe) < 0).length;
      expect(field.find(probe)).toBe(terms.includes(probe) ? before : ~before);
      const prefix = [...probe].slice(0, -4).join("");
      expect(selected(field, { type: "prefix", prefix })).toEqual(terms.filter((term) => term.startsWith(prefix)));
    }
  }));

test("a fuzzy walk finds the terms, and the distances, that measuring each does", () =>
  forEachDictionary(40, ({ field, terms, word, random }) => {
    for (let round = 0; round < (terms.at(-1).length > 99 || terms[1]?.length > 99 ? 1 : 12); round++) {
      const fuzzy = {
        word: word(),
        edits: random.int(0, 2),
        prefixLength: random.pick([0, 0, 1, 3]),
        transpositions: random.chance(0.7),
      };
      if (fuzzy.word.length > 99 || terms.length > 400) fuzzy.prefixLength = Math.max(0, fuzzy.word.length - 9);
      const prefix = [...fuzzy.word].slice(0, fuzzy.prefixLength).join("");
      const expected = terms.flatMap((term, ordinal) => {
        if (!term.startsWith(prefix) || Math.abs(term.length - fuzzy.word.length) > 30) return [];
        const edits = editDistance(term.slice(prefix.length), fuzzy.word.slice(prefix.length), fuzzy.transpositions);
        return edits <= fuzzy.edits ? { ordinal, edits, length: [...term].length } : [];
      });
      expect(field.near(fuzzy), JSON.stringify(fuzzy)).toEqual(expected);
    }
  }));

test("an automaton's walk finds the terms that it accepts", () =>
  forEachDictionary(30, ({ field, terms, random }) => {
    const pieces = [
      "a",
      "b",
      "é",
      "😀",
      ".",
      ".*",
      "[a-c]",
      "[^a]",
      "(ab|ba)",
      "b*",
      "a?",
      "a{253}",
      "qr",
      "de",
      ".*ab",
      ".*éè",
      "😀日",
    ];
    for (let round = 0; round < 15; round++) {
      const pattern = random.list(0, 5, () => random.pick(pieces)).join("");
      if (/\*.*\{/.test(pattern)) continue;
      const dfa = regexpDfa(pattern);
      expect(selected(field, { type: "automaton", dfa }), pattern).toEqual(terms.filter((term) => accepts(dfa, term)));
    }
  }));

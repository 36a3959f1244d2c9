import { expect, test } from "vitest";
import { standardAnalyzer } from "../../worker/analysis/standard.ts";
import { candidateFinder } from "../../worker/highlight/candidates.ts";
import { fragmentsOf } from "../../worker/highlight/fragments.ts";
import { parseHighlight } from "../../worker/highlight/options.ts";
import { settle } from "../../worker/support/pending.ts";
import { forEachSeed } from "../support/random.js";
import { indexWith } from "./support.js";

const TAGS = { pre_tags: ["["], post_tags: ["]"] };
const TEXT = { type: "text" };
const PROSE =
  '  The quick brown fox jumps. Dr. Fox met e.g. the dog, 3.5 times! "Really?" she said.  A new fox\nline here.\n\n' +
  "fox again, and quick red brown fox, it's é.";
const fox = { match: { body: "fox" } };

async function highlightsOf(document, query, options, properties = { body: TEXT }, settings = undefined) {
  const index = await indexWith(properties, [[document]], { settings });
  const highlight = { ...TAGS, fields: { "*": {} }, ...options };
  return (await index.search({ query, highlight, _source: false })).hits.hits[0].highlight;
}

test.each([
  [{ match: { body: { query: "qiuck", fuzziness: 1 } } }, "[quick] fox, [quick] red fox, a red box"],
  [{ regexp: { body: "[bf]ox" } }, "quick [fox], quick red [fox], a red [box]"],
  [{ prefix: { body: "r" } }, "quick fox, quick [red] fox, a [red] box"],
  [{ range: { body: { gt: "a", lte: "box" } } }, "quick fox, quick red fox, a red [box]"],
  [{ terms: { body: ["a", "box"] } }, "quick fox, quick red fox, [a] red [box]"],
  [{ match_phrase: { body: "red fox" } }, "quick fox, quick [red] [fox], a red box"],
  [{ match_phrase: { body: { query: "a box", slop: 1 } } }, "quick fox, quick red fox, [a] red [box]"],
  [{ match_phrase_prefix: { body: "red b" } }, "quick fox, quick red fox, a [red] [box]"],
  [
    { bool: { must: { term: { body: "a" } }, must_not: { bool: { must: [fox, { term: { body: "owl" } }] } } } },
    "quick fox, quick red fox, [a] red box",
  ],
])("%j marks %s", async (query, marked) => {
  expect(await highlightsOf({ body: "quick fox, quick red fox, a red box" }, query)).toEqual({ body: [marked] });
});

// As OpenSearch 2.19 cuts them.
test.each([
  [
    { fragment_size: 10 },
    ["quick brown [fox]", "[Fox] met e.g", "A new [fox]\nline", "[fox] again,", "red brown [fox]"],
  ],
  [
    { fragment_size: 40 },
    [
      "The quick brown [fox] jumps. Dr.",
      "[Fox] met e.g. the dog, 3.5 times!",
      "A new [fox]\nline here.",
      "[fox] again, and quick red brown [fox], it's",
    ],
  ],
  [{ fragment_size: 0, number_of_fragments: 1 }, ["[fox] again, and quick red brown [fox], it's é."]],
  [{ boundary_scanner: "word", number_of_fragments: 2 }, ["[fox]", "[Fox]"]],
  [{ max_analyzer_offset: 20, fragment_size: 40 }, ["The quick brown [fox] jumps. Dr."]],
  [{ highlight_query: { term: { body: "owl" } }, no_match_size: 30 }, ["The quick brown fox jumps. Dr"]],
])("%j cuts its fragments", async (options, fragments) => {
  expect(await highlightsOf({ body: PROSE }, fox, options)).toEqual({ body: fragments });
});

test("each value is cut by itself, a phrase does not span two, and the best can come first", async () => {
  const body = ["", "a fox and a red", "fox fox", "owl"];
  expect(await highlightsOf({ body }, fox, { order: "score" })).toEqual({ body: ["[fox] [fox]", "a [fox] and a red"] });
  const query = { bool: { should: [{ match_phrase: { body: "red fox" } }, { term: { body: "owl" } }] } };
  expect(await highlightsOf({ body }, query)).toEqual({ body: ["[owl]"] });
});

test("multi-fields, copies and keywords are read from where their values are", async () => {
  const properties = {
    title: {
      type: "text",
      copy_to: "all",
      fields: { stems: { type: "text", analyzer: "english" }, raw: { type: "keyword" } },
    },
    all: TEXT,
  };
  const highlights = (query, options) => highlightsOf({ title: "Foxes run" }, query, options, properties);
  const stem = { match: { "title.stems": "running" } };
  expect(await highlights(stem)).toEqual({ "title.stems": ["Foxes [run]"] });
  expect(await highlights({ match: { all: "foxes" } })).toEqual({ all: ["[Foxes] run"] });
  expect(await highlights({ prefix: { "title.raw": "Fo" } }, { fragment_size: 1 })).toEqual({
    "title.raw": ["[Foxes run]"],
  });
  expect(await highlights(stem, { fields: { title: { require_field_match: false } } })).toEqual({
    title: ["Foxes [run]"],
  });
  expect(await highlights(stem, { fields: { title: { matched_fields: ["title.stems"] } } })).toEqual({
    title: ["Foxes [run]"],
  });
});

test("a synonym marks the word that stands in the text", async () => {
  const analysis = {
    filter: { same: { type: "synonym_graph", synonyms: ["city, new york"] } },
    analyzer: { same: { tokenizer: "standard", filter: ["lowercase", "same"] } },
  };
  const body = { type: "text", analyzer: "standard", search_analyzer: "same" };
  const found = await highlightsOf(
    { body: "new in New York" },
    { match: { body: "city" } },
    {},
    { body },
    { analysis },
  );
  expect(found).toEqual({ body: ["new in [New] [York]"] });
});

test("tokens that overlap share one pair of tags, and find marks what it completed or mended", async () => {
  const index = await indexWith({ body: { type: "text", analyzer: "universal" } }, [
    [{ body: "Call addItem on the Café basket" }],
  ]);
  const marked = async (text) =>
    (await index.find(text, { highlight: { ...TAGS, fields: { body: {} } } })).hits.hits[0].highlight.body;
  expect(await marked("addItem ")).toEqual(["Call [addItem] on the Café basket"]);
  expect(await marked("baskit caf")).toEqual(["Call addItem on the [Café] [basket]"]);
});

test("the html encoder escapes all but the tags", async () => {
  const found = await highlightsOf({ body: `<a href="/">'fox' & co` }, fox, {
    encoder: "html",
    pre_tags: ["<b>"],
    post_tags: ["</b>"],
  });
  expect(found.body).toEqual(["&lt;a href=&quot;&#x2F;&quot;&gt;&#x27;<b>fox</b>&#x27; &amp; co"]);
});

test("a fragment splits no character and no entity", () => {
  const pieces = ["😀", "👩‍👩‍👧", "🇳🇴", "e\u0301", "𠮷", "&amp;", "&#x27;"];
  forEachSeed(300, (random) => {
    const filler = () => Array.from({ length: random.int(0, 12) }, () => random.pick([...pieces, " ", "! "])).join("");
    const before = `${filler()} `;
    const text = `${before}fox ${filler()}`;
    const marks = random.pick([
      [],
      [{ value: 0, start: before.length, end: before.length + 3, term: "fox", finder: "fox" }],
    ]);
    const [options] = parseHighlight({
      fields: { body: { ...TAGS, fragment_size: random.int(1, 40), no_match_size: random.int(1, 40) } },
    });
    for (const fragment of fragmentsOf([text], marks, options, false)) {
      expect(pieces.reduce((rest, piece) => rest.replaceAll(piece, ""), fragment)).toMatch(
        /^[ !]*(\[fox\]|fox)?[ !]*$/,
      );
    }
  });
});

test.each([
  [{ fragment_siz: 1 }, /Did you mean \[fragment_size\]/],
  [{ post_tags: undefined }, /requires \[post_tags\]/],
  [{ type: "fast" }, /\[type\]/],
  [{}, /max_analyzer_offset/],
])("%j is refused", async (options, message) => {
  const settings = { "highlight.max_analyzed_offset": 5 };
  await expect(highlightsOf({ body: "a long fox" }, fox, options, undefined, settings)).rejects.toThrow(message);
});

test("a huge phrase on a huge text is refused", async () => {
  const highlight_query = { match_phrase: { body: { query: "a ".repeat(60), slop: 1 } } };
  const highlighting = highlightsOf({ body: `fox ${"a ".repeat(50_000)}` }, fox, { highlight_query });
  await expect(highlighting).rejects.toThrow(/too long to highlight/);
});

test("searching a text for its candidates finds the tokens that analyzing all of it does", async () => {
  const pieces = [..."aiIk1  \n\t.,'_-(İKſΣσς中カ𐐀😀#", "\u0301", "\u200d", "\u202f", "\ufe0f\u20e3", "\ud800", "in"];
  const long = ["a", "_", "𐐀", "i1", "a."].map((piece) => piece.repeat(127));
  await forEachSeed(300, async (random) => {
    const text = random.list(1, 80, () => random.pick(random.chance(0.08) ? long : pieces)).join("");
    const { tokens } = await settle(() => standardAnalyzer.analyze(text));
    const some = () => random.list(0, Math.min(1, tokens.length), () => random.pick(tokens).term.slice(0, 240));
    const terms = [...some(), ...(tokens.length > 0 ? [tokens.at(-1).term.slice(0, 9)] : []), "(", "a"];
    const prefixes = some().map((term) => [...term].slice(0, random.int(0, 2)).join(""));
    const wanted = (list) =>
      list
        .filter(({ term }) => terms.includes(term) || prefixes.some((prefix) => term.startsWith(prefix)))
        .map(({ term, start, end }) => [term, start, end]);
    expect(wanted(await settle(() => candidateFinder(terms, prefixes)(text)))).toEqual(wanted(tokens));
  });
});

test("every character is a candidate for its own lower case", async () => {
  await settle(() => standardAnalyzer.analyze("é")); // loads the tokenizer
  for (let code = 0; code < 0x20000; code++) {
    const character = String.fromCodePoint(code);
    const term = standardAnalyzer.normalize(character);
    if (term === character || standardAnalyzer.analyze(character).tokens.length === 0) continue;
    expect(candidateFinder([term], [])(character), character).toMatchObject([{ term }]);
  }
});

test("a long text is marked as a short one is", async () => {
  const query = { bool: { should: [fox, { prefix: { body: "qu" } }] } };
  const marked = async (body) => (await highlightsOf({ body }, query, { number_of_fragments: 0 })).body[0];
  expect(await marked(Array(9).fill(PROSE.trim()).join(" "))).toBe(
    Array(9)
      .fill(await marked(PROSE))
      .join(" "),
  );
});

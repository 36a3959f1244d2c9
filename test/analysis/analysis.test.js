import { describe, expect, test } from "vitest";
import { Analysis, stemmerFor } from "../../worker/analysis/analysis.ts";
import { settle } from "../../worker/support/pending.ts";
import { forEachSeed } from "../support/random.js";
import { analyze, failureOf, termsOf, tokensOf } from "./analyze.js";

const build = (definition, rest) => {
  const analysis = new Analysis({ analyzer: { mine: definition }, ...rest });
  return settle(() => analysis.analyzer("mine"));
};

describe("index settings", () => {
  test.each([
    [{ type: "standard", stopwords: "_english_", max_token_length: "3" }, "cat s"],
    [{ type: "stop", stopwords: "cats, dogs" }, "the"],
    [{ type: "english", stem_exclusion: ["cats"], stopwords: "_none_" }, "the cats"],
    [{ type: "pattern", pattern: "a", lowercase: "false" }, "The C ts"],
    [{ type: "fingerprint", separator: "+" }, "cats+the"],
    [{ type: "snowball", language: "Porter" }, "the cat"],
    [{ tokenizer: "whitespace", filter: "lowercase,stop" }, "cats"],
  ])("%j", async (mine, expected) => {
    expect(await termsOf({ analyzer: "mine", text: "The Cats" }, { analyzer: { mine } })).toBe(expected);
  });

  test("universal takes a language's stemmer", async () => {
    const settings = { analyzer: { mine: { type: "universal", language: "fr-CA" } } };
    expect((await termsOf({ analyzer: "mine", text: "chevaux" }, settings)).split(" ")).toContain("cheval");
  });

  test.each([
    [{ type: "standard" }, true],
    [{ type: "standard", stopwords: "_none_" }, true],
    [{ tokenizer: "standard", filter: ["lowercase"] }, true],
    [{ type: "standard", max_token_length: 5 }, false],
    [{ tokenizer: "standard" }, false],
    [{ tokenizer: "standard", filter: ["lowercase"], char_filter: ["html_strip"] }, false],
  ])("isStandard of %j is %s", async (definition, expected) => {
    expect((await build(definition)).isStandard ?? false).toBe(expected);
  });

  test("a definition hides the built-in stage of its name", async () => {
    const tokenizer = { standard: { type: "keyword" } };
    const analyzer = await build({ tokenizer: "standard", filter: ["lowercase"] }, { tokenizer });
    expect([analyzer.isStandard, analyzer.analyze("A B").tokens[0].term]).toEqual([false, "a b"]);
  });

  test("normalize folds a prefix, but does not split or stem it", async () => {
    const analyzer = await build({ tokenizer: "standard", filter: ["lowercase", "asciifolding", "porter_stem"] });
    expect(analyzer.normalize("Les Cafés")).toBe("les cafes");
  });

  test("shingles of several sizes are no graph", async () => {
    expect((await build({ tokenizer: "standard", filter: ["shingle"] })).disablesGraph).toBe(true);
  });

  test("names on Object.prototype are unknown", () => {
    const analysis = new Analysis({ analyzer: {} });
    expect([analysis.analyzer("constructor"), analysis.normalizer("__proto__")]).toEqual([undefined, undefined]);
  });

  const filter = (f, before = []) => ({
    filter: { f },
    analyzer: { a: { tokenizer: "standard", filter: [...before, "f"] } },
  });
  test.each([
    [{ analyser: {} }, /Did you mean \[analyzer\]/],
    [{ analyzer: { a: { type: "englsh" } } }, /Did you mean \[english\]/],
    [{ analyzer: { a: { filter: [] } } }, /type, or a tokenizer/],
    [{ analyzer: { a: { tokenizer: "standard", filter: ["lowercse"] } } }, /Did you mean \[lowercase\]/],
    [{ analyzer: { a: { type: "universal", language: "tlh" } } }, /language/],
    [{ normalizer: { n: { filter: ["stop"] } } }, /may not use filter \[stop\]/],
    [{ tokenizer: { unused: { type: "ngram", max_gram: 5 } } }, /index.max_ngram_diff/],
    [{ char_filter: { unused: { type: "mapping", mappings: ["a"] } } }, /lacks its "=>"/],
    [filter({ type: "shingle", max_shingle_size: 6 }), /index.max_shingle_diff/],
    [filter({ type: "stop", stopword: [] }), /Did you mean \[stopwords\]/],
    [filter({ type: "stop", stopwords: "_thai_" }), /Give the words themselves/],
    [filter({ type: "stemmer", language: "kstem" }), /stemmer \[kstem\]/],
    [filter({ type: "synonym", synonyms_path: "s.txt" }), /in \[synonyms\]/],
    [filter({ type: "synonym", synonyms: ["the, x"] }, ["stop"]), /\[the\].*lenient/],
    [filter({ type: "synonym", synonyms: ["x, y"] }, ["shingle"]), /cannot be used to parse synonyms/],
    [filter({ type: "synonym", synonyms: ["x, y"], synonym_analyzer: "a" }), /needs itself/],
  ])("%j is refused", async (settings, message) => {
    const analysis = new Analysis(settings);
    const failure = await settle(() => analysis.validate()).catch((error) => error);
    expect(failure).toMatchObject({ type: "illegal_argument_exception", message: expect.stringMatching(message) });
  });
});

test("stemmerFor takes names and language tags", async () => {
  const stems = (names) => names.map((name) => stemmerFor(name)?.("katzen"));
  expect(await settle(() => stems(["de-AT", "German", "ja", ""]))).toEqual(["katz", "katz", undefined, undefined]);
});

describe("_analyze", () => {
  test("several texts are the values of one field", async () => {
    const text = ["x the", "y"];
    expect(await tokensOf({ analyzer: "stop", text })).toBe("x@0:0-1 y@2:6-7");
    expect(await tokensOf({ analyzer: "stop", text }, {})).toBe("x@0:0-1 y@102:6-7");
    expect(await tokensOf({ tokenizer: "letter", filter: ["stop", "ngram"], text })).toBe("x@0:0-1 y@101:6-7");
    const mine = { tokenizer: "keyword", position_increment_gap: 7 };
    expect(await tokensOf({ analyzer: "mine", text }, { analyzer: { mine } })).toBe("x the@0:0-5 y@8:6-7");
  });

  test("a normalizer, a field, and the default for an unmapped field", async () => {
    const settings = { normalizer: { n: { filter: ["asciifolding"] } }, analyzer: { default: { type: "whitespace" } } };
    const fieldAnalyzer = (field) => (field === "tag" ? new Analysis().analyzer("keyword") : undefined);
    const run = (body) => tokensOf({ ...body, text: "É b" }, settings, { fieldAnalyzer });
    expect(await run({ normalizer: "n" })).toBe("E b@0:0-3");
    expect(await run({ normalizer: "lowercase" })).toBe("é b@0:0-3");
    expect(await run({ field: "tag" })).toBe("É b@0:0-3");
    expect(await run({ field: "other" })).toBe("É@0:0-1 b@1:2-3");
  });

  test("explain shows each stage", async () => {
    const stages = { char_filter: ["html_strip"], tokenizer: "letter", filter: [{ type: "porter_stem" }] };
    const token = { start_offset: 3, end_offset: 7, type: "word", position: 0 };
    expect(await analyze({ ...stages, text: "<b>cats", explain: true, attributes: ["keyword"] })).toEqual({
      detail: {
        custom_analyzer: true,
        charfilters: [{ name: "html_strip", filtered_text: ["cats"] }],
        tokenizer: { name: "letter", tokens: [{ token: "cats", ...token }] },
        tokenfilters: [{ name: "__anonymous__porter_stem", tokens: [{ token: "cat", ...token, keyword: false }] }],
      },
    });
  });

  test.each([
    [{}, "action_request_validation_exception"],
    [{ text: "a", analyzer: "standard", tokenizer: "keyword" }, "action_request_validation_exception"],
    [{ text: "a", normalizer: "lowercase" }, "action_request_validation_exception"],
    [{ text: "a", analyser: "standard" }, "x_content_parse_exception"],
    [{ text: "a", analyzer: "none" }, "illegal_argument_exception"],
    [{ text: "a", filter: ["stop"] }, "illegal_argument_exception"],
    [{ text: "a ".repeat(10_001) }, "illegal_state_exception"],
  ])("bad request %# is refused", async (body, type) => {
    expect((await failureOf(body)).type).toBe(type);
  });

  test("stages that multiply their input are stopped", async () => {
    const doubling = Array(60).fill({ type: "mapping", mappings: ["a => aaaa"] });
    expect((await failureOf({ tokenizer: "keyword", char_filter: doubling, text: "a" })).message).toMatch(/adds over/);
    const repeating = Array(60).fill("keyword_repeat");
    expect((await failureOf({ tokenizer: "keyword", filter: repeating, text: "a" })).message).toMatch(/gives over/);
  });
});

test("after html_strip and mapping, a word's offsets start where it stands in the original", async () => {
  const char_filter = { m: { type: "mapping", mappings: ["- => \\u0020\\u0020", "__ => \\u0020"] } };
  const analyzer = await build({ char_filter: ["html_strip", "m"], tokenizer: "letter" }, { char_filter });
  await forEachSeed(200, (random) => {
    const between = ["<p>", '<div a=">">', "&amp;", " <!-- x -->", "-", "__", " <b>"];
    let text = "";
    const starts = random.list(1, 8, () => {
      text += `${random.list(1, 3, () => random.pick(between)).join("")}word`;
      return text.length - 4;
    });
    expect(analyzer.analyze(text).tokens.map((token) => token.start)).toEqual(starts);
  });
});

test.each([
  { type: "english" },
  { type: "french" },
  { type: "stop" },
  { type: "standard", max_token_length: 3, stopwords: "the" },
  { tokenizer: "whitespace", filter: ["reverse", "asciifolding", "porter_stem"] },
  { tokenizer: "ngram", filter: ["lowercase", "stop"] },
])("%j streams the tokens that it lists", async (definition) => {
  const analyzer = await build(definition);
  await settle(() => analyzer.analyze("é"));
  const pieces = ["The", "the", "dog's", "l'avion", "Running", "a", "42", "東京", "😀", "é", " ", " ", " ", "-"];
  forEachSeed(100, (random) => {
    const text = Array.from({ length: random.int(0, 30) }, () => random.pick(pieces)).join("");
    const tokens = [];
    const positions = analyzer.stream(text, (term, position, start, end, type) => {
      tokens.push({ term, position, positionLength: 1, start, end, type });
    });
    expect({ tokens, positions }).toEqual(analyzer.analyze(text));
  });
});

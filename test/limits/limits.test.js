// One row for each limit in docs/limits.md: passing it is a typed refusal, and the next search works.
import { afterAll, beforeAll, expect, test } from "vitest";
import { open } from "../../src/node.ts";

const times = (count, make = (at) => at) => Array.from({ length: count }, (_, at) => make(at));
const keyed = (count, make) => Object.fromEntries(times(count, (at) => [`f${at}`, make(at)]));
const words = (count) => times(count, (at) => `w${at}`).join(" ");
const nest = (depth, wrap, inner) => (depth === 0 ? inner : wrap(nest(depth - 1, wrap, inner)));

let db;
let birds;
let made = 0;

beforeAll(async () => {
  db = await open("limits");
  birds = db.index("birds");
  const types = { text: "text", tag: "keyword", count: "long", name: "completion", place: "geo_point", seen: "date" };
  const properties = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }]));
  await birds.create({ mappings: { properties } });
  await birds.put(times(10, (at) => ({ id: at, text: "owl", tag: `t${at}`, count: at, name: "owl" })));
});
afterAll(() => db.close());

const search = (body) => birds.search(body);
const query = (body) => search({ query: body });
const script = (source) => query({ script: { script: source } });
const anyOf = (count, make) => query({ bool: { should: times(count, make) } });

async function rest(path, body) {
  const { error } = await (await db.fetch(path, { method: "POST", body })).json();
  if (error) throw { ...error.root_cause[0], message: error.root_cause[0].reason };
}
const analyze = (body) => rest("/_analyze", { text: "owl", ...body });

async function put(document, properties = {}, settings = {}) {
  const index = db.index(`scratch-${made++}`);
  await index.create({ settings, mappings: { properties } });
  await index.put(document).finally(async () => expect(await index.count()).toBe(0));
}

async function searchTwoLevels() {
  const index = db.index("two-levels");
  const properties = { a: { type: "nested", properties: { b: { type: "nested" } } } };
  await index.create({ settings: { "index.query.max_nested_depth": 1 }, mappings: { properties } });
  await index.search({
    query: { nested: { path: "a", query: { nested: { path: "a.b", query: { match_all: {} } } } } },
  });
}

async function highlightLongField() {
  const index = db.index("long-field");
  await index.put({ text: "owl ".repeat(250_001) });
  await index.match("text", "owl", { highlight: { fields: { text: {} } } });
}

async function suggestEverything() {
  const index = db.index("many-words");
  await index.put({ text: words(10_000) });
  const term = { field: "text", size: 1e6, suggest_mode: "always" };
  await index.search({ suggest: { a: { text: times(1000, (at) => `w${1000 + at}`).join(" "), term } } });
}

async function openScrolls() {
  for (let count = 0; count <= 32; count++) await rest("/birds/_search?scroll=1m", { size: 1 });
}

const DOCUMENT = "mapper_parsing_exception";
const ARGUMENT = "illegal_argument_exception";
const PARSING = "parsing_exception";
const SHARD = "query_shard_exception";
const CLAUSES = "too_many_clauses";
const AUTOMATON = "too_complex_to_determinize_exception";
const BUCKETS = "too_many_buckets_exception";
const SCRIPT = "script_exception";

const GRAMS = [
  { text: { type: "text", analyzer: "grams" } },
  { analysis: { analyzer: { grams: { tokenizer: "ngram" } } } },
];
const deepJson = (depth) => `{"a":${"[".repeat(depth)}${"]".repeat(depth)}}`;

// biome-ignore format: a table reads best with one row to a line
const LIMITS = [
  ["a document's length", DOCUMENT, /over 32000000 characters/, () => put({ text: "a".repeat(33e6) })],
  ["a document's length, in shared strings", DOCUMENT, /characters/, () => put({ text: Array(1000).fill("a".repeat(1e6)) })],
  ["a document's length, in shared keys", DOCUMENT, /characters/, () => put({ a: Array(1000).fill({ ["a".repeat(1e6)]: 1 }) })],
  ["a document's length, by REST", DOCUMENT, /\[1\] has over 32000000/, () => rest("/big/_doc/1", `{"a":"${"a".repeat(33e6)}"}`)],
  ["a document's values", DOCUMENT, /5000000 values/, () => rest("/big/_doc/1", `{"a":[${"1,".repeat(5.1e6)}1]}`)],
  ["a document's values, in shared objects", DOCUMENT, /5000000 values/, () => put(nest(40, (a) => ({ a, b: [a] }), 1))],
  ["a document's depth", DOCUMENT, /500 levels/, () => put(JSON.parse(deepJson(600)))],
  ["a document's depth, by REST", DOCUMENT, /500 levels/, () => rest("/big/_doc/1", deepJson(100_000))],
  ["arrays in arrays", DOCUMENT, /nested too deeply/, () => put(JSON.parse(deepJson(110)), { a: { type: "long" } })],
  ["a number's digits", DOCUMENT, /1000 digits/, () => rest("/big/_doc/1", `{"a":${"1".repeat(1e6)}}`)],
  ["an id", ARGUMENT, /512 bytes/, () => put({ id: "a".repeat(513) })],
  ["a term", DOCUMENT, /32766 bytes/, () => put({ tag: "a".repeat(32_767) }, { tag: { type: "keyword" } })],
  ["fields", ARGUMENT, /total_fields/, () => put(keyed(1001, () => 1))],
  ["objects in objects", ARGUMENT, /depth\.limit/, () => put(nest(21, (a) => ({ a }), 1))],
  ["nested fields", ARGUMENT, /nested_fields/, () => put({}, keyed(51, () => ({ type: "nested" })))],
  ["nested objects", DOCUMENT, /nested_objects/, () => put({ a: times(10_001, () => ({})) }, { a: { type: "nested" } })],
  ["a value's tokens", DOCUMENT, /3000000 tokens/, () => put({ text: "a".repeat(1_600_000) }, ...GRAMS)],
  ["a value's words", DOCUMENT, /3000000 tokens/, () => put({ text: "b ".repeat(3.1e6) }, { text: { type: "text", analyzer: "english" } })],
  ["the length of a value's grams", ARGUMENT, /100000000 characters/, () => analyze({ text: "a".repeat(20_000), tokenizer: { type: "edge_ngram", max_gram: 20_000 } })],
  ["the length of a path's tokens", ARGUMENT, /100000000 characters/, () => analyze({ text: "a".repeat(1e5) + "/a".repeat(2000), tokenizer: "path_hierarchy" })],
  ["the length of replaced terms", ARGUMENT, /100000000 characters/, () => analyze({ text: words(5000), tokenizer: "standard", filter: [{ type: "pattern_replace", pattern: "w", replacement: "x".repeat(30_000) }] })],
  ["a run without spaces", ARGUMENT, /without a space/, () => analyze({ analyzer: "universal", text: "日本".repeat(500_001) })],
  ["a mapping's key", ARGUMENT, /255 characters/, () => analyze({ char_filter: [{ type: "mapping", mappings: [`${"a".repeat(256)} => b`] }] })],
  ["a synonym's words", ARGUMENT, /255 words/, () => analyze({ tokenizer: "standard", filter: [{ type: "synonym", synonyms: [`${words(256)}, b`] }] })],
  ["patterns to capture", ARGUMENT, /at most 100/, () => analyze({ tokenizer: "standard", filter: [{ type: "pattern_capture", patterns: times(101, () => "(a)") }] })],
  ["a document's tokens", DOCUMENT, /10000000 tokens/, () => put({ text: Array(5100).fill("a".repeat(1000)) }, ...GRAMS)],
  ["an index's name", "invalid_index_name_exception", /255 bytes/, () => db.index("a".repeat(256)).put({})],
  ["a request's depth", PARSING, /500 levels/, () => rest("/_search", deepJson(100_000))],
  ["a request's values", PARSING, /1000000 values/, () => rest("/_search", `{"a":[${"1,".repeat(1.1e6)}1]}`)],
  ["a REST body", "content_too_long_exception", /in parts/, () => rest("/_bulk", " ".repeat(105e6))],
  ["searches in _msearch", "action_request_validation_exception", /10000/, () => rest("/_msearch", "{}\n{}\n".repeat(10_001))],
  ["a query's depth", ARGUMENT, /100 deep/, () => query(nest(101, (must) => ({ bool: { must } }), { match_all: {} }))],
  ["nested in nested", SHARD, /max_nested_depth/, searchTwoLevels],
  ["clauses", CLAUSES, /1024/, () => anyOf(1025, (at) => ({ term: { tag: at } }))],
  ["words", CLAUSES, /1024/, () => birds.match("text", words(1025))],
  ["the text of a match", CLAUSES, /250000 characters/, () => query({ multi_match: { query: "a ".repeat(1e6) } })],
  ["a simple_query_string", CLAUSES, /250000 characters/, () => query({ simple_query_string: { query: "a ".repeat(1e6) } })],
  ["a query_string", ARGUMENT, /32000/, () => query({ query_string: { query: "a".repeat(32_001) } })],
  ["a phrase", SHARD, /2048 terms/, () => query({ match_phrase: { text: words(2049) } })],
  ["repeats with slop", SHARD, /64 times/, () => query({ match_phrase: { text: { query: "a ".repeat(65), slop: 1 } } })],
  ["terms", ARGUMENT, /max_terms_count/, () => birds.terms("count", times(65_537))],
  ["a regexp's length", ARGUMENT, /max_regex_length/, () => birds.regexp("tag", "a".repeat(1001))],
  ["a regexp's states", AUTOMATON, /max_determinized_states/, () => birds.regexp("tag", "[ab]*a[ab]{20}")],
  ["a regexp's work", AUTOMATON, /Simplify/, () => birds.regexp("tag", "((a{1000}){1000}){1000}", { max_determinized_states: 2e9 })],
  ["a request's regexps", AUTOMATON, /together/, () => anyOf(1000, (at) => ({ regexp: { tag: `[ab]*a[ab]{10}${at}` } }))],
  ["a request's terms in any case", AUTOMATON, /together/, () => anyOf(1000, (at) => ({ term: { tag: { value: at + "abcdefghijklm".repeat(500), case_insensitive: true } } }))],
  ["the regexps of aggregations", AUTOMATON, /together/, () => search({ aggs: keyed(1000, (at) => ({ terms: { field: "tag", include: `[ab]*a[ab]{10}${at}` } })) })],
  ["the regexps of suggesters", AUTOMATON, /together/, () => search({ suggest: keyed(1000, (at) => ({ regex: `[ab]*a[ab]{10}${at}`, completion: { field: "name" } })) })],
  ["functions", ARGUMENT, /1024/, () => query({ function_score: { functions: times(1025, () => ({ weight: 1 })) } })],
  ["the window of hits", ARGUMENT, /max_result_window/, () => search({ from: 2e9, size: 2e9 })],
  ["the window of inner hits", ARGUMENT, /max_inner_result_window/, () => search({ aggs: { a: { top_hits: { size: 101 } } } })],
  ["sort keys", PARSING, /64/, () => search({ sort: times(65, () => "count") })],
  ["script fields", ARGUMENT, /max_script_fields/, () => search({ script_fields: keyed(33, () => ({ script: "1" })) })],
  ["doc value fields", ARGUMENT, /max_docvalue_fields_search/, () => search({ docvalue_fields: times(101, () => "count") })],
  ["a highlight's tag", PARSING, /500 characters/, () => search({ highlight: { pre_tags: "a".repeat(501), post_tags: "b", fields: { text: {} } } })],
  ["a highlighted field", ARGUMENT, /max_analyzed_offset/, highlightLongField],
  ["scrolls", "rejected_execution_exception", /\[32\]/, openScrolls],
  ["buckets", BUCKETS, /65535/, () => search({ aggs: { a: { histogram: { field: "count", interval: 1e-9 } } } })],
  ["buckets, in ranges of ranges", BUCKETS, /65535/, () => search({ aggs: nest(99, (aggs) => ({ a: { range: { field: "count", ranges: times(2000, () => ({})) }, aggs } }), {}) })],
  ["results", BUCKETS, /1000000/, () => search({ aggs: { a: { histogram: { field: "count", interval: 0.01 }, aggs: keyed(1200, () => ({ max: { field: "count" } })) } } })],
  ["date math", "parse_exception", /20 steps/, () => query({ range: { seen: { lt: `now${"+1d".repeat(21)}` } } })],
  ["aggregations", ARGUMENT, /5000 aggregations/, () => search({ aggs: keyed(5001, () => ({ max: { field: "count" } })) })],
  ["the depth of aggregations", ARGUMENT, /100 deep/, () => search({ aggs: nest(102, (aggs) => ({ a: { missing: { field: "tag" }, aggs } }), {}) })],
  ["a suggester's text", ARGUMENT, /10000 characters/, () => search({ suggest: { a: { text: words(3000), term: { field: "text" } } } })],
  ["all suggesters' texts", ARGUMENT, /in all/, () => search({ suggest: { text: words(1000), ...keyed(10, () => ({ term: { field: "text" } })) } })],
  ["corrections", ARGUMENT, /200000 corrections/, suggestEverything],
  ["a script's dates", SCRIPT, /loop/, () => script("def d = Instant.EPOCH.atZone(ZoneId.of('Europe/Paris')); def f = DateTimeFormatter.ofPattern('z'); while (d.format(f) != '') { d = d } return true")],
  ["a script's length", ARGUMENT, /65535/, () => script(`${" ".repeat(65_536)}true`)],
  ["all scripts' length", ARGUMENT, /500000 characters in all/, () => anyOf(10, (at) => ({ script: { script: `${" ".repeat(60_000 + at)}true` } }))],
  ["a script's steps", SCRIPT, /steps|loop/, () => script("int i = 0; while (i >= 0) { i = 1 } return true")],
  ["all scripts' steps", SCRIPT, /loop/, () => query({ function_score: { query: { ids: { values: ["0"] } }, functions: times(1000, () => ({ script_score: { script: "int i = 0; while (i < 500000) { i++ } 1" } })) } })],
  ["a script's memory", SCRIPT, /memory|MB/, () => script("String s = 'a'; for (int i = 0; i < 99; i++) { s += s } return true")],
  ["tokens in _analyze", "illegal_state_exception", /max_token_count/, () => analyze({ text: words(10_001) })],
  ["the spread of n-grams", ARGUMENT, /max_ngram_diff/, () => analyze({ tokenizer: { type: "ngram", max_gram: 9 } })],
  ["a pattern's steps", ARGUMENT, /too many steps/, () => analyze({ text: "a".repeat(40), tokenizer: { type: "pattern", pattern: "(a|a){40}b" } })],
];

test.each(LIMITS)("past the limit on %s is a refusal, and the next search works", async (_, type, message, pass) => {
  await expect(pass()).rejects.toMatchObject({ type, message: expect.stringMatching(message) });
  expect((await birds.match("text", "owl")).hits.total.value).toBe(10);
});

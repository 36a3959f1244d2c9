// Never run: `npm run typecheck` fails if a line here does not compile, or if one after @ts-expect-error does.
import { expectTypeOf } from "vitest";
import { type Aggregations, type Hit, open, type Query, type SearchRequest } from "../../src/index.ts";

interface Film {
  id: number;
  title: string;
  plot?: string;
  year: number;
  genre: string[];
  released: Date;
  place: { lat: number; lon: number };
  director: { name: string; born?: number } | null;
  cast: { name: string; age: number }[];
  sequel?: Film;
}

const db = await open("library", { storage: "memory", assets: "/fossick/", worker: (url) => new Worker(url) });
const films = db.index<Film>("films");
declare const film: Film;

// Opening
// @ts-expect-error
await open("library", { storag: "memory" });
db.on("change", (event) => expectTypeOf(event.index).toBeString());
// @ts-expect-error
db.on("changed", () => {});
db.fetch satisfies typeof fetch;

// Documents
expectTypeOf(await films.put([film], { id: "title" })).toEqualTypeOf<string[]>();
expectTypeOf(await films.get(7)).toEqualTypeOf<Film | undefined>();
await films.put(film, { id: (each) => each.year, onProgress: ({ done }) => done });
await films.put(film, { id: "director.name" });
await films.update("7", (each) => ({ ...each, year: 1939 }));
// @ts-expect-error
await films.put({ title: 7 });
// @ts-expect-error
await films.put(film, { id: "isbn" });

// Field names
await films.match("title", "wind", { fuzziness: "AUTO", size: 5, filter: { term: { year: 1939 } } });
await films.match("director.name", "fleming");
await films.match("sequel.cast.name.keyword", "Leigh");
await films.terms("title.keyword", ["Laura"], { boost: 2, sort: [{ year: "desc" }, "_score"] });
await films.terms("year", new Set([1939]));
// @ts-expect-error
await films.terms("genre", "noir");
await films.terms("_id", { index: "users", id: "1", path: "seen" });
await films.regexp("title", "wi.d", { flags: "ALL" });
await db.index<Film, "everything">("films").match("everything", "wind");
// @ts-expect-error
await films.match("titel", "wind");
// @ts-expect-error
await films.match("director.nmae", "fleming");
// @ts-expect-error
await films.match("year.keyword", "1939");
// @ts-expect-error
await films.match("title", "wind", { fuzzyness: 1 });
// @ts-expect-error
await films.match("title", "wind", { operator: "xor" });
// @ts-expect-error
await films.match("title", "wind", { filter: { term: { yaer: 1939 } } });
// @ts-expect-error
await films.regexp("title", "wi.d", { fuzziness: 1 });

// Queries
const query: Query<Film> = {
  bool: {
    must: {
      multi_match: { query: "wind", fields: ["title^3", "title.english^0.5", "cast.*", "plot"], type: "phrase" },
    },
    should: [{ match: { title: { query: "gone", operator: "and" } } }, { terms: { genre: ["noir"], boost: 2 } }],
    filter: [
      { range: { released: { gte: new Date(), lt: "now/d" } } },
      { geo_distance: { distance: "5km", place: { lat: 1, lon: 2 } } },
      { nested: { path: "cast", query: { term: { "cast.age": 7 } }, inner_hits: { size: 1 } } },
      { function_score: { functions: [{ gauss: { year: { origin: 2000, scale: 5 } }, weight: 2 }] } },
    ],
  },
};
await films.count(query);
// @ts-expect-error
await films.search({ qeury: query });
// @ts-expect-error
await films.search({ query: { macth: { title: "wind" } } });
// @ts-expect-error
await films.search({ query: { bool: { must: [{ match: { titel: "wind" } }] } } });
// @ts-expect-error
await films.search({ query: { match: { title: { query: "wind", slop: 1 } } } });
// @ts-expect-error
await films.search({ query: { terms: { gnere: ["noir"] } } });
// @ts-expect-error
await films.search({ query: { multi_match: { query: "wind", fields: ["titel^3"] } } });

// Results
const response = await films.search({
  query,
  sort: [{ year: { order: "desc", missing: "_last" } }, { _geo_distance: { place: [1, 2], unit: "km" } }, "_doc"],
  highlight: { encoder: "html", fields: { title: {}, "cast.*": { number_of_fragments: 0 } } },
  _source: { includes: ["title", "cast.*"] },
  collapse: { field: "year" },
  suggest: { text: "wnid", spelling: { term: { field: "title" } } },
  aggs: {
    genres: {
      terms: { field: "genre", size: 5 },
      aggs: { newest: { max: { field: "year" } }, best: { top_hits: {} } },
    },
    eras: { range: { field: "year", keyed: true, ranges: [{ to: 1950 }, { from: 1950 }] } },
    kinds: { filters: { filters: { old: { range: { year: { lt: 1950 } } } } } },
    all: { global: {}, aggs: { years: { stats: { field: "year" } } } },
    some: { filter: query },
  },
});
expectTypeOf(response.hits.hits[0]._source).toEqualTypeOf<Film>();
expectTypeOf(response.aggregations.genres.buckets[0].newest.value).toEqualTypeOf<number | null>();
expectTypeOf(response.aggregations.genres.buckets[0].best.hits.hits[0]).toEqualTypeOf<Hit<Film>>();
expectTypeOf(response.aggregations.eras.buckets["*-1950.0"].doc_count).toBeNumber();
expectTypeOf(response.aggregations.kinds.buckets.old.doc_count).toBeNumber();
expectTypeOf(response.aggregations.all.years.count).toBeNumber();
await films.search({ search_after: response.hits.hits[0].sort });
for await (const hit of films.scan({ query, sort: "year" })) expectTypeOf(hit).toEqualTypeOf<Hit<Film>>();
// @ts-expect-error
response.aggregations.gneres;
// @ts-expect-error
await films.search({ sort: [{ yaer: "asc" }] });
// @ts-expect-error
await films.search({ sort: "yaer" });
// @ts-expect-error
await films.search({ highlight: { fields: { titel: {} } } });
// @ts-expect-error
await films.search({ suggest: { spelling: { term: { field: "titel" } } } });
// @ts-expect-error
await films.search({ aggs: { genres: { terms: { field: "gnere" } } } });
// @ts-expect-error
await films.search({ aggs: { genres: { terms: { field: "genre", szie: 5 } } } });
// @ts-expect-error
await films.match("title", "wind", { aggs: { old: { filter: { range: { year: { lt: 1950, ltt: 1 } } } } } });

// Requests that are typed beforehand
const aggs = { genres: { terms: { field: "genre" } } } satisfies Aggregations<Film>;
expectTypeOf((await films.match("title", "wind", { aggs })).aggregations.genres.buckets[0].doc_count).toBeNumber();
const request: SearchRequest<Film> = { query, aggs };
expectTypeOf((await films.search(request)).aggregations.genres.buckets?.[0].doc_count).toEqualTypeOf<
  number | undefined
>();

// Runtime fields
await films.search({
  runtime_mappings: { decade: { type: "long", script: "emit(doc['year'].value / 10)" } },
  query: { term: { decade: 193 } },
  aggs: { decades: { terms: { field: "decade" } } },
});
// @ts-expect-error
await films.search({ runtime_mappings: { decade: { type: "long" } }, sort: "decaed" });

// Mappings and settings
await films.create({
  settings: {
    "index.max_terms_count": 10,
    analysis: {
      analyzer: { folded: { tokenizer: "standard", filter: ["lowercase", "grams"] }, default: { type: "english" } },
      filter: { grams: { type: "edge_ngram", max_gram: 5 } },
    },
  },
  mappings: {
    dynamic: "strict",
    properties: {
      title: { type: "text", analyzer: "folded", fields: { raw: { type: "keyword" } } },
      cast: { type: "nested", properties: { age: { type: "short" } } },
      "director.name": { type: "keyword" },
    },
  },
});
// @ts-expect-error
await films.create({ mappings: { properties: { titel: { type: "text" } } } });
// @ts-expect-error
await films.create({ mappings: { properties: { cast: { properties: { aeg: { type: "short" } } } } } });
// @ts-expect-error
await films.create({ mappings: { properties: { title: { type: "keyword", analyzer: "english" } } } });
// @ts-expect-error
await films.create({ settings: { analysis: { filter: { grams: { type: "edge_ngram", maxgram: 5 } } } } });

// With no document type, any field compiles, and options are still checked.
const anything = db.index("anything");
await anything.put([{ a: 1 }]);
await anything.put(film);
await anything.create({ mappings: { properties: { a: { properties: { b: { type: "long" } } } } } });
await anything.search({
  query: { bool: { filter: [{ terms: { a: [1], boost: 2 } }, { geo_distance: { distance: "1km", at: [1, 2] } }] } },
  sort: [{ a: "asc" }, { _geo_distance: { at: "1,2", order: "asc" } }, { _script: { type: "number", script: "1" } }],
  aggs: { a: { filter: { terms: { b: [1] } }, aggs: { c: { terms: { field: "c", order: { _key: "asc" } } } } } },
});
// @ts-expect-error
await anything.search({ query: { match: { a: { query: "b", fuzzyness: 1 } } } });

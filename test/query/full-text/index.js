import { afterAll } from "vitest";
import { open } from "../../../src/node.ts";

/** An index in memory, for the length of a test file. Documents are numbered from 0. */
export async function indexWith(definition, documents) {
  const db = await open(`full-text-${crypto.randomUUID()}`, { storage: "memory" });
  afterAll(() => db.close());
  const index = db.index("test");
  await index.create(definition);
  await index.put(documents, { id: (document) => documents.indexOf(document) });
  const hits = async (query) => (await index.search({ query, size: 100 })).hits.hits;
  return {
    db,
    hits,
    /** In order of id. */
    ids: async (query) => (await hits(query)).map((hit) => Number(hit._id)).sort((a, b) => a - b),
    scores: async (query) => Object.fromEntries((await hits(query)).map((hit) => [hit._id, hit._score])),
    /** The plan in Lucene's notation. */
    async printed(query) {
      const response = await db.fetch("/test/_validate/query?explain=true", { body: JSON.stringify({ query }) });
      return (await response.json()).explanations[0].explanation;
    },
  };
}

const SYNONYMS = {
  analysis: {
    filter: { places: { type: "synonym_graph", synonyms: ["ny, new york", "fox, dog"] } },
    analyzer: { places: { tokenizer: "standard", filter: ["lowercase", "places"] } },
  },
};

export const FILMS = [
  {
    settings: SYNONYMS,
    mappings: {
      properties: {
        title: { type: "text", search_analyzer: "places", analyzer: "standard" },
        plot: { type: "text", analyzer: "english", fields: { exact: { type: "text" } } },
        genre: { type: "keyword" },
        year: { type: "integer" },
        seen: { type: "date" },
      },
    },
  },
  [
    { title: "New York stories", plot: "Three tales of the city", genre: "Drama", year: 1989, seen: "2024-03-01" },
    { title: "NY nights", plot: "A tale told at night", genre: "noir", year: 1929 },
    { title: "York, new and old", plot: "Walls of stone", genre: "history", year: 2001 },
    { title: "The quick brown fox", plot: "A fox outruns the hounds", genre: "Drama", year: 1989 },
    { title: "Brown quick dog", plot: "Hounds at night", year: 2010, seen: "2024-03-02T02:00:00Z" },
  ],
];

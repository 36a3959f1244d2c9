// What the benchmark asks of fossick, through the facade and inside the worker alike.

const anyField = (type, value) => ({ bool: { should: [{ [type]: { title: value } }, { [type]: { body: value } }] } });
const anyWord = (text) => anyField("match", text);
const allOf = (clauses) => ({ bool: { must: clauses } });
const filtered = (filter) => ({ bool: { filter } });

/** The query of each class. As in the peers, a word may be in either field, and the fields' scores add up. */
export const QUERIES = {
  term: anyWord,
  or: anyWord,
  and: (text) => allOf(text.split(" ").map(anyWord)),
  phrase: (text) => anyField("match_phrase", text),
  prefix: (start) => anyField("prefix", start),
  fuzzy1: (query) => anyField("match", { query, fuzziness: 1 }),
  fuzzy2: (query) => anyField("match", { query, fuzziness: 2 }),
  regexp: (pattern) => anyField("regexp", pattern),
  terms: (values, { keyword }) => ({ terms: { [keyword]: values } }),
  typing(text) {
    const words = text.trim().split(" ");
    const last = words.pop();
    return allOf([...words.map(anyWord), anyField("prefix", last)]);
  },
  find: (query) => ({ find: { query } }),
  facets: anyWord,
  range: ({ gte, lte }) => filtered({ range: { population: { gte, lte } } }),
  distance: ({ lat, lon, km }) => filtered({ geo_distance: { distance: `${km}km`, location: { lat, lon } } }),
  box: (edges) => filtered({ geo_bounding_box: { location: edges } }),
};

/** Whole fields, as SQLite's highlight() gives them. */
const HIGHLIGHT = { number_of_fragments: 0, fields: { title: {}, body: {} } };

/** For each class, a function that builds the request and hands it to `send`. */
export function searches(send, { schema, highlights }) {
  const fetching = highlights ? { highlight: HIGHLIGHT } : { _source: false };
  const aggs = Object.fromEntries((schema.facets ?? []).map((field) => [field, { terms: { field, size: 50 } }]));
  return Object.fromEntries(
    Object.entries(QUERIES).map(([kind, toQuery]) => {
      const rest = kind === "facets" ? { ...fetching, aggs } : fetching;
      return [kind, (query, size) => send({ query: toQuery(query, schema), size, ...rest })];
    }),
  );
}

export function* copiesOf(documents, copies) {
  for (let copy = 0; copy < copies; copy++) {
    for (const document of documents) yield { ...document, id: `${document.id}-${copy}` };
  }
}

export function definition({ fields }) {
  const properties = Object.fromEntries(Object.entries(fields).map(([field, type]) => [field, { type }]));
  return { mappings: { dynamic: false, properties } };
}

// Cuts a response down to its answer: the part on which both engines must agree.

const IGNORED = new Set(["took", "_shards", "_routing", "_shard", "_node"]);
const VERBATIM = new Set(["_source", "fields", "mappings"]);
const MARK = /<(em|mark)\b[^>]*>.*?<\/\1>/gs;
const STATISTIC = /^(n|N|freq|phraseFreq|termFreq|dl|avgdl|k1|b)[,=]/;

const DIGESTS = new Map([
  ["highlight", (fields) => mapValues(fields, (fragments) => (fragments.join("\n").match(MARK) ?? []).sort())],
  ["matched_queries", (names) => (Array.isArray(names) ? names.toSorted() : names)],
  ["_ignored", (names) => (Array.isArray(names) ? names.toSorted() : names)], // the server's come from a hash set
  ["_explanation", digestExplanation],
  ["explanation", (value) => (typeof value === "string" ? withSortedDisjuncts(value) : digestExplanation(value))],
  ["error", () => "(some text)"], // of a validation
]);

export function answerOf({ status, json }, { unordered = false } = {}) {
  const error = status >= 400 ? json.error : json._shards?.failures?.[0]?.reason;
  if (error) {
    const { type, reason } = error.root_cause?.[0] ?? error;
    return { refused: { status, type, reason: String(reason ?? error).slice(0, 300) } };
  }
  if (unordered) return { total: json.hits.total, ids: json.hits.hits.map((hit) => hit._id).sort() };
  if (json.matched === false) return { matched: false };
  return digest(json);
}

function digest(value) {
  if (Array.isArray(value)) return value.map(digest);
  if (value === null || typeof value !== "object") return value;
  const kept = Object.fromEntries(Object.entries(value).filter(([key]) => !IGNORED.has(key)));
  return mapValues(kept, (child, key) => (VERBATIM.has(key) ? child : (DIGESTS.get(key) ?? digest)(child)));
}

/** The score and the statistics behind it. The shape of the tree follows Lucene's rewrites, and may differ. */
function digestExplanation(root) {
  const found = new Map();
  const visit = ({ description, value, details = [] }) => {
    const [, name] = STATISTIC.exec(description) ?? [];
    if (name) found.set(name, new Set(found.get(name)).add(value));
    details.forEach(visit);
  };
  visit(root);
  return { score: root.value, ...mapValues(Object.fromEntries(found), (values) => [...values].sort((a, b) => a - b)) };
}

/** The server prints the clauses of a dis_max in the order of their hash codes. */
function withSortedDisjuncts(notation) {
  const groups = [[""]];
  for (const token of notation.split(/([()]| \| )/)) {
    if (token === "(") groups.push([""]);
    else if (token === " | ") groups.at(-1).push("");
    else {
      const text = token === ")" && groups.length > 1 ? `(${groups.pop().sort().join(" | ")})` : token;
      groups.at(-1).push(groups.at(-1).pop() + text);
    }
  }
  return groups.map((clauses) => clauses.join(" | ")).join("(");
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

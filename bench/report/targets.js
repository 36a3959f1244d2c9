// Turns the cells of one corpus into lines: a figure of fossick's, what it is held against, and the target.
import { CITY_CLASSES, TEXT_CLASSES } from "../harness/corpora.js";
import { HIGHLIGHTED_CLASSES, SCALE } from "../harness/plan.js";
import { mean, median, p95 } from "../statistics.js";

const RANKING_PEERS = ["minisearch", "orama", "lunr", "sqlite"];
const TIMED_CLASSES = TEXT_CLASSES.filter((kind) => kind !== "terms");
const WORKER_TARGETS = { phrase: 5 };
const STATISTICS = { mean, p95 };

/** The same fields in one segment of native Lucene 8.7. */
const LUCENE_BYTES = { wordnet: 8.2e6, pydocs: 3.2e6 };
const FRAME_MS = 16;
/** How long a search may wait during a load and still feel answered. */
const ANSWERED_MS = 100;
/** "About linearly" allows this much beyond linear. */
const LINEAR_SLACK = 1.3;

const isMeasured = (cell) => cell !== undefined && !cell.error;
const rivalsFor = (kind) => (kind === "regexp" ? ["regexp-scan"] : RANKING_PEERS);

/** `atLeast`: how many times smaller ours must be. `atMost`: how many times larger it may be. */
function judge(line) {
  const { ours, theirs, atLeast, atMost } = line;
  if (!isMeasured(ours) || theirs === undefined) return line;
  if (atMost !== undefined) return { ...line, ratio: ours / theirs, met: ours <= atMost * theirs };
  return { ...line, ratio: theirs / ours, met: atLeast === undefined ? undefined : theirs >= atLeast * ours };
}

export function targetLines(name, { subjects, whole, queries }) {
  const cell = (subject, measure) => subjects[subject]?.[measure];
  const derived = (value, derive) => (isMeasured(value) ? derive(value) : value);
  const measuredAmong = (rivals, measure) => rivals.filter((rival) => isMeasured(cell(rival, measure)));

  function figure(label, unit, subject, measure, rivals, target) {
    const [rival] = measuredAmong(rivals, measure).sort((a, b) => cell(a, measure) - cell(b, measure));
    return { label, unit, ours: cell(subject, measure), rival, theirs: cell(rival, measure), ...target };
  }

  /** Against the rival that leaves fossick the smallest lead, over the queries that both had time for. */
  function latency(kind, statistic, subject, rivals, target) {
    const measure = `latency.${kind}`;
    const summarize = (times, n) => STATISTICS[statistic](times.slice(0, n)) / 1000;
    const times = cell(subject, measure);
    const line = { label: `${kind}, ${statistic}`, unit: "ms", ours: derived(times, summarize), ...target };
    if (!isMeasured(times)) return line;
    const [closest] = measuredAmong(rivals, measure)
      .map((rival) => {
        const n = Math.min(times.length, cell(rival, measure).length);
        const cutTo = n < queries[kind] ? n : undefined;
        return { rival, cutTo, ours: summarize(times, n), theirs: summarize(cell(rival, measure), n) };
      })
      .sort((a, b) => a.theirs / a.ours - b.theirs / b.ours);
    return { ...line, ...closest };
  }

  const limit = (label, unit, ours, rival, theirs, atMost = 1) => ({ label, unit, ours, rival, theirs, atMost });
  const puts = cell("fossick", "singlePuts");
  const bareCommit = isMeasured(puts) ? median(puts.bare) : undefined;
  const growth = (label, unit, measure, atMost) =>
    figure(label, unit, "fossick-large", measure, ["fossick-small"], { atMost });
  const inLoad = derived(cell("fossick-large", "searchesInLoad"), p95);
  const firstFind = derived(cell("fossick-large", "firstFinds"), p95);
  const find = derived(cell("fossick-large", "latency.find"), (times) => p95(times) / 1000);

  const groups = {
    "Inside the worker, ids only": TIMED_CLASSES.flatMap((kind) =>
      ["mean", "p95"].map((statistic) =>
        latency(kind, statistic, "fossick-worker", rivalsFor(kind), { atLeast: WORKER_TARGETS[kind] ?? 10 }),
      ),
    ),
    "From the page, ids only": TIMED_CLASSES.map((kind) =>
      latency(kind, "p95", "fossick", rivalsFor(kind), { atLeast: 3 }),
    ),
    "From the page, with _source and highlights": HIGHLIGHTED_CLASSES.map((kind) =>
      latency(kind, "p95", "fossick-highlights", ["sqlite-highlights"], { atLeast: 2 }),
    ),
    "Building, reopening and size": [
      figure("build, durable", "ms", "fossick", "build", [...RANKING_PEERS, "flexsearch"], { atLeast: 2 }),
      figure("build, in memory", "ms", "fossick-memory", "build", ["minisearch"], { atLeast: 4 }),
      figure("reopen to a first result", "ms", "fossick", "reopen", RANKING_PEERS, { atLeast: 3 }),
      figure("memory", "bytes", "fossick", "memory", ["sqlite"], { atLeast: 1 }),
      figure("memory", "bytes", "fossick", "memory", ["minisearch"], { atLeast: 5 }),
      limit(
        "inverted index",
        "bytes",
        cell("fossick", "invertedBytes"),
        "lucene",
        whole ? LUCENE_BYTES[name] : undefined,
      ),
      limit(
        "one durable put",
        "ms",
        derived(puts, ({ put }) => median(put)),
        "bare-commit",
        bareCommit,
        3,
      ),
    ],
    "Filters and facets, inside the worker": [
      ...CITY_CLASSES.map((kind) => latency(kind, "p95", "fossick-worker", ["orama"], { atLeast: 5 })),
      latency("facets", "p95", "fossick-facets", ["orama-facets"], { atLeast: 10 }),
    ],
    [`At ${SCALE} times the documents`]: [
      growth("build, durable", "ms", "build", SCALE * LINEAR_SLACK),
      growth("memory", "bytes", "memory", SCALE * LINEAR_SLACK),
      growth("reopen to a first result", "ms", "reopen", 2),
      limit("find, p95", "ms", find, "frame", FRAME_MS),
      limit("find, p95, the first time after reopening", "ms", firstFind, "frame", FRAME_MS),
      limit("a search during the load, p95", "ms", inLoad, "limit", ANSWERED_MS),
      limit("long tasks during the load", "count", cell("fossick-large", "longTasks"), "limit", 0),
    ],
    "Grown by small writes and deletes": TEXT_CLASSES.map((kind) =>
      latency(kind, "mean", "fossick-grown", ["fossick-worker"], { atMost: 2 }),
    ),
    "What SIMD earns": subjects["fossick-scalar"]
      ? [
          figure("build, in memory", "ms", "fossick-worker", "build", ["fossick-scalar"]),
          ...TEXT_CLASSES.map((kind) => latency(kind, "mean", "fossick-worker", ["fossick-scalar"])),
        ]
      : [],
  };
  return Object.entries(groups)
    .map(([title, lines]) => ({ title, lines: lines.filter(({ ours }) => ours !== undefined).map(judge) }))
    .filter(({ lines }) => lines.length > 0);
}

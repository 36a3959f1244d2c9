import { CITY_CLASSES, FACET_SCHEMA, TEXT_CLASSES } from "./corpora.js";

export const SUITES = ["build", "latency", "highlights", "filters", "facets", "grown", "simd", "scale"];
export const HIGHLIGHTED_CLASSES = ["or", "and", "typing"];
export const SCALE = 10;

const TEXTS = ["wordnet", "pydocs"];
const WORDNET = ["wordnet"];

const inWorker = (options) => ({ engine: "fossick", adapter: "fossick-engine", inWorker: true, options });
const inPage = (engine, options) => ({ engine, adapter: engine, options });

const text = (steps, corpora = TEXTS) => ({ corpora, classes: TEXT_CLASSES, steps });
const peer = text({ builds: ["build"], latency: ["latency"], counts: ["latency"], reopen: ["build"] });
const highlights = { corpora: TEXTS, classes: HIGHLIGHTED_CLASSES, steps: { latency: ["highlights"] } };
const filters = { corpora: ["cities"], classes: CITY_CLASSES, steps: { latency: ["filters"], counts: ["filters"] } };
const facets = { corpora: WORDNET, schema: FACET_SCHEMA, classes: ["facets"], steps: { latency: ["facets"] } };
const scale = { corpora: WORDNET, classes: ["find"], steps: { scale: ["scale"] } };

/**
 * What is measured, in order; subjects that are compared closely stand side by side. `steps` says which suites need
 * each of a subject's steps (see measure.js).
 */
const SUBJECTS = [
  {
    name: "fossick-worker",
    ...inWorker(),
    ...text({
      builds: ["simd"],
      latency: ["latency", "grown", "simd"],
      counts: ["latency"],
      retimes: ["grown", "simd"],
    }),
  },
  {
    name: "fossick-scalar",
    ...inWorker({ wasm: "scalar" }),
    ...text({ builds: ["simd"], latency: ["simd"], retimes: ["simd"] }),
  },
  { name: "fossick-grown", ...inWorker({ grown: true }), ...text({ latency: ["grown"], retimes: ["grown"] }, WORDNET) },
  {
    name: "fossick",
    ...inPage("fossick", { durable: true }),
    ...text({ builds: ["build"], latency: ["latency"], size: ["build"], reopen: ["build"], puts: ["build"] }),
  },
  { name: "fossick-memory", ...inPage("fossick"), ...text({ builds: ["build"] }) },
  { name: "sqlite", ...inPage("sqlite"), ...peer },
  { name: "minisearch", ...inPage("minisearch"), ...peer },
  { name: "orama", ...inPage("orama"), ...peer },
  { name: "lunr", ...inPage("lunr"), ...peer },
  { name: "flexsearch", ...inPage("flexsearch"), ...peer },
  { name: "flexsearch-forward", ...inPage("flexsearch", { forward: true }), ...peer, engine: "flexsearch-forward" },
  {
    name: "regexp-scan",
    ...inPage("regexp-scan"),
    ...text({ latency: ["latency"], counts: ["latency"] }),
    classes: ["regexp"],
  },
  { name: "fossick-highlights", ...inPage("fossick", { durable: true, highlights: true }), ...highlights },
  { name: "sqlite-highlights", ...inPage("sqlite", { highlights: true }), ...highlights },
  { name: "fossick-worker", ...inWorker(), ...filters },
  { name: "orama", ...inPage("orama"), ...filters },
  { name: "fossick-facets", ...inWorker(), ...facets },
  { name: "orama-facets", ...inPage("orama"), ...facets },
  { name: "fossick-small", ...inPage("fossick", { durable: true, copies: 1 }), ...scale },
  { name: "fossick-large", ...inPage("fossick", { durable: true, copies: SCALE }), ...scale },
];

export const ENGINES = [...new Set(SUBJECTS.map(({ engine }) => engine))];
export const CLASSES = [...new Set(SUBJECTS.flatMap(({ classes }) => classes))];

/** The subjects that a choice leaves for one corpus, each with the set of its steps and its classes narrowed to it. */
export function plan(corpus, chosen) {
  return SUBJECTS.filter(({ corpora, engine }) => corpora.includes(corpus) && chosen.engines.includes(engine))
    .map((subject) => {
      const classes = subject.classes.filter((kind) => chosen.classes.includes(kind));
      const steps = Object.keys(subject.steps)
        .filter((step) => subject.steps[step].some((suite) => chosen.suites.includes(suite)))
        .filter((step) => classes.length > 0 || (step !== "latency" && step !== "counts"));
      return { ...subject, classes, steps: new Set(steps) };
    })
    .filter(({ steps }) => steps.size > 0);
}

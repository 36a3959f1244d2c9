// Measures fossick and its peers side by side in Chromium. README.md has the method.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, loadavg, totalmem } from "node:os";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { launch } from "./harness/browser.js";
import { CORPORA, corporaFolder, readCorpus } from "./harness/corpora.js";
import { listFlag, numberFlag, runCommand } from "./harness/flags.js";
import { measure, repeatInTurns } from "./harness/measure.js";
import { RESULTS } from "./harness/paths.js";
import { CLASSES, ENGINES, plan, SUITES } from "./harness/plan.js";
import { buildScalarCore, bundle, installPeers } from "./harness/prepare.js";
import { serve } from "./harness/server.js";
import { toMarkdown } from "./report/markdown.js";

const USAGE = `Usage: npm run bench -- [options]

  --all             every suite on every corpus (without it: build, latency and highlights on wordnet)
  --suites A,B      ${SUITES.join(", ")}
  --engines A,B     ${ENGINES.join(", ")}
  --corpus A,B      ${CORPORA.join(", ")}
  --classes A,B     ${CLASSES.join(", ")}
  --corpora DIR     the folder of corpora (or set CORPORA); wordnet needs none
  --limit N         index only N documents
  --cap SECONDS     the time for one engine and class (3)
  --against FILE    take the engines that are left out from earlier results
  --out FILE        where the results go (build/bench/results.json)`;

function readChoice() {
  const texts = ["suites", "engines", "corpus", "classes", "corpora", "limit", "cap", "against", "out"];
  const options = Object.fromEntries(texts.map((name) => [name, { type: "string" }]));
  const { values } = parseArgs({ options: { ...options, all: { type: "boolean" }, help: { type: "boolean" } } });
  const usualEngines = ENGINES.filter((engine) => engine !== "flexsearch-forward");
  return {
    help: values.help,
    suites: listFlag("suites", values.suites, SUITES, values.all ? SUITES : ["build", "latency", "highlights"]),
    engines: listFlag("engines", values.engines, ENGINES, usualEngines),
    corpora: listFlag("corpus", values.corpus, CORPORA, values.all ? CORPORA : ["wordnet", "cities"]),
    classes: listFlag("classes", values.classes, CLASSES, CLASSES),
    folder: corporaFolder(values.corpora),
    limit: numberFlag("limit", values.limit),
    capMs: 1000 * numberFlag("cap", values.cap, 3),
    earlier: values.against && JSON.parse(readFileSync(values.against, "utf8")),
    out: values.out ?? RESULTS,
  };
}

/** A part that cannot be built fails only the cells that need it. */
async function prepare(subjects) {
  const warn = (error) => console.error(error.message);
  await bundle("page/main.js", "page");
  if (subjects.some(({ inWorker }) => inWorker)) await bundle("page/worker.js", "worker").catch(warn);
  if (subjects.some(({ options }) => options?.wasm === "scalar")) await buildScalarCore().catch(warn);
}

async function measureCorpus(browser, corpus, chosen) {
  const subjects = {};
  const repeats = [];
  for (const subject of plan(corpus.name, chosen)) {
    const start = performance.now();
    subjects[subject.name] = await measure(browser, subject, corpus, chosen.capMs, repeats);
    console.error(`${corpus.name}, ${subject.name}: ${Math.round((performance.now() - start) / 1000)} s`);
  }
  await repeatInTurns(repeats);
  const earlier = chosen.earlier?.corpora[corpus.name];
  const borrowed = Object.entries(earlier?.documents === corpus.documents.length ? earlier.subjects : {}).filter(
    ([name]) => !chosen.engines.some((engine) => name.startsWith(engine)),
  );
  return {
    documents: corpus.documents.length,
    whole: corpus.whole,
    queries: Object.fromEntries(Object.entries(corpus.queries).map(([kind, list]) => [kind, list.length])),
    borrowed: borrowed.map(([name]) => name),
    subjects: { ...Object.fromEntries(borrowed), ...subjects },
  };
}

await runCommand(async () => {
  const chosen = readChoice();
  if (chosen.help) return console.log(USAGE);
  const names = chosen.corpora.filter((name) => plan(name, chosen).length > 0);
  if (names.length === 0) throw new Error("These options leave nothing to measure. See --help.");

  const peers = installPeers();
  await prepare(names.flatMap((name) => plan(name, chosen)));
  const texts = new Map();
  const browser = await launch(await serve(texts));
  const machine = { cpu: cpus()[0]?.model, cores: cpus().length, memoryBytes: totalmem(), load: loadavg()[0] };
  const results = { date: new Date().toISOString(), browser: browser.version, machine, peers, corpora: {} };
  try {
    for (const name of names) {
      const corpus = readCorpus(chosen.folder, name, chosen.limit);
      if (!corpus) {
        console.error(`${name} is left out: ${chosen.folder} has no ${name}.ndjson.gz. See --corpora.`);
        continue;
      }
      texts.set(`/${name}.json`, JSON.stringify(corpus.documents));
      results.corpora[name] = await measureCorpus(browser, corpus, chosen);
      mkdirSync(dirname(chosen.out), { recursive: true });
      writeFileSync(chosen.out, JSON.stringify(results));
    }
  } finally {
    await browser.close();
  }
  console.log(toMarkdown(results));
});

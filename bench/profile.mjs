// Times fossick's engine in Node, from source and unminified, for tuning.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { copiesOf } from "./engines/fossick-dsl.js";
import { CITY_CLASSES, CORPORA, corporaFolder, FACET_SCHEMA, readCorpus, TEXT_CLASSES } from "./harness/corpora.js";
import { listFlag, numberFlag, runCommand } from "./harness/flags.js";
import { withHotSpots } from "./harness/hot-spots.js";
import { OUTPUT, WASM } from "./harness/paths.js";
import { bundle } from "./harness/prepare.js";
import { latencies, timed } from "./page/timing.js";
import { formatFigure } from "./report/format.js";
import { mean, median, medians, p95 } from "./statistics.js";

const TASKS = ["build", ...TEXT_CLASSES, "find", "facets", ...CITY_CLASSES];

const USAGE = `Usage: node [--cpu-prof] bench/profile.mjs TASK[,TASK…] [options]

  TASK              ${TASKS.join(", ")}
  --seconds N       how long each task runs (2)
  --hot             list the functions that took most of that time
  --slowest         list the slowest queries
  --highlights      fetch _source and highlights
  --grown           grow the index by small writes and deletes
  --copies N        index each document N times
  --wasm TARGET     the folder of build/wasm to use (release)
  --corpus NAME, --corpora DIR, --limit N    as for the benchmark`;

function summary(times) {
  const figures = Object.entries({ mean, median, p95 });
  return figures.map(([name, statistic]) => `${name} ${formatFigure(statistic(times), "ms").padEnd(8)}`).join("  ");
}

/** Calls `task` until the time is up, and at least once. */
async function repeatFor(ms, task) {
  const deadline = performance.now() + ms;
  const results = [];
  do results.push(await task());
  while (performance.now() < deadline);
  return results;
}

async function timeBuilds(build, ms) {
  const times = await repeatFor(ms, () => timed(async () => (await build()).close()));
  console.log(`${"build".padEnd(9)}${summary(times)}  first ${formatFigure(times[0], "ms")}`);
}

async function timeQueries(kind, search, queries, ms, slowest) {
  const rounds = await repeatFor(ms, () => latencies((query) => search(query, 10), queries, ms));
  const times = medians(rounds).map((microseconds) => microseconds / 1000);
  console.log(`${kind.padEnd(9)}${summary(times)}  n=${times.length}`);
  if (!slowest) return;
  for (const [at, time] of [...times.entries()].sort((a, b) => b[1] - a[1]).slice(0, 12)) {
    console.log(`  ${formatFigure(time, "ms").padStart(8)}  ${JSON.stringify(queries[at]).slice(0, 100)}`);
  }
}

await runCommand(async () => {
  const option = (type) => (name) => [name, { type }];
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: Object.fromEntries([
      ...["seconds", "copies", "wasm", "corpus", "corpora", "limit"].map(option("string")),
      ...["hot", "slowest", "highlights", "grown", "help"].map(option("boolean")),
    ]),
  });
  if (values.help || positionals.length === 0) return console.log(USAGE);
  const tasks = listFlag("task", positionals.join(","), TASKS);
  const usualCorpus = CITY_CLASSES.includes(tasks[0]) ? "cities" : "wordnet";
  const [name] = listFlag("corpus", values.corpus, CORPORA, [usualCorpus]);
  const ms = 1000 * numberFlag("seconds", values.seconds, 2);

  const corpus = readCorpus(corporaFolder(values.corpora), name, numberFlag("limit", values.limit));
  if (!corpus) throw new Error(`The folder of corpora has no ${name}.ndjson.gz. See --corpora.`);
  const foreign = tasks.find((task) => task !== "build" && !corpus.queries[task]);
  if (foreign) throw new Error(`${name} has no queries of class [${foreign}].`);

  await bundle("engines/fossick-engine.js", "profile", { minify: false });
  const adapter = await import(pathToFileURL(join(OUTPUT, "profile/index.js")));
  adapter.readModulesWith((target, module) => readFile(join(WASM, target, `${module}.wasm`)));
  const faceted = { ...corpus.schema, ...FACET_SCHEMA, fields: { ...corpus.schema.fields, ...FACET_SCHEMA.fields } };
  const schema = tasks.includes("facets") ? faceted : corpus.schema;
  const { wasm, grown, highlights } = values;
  const copies = numberFlag("copies", values.copies);
  const documents = copies ? [...copiesOf(corpus.documents, copies)] : corpus.documents;
  const build = () => adapter.build(documents, { database: "profile", schema, wasm, grown, highlights });

  const run = values.hot ? withHotSpots : (task) => task();
  let index;
  for (const task of tasks) {
    if (task === "build") {
      await run(() => timeBuilds(build, ms));
    } else {
      index ??= await build();
      await run(() => timeQueries(task, index.search[task], corpus.queries[task], ms, values.slowest));
    }
  }
  await index?.close();
});

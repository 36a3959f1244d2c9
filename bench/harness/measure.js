import { randomUUID } from "node:crypto";
import { median, sum } from "../statistics.js";
import { TEXT_CLASSES } from "./corpora.js";

const ROUNDS = 5;
const COUNTED_QUERIES = 15;
const SINGLE_PUTS = 101;

/** The first line of a failure, without Playwright's preamble. */
const describe = (error) => error.message.replace(/^page\.evaluate: (\w*Error: )?/, "").split("\n")[0];

/** A cell holds a measurement, or the reason why there is none. */
const attempt = (task) => task().catch((error) => ({ error: describe(error) }));

/**
 * Takes the single timings again, while they are cheap, and leaves each cell with their median. The subjects take turns,
 * as a shared machine's speed drifts from one minute to the next.
 */
export async function repeatInTurns(repeats) {
  const timings = repeats.map((repeat) => ({ ...repeat, times: [repeat.cells[repeat.name]] }));
  for (let round = 1; round < ROUNDS; round++) {
    for (const { cells, name, again, budgetMs, times } of timings) {
      if (cells[name].error || sum(times) + times[0] > budgetMs) continue;
      cells[name] = await attempt(async () => {
        times.push(await again());
        return median(times);
      });
    }
  }
}

/** The cells that a subject's steps fill. */
function cellsOf({ steps, classes }) {
  const latency = classes.map((kind) => `latency.${kind}`);
  const byStep = {
    builds: ["build"],
    latency,
    size: ["invertedBytes"],
    reopen: ["reopen", "memory"],
    puts: ["singlePuts"],
    scale: ["build", "reopen", "memory", "searchesInLoad", "longTasks", ...latency],
  };
  return [...steps].flatMap((step) => byStep[step] ?? []);
}

/** Takes the steps of one subject (plan.js) on one corpus, and returns its cells by name. Adds to `repeats`. */
export async function measure(browser, subject, corpus, capMs, repeats) {
  const { steps, classes } = subject;
  const { queries } = corpus;
  const cells = {};
  const newSetup = () => ({ ...subject.options, schema: subject.schema ?? corpus.schema, database: randomUUID() });
  const setup = newSetup();
  const visit = (use) => browser.visit(subject, setup, use);

  async function record(name, task) {
    const value = await attempt(task);
    if (value !== null) cells[name] = value;
  }

  const load = (page) => page.call("load", `/${corpus.name}.json`);
  const build = (page) => load(page).then(() => page.call("build"));
  const reopen = (page) => page.call("reopen", queries.term[0]);
  const timeClass = (page, kind) => record(`latency.${kind}`, () => page.call("latencies", kind, queries[kind], capMs));

  /** A class that fails has its own cell to say so. */
  async function exercise(page, kinds, ms) {
    for (const kind of kinds) await attempt(() => page.call("exercise", kind, queries[kind], ms));
  }

  async function buildAndQuery(page) {
    cells.build = await build(page);
    // Otherwise the first class would pay for compiling the code that all of them share.
    if (steps.has("latency")) await exercise(page, classes, capMs / 20);
    for (const kind of classes) {
      if (steps.has("latency")) await timeClass(page, kind);
      if (steps.has("counts")) {
        await record(`counts.${kind}`, () =>
          page.call("counts", kind, queries[kind].slice(0, COUNTED_QUERIES), capMs / 10),
        );
      }
    }
    if (steps.has("size")) await record("invertedBytes", () => page.call("special", "invertedBytes"));
    if (steps.has("reopen") && !setup.durable) await record("savedBytes", () => page.call("save"));
  }

  async function loadAtScale(page) {
    await page.call("build"); // of no documents yet
    await load(page);
    const loading = await page.call("special", "loadWhileSearching", setup.copies, queries.or);
    Object.assign(cells, { build: loading.buildMs, searchesInLoad: loading.searchMs, longTasks: loading.longTasks });
  }

  async function reopenAndQuery(page) {
    const ms = await reopen(page);
    if (steps.has("scale")) await timeClass(page, "find");
    await exercise(page, TEXT_CLASSES, capMs / 10);
    await record("memory", page.memory);
    return ms;
  }

  async function putSingly(page) {
    await reopen(page);
    await load(page);
    return page.call("special", "singlePuts", SINGLE_PUTS);
  }

  const failure = await attempt(() => visit(steps.has("scale") ? loadAtScale : buildAndQuery));
  if (failure) return Object.fromEntries(cellsOf(subject).map((name) => [name, failure]));

  if (steps.has("reopen") || steps.has("scale")) {
    await record("reopen", () => visit(reopenAndQuery));
    if (cells.reopen.error) cells.memory ??= cells.reopen;
    repeats.push({ cells, name: "reopen", again: () => visit(reopen), budgetMs: capMs });
  }
  if (steps.has("puts")) {
    // In an index of their own, as the first is yet to be reopened.
    const own = newSetup();
    await record("singlePuts", () =>
      browser.visit(subject, own, build).then(() => browser.visit(subject, own, putSingly)),
    );
  }
  if (steps.has("builds")) {
    repeats.push({ cells, name: "build", again: () => browser.visit(subject, newSetup(), build), budgetMs: 8 * capMs });
  }
  return cells;
}

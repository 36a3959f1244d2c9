import { randomUUID } from "node:crypto";
import { timed } from "../page/timing.js";
import { median, medians } from "../statistics.js";
import { TEXT_CLASSES } from "./corpora.js";

const ROUNDS = 5;
const COUNTED_QUERIES = 15;
const SINGLE_PUTS = 101;

/** The first line of a failure, without Playwright's preamble. */
const describe = (error) => error.message.replace(/^page\.evaluate: (\w*Error: )?/, "").split("\n")[0];

/** A cell holds a measurement, or the reason why there is none. */
const attempt = (task) => task().catch((error) => ({ error: describe(error) }));

/** The median of several takes of one cell. Of lists of latencies, it is each query's. */
function middle(takes) {
  if (takes.length === 1) return takes[0];
  return Array.isArray(takes[0]) ? medians(takes) : median(takes);
}

/**
 * Takes measurements again, each until its time is spent. The subjects take turns, as a shared machine's speed drifts
 * from one minute to the next.
 */
export async function repeatInTurns(repeats) {
  for (let round = 1; round < ROUNDS; round++) {
    for (const repeat of repeats.filter(({ msLeft }) => msLeft > 0)) repeat.msLeft -= await timed(repeat.again);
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
    scale: ["build", "reopen", "memory", "searchesInLoad", "longTasks", "firstFinds", ...latency],
  };
  return [...steps].flatMap((step) => byStep[step] ?? []);
}

/** Takes the steps of one subject (plan.js) on one corpus, and returns its cells by name. Adds to `repeats`. */
export async function measure(browser, subject, corpus, capMs, repeats) {
  const { steps, classes } = subject;
  const { queries } = corpus;
  const cells = {};
  const takes = {};
  const newSetup = () => ({ ...subject.options, schema: subject.schema ?? corpus.schema, database: randomUUID() });
  const setup = newSetup();
  const visit = (use) => browser.visit(subject, setup, use);

  function keep(name, value) {
    takes[name] = [...(takes[name] ?? []), value];
    cells[name] = value?.error ? value : middle(takes[name]);
  }

  async function record(name, task) {
    if (cells[name]?.error) return;
    const value = await attempt(task);
    if (value !== null) keep(name, value);
  }

  const load = (page) => page.call("load", `/${corpus.name}.json`);
  const build = (page) => load(page).then(() => page.call("build"));
  const reopen = (page) => page.call("reopen", queries.term[0]);
  const timeClass = (page, kind) => record(`latency.${kind}`, () => page.call("latencies", kind, queries[kind], capMs));

  /** A class that fails has its own cell to say so. */
  async function exercise(page, kinds, ms) {
    for (const kind of kinds) await attempt(() => page.call("exercise", kind, queries[kind], ms));
  }

  /** Records the latencies, and returns the time of the build. */
  async function buildAndTime(page) {
    const ms = await build(page);
    if (!steps.has("latency")) return ms;
    // Otherwise the first class would pay for compiling the code that all of them share.
    await exercise(page, classes, capMs / 20);
    for (const kind of classes) await timeClass(page, kind);
    return ms;
  }

  async function buildAndQuery(page) {
    keep("build", await buildAndTime(page));
    for (const kind of steps.has("counts") ? classes : []) {
      const counted = queries[kind].slice(0, COUNTED_QUERIES);
      await record(`counts.${kind}`, () => page.call("counts", kind, counted, capMs / 10));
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
    if (steps.has("scale")) {
      await record("firstFinds", () => page.call("exercise", "find", queries.find));
      await timeClass(page, "find");
    }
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
    repeats.push({ again: () => record("reopen", () => visit(reopen)), msLeft: 2 * capMs });
  }
  if (steps.has("puts")) {
    // In an index of their own, as the first is yet to be reopened.
    const own = newSetup();
    await record("singlePuts", () =>
      browser.visit(subject, own, build).then(() => browser.visit(subject, own, putSingly)),
    );
  }
  const rebuild = (use) => () => record("build", () => browser.visit(subject, newSetup(), use));
  if (steps.has("retimes")) repeats.push({ again: rebuild(buildAndTime), msLeft: 10 * capMs });
  else if (steps.has("builds")) repeats.push({ again: rebuild(build), msLeft: 6 * capMs });
  return cells;
}

// A page for the search box alone: the element, a scriptable stand-in for the engine, and a strict CSP.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { test as base, expect } from "@playwright/test";
import { build } from "vite";

const POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; require-trusted-types-for 'script'";
const STYLE = `body { font: 16px/1.5 sans-serif; max-width: 44em; margin: 2em auto; padding: 0 1em; color: #333 }
.dark body { background: #15171c; color: #d5d8de } .dark a { color: inherit }
.corner fossick-search { width: 12em; float: inline-end }
.bar main { display: flex; flex-wrap: wrap } .bar fossick-search { color: white }`;

/** Runs in the page. Tests steer it through `window.engine`. */
function standIn(defineSearchBox) {
  const engine = { opens: [], calls: [], held: [], hold: false, failOpen: false, failSearch: false, pages: undefined };
  window.engine = engine;
  const gate = (name) => engine.hold && new Promise((release) => engine.held.push({ name, release }));
  const runs = (text, word) =>
    text.split("*").flatMap((piece, at) => [...(at ? [{ text: word, marked: true }] : []), { text: piece }]);
  const page = (word, number) => ({
    url: `/page-${number}.html`,
    kind: number % 3 ? "Guide" : "Reference",
    title: runs(["Working with * in practice", "Coroutines and tasks", "What’s new in 3.11"][number % 3], word),
    sections: [
      {
        anchor: "",
        heading: [],
        excerpt: runs(
          "This guide shows how * fits into a program, and when a plain function is the better choice.",
          word,
        ),
      },
      {
        anchor: "größe",
        heading: runs("Cancelling *", word),
        excerpt: runs(
          "… a task can be cancelled safely. When it is, * raises an error at the next opportunity …",
          word,
        ),
      },
    ].slice(number % 2),
  });
  defineSearchBox(async (settings) => {
    engine.opens.push(settings);
    await gate("open");
    if (engine.failOpen) throw new Error("The bundle at /fossick/ was not found.");
    return {
      async search(text, { filters, from, size, signal }) {
        engine.calls.push({ text, filters, from, size, signal });
        await gate(text);
        if (engine.failSearch) throw new Error("A page of the index is damaged.");
        if (engine.pages) return { pages: engine.pages, total: engine.pages.length, filters: [] };
        const all = text === "nothing" ? [] : Array.from({ length: 12 }, (_, number) => page(text, number));
        const pages = all.filter(({ kind }) => filters.Kind?.includes(kind) ?? true);
        const values = ["Guide", "Reference"].map((value) => ({
          value,
          count: all.filter(({ kind }) => kind === value).length,
        }));
        return { pages: pages.slice(from, from + size), total: pages.length, filters: [{ name: "Kind", values }] };
      },
    };
  });
}

async function buildElement() {
  const entry = fileURLToPath(new URL("../../src/box/element.ts", import.meta.url));
  const lib = { entry, formats: ["es"] };
  const [{ output }] = await build({ configFile: false, logLevel: "silent", build: { write: false, lib } });
  return output[0].code;
}

function html(query) {
  return `<!doctype html><html ${query.get("html") ?? 'lang="en"'}><meta charset="utf-8"><title>Box</title>
<meta name="viewport" content="width=device-width"><link rel="stylesheet" href="/page.css">
<script type="module" src="/page.js"></script><main><h1>Manual</h1>
<fossick-search ${query.get("box") ?? ""}></fossick-search><p>Text under the box, with <a href="#end">a link</a>.</p>
<p><textarea aria-label="Notes"></textarea></main>`;
}

export const test = base.extend({
  origin: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const files = new Map([
        ["/element.js", ["text/javascript", await buildElement()]],
        [
          "/page.js",
          ["text/javascript", `import { defineSearchBox } from "/element.js"; (${standIn})(defineSearchBox);`],
        ],
        ["/page.css", ["text/css", STYLE]],
      ]);
      const server = createServer((request, response) => {
        const { pathname, searchParams } = new URL(request.url, "http://localhost");
        const [type, body] = files.get(pathname) ?? ["text/html", html(searchParams)];
        response
          .writeHead(200, { "content-type": `${type}; charset=utf-8`, "content-security-policy": POLICY })
          .end(body);
      });
      await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
      await use(`http://127.0.0.1:${server.address().port}`);
      server.closeAllConnections();
      server.close();
    },
    { scope: "worker" },
  ],

  /** Opens the page with attributes for the box and for <html>. Any page error or CSP report fails the test. */
  visit: async ({ page, origin }, use) => {
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => /Security Policy|Trusted/.test(message.text()) && problems.push(message.text()));
    await use(async (attributes = {}, engine = {}) => {
      await page.goto(`${origin}/?${new URLSearchParams(attributes)}`);
      await steer(page, engine);
      return page.getByRole("combobox");
    });
    expect(problems).toEqual([]);
  },
});

export const steer = (page, settings) => page.evaluate((values) => void Object.assign(window.engine, values), settings);

export const release = (page, name) =>
  page.evaluate((wanted) => window.engine.held.find((held) => held.name === wanted).release(), name);

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export async function axeViolations(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

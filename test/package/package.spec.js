// Installs the packed tarball outside the checkout, and uses it as people do.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import * as vite from "vite";
import webpack from "webpack";
import { expect, test } from "../browser/support/fixtures.js";
import { STRICT_CSP } from "../browser/support/server.js";
import { surfaceOf } from "./surface.js";

const FOUND = "Gone with the Wind";
const BASE = "/some/base/";

let app;
let tarball;

const run = (command, args, cwd = app) => execFileSync(command, args, { cwd, encoding: "utf8" }).trim();
const runModule = (code) => run("node", ["--input-type=module", "--eval", code]);
const tool = (name) => resolve("node_modules/.bin", name);

async function expectMainJob(page, url) {
  await page.goto(url);
  await expect(page.locator("body")).not.toBeEmpty();
  expect(await page.locator("body").textContent()).toBe(FOUND);
}

test.beforeAll(() => {
  app = mkdtempSync(join(tmpdir(), "fossick-app-"));
  cpSync("test/package/fixtures/app", app, { recursive: true });
  tarball = join(app, run("npm", ["pack", "--silent", "--pack-destination", app], "."));
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", tarball]);
});

test.afterAll(() => rmSync(app, { recursive: true, force: true }));

test("Vite's dev server", async ({ page }) => {
  const server = await vite.createServer({
    root: app,
    base: BASE,
    logLevel: "warn",
    server: { host: "127.0.0.1", port: 0 },
  });
  try {
    await expectMainJob(page, (await server.listen()).resolvedUrls.local[0]);
  } finally {
    await server.close();
  }
});

test("Vite's build, under a strict policy", async ({ page, serve }) => {
  await vite.build({ root: app, base: BASE, logLevel: "warn" });
  const site = await serve({ folders: { [BASE]: join(app, "dist") }, csp: STRICT_CSP });
  await expectMainJob(page, site.url + BASE);
});

test("webpack", async ({ page, serve }) => {
  const output = { path: join(app, "webpack") };
  const stats = await promisify(webpack)({
    mode: "production",
    context: app,
    entry: "./main.js",
    output,
    performance: false,
  });
  expect(stats.toString("errors-warnings")).toBe("webpack compiled successfully");
  const pages = { [BASE]: '<!doctype html><script defer src="main.js"></script>' };
  const site = await serve({ folders: { [BASE]: output.path }, pages, csp: STRICT_CSP });
  await expectMainJob(page, site.url + BASE);
});

test("a module script from another origin", async ({ page, serve }) => {
  const cdn = await serve({
    folders: { "/": join(app, "node_modules") },
    headers: { "Access-Control-Allow-Origin": "*" },
  });
  const main = readFileSync(join(app, "main.js"), "utf8").replace('"fossick"', `"${cdn.url}/fossick/dist/index.js"`);
  const csp = `default-src 'self' ${cdn.url}; script-src 'self' 'wasm-unsafe-eval' ${cdn.url}; worker-src blob: ${cdn.url}`;
  await expectMainJob(page, (await serve({ folders: { "/": app }, pages: { "/main.js": main }, csp })).url);
});

test("Node, by import and by require", () => {
  const job = 'import("./job.js").then(({ mainJob }) => mainJob(open)).then(console.log)';
  expect(runModule(`import { open } from "fossick"; ${job}`)).toBe(FOUND);
  expect(run("node", ["--input-type=commonjs", "--eval", `const { open } = require("fossick"); ${job}`])).toBe(FOUND);
});

test("the browser's entry is harmless on a server", () => {
  const code =
    'import { open } from "./node_modules/fossick/dist/index.js"; open("a").catch((e) => console.log(e.message))';
  expect(runModule(code)).toContain("needs Web Workers");
});

test("runtime.json lists every runtime file, and none of them imports another", () => {
  const folder = join(app, "node_modules/fossick/dist/runtime");
  const files = JSON.parse(run("node", ["--print", 'JSON.stringify(require("fossick/runtime.json"))']));
  expect(files).toEqual(readdirSync(folder).sort());
  expect(runModule(`console.log(import.meta.resolve("fossick/runtime/${files[0]}"))`)).toContain(
    `/dist/runtime/${files[0]}`,
  );
  for (const file of files.filter((name) => name.endsWith(".js"))) {
    const { staticImports } = vite.parseSync(file, readFileSync(join(folder, file), "utf8")).module;
    expect(staticImports, file).toEqual([]);
  }
});

test("the exported names are the promised ones", () => {
  for (const entry of ["fossick", "./node_modules/fossick/dist/index.js"]) {
    expect(runModule(`console.log(Object.keys(await import("${entry}")).join())`)).toBe(
      "FossickError,connect,open,searchUiClient,searchkitConnection",
    );
  }
  const surface = surfaceOf(join(app, "node_modules/fossick/dist/types/src"));
  expect(surface).toBe(readFileSync("test/package/exported-names.txt", "utf8"));
});

test("the licences of bundled code and data ship with it", () => {
  const notices = readFileSync(join(app, "node_modules/fossick/dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  const names = ["comlink", "idb", "@orama/stemmers", "porter2", "fold-to-ascii", "tlds", "Snowball", "Apache Lucene"];
  for (const name of names) expect(notices).toContain(`\n${name} `);
});

test("the published types check field names", () => {
  const code = `import { open } from "fossick";
    const films = (await open("library")).index<{ title: string }>("films");
    (await films.match("title", "wind")).hits.hits[0]._source.title satisfies string;
    // @ts-expect-error
    await films.match("titel", "wind");`;
  writeFileSync(join(app, "typed.ts"), code);
  expect(run(tool("tsc"), ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "typed.ts"])).toBe("");
});

test("publint and @arethetypeswrong/cli find nothing", () => {
  expect(run(tool("publint"), ["--strict", tarball])).toContain("All good");
  expect(() => run(tool("attw"), [tarball], ".")).not.toThrow();
});

test("a git URL installs a built package", () => {
  test.skip(!process.env.GIT_INSTALL, "It installs and builds the last commit from nothing. Set GIT_INSTALL=1.");
  test.setTimeout(600_000);
  const other = join(app, "from-git");
  cpSync("test/package/fixtures/app", other, { recursive: true });
  const url = `git+file://${resolve(".")}#${run("git", ["rev-parse", "HEAD"], ".")}`;
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", url], other);
  const code = 'import { open } from "fossick"; import { mainJob } from "./job.js"; console.log(await mainJob(open))';
  expect(run("node", ["--input-type=module", "--eval", code], other)).toBe(FOUND);
});

// These run the built command.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { withEngine } from "../../src/indexer/engine.ts";
import { open } from "../../src/node.ts";
import { folderUrl } from "../../src/transport/channel.ts";
import { locate } from "../../src/transport/in-process.ts";
import { htmlPage, newFolder, readFiles, writeFiles } from "../bundle/support.js";

const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));

/** A folder with these files, and the command run in it. */
function project(files) {
  const folder = writeFiles(newFolder(), files);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const fossick = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: "utf8" });
  const mount = async (path) => {
    const db = await open("test");
    onTestFinished(() => db.close());
    return db.mount("bundle", join(folder, path));
  };
  return { folder, fossick, mount };
}

const failed = (status, text) => ({ status, stdout: "", stderr: expect.stringContaining(text) });

test("help, version, and a wrong command line", () => {
  const { fossick } = project({});
  expect(fossick("--help")).toMatchObject({ status: 0, stdout: expect.stringMatching(/site.*index.*search/s) });
  expect(fossick("site", "-h").stdout).toContain("--root-selector");
  expect(fossick("--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(fossick("sight")).toMatchObject(failed(2, "not a command"));
  expect(fossick("site", ".", "--golb", "x")).toMatchObject(failed(2, "--glob"));
  expect(fossick("site", ".", "--glob")).toMatchObject(failed(2, "needs a value"));
  expect(fossick("site", "nowhere")).toMatchObject(failed(1, "not a folder"));
  expect(fossick("search", ".", "owl")).toMatchObject(failed(1, "no bundle"));
  const serve = (...args) => fossick("serve", "nowhere", "--port", "0", ...args);
  expect(serve("--allow-host", "http://search.test")).toMatchObject(failed(2, "takes a name"));
  expect(serve("--index", "My Films")).toMatchObject(failed(2, "lowercase"));
  expect(serve("--max-body", "101")).toMatchObject(failed(2, "1 to 100"));
});

describe("index", () => {
  test("a field's type fits all its values", async () => {
    const { fossick, mount } = project({
      "a.csv": "name,score,seen,due\nCafé Noir,3,2024-01-05,2024-01-05\nOwls,9.5,2024-02-01,unknown\n",
      "b.ndjson": '{"name":"Bats","size":{"kg":1}}\n{"name":7,"size.kg":0.5}\n',
    });
    const { stdout, stderr } = fossick("index", "a.csv", "b.ndjson", "-o", "out", "--language", "en");
    expect(stderr).toMatch(/^warning: a.csv:3: \[due\] has dates, but stays text because of \[unknown\].*\n$/);
    expect(stdout).toContain("Indexed 4 records");
    for (const field of ["score (double)", "seen (date)", "due (text)", "name (text)", "size.kg (double)"]) {
      expect(stdout).toContain(field);
    }
    const bundle = await mount("out");
    expect(await bundle.count({ range: { score: { gt: 9.2 } } })).toBe(1);
    expect(await bundle.count({ match: { name: "cafe owl" } })).toBe(2);
  });

  test("mappings that are given win, and a repeated id is warned of", async () => {
    const { fossick, mount } = project({
      "a.csv": "sku,tag,n\nx,Big Cat,1\ny,Dog,2\ny,Big Dog,2.5\n",
      "m.json": '{"properties":{"tag":{"type":"keyword"}}}',
    });
    const run = fossick("index", "a.csv", "--mappings", "m.json", "--id", "sku");
    expect(run.stdout).toContain("n (double)");
    expect(run.stderr).toContain("a.csv:4: The id [y] was used before");
    expect((await (await mount("fossick")).terms("tag", ["Big Dog", "Dog"])).hits.hits).toMatchObject([{ _id: "y" }]);
  });

  test.each([
    ["01/02/2026", "31/12/2026", "d/M/yyyy"],
    ["02/01/2026", "12/31/2026", "M/d/yyyy"],
    ["1.2.2026", "31.12.2026", "d.M.yyyy"],
    ["2026-02-01 00:00:00", "2026-12-31 00:00:00", "yyyy-M-d H:mm:ss"],
    ['"Feb 1, 2026"', '"Dec 31, 2026"', "MMM d, yyyy"],
  ])("dates such as %s are warned of, with the format that reads them", async (first, second, format) => {
    const { fossick, mount } = project({
      "a.csv": `version,due\n1.2.10,${first}\n1.3.11,${second}\n`,
      "bare.json": '{"properties":{"due":{"type":"date"}}}',
      "m.json": JSON.stringify({ properties: { due: { type: "date", format } } }),
    });
    const remedy = `give it {"type": "date", "format": "${format}"} with the --mappings option.\n`;
    const { stdout, stderr } = fossick("index", "a.csv");
    expect(stdout).toContain("due (text)");
    expect(stderr).toMatch(/^warning: a.csv:2: \[due\] looks like dates.*\n$/);
    expect(stderr).toContain(remedy);
    expect(fossick("index", "a.csv", "--mappings", "bare.json")).toMatchObject(failed(1, remedy));
    expect(fossick("index", "a.csv", "--mappings", "m.json")).toMatchObject({ status: 0, stderr: "" });
    const { hits } = await (await mount("fossick")).search({ sort: "due" });
    expect(hits.hits.map(({ sort }) => sort[0])).toEqual([Date.UTC(2026, 1, 1), Date.UTC(2026, 11, 31)]);
  });

  test("a date is never guessed: not its order, nor what a number counts", () => {
    const { fossick } = project({
      "either.csv": "due\n01/02/2026\n",
      "mixed.csv": "due\n31/12/2026\n12/31/2026\n",
      "serial.csv": "at.due\n2026\n46387\n",
      "m.json": '{"properties":{"due":{"type":"date","format":"d/M/yyyy"},"at.due":{"type":"date"}}}',
    });
    expect(fossick("index", "either.csv").stderr).toMatch(/"d\/M\/yyyy"} or .*"M\/d\/yyyy"/);
    expect(fossick("index", "mixed.csv", "--mappings", "m.json")).toMatchObject(failed(1, "mixed.csv:3: "));
    expect(fossick("index", "serial.csv", "--mappings", "m.json").stderr).toMatch(/serial.csv:3: .*milliseconds/);
  });

  const date = (format) => ({ properties: { due: { type: "date", format } } });

  test.each([
    ["366", date(), "milliseconds"],
    ["9000.5", date(), "milliseconds"],
    ["-5", date(), "milliseconds"],
    ["9000", date(), "a year"],
    ["46387", date("date_optional_time"), "a year"],
    ["46387", date("yyyy-MM-dd||epoch_millis"), "milliseconds"],
    ["46387.25", date("epoch_second"), "seconds"],
    ["46387", { properties: { due: { type: "keyword", fields: { day: { type: "date" } } } } }, "milliseconds"],
    ["46387", { properties: { due: { type: "long", copy_to: "day" }, day: { type: "date" } } }, "milliseconds"],
    ["46387", { dynamic_templates: [{ days: { match: "due", mapping: { type: "date" } } }] }, "milliseconds"],
  ])("a spreadsheet's %s under %j is not taken for %s", (serial, mappings, reading) => {
    const { fossick } = project({ "a.csv": `name,due\nowl,\nbat,${serial}\n`, "m.json": JSON.stringify(mappings) });
    const run = fossick("index", "a.csv", "--mappings", "m.json");
    expect(run).toMatchObject(failed(1, `[${serial}] would be taken for ${reading}`));
    expect(run.stderr).toContain("a.csv:3: ");
  });

  test.each([
    [["1999", "2026-02-01", "1769904000000"], undefined, [Date.UTC(1999, 0), Date.UTC(2026, 1), Date.UTC(2026, 1)]],
    [["0", "60", "1769904000"], "epoch_second", [0, 60_000, Date.UTC(2026, 1)]],
    [["0", "19710101"], "yyyyMMdd||epoch_millis", [0, Date.UTC(1971, 0)]],
    [["9999"], "yyyy", [Date.UTC(9999, 0)]],
  ])("the numbers %j are dates in the format %s", async (values, format, dates) => {
    const { fossick, mount } = project({
      "a.csv": `due\n${values.join("\n")}`,
      "m.json": JSON.stringify(date(format)),
    });
    expect(fossick("index", "a.csv", "--mappings", "m.json").status).toBe(0);
    const { hits } = await (await mount("fossick")).search({ sort: "due" });
    expect(hits.hits.map(({ sort }) => sort[0])).toEqual(dates);
  });

  test("the mappings' own rules for new fields apply, from a file in UTF-16 too", () => {
    const dynamic_templates = [{ codes: { match: "*_code", mapping: { type: "keyword" } } }];
    const { fossick } = project({
      "a.csv": "area_code,score,seen\n1.5,3,2026-01-05\n44,9.5,2026-02-01\n",
      "m.json": Buffer.from(`\ufeff${JSON.stringify({ dynamic_templates, date_detection: false })}`, "utf16le"),
      "aliases.json": '{"aliases":{},"mappings":{}}',
    });
    const { stdout } = fossick("index", "a.csv", "--mappings", "m.json");
    expect(stdout).toContain("area_code (keyword), score (double), seen (text)");
    expect(fossick("index", "a.csv", "--mappings", "aliases.json")).toMatchObject(failed(1, "no [aliases]"));
  });

  test("abbreviated column names and an exported _id are read", async () => {
    const { fossick, mount } = project({ "a.csv": "_id,No.,Ref. No.,by.name\nx7,1,2,Ann\n" });
    expect(fossick("index", "a.csv", "--id", "_id").status).toBe(0);
    const { hits } = await (await mount("fossick")).search({});
    expect(hits.hits.map(({ _id, _source }) => [_id, _source])).toEqual([
      ["x7", { No: 1, "Ref No": 2, "by.name": "Ann" }],
    ]);
  });

  test("a build takes up after an interrupted one, a formatter or a .gitkeep, and says where it cannot write", () => {
    const { folder, fossick } = project({ "a.csv": "a\nowl\n", "kept/.gitkeep": "" });
    for (const output of ["fresh", "cut", "pretty"]) fossick("index", "a.csv", "-o", output);
    writeFiles(folder, { "cut/.fossick-staging/pages/0-0.bin": "" });
    renameSync(join(folder, "cut/fossick.json"), join(folder, "cut/.fossick-staging/fossick.json"));
    const entry = join(folder, "pretty/fossick.json");
    writeFileSync(entry, JSON.stringify(JSON.parse(readFileSync(entry, "utf8")), null, 2));
    for (const output of ["cut", "pretty", "kept"]) expect(fossick("index", "a.csv", "-o", output).status).toBe(0);
    for (const output of ["cut", "pretty"])
      expect(readFiles(join(folder, output))).toEqual(readFiles(join(folder, "fresh")));
    expect(fossick("index", "a.csv", "-o", "a.csv/out")).toMatchObject(
      failed(1, "Cannot write the bundle to [a.csv/out]"),
    );
  });

  test("a build goes on when nobody reads its warnings", async () => {
    const { folder } = project({ "a.csv": "a,a\n1,2\n" });
    const child = spawn(process.execPath, [CLI, "index", "a.csv"], { cwd: folder });
    child.stdout.destroy();
    child.stderr.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(existsSync(join(folder, "fossick/fossick.json"))).toBe(true);
  });

  test("a failure names the file and line, and leaves the old bundle whole", () => {
    const { folder, fossick } = project({
      "good.ndjson": '{"a":"owl"}\n',
      "syntax.ndjson": '{"a":1}\n{"a":\n',
      "clash.ndjson": '{"a":1}\n\n{"a":{"b":1}}\n',
      "id.ndjson": '{"id":[1]}\n',
      "latin.csv": Buffer.from("a\ncaf\xe9\n", "latin1"),
    });
    fossick("index", "good.ndjson");
    const before = readFiles(join(folder, "fossick"));
    expect(fossick("index", "syntax.ndjson")).toMatchObject(failed(1, "syntax.ndjson:2"));
    expect(fossick("index", "good.ndjson", "clash.ndjson")).toMatchObject(failed(1, "clash.ndjson:3"));
    expect(fossick("index", "id.ndjson")).toMatchObject(failed(1, "id.ndjson:1"));
    expect(fossick("index", "latin.csv")).toMatchObject(failed(1, "--encoding"));
    expect(readFiles(join(folder, "fossick"))).toEqual(before);
  });

  test("only a bundle's own files are ever removed", () => {
    const { folder, fossick } = project({ "a.csv": "a\nowl\n", "b.csv": "a\nbat\n", "mine/notes.txt": "keep" });
    expect(fossick("index", "a.csv", "-o", "mine")).toMatchObject(failed(1, "not a bundle"));
    fossick("index", "a.csv", "-o", "used");
    const own = { "notes.txt": "keep", "pages/notes.txt": "keep" };
    writeFiles(join(folder, "used"), own);
    for (const output of ["used", "fresh"]) fossick("index", "b.csv", "-o", output);
    expect(readFiles(join(folder, "used"))).toEqual(readFiles(writeFiles(join(folder, "fresh"), own)));
    expect(readFileSync(join(folder, "mine/notes.txt"), "utf8")).toBe("keep");
  });

  test("search prints no control character", () => {
    const record = { id: "\x1b[2J", "k\x07": "owl \x1b]0;title\x07 \x9b31m \u202e\r", list: ["\x9b"] };
    const { fossick } = project({ "a.json": JSON.stringify([record]) });
    const outputs = [
      fossick("index", "a.json"),
      fossick("search", "fossick", "owl"),
      fossick("search", "fossick", "owl", "--json"),
    ];
    for (const { stdout } of outputs) expect(stdout.replaceAll("\n", "")).toMatch(/^[^\p{Cc}\u202e]+$/u);
    expect(JSON.parse(outputs[2].stdout).hits.hits[0]._source).toEqual(record);
  });
});

describe("site", () => {
  const SITE = {
    "dist/index.html": htmlPage("Home", '<p data-pagefind-filter="kind:guide">Owls hunt.</p>', "en-GB"),
    "dist/owls/index.html": htmlPage(
      "Owls",
      `<p data-pagefind-filter="kind:bird">All about them.</p><h2 id="food">Food</h2><p>${"Some padding here. ".repeat(30)}They were running after addItem mice.</p>`,
    ),
    "dist/bare.html": "<title>Bare</title><p>Unlabelled pages hunted too.",
    "dist/de/index.html": htmlPage("Start", "<p>Die Häuser der Eulen.</p>", "de"),
  };

  /** What the search box would get. */
  const ask = (folder, language, text, filters = {}) =>
    withEngine(async (engine) => {
      await engine.mountSite("site", { url: folderUrl(join(folder, "dist/fossick"), locate), language });
      return engine.searchSite("site", { text, filters, from: 0, size: 10 });
    });
  const urls = ({ pages }) => pages.map(({ url }) => url);
  const shown = (runs) => runs.map(({ text, marked }) => (marked ? `[${text}]` : text)).join("");

  test("each language has its stemmer, and results are pages with marked sections", async () => {
    const { folder, fossick, mount } = project(SITE);
    expect(fossick("site", "dist").stdout).toMatch(/of 4 pages.*src="\/fossick\/box.js"/s);
    expect(urls(await ask(folder, "en-US", "owl"))).toEqual(["/owls/", "/"]);
    expect(urls(await ask(folder, "fr", "hunting")).sort()).toEqual(["/", "/bare.html"]);
    expect(urls(await ask(folder, "de-AT", "haus "))).toEqual(["/de/"]);
    expect(urls(await ask(folder, "en", "menu "))).toEqual([]);
    const [section] = (await ask(folder, "en", "runs itme")).pages[0].sections;
    expect(section.anchor).toBe("food");
    expect(shown(section.excerpt)).toBe("They were [running] after add[Item] mice.");

    const filtered = await ask(folder, "en", "owl", { kind: ["guide"] });
    expect(urls(filtered)).toEqual(["/"]);
    expect(filtered.filters).toEqual([
      { name: "kind", values: ["bird", "guide"].map((value) => ({ value, count: 1 })) },
    ]);

    const all = await mount("dist/fossick");
    expect((await all.find("haus ")).hits.hits).toMatchObject([{ _id: "/de/#0" }]);
    expect(await all.get("/de/#0")).toMatchObject({ title: "Start" });
    await all.check();
    expect(fossick("search", "dist/fossick", "mice").stdout).toContain("/owls/#food");
    expect(fossick("search", "dist/fossick", '"').stderr).not.toContain("undefined");
  });

  test("an excerpt is the section's opening, unless the text has a word that the heading lacks", async () => {
    const text = `Owls eat mice. ${"Some padding here. ".repeat(30)}Food is scarce in winter.`;
    const { folder, fossick } = project({ "dist/a.html": htmlPage("Owls", `<h2 id="food">Food</h2><p>${text}`) });
    fossick("site", "dist");
    const excerpt = async (words) => shown((await ask(folder, "en", words)).pages[0].sections[0].excerpt);
    expect(await excerpt("food")).toMatch(/^Owls eat mice/);
    expect(await excerpt("food winter")).toBe("[Food] is scarce in [winter].");
  });

  test("a link back to a folder above repeats no page, and other links are followed", async () => {
    const { folder, fossick } = project({
      "dist/a/index.html": htmlPage("Owls", ""),
      "more/b.html": htmlPage("Owls", ""),
    });
    symlinkSync(join(folder, "dist"), join(folder, "dist/docs"), "junction");
    symlinkSync(join(folder, "more"), join(folder, "dist/more"), "junction");
    fossick("site", "dist");
    expect(urls(await ask(folder, "", "owl")).sort()).toEqual(["/a/", "/more/b.html"]);
  });

  test("search refuses a field or a language that the bundle lacks", () => {
    const { fossick } = project(SITE);
    fossick("site", "dist");
    const search = (...flags) => fossick("search", "dist/fossick", "mice", ...flags);
    expect(search("--fields", "head*^2, body").stdout).toMatch(/^1 result\n/);
    expect(search("--fields", "bdoy")).toMatchObject(failed(1, "Did you mean [body]"));
    expect(search("--language", "en-US").stdout).toMatch(/^1 page\n/);
    expect(search("--language", "ja")).toMatchObject(failed(1, "no part in [ja]"));
  });

  test("a served site explains a hit in any language, and is refused before other indices are dropped", async () => {
    const { folder, fossick } = project(SITE);
    fossick("site", "dist");
    const db = await open("test");
    onTestFinished(() => db.close());
    const { hits } = await (await db.mount("site", join(folder, "dist/fossick"))).search({});
    for (const { _id } of hits.hits) {
      const response = await db.fetch(`/site/_explain/${encodeURIComponent(_id)}?q=*:*`);
      expect(await response.json()).toMatchObject({ _id, matched: true });
    }
    await db.fetch("/a", { method: "PUT" });
    expect((await db.fetch("/a,site", { method: "DELETE" })).status).toBe(403);
    expect((await db.fetch("/a")).status).toBe(200);
  });

  test("Pagefind's command line works, and a site without text builds nothing", async () => {
    const { folder, fossick } = project(SITE);
    const flags = ["--glob", "owls/*.html", "--exclude-selectors", "h2", "--keep-index-url", "--quiet"];
    expect(fossick(...flags, "--site", "dist")).toMatchObject({ status: 0, stdout: "" });
    expect(fossick("--site", "dist", "--serve")).toMatchObject(failed(2, "any static server"));
    expect(fossick("-s", "dist", "--output-subdir", "a #1").stdout).toContain('src="/a%20%231/box.js"');
    expect(urls(await ask(folder, "", "owl"))).toEqual(["/owls/index.html"]);
    expect(urls(await ask(folder, "", "food "))).toEqual([]);
    expect(fossick("site", "dist", "--root-selector", "#none", "--output-subdir", "x")).toMatchObject(
      failed(1, "no root element"),
    );
    expect(existsSync(join(folder, "dist/x"))).toBe(false);
  });
});

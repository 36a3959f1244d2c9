import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { afterAll, describe, expect, test } from "vitest";
import { readSite } from "../../src/site/read-site.ts";

const scratch = mkdtempSync(join(tmpdir(), "fossick-site-"));
afterAll(() => rmSync(scratch, { recursive: true }));

async function read(files, options) {
  const directory = mkdtempSync(join(scratch, "site-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  const site = readSite(directory, options);
  const records = [];
  for await (const record of site) records.push(record);
  return { ...site.summary, records };
}

const page = (body, head = "") => `<!doctype html><html lang="en-GB"><head>${head}</head><body>${body}</body></html>`;
const recordsOf = async (body, options) => (await read({ "a.html": page(body) }, options)).records;
const outline = async (body, options) => (await recordsOf(body, options)).map((it) => [it.anchor, it.heading, it.body]);

describe("main content", () => {
  const text = "<h1>Title</h1><p>The wanted text.</p>";
  test.each([
    ["main", `<p>Banner</p><main>${text}</main><p>Legal</p>`],
    ["role", `<div>Banner</div><div role="main">${text}<div class="toc">Contents</div></div>`],
    ["a generator", `<main><p>Version 2</p><div class="theme-doc-markdown markdown">${text}</div></main>`],
    ["a table of contents", `<main>${text}<section id="table_of_contents"><h2>Contents</h2></section></main>`],
    ["article", `<div>Hi</div><article>${text}</article>`],
    ["a content id", `<div>Hi</div><div id="content">${text}</div>`],
    [
      "a bare body",
      `<a href="#m">Skip to content</a><header>Site</header><nav>A</nav><aside>B</aside>${text}<footer>C`,
    ],
    ["a title in a header", "<header><h1>Title</h1></header><p>The wanted text.</p>"],
    ["a site name in an h1", `<header><h1><a href="/">Site</a></h1></header>${text}`],
    ["a page inside a form", `<form>${text}<button>Send</button></form>`],
    ["hidden things", `<main hidden>Old</main><main>${text}<p hidden>A</p><script>b("<p>")</script><svg><text>c`],
  ])("is found with %s", async (_, body) => {
    expect(await recordsOf(body)).toMatchObject([{ title: "Title", body: "The wanted text.", lang: "en-gb" }]);
  });

  test.each([
    ["before main", `<header class="hero"><h1>Kestrel</h1><p>Fast.</p></header><main><p>More.</p></main>`],
    ["around the Markdown", `<div class="VPHome"><h1>Kestrel</h1><p>Fast.</p><div class="vp-doc">More.</div></div>`],
  ])("includes a home page's banner %s", async (_, body) => {
    expect(await recordsOf(body)).toMatchObject([{ title: "Kestrel", body: "Fast.\nMore." }]);
  });

  test("leaves out a banner that stands above the page's own title", async () => {
    const records = await recordsOf(`<div class="hero"><h1>Kestrel</h1>Fast.</div><main>${text}</main>`);
    expect(records).toMatchObject([{ title: "Title", body: "The wanted text." }]);
  });

  test.each([
    ["a post's teaser", '<h2><a href="../post/">Post</a><a href="#post">¶</a></h2>', false],
    ["a card", '<a href="/docs/v1.2/x.html"><h3>Post</h3></a>', false],
    ["a post that links to itself", '<h2><a href="/base/café/index.html">Post</a></h2>', true],
    ["a note on another site", '<h2><a href="https://example.org/post">Post</a></h2>', true],
    ["an abstract of a file", '<h2><a href="paper.pdf">Post</a></h2>', true],
    ["a heading with a link in it", '<h2>On <a href="/post/">Post</a></h2>', true],
  ])("has the text of articles, but not of teasers: %s", async (_, heading, isKept) => {
    const html = page(`<main><h1>Blog</h1><article>${heading}<p>Magpies</p></article></main>`);
    const [{ body }] = (await read({ "café/index.html": html })).records;
    expect(body.includes("Magpies")).toBe(isKept);
  });

  test.each([
    ["a footnote's number", 'text<sup><a href="#fn1">1</a></sup>'],
    ["Sphinx's", 'text<a class="footnote-reference brackets" href="#f1">[1]</a>'],
    ["a code block's language", '<div class="language-js"><span class="lang">js</span><pre>text</pre></div>'],
    ["a block that is excluded from search", "<p data-search-exclude>Not this</p>text"],
    ["such a section", 'text<h2 id="no" data-search-exclude>No</h2><p>Not this</p>'],
  ])("is without %s", async (_, html) => {
    expect(await outline(`<main><h1>Title</h1>${html}</main>`)).toEqual([["", "", "text"]]);
  });

  test("is not a list of tags, a page of search results or a language's error page", async () => {
    const { records, skipped } = await read({
      "de/404.html": page("Nicht gefunden"),
      "http/404.html": page("About the status"),
      "search.html": page('<main><h1>Search</h1><div id="search-results">Searching</div></main>'),
      "search/index.html": page("How to search"),
      "tags.html": '<html class="blog-wrapper blog-tags-list-page"><main>news</main>',
    });
    expect(records.map(({ url }) => url)).toEqual(["/http/404.html", "/search/"]);
    expect(skipped.get("navigation")).toEqual(["search.html", "tags.html"]);
  });

  test.each([
    ["Setup | Kestrel", "", "Setup"],
    ["Kestrel – Setup", "", "Setup"],
    ["Setup - Linux", "", "Setup - Linux"],
    ["", '<h1><span class="name">Kestrel</span><span class="text">Fast birds</span></h1>', "Kestrel Fast birds"],
    ["", '<h1><span class="letter">H</span><span class="letter">i</span></h1>', "Hi"],
  ])("has a title without the site's name, and with its words apart: %s%s", async (head, heading, title) => {
    const body = `<nav><a href="/">Kestrel</a><a href="/a">Linux</a></nav><main>${heading}Text</main>`;
    expect((await read({ "a.html": page(body, `<title>${head}</title>`) })).records).toMatchObject([{ title }]);
  });

  test("is not lost to a class on the body", async () => {
    const { records } = await read({ "a.html": '<body class="sidebar" hidden>Text' });
    expect(records).toMatchObject([{ title: "a.html", body: "Text" }]);
  });

  test("is not a small article beside much other text", async () => {
    expect(await outline("<p>Most of the text is here.</p><article>Ad</article>")).toEqual([
      ["", "", "Most of the text is here.\nAd"],
    ]);
  });

  test("follows the root and exclude selectors", async () => {
    const body =
      '<main>No</main><div class="x"><p>Yes <span class="k">no</span></p><p>No</p><p class=toc>Too</p></div>';
    const options = { rootSelector: "body > .x", excludeSelectors: [".k", "p:nth-child(2)"] };
    expect(await outline(body, options)).toEqual([["", "", "Yes\nToo"]]);
  });
});

describe("sections", () => {
  test.each([
    '<h2 id="s">Setup<a href="#s">¶</a></h2>',
    '<h2 id="s"><a href="#s">Setup</a></h2>',
    '<h2 id="s">Setup<a href="#s" class="hash-link">&#8203;</a></h2>',
    '<h2><span id="s">Setup</span></h2>',
    '<h2><a name="s"></a>Setup</h2>',
    '<a name="s"></a>\n<h2>Setup</h2>',
    '<section id="s">\n<span id="index-1"></span><header><h2>Setup</h2></header>',
    '<b id="s" data-pagefind-title>Setup</b>',
  ])("start at %s", async (heading) => {
    expect(await outline(`<main><h1>T</h1>Lead${heading}Text</main>`)).toEqual([
      ["", "", "Lead"],
      ["s", "Setup", "Text"],
    ]);
  });

  test("do not start at a heading with no id, which is emphasis instead", async () => {
    expect(await recordsOf('<div id="a">One</div><h2>Two</h2>')).toMatchObject([{ body: "One\nTwo", emphasis: "Two" }]);
  });

  test("start at defined terms, and the text after them returns to its section", async () => {
    const list = '<dl><dt id="a.f">f(x)<dt id="a.g">g(x)<dd>Does it.</dl>';
    expect(await outline(`<h2 id="menu">API</h2>${list}<p>After.`)).toEqual([
      ["", "", ""],
      ["menu", "API", "After."],
      ["a.f", "f(x)", "g(x)\nDoes it."],
    ]);
  });

  test("blocks separate words and inline elements do not", async () => {
    const body = '<p>un<b>believ</b>able<br>a&amp;b&nbsp; c<table><tr><td>d<td>e</table><span class="n">os</span>.path';
    expect(await outline(body)).toEqual([["", "", "unbelievable\na&b c\nd\ne\nos.path"]]);
  });

  test("long ones are cut at ids, paragraphs and words, and lose nothing", async () => {
    const [short, long, unspaced] = ["word ".repeat(12), "longer ".repeat(50), `x${"😀".repeat(99)}`];
    const body = `<h2 id="h">H</h2><p>${short}<p id="p">${short}<p>${long}<p>${unspaced}`;
    const [, ...parts] = await recordsOf(body, { maxBodyLength: 100 });
    expect(parts.slice(0, 3).map(({ anchor }) => anchor)).toEqual(["h", "p", "p"]);
    expect(parts.every((it) => it.body.length <= 100 && it.body.isWellFormed() && it.heading === "H")).toBe(true);
    const joined = parts.map((it) => it.body).join("");
    expect(joined.replace(/\s/g, "")).toBe((short + short + long + unspaced).replaceAll(" ", ""));
  });
});

describe.each(["pagefind", "fossick"])("data-%s attributes", (brand) => {
  const branded = (body) => page(body.replaceAll("@", `data-${brand}-`));

  test("a marked body leaves out the rest, and every page without one", async () => {
    const files = { "a.html": page("Unmarked"), "b.html": branded("<p @body>One</p>No<p @body>Two<i @ignore>No</i>") };
    const { records, skipped } = await read(files);
    expect(records).toMatchObject([{ url: "/b.html", body: "One\nTwo" }]);
    expect(skipped.get("not marked as body")).toEqual(["a.html"]);
    expect((await read({ ...files, "b.html": branded("Use <code>@body</code>") })).pages).toBe(2);
  });

  test("metadata, filters, sort keys, weights and indexed attributes", async () => {
    const body = `<nav @filter="tag">Nav</nav><p @ignore @filter="tag, __proto__:a, b">Quiet</p>
      <div @ignore="all"><p @filter="tag">No</p></div><main @default-meta="author:Nobody" @mta="x">
      <h1>Title</h1><img src="a.png" alt="Owl" @index-attrs="alt"><p @meta="author" @weight="2">Ann</p>
      <time datetime="2020" @sort="date[datetime]" @meta="title:Other"></time></main>`;
    const { records, warnings } = await read({ "a.html": branded(body) });
    expect(records).toMatchObject([{ title: "Other", body: "Title\nOwl\nAnn", emphasis: "Title\nAnn" }]);
    expect(records[0].meta).toEqual({ author: "Ann", image: "a.png", image_alt: "Owl" });
    expect(JSON.stringify(records[0].filters)).toBe('{"tag":["Nav","Quiet"],"__proto__":["a, b"]}');
    expect(records[0].sort).toEqual({ date: "2020" });
    expect(warnings).toEqual([{ file: "a.html", message: expect.stringContaining("Did you mean [meta]?") }]);
  });
});

describe("files", () => {
  test("become URLs, in order", async () => {
    const names = ["myindex.html", "index.html", "a/index.html", "a/C# 100%?é.html"];
    const files = Object.fromEntries(names.map((name) => [name, page("Text")]));
    const urls = async (options) => (await read(files, options)).records.map(({ url }) => url);
    expect(await urls()).toEqual(["/a/C%23%20100%25%3F%C3%A9.html", "/a/", "/", "/myindex.html"]);
    expect(await urls({ glob: "*/i*", keepIndexUrl: true })).toEqual(["/a/index.html"]);
    expect((await read(files, { forceLanguage: "de" })).languages).toEqual(new Map([["de", 4]]));
  });

  test("are skipped with a reason", async () => {
    const { skipped, pages } = await read({
      "404.html": page("Lost"),
      "deep.html": page("<div>".repeat(100_000)),
      "empty.html": page(""),
      "fragment.html": "<p>Piece</p>",
      "hidden.html": page("Text", '<meta name="ROBOTS" content="nofollow, NoIndex">'),
      "moved.html": page("Moved", '<meta http-equiv="refresh" content="0; url=/">'),
      "kept.html": page(
        "Text",
        '<meta http-equiv=refresh content=5><meta name=robots content="max-image-preview: none">',
      ),
    });
    expect([...skipped.keys()]).toEqual(["error page", "unreadable", "empty", "not a page", "noindex", "redirect"]);
    expect(pages).toBe(1);
  });

  test.each([
    ["windows-1252", Buffer.from(page("\x80 \xe9", "<meta charset=iso-8859-1>"), "latin1"), "€ é", 0],
    ["Shift JIS", Buffer.from(page("\x93\xfa\x96\x7b", "<meta charset=shift_jis>"), "latin1"), "日本", 0],
    ["a late meta", Buffer.from(page("\xc0", `${" ".repeat(2000)}<meta charset=windows-1251>`), "latin1"), "А", 0],
    ["UTF-16", Buffer.from(`\ufeff${page("é")}`, "utf16le"), "é", 0],
    ["undeclared UTF-8", `\ufeff${page("é")}`, "é", 0],
    ["an undeclared code page", Buffer.from(page("é"), "latin1"), "é", 1],
  ])("are decoded from %s", async (_, bytes, text, warned) => {
    const { records, warnings } = await read({ "a.html": bytes });
    expect([records[0].body, warnings.length]).toEqual([text, warned]);
  });

  test("and options that are wrong get a remedy", async () => {
    await expect(read({})).rejects.toThrow(/No file in .* Build the site/);
    await expect(readSite(join(scratch, "none")).next()).rejects.toThrow(/is not a folder/);
    await expect(recordsOf("", { rootSelector: "a[" })).rejects.toThrow(/not a CSS selector/);
    await expect(recordsOf("", { rootSelecter: "a" })).rejects.toThrow(/Did you mean \[rootSelector\]/);
  });

  test("give the same records with helper threads", async () => {
    const rollupOptions = { output: { entryFileNames: "helper.mjs" } };
    const outDir = join(scratch, "helper");
    const config = { ssr: { noExternal: true }, build: { ssr: "src/site/helper.ts", outDir, rollupOptions } };
    await build({ configFile: false, publicDir: false, logLevel: "silent", ...config });
    const text = "<p>Some <b>words</b>".repeat(200);
    const files = Object.fromEntries(
      Array.from({ length: 700 }, (_, n) => [`${n}.html`, page(`<h1>${n}</h1>${text}`)]),
    );
    expect(await read(files, { helper: pathToFileURL(join(outDir, "helper.mjs")) })).toEqual(await read(files));
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { Marked } from "marked";

const DOCS = new URL("../../docs/", import.meta.url);
const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

/** Links between pages end in .html, those out of docs/ become text, and headings get the ids that GitHub gives them. */
function toHtml(markdown) {
  const seen = new Map();
  return new Marked({
    walkTokens(token) {
      if (token.type === "link") token.href = token.href.replace(/^([\w-]+)\.md/, "$1.html");
    },
    renderer: {
      link({ href, tokens }) {
        return href.startsWith("../") && this.parser.parseInline(tokens);
      },
      heading({ tokens, depth, text }) {
        const slug = text
          .toLowerCase()
          .replace(/[^\p{L}\d _-]/gu, "")
          .replaceAll(" ", "-");
        const repeats = seen.get(slug) ?? 0;
        seen.set(slug, repeats + 1);
        return `<h${depth} id="${repeats ? `${slug}-${repeats}` : slug}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  }).parse(markdown);
}

/** A Vite plugin that emits the project's docs/ as HTML, each page with the search box. */
export function docs() {
  return {
    name: "docs",
    generateBundle() {
      const emit = (name, source) => this.emitFile({ type: "asset", fileName: `docs/${name}`, source });
      const pages = [];
      for (const name of readdirSync(DOCS).sort()) {
        if (/\.(png|svg)$/.test(name)) emit(name, readFileSync(new URL(name, DOCS)));
        if (!name.endsWith(".md")) continue;
        const content = toHtml(readFileSync(new URL(name, DOCS), "utf8"));
        const title = /<h1.*?>(.*)<\/h1>/.exec(content)?.[1].replace(/<.*?>/g, "") ?? name;
        pages.push({ file: name.replace(/md$/, "html"), title, content });
      }
      const home = { file: "index.html", title: "Documentation", content: read("home.html") };
      for (const page of [home, ...pages]) {
        const link = ({ file, title }) =>
          `<a href="${file}"${file === page.file ? ' aria-current="page"' : ""}>${title}</a>`;
        const slots = { ...page, pages: pages.map(link).join("\n") };
        emit(
          page.file,
          read("page.html").replace(/<!-- (\w+) -->/g, (_, slot) => slots[slot]),
        );
      }
      emit("docs.css", read("../styles/page.css") + read("../styles/docs.css"));
    },
  };
}

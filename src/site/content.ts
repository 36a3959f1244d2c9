// Where a page's main content is, when its author has not said.
import { textOf } from "./text.ts";
import { closest, type Element, findFirst, findOutermost, hasClass, named, type Test } from "./tree.ts";

/** Where Docusaurus, MkDocs Material, VitePress and VuePress put a page's own text, and DocSearch's convention. */
const isGeneratedContent = hasClass(`DocSearch-content theme-doc-markdown md-content__inner vp-doc VPHome
  theme-default-content`);
const hasContentClass = hasClass("content main main-content page-content post-content entry-content markdown-body");
const hasContentId: Test = ({ id }) => /^(content|main|main[-_]?content)$/.test(id);
const isProse: Test = ({ name }) => /^(p|pre|dl|ul|ol|table)$/.test(name);
const isMain: Test = (element) => element.name === "main" || element.get("role") === "main";
const isHiddenMain: Test = (element) => element.name === "main" && element.get("hidden") !== undefined;
/** The banner of a home page, which has its title and tagline and often stands before <main>. */
const isHero = hasClass("hero jumbotron");

/** Sphinx's alphabetical indexes, and Docusaurus's lists of posts and tags. */
const isIndexTable = hasClass("indextable genindex-jumpbox");
const isListPage = hasClass("[\\w-]+-list-page");
const SEARCH_PAGE = /\/search(\/|\.html)$/;

/** The elements that hold a page's main content, and what to leave out of them. */
export interface Content {
  roots: Element[];
  skip: Test;
}

export function detectContent(document: Element, skip: Test): Content {
  const main = findFirst(document, isMain, (element) => element.name === "template" || isHiddenMain(element));
  const generated = findOutermost(main ?? document, isGeneratedContent, isProse);
  const declared = generated.length > 0 ? generated : main ? [main] : [];
  if (declared.length > 0) return { roots: [...heroBefore(declared[0], document, skip), ...declared], skip };

  const headings = findOutermost(document, named("h1"));
  const skipOutside: Test = (element) => skip(element) || isSiteFrame(element, headings);
  const length = (roots: Element[]) => roots.reduce((sum, root) => sum + textOf(root, skipOutside).length, 0);
  const whole = length([document]);
  // These also name teasers and widgets, so they count only when they hold most of the text.
  for (const test of [named("article"), hasContentId, hasContentClass]) {
    const roots = findOutermost(document, test).filter((root) => !closest(root, skipOutside));
    if (length(roots) * 2 > whole) return { roots, skip };
  }
  return { roots: [document], skip: skipOutside };
}

function heroBefore(root: Element, document: Element, skip: Test): Element[] {
  const title = findFirst(document, (element) => element === root || element.name === "h1", skip);
  const hero = title && title !== root ? closest(title, isHero) : undefined;
  // Some sites repeat the banner above each page's own title.
  return hero && !closest(root, (at) => at === hero) && !findFirst(root, named("h1"), skip) ? [hero] : [];
}

/** The site's own header or sidebar, as opposed to an article's. */
function isSiteFrame(element: Element, headings: Element[]): boolean {
  if (element.name !== "aside" && element.name !== "header") return false;
  if (closest(element, ({ name }) => name === "article" || name === "section")) return false;
  const [only] = headings;
  const holdsTitle = headings.length === 1 && closest(only, (at) => at === element) && !findFirst(only, named("a"));
  return !holdsTitle;
}

/** Whether the page only leads to other pages, and repeats their names. */
export function isDirectory({ roots }: Content, url: string): boolean {
  const showsResults = (root: Element) => findFirst(root, ({ id }) => id.endsWith("search-results"));
  return roots.some(
    (root) =>
      closest(root, isListPage) ||
      root.children.some((child) => typeof child !== "string" && isIndexTable(child)) ||
      (SEARCH_PAGE.test(url) && showsResults(root)),
  );
}

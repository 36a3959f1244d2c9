import { type Content, detectContent, isDirectory } from "./content.ts";
import { isFurniture, isNeverText, isTeaser } from "./furniture.ts";
import { readHead, titleOutside, withoutSiteName } from "./head.ts";
import { readPageData } from "./marks.ts";
import { cutSection, type Part } from "./parts.ts";
import { readSections } from "./sections.ts";
import { textOf } from "./text.ts";
import { closest, type Element, findFirst, findOutermost, named, type Test, type Tree } from "./tree.ts";
import type { SiteRecord, SkipReason, Warn } from "./types.ts";

/** The site's options, checked and compiled. */
export interface PageRules {
  isRoot: Test | undefined;
  isExcluded: Test | undefined;
  markedBodies: boolean;
  forceLanguage: string | undefined;
  keepIndexUrl: boolean;
  maxBodyLength: number;
}

export interface Page extends Pick<SiteRecord, "url" | "title" | "lang" | "meta" | "filters" | "sort"> {
  parts: Part[];
}

/** At the root, or at a language's. Deeper down it may be a page about that status. */
const ERROR_PAGE = /^([a-z]{2}(-\w+)?\/)?404(\/index)?\.html$/;

export const isMarkedBody: Test = ({ marks }) => marks?.has("body") === true;

/** The page at `file`, a path from the site's root with forward slashes, or why it is left out. */
export function readPage(tree: Tree, file: string, rules: PageRules, warn: Warn): Page | SkipReason {
  const { document } = tree;
  const html = findFirst(document, named("html"));
  const head = readHead(document);
  if (!html && !tree.hasDoctype && !head.title && !findFirst(document, named("body"))) {
    warn("Skipped as a fragment: it has no doctype, <html>, <title> or <body>.");
    return "not a page";
  }
  if (head.refusal) return head.refusal;
  if (ERROR_PAGE.test(file) && !rules.markedBodies) return "error page";

  const scope = rules.isRoot ? findFirst(document, rules.isRoot) : document;
  if (!scope) {
    warn("Skipped: no element matches the root selector.");
    return "no root element";
  }
  const url = pageUrl(file, rules.keepIndexUrl);
  const content = findContent(scope, url, rules);
  if (typeof content === "string") return content;

  const inScope = tree.marked.filter((element) => closest(element, (at) => at === scope));
  const data = readPageData(inScope, warn);
  const titleElement = content.roots.map((root) => findFirst(root, named("h1"), content.skip)).find(Boolean);
  const shownTitle = titleElement ? textOf(titleElement, content.skip) : "";
  const ownTitle = data.meta.get("title") || shownTitle || titleOutside(scope, head.title, rules.markedBodies);
  const title = ownTitle || data.defaultMeta.get("title") || withoutSiteName(head.title, document);

  // An h1 that the metadata overrides is still text to find.
  const sections = readSections(content, shownTitle === title ? titleElement : undefined, warn);
  const parts = sections.flatMap((section) => cutSection(section, rules.maxBodyLength));
  if (parts.length === 1 && !parts[0].body && !shownTitle) return "empty";

  const image = firstImage(tree, content, titleElement).filter(([, value]) => value !== "");
  const meta = new Map([...data.defaultMeta, ...image, ...data.meta]);
  meta.delete("title");
  const lang = rules.forceLanguage ?? html?.get("lang") ?? html?.get("xml:lang") ?? "";
  return {
    url,
    title: title || file,
    lang: lang.trim().toLowerCase().replaceAll("_", "-"),
    meta: Object.fromEntries(meta),
    filters: Object.fromEntries([...data.filters].map(([key, values]) => [key, [...values]])),
    sort: Object.fromEntries(data.sort),
    parts,
  };
}

function pageUrl(file: string, keepIndexUrl: boolean): string {
  const path = keepIndexUrl ? file : file.replace(/(^|\/)index\.html$/, "$1");
  return `/${encodeURI(path).replace(/[#?]/g, encodeURIComponent)}`;
}

function findContent(
  scope: Element,
  url: string,
  { isRoot, isExcluded, markedBodies }: PageRules,
): Content | SkipReason {
  const skip: Test = isExcluded ? (element) => isNeverText(element) || isExcluded(element) : isNeverText;
  const isWanted = (root: Element) => !closest(root, (at) => at.marks?.has("ignore") || isExcluded?.(at) === true);
  if (markedBodies) {
    const roots = closest(scope, isMarkedBody) ? [scope] : findOutermost(scope, isMarkedBody);
    return roots.length > 0 ? { roots: roots.filter(isWanted), skip } : "not marked as body";
  }
  if (isRoot) return { roots: [scope].filter(isWanted), skip };
  const content = detectContent(scope, (element) => skip(element) || isFurniture(element) || isTeaser(element, url));
  return isDirectory(content, url) ? "navigation" : { ...content, roots: content.roots.filter(isWanted) };
}

/** The first image after the title, as the metadata `image` and `image_alt`. */
function firstImage(
  { titlesAndImages }: Tree,
  { roots, skip }: Content,
  title: Element | undefined,
): [string, string][] {
  const image = titlesAndImages.slice(title ? titlesAndImages.indexOf(title) : 0).find((element) => {
    if (element.name !== "img" || /^(data:|$)/.test(element.get("src") ?? "")) return false;
    const boundary = closest(element, (at) => roots.includes(at) || skip(at));
    return boundary !== undefined && roots.includes(boundary);
  });
  return [
    ["image", image?.get("src") ?? ""],
    ["image_alt", image?.get("alt") ?? ""],
  ];
}

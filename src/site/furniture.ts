// What is on a page but is not its text.
import { posix } from "node:path";
import { unescape as decodeUrl } from "node:querystring";
import { textOf } from "./text.ts";
import { closest, type Element, findFirst, hasClass, isHeading, named } from "./tree.ts";

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const NEVER_TEXT = words(`head title style script noscript label svg footer nav iframe template select textarea
  rt rp annotation`);
const NAVIGATION_ROLES = words("navigation search banner contentinfo complementary menu menubar toolbar doc-toc");
const NAVIGATION_IDS = words("sidebar toc nav navbar navigation menu footer breadcrumbs");

const isNavigation = hasClass(`sidebar sphinxsidebar md-sidebar navbar nav navigation navheader navfooter footer
  breadcrumbs? toc table-of-contents toctree-wrapper pagination prev-next-area skip-?link skip-to-(?:main-)?content
  theme-doc-toc-mobile md-content__button md-source-file edit-this-page nav-panel`);
const isDecoration = hasClass(`headerlink hash-link header-anchor anchorjs-link sl-anchor-link viewcode-link linenos?
  lnt line-numbers-wrapper mw-editsection footnote-reference`);
const isScreenReaderText = hasClass("sr-only visually-hidden screen-reader-text");

/** What is never part of a page's text, even inside an element that its author marked as the body. */
export function isNeverText(element: Element): boolean {
  const { name } = element;
  if (NEVER_TEXT.has(name) || element.marks?.has("ignore")) return true;
  if (name === "a" && isSignpost(element)) return true;
  // Some frameworks wrap the whole page in a form, and an accordion's heading is a button.
  if (name === "form") return !findFirst(element, named("h1"));
  if (name === "button") return !closest(element, isHeading);
  // VitePress names the language in the corner of each block of code.
  if (element.className === "lang") return element.parent?.className.startsWith("language-") === true;
  // Highlighted code is mostly spans with short classes, which need no look.
  return element.className.length > 2 && isDecoration(element);
}

/** A link within the page that shows only a sign, such as ¶ or a footnote's number, or that skips the navigation. */
function isSignpost(link: Element): boolean {
  if (link.get("href")?.[0] !== "#") return false;
  if (link.parent?.name === "sup" || link.get("role") === "doc-noteref") return true;
  return /^(?:[¶#§🔗↩↑\u200b]|\ufe0e|\ufe0f)*$|^skip to /iu.test(textOf(link, isScreenReaderText));
}

/** What is probably not content. These guesses are not made where the author has marked the body. */
export function isFurniture(element: Element): boolean {
  if (element.name === "body" || element.name === "html") return false;
  const { attributes } = element;
  for (let at = 0; at < attributes.length; at += 2) {
    const value = attributes[at + 1];
    switch (attributes[at]) {
      case "class":
        if (value.length > 2 && isNavigation(element)) return true;
        break;
      case "id":
        if (/^table[-_]?of[-_]?contents$/i.test(value) && !isHeading(element)) return true;
        // A section about menus has the id "menu" too, but there a heading comes with it.
        if (NAVIGATION_IDS.has(value) && !isHeading(element) && !startsSection(element)) return true;
        break;
      case "role":
        if (NAVIGATION_ROLES.has(value)) return true;
        break;
      case "data-search-exclude":
        if (!isHeading(element)) return true; // a heading takes its whole section with it
        break;
      case "aria-hidden":
        if (value === "true" && element.get("role") !== "tabpanel") return true;
        break;
      case "hidden":
        if (value !== "until-found" && element.get("role") !== "tabpanel") return true;
    }
  }
  return element.name === "dialog";
}

function startsSection(element: Element): boolean {
  if (element.name === "section" || element.name === "dt" || closest(element, isHeading)) return true;
  return /\bsection\b/.test(element.className);
}

/** A relative link that leads to a page, and not to a file such as a PDF. The group is its path. */
const LINK_TO_PAGE = /^(?![a-z][\w+.-]*:|\/\/)([^?#]+)(?<!\.(?!html?)[a-z]\w{1,3})(?:[?#]|$)/i;

/** An article under a heading that links to another page. Its words are that page's, and should lead there. */
export function isTeaser(element: Element, pageUrl: string): boolean {
  const heading = element.name === "article" && findFirst(element, isHeading);
  if (!heading || heading.name === "h1") return false;
  const link = closest(heading, named("a")) ?? findFirst(heading, named("a"), isNeverText);
  const path = LINK_TO_PAGE.exec(link?.get("href") ?? "")?.[1];
  if (!link || !path || !textOf(link, isNeverText).includes(textOf(heading, isNeverText))) return false;
  // Some themes link a post's title to the post itself, perhaps under a base path.
  const [own, target] = [pageUrl, posix.resolve(posix.dirname(`${pageUrl}.`), path)].map((url) =>
    decodeUrl(url).replace(/(\/index)?\.html?$|\/$/, ""),
  );
  return own ? !target.endsWith(own) : target !== "";
}

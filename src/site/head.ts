// What a page says of itself outside its content: its title, and whether it wants to be found.
import { isNeverText } from "./furniture.ts";
import { textOf } from "./text.ts";
import { type Element, findFirst, findOutermost, named, type Test } from "./tree.ts";
import type { SkipReason } from "./types.ts";

const isBeyondHead: Test = ({ name }) => ["body", "svg", "noscript", "template"].includes(name);

export function readHead(document: Element): { title: string; refusal: SkipReason | undefined } {
  const elements = findOutermost(document, ({ name }) => name === "meta" || name === "title", isBeyondHead);
  const title = elements.find(named("title"));
  return { title: title ? textOf(title, isNeverText) : "", refusal: elements.map(refusalIn).find(Boolean) };
}

function refusalIn(meta: Element): SkipReason | undefined {
  const content = meta.get("content")?.toLowerCase() ?? "";
  // "max-image-preview: none" is one rule.
  const rules = content.replace(/:\s*/g, ":").split(/[\s,]+/);
  if (meta.get("name")?.toLowerCase() === "robots" && (rules.includes("noindex") || rules.includes("none"))) {
    return "noindex";
  }
  // A refresh with no address, or after a long wait, is on a page that people read.
  const leavesAtOnce = /^\s*(\d|10)(\.\d*)?\s*[;,]\s*\S/.test(content);
  return meta.get("http-equiv")?.toLowerCase() === "refresh" && leavesAtOnce ? "redirect" : undefined;
}

/** An h1 outside the content is often the site's name, so it must agree with <title> unless the body is marked. */
export function titleOutside(scope: Element, headTitle: string, trusted: boolean): string {
  const heading = findFirst(scope, named("h1"), isNeverText);
  const text = heading ? textOf(heading, isNeverText) : "";
  const isHomeLink = heading !== undefined && findFirst(heading, named("a"), isNeverText) !== undefined;
  return trusted || !headTitle || (headTitle.startsWith(text) && !isHomeLink) ? text : "";
}

/** "Setup | Kestrel" is "Setup", if the page's first link, which is where sites put their name, says "Kestrel". */
export function withoutSiteName(headTitle: string, document: Element): string {
  const isNamedLink: Test = (at) => at.name === "a" && !isNeverText(at) && textOf(at, isNeverText) !== "";
  const link = findFirst(document, isNamedLink);
  const name = link ? textOf(link, isNeverText) : "";
  for (const separator of [..."|-–—·»"].map((sign) => ` ${sign} `)) {
    if (headTitle.endsWith(separator + name)) return headTitle.slice(0, -(separator + name).length);
    if (headTitle.startsWith(name + separator)) return headTitle.slice((name + separator).length);
  }
  return headTitle;
}

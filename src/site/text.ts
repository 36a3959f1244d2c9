import { type Element, isHeading, type Node, type Test } from "./tree.ts";

/** Elements that sit inside a line. Every other one, custom elements too, separates words. */
const INLINE = new Set(
  `a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd mark nobr q rb ruby s samp small span strike
  strong sub sup time tt u var wbr`.split(/\s+/),
);

export const isInline = (element: Element): boolean => INLINE.has(element.name);

/** Single spaces, and none of the zero-width ones that generators put in permalinks. */
export const tidy = (text: string): string => text.replace(/[\s\u200b]{2,}|[^\S ]/g, " ").trim();

/** An element's text on one line, without the descendants that pass `skip`. */
export function textOf(element: Element, skip: Test): string {
  return tidy(gather(element, skip));
}

function gather(element: Element, skip: Test): string {
  let text = "";
  let previous: Node = "";
  for (const child of element.children) {
    if (typeof child === "string") text += child;
    else {
      const inner = skip(child) ? "" : indexedAttributes(child) + gather(child, skip);
      if (isHeading(element) && areStyledApart(previous, child)) text += " ";
      text += isInline(child) ? inner : ` ${inner} `;
    }
    previous = child;
  }
  return text;
}

/** A style sheet parts a heading's name from its subtitle or badge, and the markup has no space between them. */
function areStyledApart(first: Node, second: Element): boolean {
  if (typeof first === "string" || first.name !== "span" || second.name !== "span") return false;
  return first.className !== "" && second.className !== "" && first.className !== second.className;
}

/** The values of the attributes that `data-fossick-index-attrs` names. */
export function indexedAttributes(element: Element): string {
  const names = element.marks?.get("index-attrs");
  if (!names) return "";
  const values = names.split(",").map((name) => element.get(name.trim().toLowerCase()) ?? "");
  return ` ${values.join(" ")} `;
}

import { compile, type Options } from "css-select";
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { type Handler, Parser } from "htmlparser2";
import { illegalArgument } from "../../worker/support/failures.ts";

export type Node = Element | string;

const MARK_PREFIX = /^data-(pagefind|fossick)-/;
/** Browsers flatten a tree beyond 512 levels. This limit keeps recursion safe and parsing linear. */
const MAX_DEPTH = 2000;

/** Just enough of an element. Documentation has millions of them, and a full DOM takes twice as long to build. */
export class Element {
  readonly name: string;
  readonly parent: Element | null;
  readonly children: Node[] = [];
  /** Names and values, in turn. */
  readonly attributes: string[] = [];
  id = "";
  className = "";
  /** The `data-fossick-*` and `data-pagefind-*` attributes, without that prefix. */
  marks: Map<string, string> | undefined = undefined;

  constructor(name: string, parent: Element | null) {
    this.name = name;
    this.parent = parent;
  }

  get(name: string): string | undefined {
    const { attributes } = this;
    for (let at = 0; at < attributes.length; at += 2) if (attributes[at] === name) return attributes[at + 1];
    return undefined;
  }
}

export interface Tree {
  document: Element;
  /** The elements that have marks, in order. */
  marked: Element[];
  /** The <h1> and <img> elements, in order. */
  titlesAndImages: Element[];
  hasDoctype: boolean;
}

export function parseTree(html: string): Tree {
  const tree: Tree = { document: new Element("", null), marked: [], titlesAndImages: [], hasDoctype: false };
  let current = tree.document;
  let depth = 0;
  // The parser drops a nested <form> but still reports its attributes.
  let opening = false;
  const handler: Partial<Handler> = {
    onopentagname(name) {
      if (++depth > MAX_DEPTH) throw illegalArgument(`Elements nest over ${MAX_DEPTH} deep. Close the open tags.`);
      const element = new Element(name, current);
      current.children.push(element);
      if (name === "h1" || name === "img") tree.titlesAndImages.push(element);
      current = element;
      opening = true;
    },
    onattribute(name, raw) {
      if (!opening) return;
      const value = raw.includes("&") ? decodeHTMLAttribute(raw) : raw;
      current.attributes.push(name, value);
      if (name === "class") current.className ||= value;
      else if (name === "id" || (name === "name" && current.name === "a")) current.id ||= value;
      else if (name.length > 13 && MARK_PREFIX.test(name)) {
        if (!current.marks) tree.marked.push(current);
        current.marks ??= new Map();
        const mark = name.replace(MARK_PREFIX, "");
        if (name.startsWith("data-fossick-") || !current.marks.has(mark)) current.marks.set(mark, value);
      }
    },
    ontext(text) {
      current.children.push(text.includes("&") ? decodeHTML(text) : text);
      opening = false;
    },
    onclosetag() {
      current = current.parent ?? current;
      depth--;
      opening = false;
    },
    onprocessinginstruction(name) {
      tree.hasDoctype ||= name === "!doctype";
    },
  };
  // Without entities to look for, the tokenizer leaps over text and attribute values.
  new Parser(handler, { decodeEntities: false }).end(html);
  return tree;
}

/**
 * Syntax highlighters wrap each token in a span, and such spans are most of the elements in documentation. They mean
 * nothing unless a selector names them, and the parser is much faster without them.
 */
export const withoutTokenSpans = (html: string): string =>
  html.replace(/<span class="(?:pre|\w\w?|(?:token |hljs-)[\w -]+)">([^<]*)<\/span>/g, "$1");

export type Test = (element: Element) => boolean;

/** The first descendant that passes `test`, not looking at or into those that pass `skip`. */
export function findFirst(parent: Element, test: Test, skip?: Test): Element | undefined {
  for (const child of parent.children) {
    if (typeof child === "string" || skip?.(child)) continue;
    const found = test(child) ? child : findFirst(child, test, skip);
    if (found) return found;
  }
  return undefined;
}

/** The descendants that pass `test` and are not inside another that does, nor inside one that passes `prune`. */
export function findOutermost(parent: Element, test: Test, prune?: Test, found: Element[] = []): Element[] {
  for (const child of parent.children) {
    if (typeof child === "string") continue;
    if (test(child)) found.push(child);
    else if (!prune?.(child)) findOutermost(child, test, prune, found);
  }
  return found;
}

/** The element itself or its nearest ancestor that passes `test`. */
export function closest(element: Element | null, test: Test): Element | undefined {
  for (let at = element; at; at = at.parent) if (test(at)) return at;
  return undefined;
}

export const named =
  (name: string): Test =>
  (element) =>
    element.name === name;

/** Passes elements that have one of these classes. An alternative may be a pattern. */
export function hasClass(list: string): Test {
  const pattern = new RegExp(`(?:^|\\s)(?:${list.split(/\s+/).join("|")})(?:\\s|$)`, "i");
  return ({ className }) => className !== "" && pattern.test(className);
}

export const isHeading: Test = ({ name }) => name.length === 2 && /^h[1-6]$/.test(name);

const rawText = (node: Node): string => (typeof node === "string" ? node : node.children.map(rawText).join(""));

const adapter: Options<Node, Element>["adapter"] = {
  isTag: (node): node is Element => typeof node !== "string" && node.name !== "",
  getAttributeValue: (element, name) => element.get(name),
  hasAttrib: (element, name) => element.get(name) !== undefined,
  getChildren: (node) => (typeof node === "string" ? [] : node.children),
  getName: (element) => element.name,
  getParent: (element) => element.parent,
  getSiblings: (node) => (typeof node !== "string" && node.parent?.children) || [node],
  getText: rawText,
  removeSubsets: (nodes) => nodes,
};

export function compileSelector(selector: string, option: string): Test {
  try {
    return compile<Node, Element>(selector, { adapter });
  } catch (error) {
    const cause = `[${selector}] in ${option} is not a CSS selector that can be used: ${(error as Error).message}.`;
    throw illegalArgument(`${cause} Write it like [main .content].`, { option, selector });
  }
}

import type { Content } from "./content.ts";
import { indexedAttributes, isInline, textOf, tidy } from "./text.ts";
import { type Element, findFirst, isHeading, type Test } from "./tree.ts";
import type { Warn } from "./types.ts";

/** A paragraph, a list item, a cell or the like. */
export interface Block {
  text: string;
  emphasis: string;
  /** An id at the block's start, or empty. */
  id: string;
}

export interface Section {
  anchor: string;
  heading: string;
  emphasis: string;
  blocks: Block[];
}

/** Cuts content at each heading that can be linked to. The first section is the lead, under the page's title. */
export function readSections({ roots, skip }: Content, title: Element | undefined, warn: Warn): Section[] {
  const reader = new SectionReader(skip, title, warn);
  for (const root of roots) reader.readRoot(root);
  return reader.sections;
}

class SectionReader {
  readonly sections: Section[] = [{ anchor: "", heading: "", emphasis: "", blocks: [] }];
  private section = this.sections[0];
  private text = "";
  private emphasis = "";
  /** The id of the innermost open element that has had no text yet. */
  private enclosingId = "";
  /** The last id since the last text, which may be on an empty anchor. */
  private precedingId = "";
  /** The last id in the middle of the open block. With no text after it, it belongs to what comes next. */
  private lastAnchor: { id: string; offset: number } | undefined;
  /** The defined term whose definition has not begun. */
  private openTerm: Section | undefined;
  private readonly skip: Test;
  private readonly title: Element | undefined;
  private readonly warn: Warn;

  constructor(skip: Test, title: Element | undefined, warn: Warn) {
    this.skip = skip;
    this.title = title;
    this.warn = warn;
  }

  readRoot(root: Element): void {
    this.readChildren(root, this.isWeighty(root, false));
    this.endBlock();
  }

  private readChildren(element: Element, weighty: boolean): void {
    if (element.marks) this.addText(indexedAttributes(element), weighty);
    for (const child of element.children) {
      if (typeof child === "string") this.addText(child, weighty);
      else if (this.skip(child)) this.text += isInline(child) ? "" : " ";
      else this.read(child, weighty);
    }
  }

  private read(element: Element, inherited: boolean): void {
    const startsSection = element.marks?.has("title") === true;
    if (isInline(element) && !startsSection) {
      if (element.id && this.text.trim()) this.lastAnchor = { id: element.id, offset: this.text.length };
      else if (element.id) this.precedingId = element.id;
      this.readWeighted(element, inherited);
      return;
    }
    this.endBlock();
    if ((startsSection || isHeading(element)) && this.startAtHeading(element)) return;
    if (element.name === "dt" && element.id && this.startAtTerm(element)) return;

    const { section, enclosingId } = this;
    if (element.id) this.enclosingId = this.precedingId = element.id;
    this.readWeighted(element, inherited || isHeading(element) || (element.name === "dt" && element.id !== ""));
    this.endBlock();
    if (this.enclosingId) this.enclosingId = enclosingId;
    // What follows a list of definitions belongs to the section around the list again.
    if (element.name === "dl") this.section = section;
  }

  private readWeighted(element: Element, inherited: boolean): void {
    const weighty = this.isWeighty(element, inherited);
    this.readChildren(element, weighty);
    if (weighty !== inherited) this.emphasis += " ";
  }

  private isWeighty(element: Element, inherited: boolean): boolean {
    const mark = element.marks?.get("weight");
    if (mark === undefined) return inherited;
    if (Number(mark) >= 0) return Number(mark) > 1;
    this.warn(`The weight [${mark}] on <${element.name}> has no effect. Give a number from 0 to 10.`);
    return inherited;
  }

  private startAtHeading(element: Element): boolean {
    if (element === this.title && this.sections.length === 1) {
      this.enclosingId = this.precedingId = "";
      return true;
    }
    const anchor = element.id || findFirst(element, ({ id }) => id !== "")?.id || this.enclosingId || this.precedingId;
    const heading = element.marks?.get("title") || textOf(element, this.skip);
    if (!anchor || !heading) return false;
    this.start(anchor, heading, "");
    // Material for MkDocs leaves such a section out of its own search.
    if (element.get("data-search-exclude") !== undefined) this.sections.pop();
    // A marked element that brings its own title is a container, and its text is the section's body.
    if (element.marks?.get("title")) this.readRoot(element);
    return true;
  }

  /** API references and glossaries are definition lists, in which each term with an id is a heading in all but name. */
  private startAtTerm(term: Element): boolean {
    if (this.openTerm === this.section) return false; // another name for the same definition
    const heading = textOf(term, this.skip);
    if (!/\p{L}/u.test(heading)) return false; // a footnote's number
    // A method shows as "append(x)", and only its id says "array.array.append".
    const isQualifiedName = /^\w+(\.\w+)+$/.test(term.id) && !heading.includes(term.id);
    this.start(term.id, heading, isQualifiedName ? term.id : "");
    this.openTerm = this.section;
    return true;
  }

  private start(anchor: string, heading: string, emphasis: string): void {
    this.section = { anchor, heading, emphasis, blocks: [] };
    this.sections.push(this.section);
    this.enclosingId = this.precedingId = "";
  }

  private addText(text: string, weighty: boolean): void {
    this.text += text;
    if (weighty) this.emphasis += text;
  }

  private endBlock(): void {
    if (this.text === "") return;
    const text = this.text === "\n" ? "" : tidy(this.text);
    if (text) {
      this.section.blocks.push({ text, emphasis: this.emphasis && tidy(this.emphasis), id: this.precedingId });
      this.enclosingId = this.precedingId = "";
      if (this.lastAnchor && !this.text.slice(this.lastAnchor.offset).trim()) this.precedingId = this.lastAnchor.id;
      this.openTerm = this.lastAnchor = undefined;
    }
    this.text = this.emphasis = "";
  }
}

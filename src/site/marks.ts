import { didYouMean } from "../../worker/support/failures.ts";
import { isNeverText } from "./furniture.ts";
import { textOf, tidy } from "./text.ts";
import { closest, type Element } from "./tree.ts";
import type { Warn } from "./types.ts";

const MARKS = ["body", "ignore", "index-attrs", "weight", "meta", "default-meta", "filter", "sort", "title"];

export interface PageData {
  meta: Map<string, string>;
  defaultMeta: Map<string, string>;
  filters: Map<string, Set<string>>;
  sort: Map<string, string>;
}

/** Reads metadata, filters and sort keys, which count anywhere but under `data-fossick-ignore="all"`. */
export function readPageData(marked: Element[], warn: Warn): PageData {
  const data: PageData = { meta: new Map(), defaultMeta: new Map(), filters: new Map(), sort: new Map() };
  for (const element of marked) {
    for (const mark of element.marks?.keys() ?? []) {
      if (!MARKS.includes(mark)) warn(`The attribute [data-…-${mark}] has no effect.${didYouMean(mark, MARKS)}`);
    }
    if (closest(element, ({ marks }) => marks?.get("ignore") === "all")) continue;
    for (const [key, value] of readPairs(element, "meta", warn)) data.meta.set(key, value);
    for (const [key, value] of readPairs(element, "default-meta", warn)) data.defaultMeta.set(key, value);
    for (const [key, value] of readPairs(element, "sort", warn)) data.sort.set(key, value);
    for (const [key, value] of readPairs(element, "filter", warn)) {
      data.filters.set(key, (data.filters.get(key) ?? new Set<string>()).add(value));
    }
  }
  return data;
}

/** A mark is a comma list of `key` (the element's text), `key[attribute]` and, last, `key:any text`. */
function* readPairs(element: Element, mark: string, warn: Warn): Generator<[string, string]> {
  const list = element.marks?.get(mark) ?? "";
  for (const [, key, attribute, literal] of list.matchAll(/([^,:[]+)(?:\[([^\]]*)\]|:(.*))?/gs)) {
    if (!key.trim()) continue;
    const value = literal ?? (attribute ? element.get(attribute.trim().toLowerCase()) : textOf(element, isNeverText));
    if (value === undefined) warn(`<${element.name}> has no attribute [${attribute}] for the ${mark} [${key.trim()}].`);
    else if (value.trim()) yield [key.trim(), tidy(value)];
  }
}

import { shown } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import type { CharFilter } from "../chain.ts";
import { readArrowRules, unescapeRule } from "../settings.ts";
import { Rewriter } from "./rewriter.ts";

/** Each place in a text may be compared with this much of a key. */
const MAX_KEY_LENGTH = 255;

interface Trie {
  next: Map<string, Trie>;
  replacement?: string;
}

/** `mapping`: replaces the longest key that starts at each place. */
export function mapping(options: Options): CharFilter {
  if (!options.allowOnly("mappings").has("mappings")) options.missing("mappings");
  const root: Trie = { next: new Map() };
  for (const rule of readArrowRules(options, "mappings")) {
    const [key, replacement] = rule.map((side) => unescapeRule(side, options, "mappings"));
    if (key.length > MAX_KEY_LENGTH) {
      throw options.error(
        `[${options.where}] maps ${shown(key)}, which is over ${MAX_KEY_LENGTH} characters. Use [pattern_replace].`,
      );
    }
    let node = root;
    for (const unit of key.split("")) {
      if (!node.next.has(unit)) node.next.set(unit, { next: new Map() });
      node = node.next.get(unit) as Trie;
    }
    if (key === "") throw options.error(`A rule in [${options.where}] maps nothing. Write a space as \\u0020.`);
    if (node.replacement !== undefined) throw options.error(`[${options.where}] maps ${shown(key)} twice.`);
    node.replacement = replacement;
  }
  return {
    normalizes: true,
    apply(text) {
      const rewriter = new Rewriter(text);
      for (let start = 0; start < text.length; ) {
        let end = start + 1;
        let replacement: string | undefined;
        for (let at = end, node = root.next.get(text[start]); node; node = node.next.get(text[at++])) {
          if (node.replacement !== undefined) [replacement, end] = [node.replacement, at];
        }
        if (replacement !== undefined) rewriter.replace(start, end, replacement);
        start = end;
      }
      return rewriter.finish();
    },
  };
}

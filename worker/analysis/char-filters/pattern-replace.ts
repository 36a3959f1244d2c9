import type { Options } from "../../support/options.ts";
import type { CharFilter, FilteredText } from "../chain.ts";
import { readPattern } from "../pattern/pattern.ts";
import { Rewriter } from "./rewriter.ts";

/** Reads `pattern`, `flags` and `replacement`. */
export function readReplacing(options: Options, all: boolean): (text: string) => FilteredText {
  const pattern = readPattern(options);
  const replacement = pattern.replacer(options.string("replacement", ""));
  return (text) => {
    const rewriter = new Rewriter(text);
    for (const matcher = pattern.matcher(text); matcher.find(); ) {
      rewriter.replace(matcher.start(), matcher.end(), replacement(matcher));
      if (!all) break;
    }
    return rewriter.finish();
  };
}

export function patternReplace(options: Options): CharFilter {
  options.allowOnly("pattern", "flags", "replacement");
  if (options.string("pattern") === "") options.missing("pattern");
  return { normalizes: true, apply: readReplacing(options, true) };
}

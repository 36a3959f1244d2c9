// Reads typed text for any analyzer but `universal`. The search box does without this file.
import type { Analyzer } from "../analysis/analyzer.ts";
import { stemsOfMistyped, stemsOfUnfinished } from "./endings.ts";
import type { Reading } from "./words.ts";

/** Such an analyzer may keep accents, widths and the kind of apostrophe, which the documents need not share. */
function variantsOf(typed: string): string[] {
  if (!/['\x80-\uffff]/.test(typed)) return [];
  const bare = typed
    .normalize("NFKD")
    .replace(/(?<=[\p{sc=Latn}\p{sc=Grek}])\p{M}+|\p{DI}/gu, "")
    .normalize();
  return [
    bare,
    typed.normalize(),
    typed.replaceAll("'", "’"),
    typed.replaceAll("’", "'"),
    typed.replace(/['’]s$/i, ""),
  ];
}

export function plainReadings(text: string, analyzer: Analyzer): Reading[] {
  const readings = new Map<number, Reading>();
  let end = 0;
  for (const token of analyzer.analyze(text).tokens) {
    const reading = readings.get(token.position);
    end = Math.max(end, token.end);
    if (reading) {
      reading.spellings[0][0].terms.push(token.term);
      continue;
    }
    const typed = text.slice(token.start, token.end);
    const prefix = analyzer.normalize(typed) || token.term;
    const variants = variantsOf(typed).flatMap((variant) => {
      const { tokens } = variant === typed ? { tokens: [] } : analyzer.analyze(variant);
      return tokens.length === 1 ? tokens[0].term : [];
    });
    readings.set(token.position, {
      spellings: [...new Set([token.term, ...variants])].map((term) => [{ terms: [term], offset: 0 }]),
      prefix,
      allowsTypos: /^[\p{L}\p{M}'’]+$/u.test(prefix),
      stems: (isMistyped) => (isMistyped ? stemsOfMistyped : stemsOfUnfinished)(prefix, analyzer),
    });
  }
  // A stop word at the end may be the start of a word that counts: "the" of "theory".
  const dropped = /[\p{L}\d]+$/u.exec(text.slice(end).slice(-40))?.[0];
  if (!dropped) return [...readings.values()];
  const prefix = analyzer.normalize(dropped);
  const stems = () => stemsOfUnfinished(prefix, analyzer);
  return [...readings.values(), { spellings: [], prefix, allowsTypos: false, stems }];
}

import { parseFuzziness } from "../query/term-patterns.ts";
import type { Options } from "../support/options.ts";
import type { PrefixMatcher } from "./completion-ranges.ts";

/** After `depth` units of a form. */
interface State {
  depth: number;
  unit: number;
  previous: State | undefined;
  /** The edits to reach each length of the typed text from `depth - edits` to `depth + edits`. No other can match. */
  band: number[];
  /** How many units at its start are the typed text's. */
  shared: number;
}

const encoder = new TextEncoder();

function unitsOf(text: string, inCodePoints: boolean): number[] {
  if (inCodePoints) return Array.from(text, (character) => character.codePointAt(0) as number);
  return text.length === 1 && text < "\x80" ? [text.charCodeAt(0)] : [...encoder.encode(text)];
}

/** Reads a completion suggester's `fuzzy`. Lengths and edits count UTF-8 bytes, unless it is `unicode_aware`. */
export function readFuzzy(options: Options): (form: string) => PrefixMatcher<State> {
  options.allowOnly(
    ...["fuzziness", "transpositions", "min_length", "prefix_length", "unicode_aware", "max_determinized_states"],
  );
  options.integer("max_determinized_states", 0, 0);
  // The server works out AUTO without the text, as if for a word of five letters.
  const fuzziness = parseFuzziness(options.string("fuzziness", "1"))("?????");
  const transposes = options.boolean("transpositions", true);
  const minLength = options.integer("min_length", 3, 0);
  const fixed = options.integer("prefix_length", 1, 0);
  const inCodePoints = options.boolean("unicode_aware", false);

  return (form) => {
    const typed = unitsOf(form, inCodePoints);
    const edits = typed.length < minLength || typed.length <= fixed ? 0 : fuzziness;
    const editsTo = (state: State | undefined, length: number) => state?.band[length - state.depth + edits] ?? Infinity;
    const accepts = (state: State) => editsTo(state, typed.length) <= edits;
    const bandAt = (depth: number, cell: (length: number, left: number) => number) => {
      const band: number[] = [];
      for (let length = depth - edits; length <= depth + edits; length++) {
        band.push(length < 0 || length > typed.length ? Infinity : cell(length, band.at(-1) ?? Infinity));
      }
      return band;
    };
    const afterFixed = (depth: number) => bandAt(depth, (length) => (length < depth ? Infinity : length - depth));
    const withinFixed = (depth: number) => bandAt(depth, (length) => (length === depth ? 0 : Infinity));

    function advance(previous: State, unit: number): State | undefined {
      const depth = previous.depth + 1;
      const shared = previous.shared + Number(previous.shared === previous.depth && unit === typed[previous.depth]);
      if (depth <= fixed) {
        const band = (depth === fixed ? afterFixed : withinFixed)(depth);
        return shared === depth ? { depth, unit, previous, band, shared } : undefined;
      }
      const band = bandAt(depth, (length, left) => {
        const isSwap = transposes && unit === typed[length - 2] && previous.unit === typed[length - 1];
        return Math.min(
          left + 1,
          editsTo(previous, length) + 1,
          editsTo(previous, length - 1) + Number(unit !== typed[length - 1]),
          isSwap && depth - 2 >= fixed ? editsTo(previous.previous, length - 2) + 1 : Infinity,
        );
      });
      return Math.min(...band) <= edits ? { depth, unit, previous, band, shared } : undefined;
    }

    let prefix = "";
    let prefixUnits = 0;
    for (const character of form) {
      prefixUnits += unitsOf(character, inCodePoints).length;
      if (edits > 0 && prefixUnits > fixed) break;
      prefix += character;
    }
    // The server's boost compares a term's bytes with the typed code points, which agree only within ASCII.
    const wide = inCodePoints ? typed.findIndex((unit) => unit > 0x7f) : -1;

    return {
      prefix,
      start: { depth: 0, unit: -1, previous: undefined, band: (fixed === 0 ? afterFixed : withinFixed)(0), shared: 0 },
      step(from, character) {
        let state: State | undefined = from;
        for (const unit of unitsOf(character, inCodePoints)) if (state && !accepts(state)) state = advance(state, unit);
        return state;
      },
      boost: (state) => (accepts(state) ? (wide < 0 ? state.shared : Math.min(state.shared, wide)) : undefined),
    };
  };
}

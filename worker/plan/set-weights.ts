// The plans whose matches are gathered in a bitset before anything is scored. They score nothing by themselves.
import type { NumberRange, Numeric } from "../core/column-reader.ts";
import { core, intsToScratch } from "../core/search-module.ts";
import type { Snapshot } from "../index/snapshot.ts";
import { mapTogether } from "../support/pending.ts";
import { selectTerms } from "./expand.ts";
import type { MultiTermPlan, SetPlan } from "./plan.ts";
import type { Weight } from "./weight.ts";

export function bitsetWeight(index: Snapshot, prepare: SetPlan["prepare"]): Weight {
  const fills = mapTogether(index.segments, ({ reader }) => prepare(reader));
  return ({ place, docCount }) => {
    const fill = fills[place];
    if (!fill) return 0;
    const bits = core.newBitset(docCount);
    fill(bits);
    return core.bitsetCursor(bits, docCount);
  };
}

export function termSetWeight(plan: MultiTermPlan, index: Snapshot): Weight {
  return bitsetWeight(index, (reader) => {
    const field = reader.field(plan.field);
    const runs = field ? selectTerms(field, plan.selector) : [];
    if (!field || runs.length === 0 || runs[0] === runs[1]) return undefined;
    field.loadRuns(runs);
    return (bits) => core.fillTerms(field.address, intsToScratch(runs), runs.length / 2, bits);
  });
}

/** With more ranges than this, one look at each value beats a scan of the column for each range. */
const MOST_SCANS = 16;

/** Tells whether a value is in any of many ranges, which may overlap. */
function valuesIn(ranges: NumberRange[]): { has(value: Numeric): boolean } {
  if (ranges.every(([low, high]) => low === high)) return new Set(ranges.map(([value]) => value));
  const sorted = [...ranges].sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
  let reach: Numeric = -Infinity;
  const reaches = sorted.map(([, high]) => {
    if (high > reach) reach = high;
    return reach;
  });
  return {
    has(value) {
      let [from, to] = [0, sorted.length];
      while (from < to) {
        const middle = (from + to) >> 1;
        if (sorted[middle][0] <= value) from = middle + 1;
        else to = middle;
      }
      return from > 0 && value <= reaches[from - 1];
    },
  };
}

export function rangeWeight(name: string, ranges: NumberRange[], index: Snapshot): Weight {
  const values = ranges.length > MOST_SCANS ? valuesIn(ranges) : undefined;
  return bitsetWeight(index, (reader) => {
    const column = reader.column(name);
    if (!column) return undefined;
    return (bits) => {
      if (values) column.fillValues(values, bits);
      else for (const range of ranges) column.fillRange(range, bits);
    };
  });
}

export function existsWeight(name: string, index: Snapshot): Weight {
  return bitsetWeight(index, (reader) => {
    const field = reader.field(name);
    field?.loadNorms();
    return field && ((bits) => core.fillPresent(field.address, bits));
  });
}

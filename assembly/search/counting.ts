// What aggregations do for every matching document, and for every term.
import { Field } from "../index/field";
import { TermStream } from "../index/term-stream";
import { intAt, setInt } from "../memory/arrays";
import { scratch, zeroedScratch } from "../memory/scratch";

/** The first place from `from` on that holds `target` or more. It gallops, so that few documents cost little. */
function seek(list: usize, from: i32, end: i32, target: i32): i32 {
  let high = from;
  for (let step = 1; high < end && intAt(list, high) < target; step <<= 1) {
    from = high + 1;
    high += step;
  }
  high = min(high, end);
  while (from < high) {
    const middle = (from + high) >>> 1;
    if (intAt(list, middle) < target) from = middle + 1;
    else high = middle;
  }
  return from;
}

/** Writes the places in a column of the values of `docs`, and returns how many. `owners` is each value's document. */
export function selectValues(docs: usize, docCount: i32, owners: usize, valueCount: i32, places: usize): i32 {
  let found = 0;
  for (let at = 0, place = 0; at < docCount && place < valueCount; at++) {
    const doc = intAt(docs, at);
    place = seek(owners, place, valueCount, doc);
    while (place < valueCount && intAt(owners, place) == doc) setInt(places, found++, place++);
  }
  return found;
}

/**
 * Counts the ordinals at `places`, which are numbered from `first`. Returns how many differ, then each with its count,
 * in the order first met and numbered from 0.
 */
export function countOrdinals(places: usize, placeCount: i32, ordinals: usize, first: i32, termCount: i32): usize {
  const counts = zeroedScratch(termCount * 4);
  const list = scratch(4 + min(placeCount, termCount) * 8);
  let found = 0;
  for (let at = 0; at < placeCount; at++) {
    const ordinal = intAt(ordinals, intAt(places, at)) - first;
    const count = intAt(counts, ordinal);
    setInt(counts, ordinal, count + 1);
    if (count == 0) setInt(list, 1 + found++ * 2, ordinal);
  }
  setInt(list, 0, found);
  for (let at = 0; at < found; at++) setInt(list, 2 + at * 2, intAt(counts, intAt(list, 1 + at * 2)));
  return list;
}

/** A field's terms, and where their ranks go. */
class RankedTerms extends TermStream {
  ranks: usize = 0;
}

/**
 * Numbers the terms of several fields together, in order, as Lucene's global ordinals do. Writes the ranks of each
 * field's terms to `ranks`, one field after another, and returns how many terms differ.
 */
export function rankTerms(fields: usize, fieldCount: i32, ranks: usize): i32 {
  const inputs = scratch(fieldCount * 4);
  for (let at = 0; at < fieldCount; at++) {
    const input = new RankedTerms(changetype<Field>(intAt(fields, at)));
    input.ranks = ranks;
    setInt(inputs, at, changetype<i32>(input));
    ranks += input.field.termCount * 4;
  }

  const least = scratch(fieldCount * 4);
  let rank = 0;
  for (; ; rank++) {
    let tied = 0;
    for (let at = 0; at < fieldCount; at++) {
      const input = changetype<RankedTerms>(intAt(inputs, at));
      if (input.isDone) continue;
      const order = tied == 0 ? -1 : input.compareTo(changetype<RankedTerms>(intAt(least, 0)));
      if (order < 0) tied = 0;
      if (order <= 0) setInt(least, tied++, changetype<i32>(input));
    }
    if (tied == 0) break;
    for (let at = 0; at < tied; at++) {
      const input = changetype<RankedTerms>(intAt(least, at));
      setInt(input.ranks, input.ordinal, rank);
      input.advance();
    }
  }
  return rank;
}

// Phrases that are more than a row of positions: with branches of different lengths, or across two fields. They are
// rare, so they are matched here, position by position, on the documents that the core finds to have their terms.
import type { FieldReader } from "../core/field-reader.ts";
import { type Address, core, inCore, memory } from "../core/search-module.ts";
import type { Segment, Snapshot } from "../index/snapshot.ts";
import type { Matches } from "../search/searcher.ts";
import { fullBits } from "../support/bits.ts";
import { mapTogether, settle } from "../support/pending.ts";
import { MAX_CLAUSES, tooManyClauses, topTerms } from "./expand.ts";
import { bool, type Computation, NONE, type Plan, type TermPlan } from "./plan.ts";
import { locate } from "./term-weights.ts";

/** Lucene's span queries, in order and without slop. */
export type Span =
  | TermPlan
  /** The first `limit` terms with the prefix. */
  | { kind: "prefix"; field: string; prefix: string; limit: number }
  | { kind: "or"; spans: Span[] }
  /** A number is a gap of that many positions. */
  | { kind: "near"; parts: (Span | number)[] };

type Stretch = [start: number, end: number];

/** The terms that may stand at each position. None, for a gap. */
type Path = string[][];

const DOCS_PER_STEP = 256;
const MAX_PATHS = 256;

export function anyOf(spans: Span[]): Span {
  return spans.length === 1 ? spans[0] : { kind: "or", spans };
}

export function inOrder(parts: (Span | number)[]): Span {
  return parts.length === 1 ? (parts[0] as Span) : { kind: "near", parts };
}

/** Scores as a phrase in `field` does, with the idf of each distinct term counted once. */
export function spanPlan(field: string, span: Span): Plan {
  const label = print(span, field);
  return {
    kind: "deferred",
    label,
    rewrite({ index }) {
      const expanded = withCompletions(span, index);
      const needed = termsNeeded(expanded);
      const sought = () => asPhrases(field, expanded) ?? needed;
      return {
        kind: "computed",
        label,
        inner: [needed],
        sought,
        compute: (how) => compute(field, expanded, needed, how),
      };
    },
  };
}

function print(span: Span | number, field: string): string {
  const list = (parts: (Span | number)[]) => `[${parts.map((part) => print(part, field)).join(", ")}]`;
  if (typeof span === "number") return `SpanGap(${field}:${span})`;
  if (span.kind === "or") return `spanOr(${list(span.spans)})`;
  if (span.kind === "near") return `spanNear(${list(span.parts)}, 0, true)`;
  if (span.kind === "prefix") return `SpanMultiTermQueryWrapper(${field}:${span.prefix}*)`;
  return span.field === field ? `${field}:${span.term}` : `mask(${span.field}:${span.term}) as ${field}`;
}

function partsOf(span: Span): Span[] {
  if (span.kind === "near") return span.parts.filter((part) => typeof part !== "number");
  return span.kind === "or" ? span.spans : [];
}

/** The span with terms in place of its prefixes. */
function withCompletions(span: Span, index: Snapshot): Span {
  switch (span.kind) {
    case "term":
      return span;
    case "prefix": {
      const { field, prefix, limit } = span;
      const found = topTerms(index, field, { type: "prefix", prefix }, Math.min(limit, MAX_CLAUSES + 1));
      return { kind: "or", spans: found.map(({ term }) => ({ kind: "term", field, term })) };
    }
    case "or":
      return { kind: "or", spans: mapTogether(span.spans, (inner) => withCompletions(inner, index)) };
    case "near":
      return inOrder(
        mapTogether(span.parts, (part) => (typeof part === "number" ? part : withCompletions(part, index))),
      );
  }
}

function termsIn(span: Span): TermPlan[] {
  return span.kind === "term" ? [span] : partsOf(span).flatMap(termsIn);
}

function termsNeeded(span: Span): Plan {
  if (span.kind === "term") return span;
  const clauses = partsOf(span).map(termsNeeded);
  return clauses.length === 0 ? NONE : bool(span.kind === "near" ? { must: clauses } : { should: clauses });
}

/** Each way through a span, or undefined if there are too many. */
function pathsOf(span: Span | number): Path[] | undefined {
  if (typeof span === "number") return [Array.from({ length: span }, () => [])];
  if (span.kind !== "near" && partsOf(span).every(({ kind }) => kind === "term")) {
    const terms = termsIn(span).map(({ term }) => term);
    return terms.length > 0 ? [[terms]] : [];
  }
  let paths: Path[] = span.kind === "near" ? [[]] : [];
  for (const part of span.kind === "near" ? span.parts : partsOf(span)) {
    const next = pathsOf(part);
    if (!next) return undefined;
    paths =
      span.kind === "near" ? paths.flatMap((path) => next.map((tail) => [...path, ...tail])) : [...paths, ...next];
    if (paths.length > MAX_PATHS) return undefined;
  }
  return paths;
}

/** The plain phrases that a span within one field stands for. */
function asPhrases(field: string, span: Span): Plan | undefined {
  const paths = termsIn(span).every((term) => term.field === field) ? pathsOf(span) : undefined;
  const should = paths?.map((path): Plan => {
    const slots = path.flatMap((terms, offset) => (terms.length > 0 ? { terms, offset } : []));
    return slots.length > 1
      ? { kind: "phrase", field, slots, slop: 0 }
      : { kind: "synonyms", field, terms: path.flat() };
  });
  return should && bool({ should });
}

/** Where a span lies in one document, ordered by start and then by end. */
function stretchesOf(span: Span, positionsOf: (term: TermPlan) => number[]): Stretch[] {
  if (span.kind === "term") return positionsOf(span).map((position) => [position, position + 1]);
  if (span.kind === "near") return chain(span.parts, positionsOf);
  return partsOf(span)
    .flatMap((inner) => stretchesOf(inner, positionsOf))
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/** As in Lucene, each part offers only its first stretch that starts late enough, and never goes back. */
function chain(parts: (Span | number)[], positionsOf: (term: TermPlan) => number[]): Stretch[] {
  const lists = parts.map((part) => (typeof part === "number" ? part : stretchesOf(part, positionsOf)));
  let lead = 0;
  while (typeof lists[0] === "number") lead += lists.shift() as number;
  const [firsts, ...others] = lists as [Stretch[], ...(Stretch[] | number)[]];
  const places = others.map(() => 0);
  const found: Stretch[] = [];
  for (let [start, end] of firsts) {
    let touches = start >= lead;
    for (const [at, list] of others.entries()) {
      if (typeof list === "number") {
        end += list;
        continue;
      }
      while (places[at] < list.length && list[places[at]][0] < end) places[at]++;
      if (places[at] === list.length) return found;
      touches &&= list[places[at]][0] === end;
      end = list[places[at]][1];
    }
    if (touches) found.push([start - lead, end]);
  }
  return found;
}

/** Reads terms' positions in documents that ascend. It lives within one call of `inCore`. */
class PositionReader {
  private readonly postings = new Map<TermPlan, Address>();
  private buffer: Address = 0;
  private capacity = 0;

  constructor(ordinals: Map<TermPlan, number[]>, { reader, place }: Segment) {
    for (const [term, { [place]: ordinal }] of ordinals) {
      const field = reader.field(term.field);
      if (field && ordinal >= 0) this.postings.set(term, core.openPostings(field.address, ordinal));
    }
  }

  read(term: TermPlan, doc: number): number[] {
    const postings = this.postings.get(term);
    const count = postings ? core.freqIn(postings, doc) : 0;
    if (!postings || count === 0) return [];
    if (count > this.capacity) {
      this.capacity = count * 2;
      this.buffer = core.scratch(this.capacity * 4);
    }
    core.readPositions(postings, this.buffer);
    return [...memory.copyInts(this.buffer, count)];
  }
}

/** Locates the terms, and loads their positions and the lengths of the field that scores. May throw `Pending`. */
function bind(name: string, terms: TermPlan[], index: Snapshot): { ordinals: Map<TermPlan, number[]>; idf: number } {
  const located = mapTogether(terms, ({ field, term }) => locate(index, field, term));
  mapTogether(index.segments, ({ reader, place }) => {
    mapTogether(located, ({ ordinals: { [place]: ordinal } }, at) => {
      if (ordinal >= 0) reader.field(terms[at].field)?.load(ordinal, ordinal + 1, "positions");
    });
    reader.field(name)?.loadNorms();
  });
  const docFreqs = new Map(terms.map(({ field, term }, at) => [JSON.stringify([field, term]), located[at].docFreq]));
  let idf = 0;
  for (const docFreq of docFreqs.values()) if (docFreq > 0) idf += index.scoring(name).idf(docFreq);
  return { ordinals: new Map(terms.map((term, at) => [term, located[at].ordinals])), idf: Math.fround(idf) };
}

async function compute(name: string, span: Span, needed: Plan, { searcher, boost }: Computation): Promise<Matches[]> {
  const { index, pacer } = searcher;
  const terms = termsIn(span);
  if (terms.length > MAX_CLAUSES) throw tooManyClauses();
  const { ordinals, idf } = await settle(() => bind(name, terms, index));
  const weight = await searcher.weigh(needed, false);
  const scoring = index.scoring(name);

  const matches: Matches[] = [];
  for (const segment of index.segments) {
    const candidates = searcher.matches(weight, segment, { within: segment.live ?? fullBits(segment.docCount) }).docs;
    const docs: number[] = [];
    const scores: number[] = [];
    for (let from = 0; from < candidates.length; from += DOCS_PER_STEP) {
      inCore(() => {
        const positions = new PositionReader(ordinals, segment);
        const field = segment.reader.field(name) as FieldReader;
        const bm25 = scoring.scorer(field, Math.max(0, idf), boost, { factors: new Map() });
        for (const doc of candidates.subarray(from, from + DOCS_PER_STEP)) {
          const freq = stretchesOf(span, (term) => positions.read(term, doc)).length;
          if (freq === 0) continue;
          docs.push(doc);
          scores.push(scoring.similarity.type === "BM25" ? core.scoreOf(bm25, doc, freq) : boost);
        }
      });
      await pacer.pause();
    }
    matches.push({ docs: Int32Array.from(docs), scores: Float32Array.from(scores) });
  }
  return matches;
}

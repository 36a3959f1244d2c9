// The search box's highlighting. It has no server to agree with, so it is a fraction of the size of `highlight`.
import type { Analyzer } from "../analysis/analyzer.ts";
import { childrenOf, type Plan } from "../plan/plan.ts";
import type { Run } from "../protocol/site.ts";

const EXCERPT_LENGTH = 170;
/** How much of an excerpt may come before its first mark. */
const LEAD_IN = 50;

interface Mark {
  start: number;
  end: number;
  /** What was searched for, so that an excerpt can prefer different words to repeated ones. */
  wanted: string;
}

/** Marks the words of a text that a plan looks for, in whichever field. */
export class Marker {
  private readonly terms = new Set<string>();
  private readonly prefixes: string[] = [];
  private readonly analyzer: Analyzer;

  constructor(plan: Plan, analyzer: Analyzer) {
    this.analyzer = analyzer;
    this.gather(plan);
  }

  private gather(plan: Plan): void {
    const slots = plan.kind === "phrase" ? plan.slots : plan.kind === "synonyms" ? [plan] : [];
    for (const term of slots.flatMap(({ terms }) => terms)) this.terms.add(term);
    if (plan.kind === "term") this.terms.add(plan.term);
    if (plan.kind === "multiTerm" && plan.selector.type === "prefix") this.prefixes.push(plan.selector.prefix);
    for (const child of plan.kind === "bool" ? [...plan.must, ...plan.should] : childrenOf(plan)) this.gather(child);
  }

  /** In order, with those that overlap joined. */
  private marksIn(text: string): Mark[] {
    const found = this.analyzer.analyze(text).tokens.flatMap(({ term, start, end }) => {
      const wanted = this.prefixes.find((prefix) => term.startsWith(prefix)) ?? (this.terms.has(term) && term);
      return wanted ? { start, end, wanted } : [];
    });
    const marks: Mark[] = [];
    for (const mark of found.sort((a, b) => a.start - b.start)) {
      const last = marks.at(-1);
      if (last && mark.start <= last.end) last.end = Math.max(last.end, mark.end);
      else marks.push(mark);
    }
    return marks;
  }

  whole(text: string): Run[] {
    return runsOf(text, this.marksIn(text), 0, text.length);
  }

  /** The earliest stretch that adds the most searched words to the heading's: the opening, if that has them all. */
  excerpt(text: string, heading: string): Run[] {
    const marks = this.marksIn(text);
    const inHeading = this.marksIn(heading);
    const variety = (inView: Mark[]) => new Set([...inHeading, ...inView].map(({ wanted }) => wanted)).size;
    let first = 0;
    let most = variety([]);
    for (const { start } of marks) {
      const size = variety(
        marks.filter((mark) => mark.start >= start && mark.start < start + EXCERPT_LENGTH - LEAD_IN),
      );
      if (size > most) [first, most] = [start, size];
    }
    const earliest = Math.max(0, first - LEAD_IN);
    const before = text.slice(earliest, first);
    const sentence = /^.*(?:\n|[.!?] |。)/s.exec(before)?.[0].length ?? (earliest === 0 ? 0 : undefined);
    const from = earliest + (sentence ?? /^\S*\s|^[\udc00-\udfff]?/.exec(before)?.[0].length ?? 0);
    const window = text.slice(from, from + EXCERPT_LENGTH);
    const isCut = from + window.length < text.length;
    const to = from + (isCut ? window.replace(/\s\S{0,24}$|[\ud800-\udbff]$/, "") : window).length;
    const dots = (isShown: boolean) => (isShown ? [{ text: "…" }] : []);
    return [
      ...dots(sentence === undefined),
      ...runsOf(text.replaceAll("\n", " "), marks, from, to),
      ...dots(isCut && !/[.!?。]/.test(text[to - 1])),
    ];
  }
}

function runsOf(text: string, marks: Mark[], from: number, to: number): Run[] {
  const runs: Run[] = [];
  let at = from;
  for (const { start, end } of marks.filter(({ start }) => start >= from && start < to)) {
    runs.push({ text: text.slice(at, start) }, { text: text.slice(start, Math.min(end, to)), marked: true });
    at = end;
  }
  return [...runs, { text: text.slice(at, to) }].filter((run) => run.text);
}

import { memory } from "../core/search-module.ts";
import type { Location, Segment } from "../index/snapshot.ts";
import { bool, type Plan } from "../plan/plan.ts";
import type { SearchContext } from "../search/context.ts";
import { bitsetBytes, setBit } from "../support/bits.ts";

/** A document's score, or undefined if it does not match. */
export type ScoreOf = (location: Location) => number | undefined;

/** Runs plans on a few documents of one index, such as a page of hits. */
export class Probe {
  readonly context: SearchContext;
  private readonly wanted = new Map<Segment, Uint8Array>();
  /** The same documents as a filter, which keeps scripts from running on any other. */
  private readonly filter: Plan;

  constructor(context: SearchContext, locations: readonly Location[]) {
    this.context = context;
    for (const { segment, doc } of locations) {
      const bits = this.wanted.get(segment) ?? new Uint8Array(bitsetBytes(segment.docCount));
      setBit(bits, doc);
      this.wanted.set(segment, bits);
    }
    const byReader = new Map([...this.wanted].map(([{ reader }, bits]) => [reader, bits]));
    this.filter = {
      kind: "set",
      label: [...this.wanted.keys()]
        .map((own) => `${own.reader.info.id}:${locations.flatMap(({ segment, doc }) => (segment === own ? doc : []))}`)
        .join(" "),
      prepare(reader) {
        const bits = byReader.get(reader);
        return bits && ((address) => memory.bytes.set(bits, address));
      },
    };
  }

  /** Without `needsScores`, a match scores 0. */
  async run(plan: Plan, needsScores: boolean): Promise<ScoreOf> {
    const { searcher } = this.context;
    const isLeaf = plan.kind === "term" || plan.kind === "phrase";
    const weight = await searcher.weigh(isLeaf ? plan : bool({ must: [plan], filter: [this.filter] }), needsScores);
    const found = new Map<number, number>();
    for (const [segment, within] of this.wanted) {
      const { docs, scores } = searcher.matches(weight, segment, { scores: needsScores, within });
      for (const [at, doc] of docs.entries()) found.set(segment.base + doc, scores?.[at] ?? 0);
    }
    await searcher.pacer.pause();
    return ({ segment, doc }) => found.get(segment.base + doc);
  }
}

/** One probe for each index that the hits come from. */
export function probesFor(hits: readonly (Location & { context: SearchContext })[]): Probe[] {
  return [...new Set(hits.map((hit) => hit.context))].map(
    (context) =>
      new Probe(
        context,
        hits.filter((hit) => hit.context === context),
      ),
  );
}

import { NESTED_PATH } from "../core/segment-reader.ts";
import type { Segment } from "../index/snapshot.ts";
import { levelAround, levelOf, ROOT } from "../joins/nesting.ts";
import { mapTogether, settle } from "../support/pending.ts";
import { valuesAt } from "../support/source-paths.ts";
import { fetchHits, type Hit, type RenderedHit } from "./fetch.ts";

/** One level down: which of the objects at `field` inside the level above. */
interface Step {
  path: string;
  field: string;
  offset: number;
}

/** The level of a document. May throw `Pending`. */
export function pathOf({ reader }: Segment, doc: number): string {
  const [ordinal] = reader.ordinals(NESTED_PATH)?.valuesOf(doc) ?? [];
  return ordinal === undefined ? ROOT : (reader.field(NESTED_PATH)?.term(Number(ordinal)) as string);
}

function wayTo({ context, segment, doc }: Hit): { root: number; steps: Step[] } {
  const steps: Step[] = [];
  let inner = doc;
  for (let path = pathOf(segment, doc); path !== ROOT; ) {
    const outerPath = levelAround(context.index.mapping, path);
    const outer = levelOf(segment, outerPath).ownerOf(inner);
    const level = levelOf(segment, path);
    const field = outerPath === ROOT ? path : path.slice(outerPath.length + 1);
    steps.unshift({ path, field, offset: level.rank(inner) - level.rank(outer) });
    [inner, path] = [outer, outerPath];
  }
  return { root: inner, steps };
}

function identityOf([{ field, offset }, ...deeper]: Step[]): object {
  return { field, offset, ...(deeper.length > 0 && { _nested: identityOf(deeper) }) };
}

/** Like `fetchHits`, for hits that may be nested documents. Each has its root's id, and its own part of the source. */
export async function fetchAtAnyLevel(hits: readonly Hit[], withSource: boolean): Promise<RenderedHit[]> {
  const places = await settle(() => mapTogether(hits, wayTo));
  if (places.every(({ steps }) => steps.length === 0)) return fetchHits(hits, withSource);
  const roots = hits.map((hit, at) => ({ ...hit, doc: places[at].root }));
  return (await fetchHits(roots, true)).map(({ _index, _id, _score, _source }, at) => {
    const { root, steps } = places[at];
    const own = steps.reduce((outer, { field, offset }) => valuesAt(outer, field)[offset] ?? {}, _source);
    const wrapped = steps.reduceRight((inner, { field }) => Object.fromEntries([[field, inner]]), own);
    hits[at].source = wrapped as Record<string, unknown>;
    if (steps.length > 0) hits[at].nested = { root, path: steps[steps.length - 1].path };
    const nested = steps.length > 0 && { _nested: identityOf(steps) };
    return { _index, _id, ...nested, _score, ...(withSource && { _source: own }) };
  });
}

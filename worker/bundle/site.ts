// What the search box asks: `find` over a site's sections, grouped by page. Knowing how a site's index is laid out, it
// groups and counts without the columns and chunks that `collapse` and aggregations would fetch.
import { sourceOf } from "../core/stored-reader.ts";
import { findWith } from "../find/find-with.ts";
import { universalReadings } from "../find/universal-readings.ts";
import type { Catalog } from "../index/catalog.ts";
import type { Segment, Snapshot } from "../index/snapshot.ts";
import type { TermField } from "../mapping/field.ts";
import { ALL, type DeferredPlan } from "../plan/plan.ts";
import type { MountRequest } from "../protocol/engine.ts";
import type { FilterCounts, PageHit, SiteAnswer, SiteDocument, SiteMeta, SiteSearch } from "../protocol/site.ts";
import { RequestContext, SearchContext } from "../search/context.ts";
import type { Matches } from "../search/searcher.ts";
import { illegalArgument } from "../support/failures.ts";
import { settle } from "../support/pending.ts";
import { Marker } from "./excerpt.ts";
import { mount } from "./mount.ts";

/** The title is copied to `body`, and emphasis to `heading`: each field searched costs its own pages. */
const FIELDS = ["heading^2", "body"];
/** How many results are worth showing before the others, and how long they wait for them. */
const EARLY = { pages: 3, waitMs: 40 };
/** A lead's heading is the title, and its text says what the page is about. */
const LEAD_WEIGHT = 1.5;
/** A page scores its best section's, and this share of the next, and the square of it of the third, and so on. */
const FURTHER_SECTIONS = 0.15;
/** Each section shown is a page of the bundle to fetch, so only the first few results show more than one. */
const SECTIONS_BY_RANK = [3, 2];
/** A further section shows only if it scores this share of its page's best. */
const WORTH_SHOWING = 0.7;

/** Up to this size, a dictionary is cheap enough to fetch whole for any word that might be a typo. */
const SMALL_DICTIONARY_BYTES = 48 << 10;

interface FoundPage {
  lead: number;
  score: number;
  /** Best first. */
  sections: { doc: number; score: number }[];
}

function metaOf({ name, manifest }: Snapshot): SiteMeta {
  const site = (manifest.mappings._meta as { site?: SiteMeta } | undefined)?.site;
  if (!site) throw illegalArgument(`The bundle [${name}] is not of a site. Build it with [fossick site].`);
  return site;
}

/** Resolves to the site's root. */
export async function mountSite(catalog: Catalog, name: string, request: MountRequest): Promise<string> {
  await mount(catalog, name, request);
  return catalog.read(name, async ([snapshot]) => new URL(metaOf(snapshot).root, request.url).href);
}

function byPage({ docs, scores }: Matches, { sections }: SiteMeta): FoundPage[] {
  const pages: FoundPage[] = [];
  let [lead, page] = [0, 0];
  for (const [at, doc] of docs.entries()) {
    while (doc >= lead + sections[page]) lead += sections[page++];
    if (pages.at(-1)?.lead !== lead) pages.push({ lead, score: 0, sections: [] });
    pages[pages.length - 1].sections.push({ doc, score: (scores?.[at] ?? 0) * (doc === lead ? LEAD_WEIGHT : 1) });
  }
  for (const found of pages) {
    found.sections.sort((a, b) => b.score - a.score);
    found.score = found.sections.reduceRight((sum, { score }) => score + sum * FURTHER_SECTIONS, 0);
  }
  return pages.sort((a, b) => b.score - a.score);
}

/** The documents with each value of each filter. May throw `Pending`. */
function readFilters({ reader }: Segment): Map<string, Map<string, Set<number>>> {
  const filters = new Map<string, Map<string, Set<number>>>();
  const field = reader.field("filters");
  field?.load(0, field.info.termCount, "docs");
  for (let ordinal = 0; field && ordinal < field.info.termCount; ordinal++) {
    const [name, value] = field.term(ordinal).split(/=(.*)/s);
    filters.set(name, (filters.get(name) ?? new Map()).set(value, new Set(field.docsWith(ordinal))));
  }
  return filters;
}

async function show({ reader }: Segment, { lead, sections }: FoundPage, count: number, marker: Marker) {
  const docs = sections
    .slice(0, count)
    .flatMap(({ doc, score }) => (score >= sections[0].score * WORTH_SHOWING ? doc : []));
  const documents = (await reader.stored.records(docs)).map((record) => sourceOf(record) as unknown as SiteDocument);
  const [{ url, title }] = documents;
  const hit: PageHit = { url, title: marker.whole(title), sections: [] };
  for (const [at, { anchor = "", heading, body = "" }] of documents.entries()) {
    // The parts of one long section may share their anchor.
    if (hit.sections.some((section) => section.anchor === anchor)) continue;
    const isLead = docs[at] === lead || heading === title;
    hit.sections.push({ anchor, heading: isLead ? [] : marker.whole(heading), excerpt: marker.excerpt(body, heading) });
  }
  return hit;
}

export function searchSite(
  catalog: Catalog,
  name: string,
  ...[query, onEarly, signal]: SiteSearch
): Promise<SiteAnswer> {
  return catalog.read(name, async ([snapshot]) => {
    const [segment] = snapshot.segments;
    const context = new SearchContext(new RequestContext(catalog, signal), snapshot);
    const { searcher } = context;
    const typos = segment.entry.info.fields.some(({ terms }) => terms[1] > SMALL_DICTIONARY_BYTES)
      ? "sparingly"
      : "if rare";
    const [{ plan, weight }, filters] = await Promise.all([
      settle(() =>
        findWith(typos, universalReadings, { query: query.text, fields: FIELDS }, () => () => ALL)(context),
      ).then(async (deferred) => ({
        weight: await searcher.weigh(deferred, true),
        plan: searcher.rewritten(deferred as DeferredPlan),
      })),
      settle(() => readFilters(segment)),
    ]);
    signal?.throwIfAborted();
    const found = byPage(searcher.matches(weight, segment, { scores: true }), metaOf(snapshot));

    const passing = (except?: string) =>
      found.filter(({ lead }) =>
        Object.entries(query.filters).every(
          ([key, values]) => key === except || values.some((value) => filters.get(key)?.get(value)?.has(lead)),
        ),
      );
    const counts = [...filters].map(([key, values]): FilterCounts => {
      const pages = passing(key);
      const count = (docs: Set<number>) => pages.filter(({ lead }) => docs.has(lead)).length;
      return { name: key, values: [...values].map(([value, docs]) => ({ value, count: count(docs) })) };
    });

    const { from, size } = query;
    const pages = passing();
    const marker = await settle(() => new Marker(plan, (context.field("body") as TermField).searchAnalyzer));
    const shown = pages
      .slice(from, from + size)
      .map((page, at) => show(segment, page, SECTIONS_BY_RANK[from + at] ?? 1, marker));
    const answerWith = async (hits: Promise<PageHit>[]) => ({
      pages: await Promise.all(hits),
      total: pages.length,
      filters: counts,
    });
    let timer: ReturnType<typeof setTimeout> | undefined;
    const tellEarly = (early: SiteAnswer) => {
      if (onEarly) timer = setTimeout(onEarly, EARLY.waitMs, early);
    };
    try {
      return (await Promise.all([answerWith(shown), answerWith(shown.slice(0, EARLY.pages)).then(tellEarly)]))[0];
    } finally {
      clearTimeout(timer);
    }
  });
}

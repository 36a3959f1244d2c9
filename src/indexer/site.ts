import { existsSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { stemmerFor } from "../../worker/analysis/analysis.ts";
import { buildBundle } from "../../worker/bundle/build.ts";
import type { Engine } from "../../worker/engine.ts";
import type { SiteDocument } from "../../worker/protocol/site.ts";
import { illegalArgument } from "../../worker/support/failures.ts";
import { settle } from "../../worker/support/pending.ts";
import { readSite } from "../site/read-site.ts";
import type { SiteOptions, SiteRecord, SiteSummary } from "../site/types.ts";
import { Loader, withEngine } from "./engine.ts";
import { type Files, filesOf, runtimeFiles } from "./folder.ts";

const MAPPINGS = {
  dynamic: false,
  properties: {
    url: { type: "keyword" },
    title: { type: "text", copy_to: "body" },
    heading: { type: "text" },
    emphasis: { type: "text", index: false, copy_to: "heading" },
    body: { type: "text" },
    filters: { type: "keyword", ignore_above: 512 },
  },
};

/** Metadata that is not text to find. */
const UNSEARCHED_META = ["image", "image_alt"];
/** An id is the page's address, unless that would make it too long. */
const MAX_URL_IN_ID = 480;

/** The site's root as a URL relative to a bundle's folder; "/" if that lies outside the site. */
export function rootFrom(folder: string, site: string): string {
  const path = relative(site, folder);
  const steps = path.split(sep).filter(Boolean);
  return steps[0] === ".." || isAbsolute(path) ? "/" : "../".repeat(steps.length) || "./";
}

/** `en-US` and `en` are one site to a reader, but the two scripts of Chinese are not. */
function partOf(tag: string): string {
  const [base] = tag.split(/[-_]/);
  return base === "zh" ? tag : base;
}

function documentOf(record: SiteRecord): SiteDocument {
  const { url, title, anchor, heading, body, position, meta, sort } = record;
  const isLead = position === 0;
  const searchedMeta = Object.entries(isLead ? meta : {}).flatMap(([key, text]) =>
    UNSEARCHED_META.includes(key) ? [] : text,
  );
  const filters = Object.entries(record.filters).flatMap(([name, values]) =>
    values.map((value) => `${name.replaceAll("=", " ")}=${value}`),
  );
  const emphasis = [record.emphasis, ...searchedMeta].filter(Boolean).join("\n");
  return {
    url,
    title,
    ...(anchor && { anchor }),
    heading: heading || title,
    ...(body && { body }),
    ...(emphasis && { emphasis }),
    ...(filters.length > 0 && { filters }),
    ...(isLead && Object.keys(meta).length > 0 && { meta }),
    ...(isLead && Object.keys(sort).length > 0 && { sort }),
  };
}

/** The pages of one language, on their way into an index. */
class Part {
  readonly index: string;
  readonly loader: Loader;
  readonly sections: number[] = [];
  private pageId = "";

  static async begin(engine: Engine, index: string, language: string): Promise<Part> {
    const hasStemmer = await settle(() => stemmerFor(language));
    const settings = { analysis: { analyzer: { default: { type: "universal", ...(hasStemmer && { language }) } } } };
    return new Part(index, await Loader.begin(engine, index, { settings, mappings: MAPPINGS }));
  }

  private constructor(index: string, loader: Loader) {
    this.index = index;
    this.loader = loader;
  }

  add(record: SiteRecord): Promise<void> {
    const { url, position } = record;
    if (position === 0) {
      this.pageId = url.length <= MAX_URL_IN_ID ? url : `${this.index}-${this.sections.length}`;
      this.sections.push(0);
    }
    this.sections[this.sections.length - 1]++;
    return this.loader.add(`${this.pageId}#${position}`, documentOf(record), url);
  }
}

/** Indexes the HTML in `directory`. `root` is from `rootFrom`. `servedAt` is for pages that are not where their files are. */
export function buildSite(
  directory: string,
  root: string,
  options: SiteOptions,
  servedAt?: (url: string) => string,
): Promise<{ files: Files; summary: SiteSummary }> {
  // It is there once the package is built.
  const helper = new URL("helper.js", import.meta.url);
  const site = readSite(directory, { ...options, helper: existsSync(helper) ? helper : undefined });
  return withEngine(async (engine) => {
    const parts = new Map<string, Part>();
    const add = async (language: string, record: SiteRecord) => {
      const part = parts.get(language) ?? (await Part.begin(engine, `part${parts.size}`, language));
      parts.set(language, part);
      await part.add(record);
    };
    const largestFirst = () => [...parts].sort(([, a], [, b]) => b.sections.length - a.sections.length);

    const unlabelled: SiteRecord[] = [];
    for await (const record of site) {
      if (servedAt) record.url = servedAt(record.url);
      if (record.lang) await add(partOf(record.lang), record);
      else unlabelled.push(record);
    }
    const [largest] = largestFirst()[0] ?? [""];
    for (const record of unlabelled) await add(largest, record);
    if (parts.size === 0) {
      const reasons = [...site.summary.skipped].map(([reason, files]) => `${reason}: ${files.length}`).join(", ");
      throw illegalArgument(
        `No page in [${directory}] has text to index (${reasons}). Check the folder and the selectors.`,
      );
    }

    for (const { loader } of parts.values()) await loader.commit();
    const sources = largestFirst().map(([language, { index, sections }]) => ({
      language,
      index,
      site: { root, sections },
    }));
    const files = new Map([...runtimeFiles(), ...filesOf(await buildBundle(engine, sources))]);
    return { files, summary: site.summary };
  });
}

import { type Dirent, readdir, realpathSync } from "node:fs";
import { stat } from "node:fs/promises";
import { join, posix, relative } from "node:path";
import { glob as findFiles } from "tinyglobby";
import { didYouMean, illegalArgument } from "../../worker/support/failures.ts";
import { hasMarkedBody } from "./file.ts";
import { readInOrder } from "./threads.ts";
import type { SiteOptions, SiteRecord, SiteSummary } from "./types.ts";

export type { SiteOptions, SiteRecord, SiteSummary, SkipReason } from "./types.ts";

const OPTIONS: (keyof SiteOptions)[] = [
  "glob",
  "ignore",
  "rootSelector",
  "excludeSelectors",
  "forceLanguage",
  "keepIndexUrl",
  "maxBodyLength",
  "onProgress",
  "helper",
];

export interface Site extends AsyncIterable<SiteRecord> {
  /** Fills up while the records are read. */
  readonly summary: SiteSummary;
}

/** Reads the built HTML under `directory` as a record for each section, ordered by file name. Iterate it once. */
export function readSite(directory: string, options: SiteOptions = {}): Site {
  const summary: SiteSummary = {
    files: 0,
    pages: 0,
    records: 0,
    markedBodies: false,
    languages: new Map(),
    skipped: new Map(),
    warnings: [],
  };
  return Object.assign(readFiles(directory, options, summary), { summary });
}

async function* readFiles(directory: string, options: SiteOptions, summary: SiteSummary): AsyncGenerator<SiteRecord> {
  checkOptions(options);
  const { glob = "**/*.{html,htm}", ignore = [], onProgress, helper, ...pageOptions } = options;
  const files = await listFiles(directory, glob, ignore, summary);
  summary.files = files.length;
  summary.markedBodies = files.some((file) => hasMarkedBody(join(directory, file)));

  let done = 0;
  const job = { directory, files, options: pageOptions, markedBodies: summary.markedBodies };
  for await (const { file, page, warnings } of readInOrder(job, helper)) {
    for (const message of warnings) summary.warnings.push({ file, message });
    if (typeof page === "string") {
      if (!summary.skipped.get(page)?.push(file)) summary.skipped.set(page, [file]);
    } else {
      const { url, title, lang, meta, filters, sort, parts } = page;
      summary.pages++;
      summary.records += parts.length;
      summary.languages.set(lang, (summary.languages.get(lang) ?? 0) + 1);
      for (const [position, { anchor, heading, body, emphasis }] of parts.entries()) {
        yield { url, anchor, position, title, heading, body, emphasis, lang, meta, filters, sort };
      }
    }
    done++;
    onProgress?.(done, files.length);
  }
}

function checkOptions(options: SiteOptions): void {
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || (OPTIONS as string[]).includes(key)) continue;
    throw illegalArgument(`[${key}] is not an option for reading a site.${didYouMean(key, OPTIONS)}`);
  }
}

async function listFiles(
  directory: string,
  pattern: string,
  ignore: string[],
  summary: SiteSummary,
): Promise<string[]> {
  if (!(await stat(directory).catch(() => undefined))?.isDirectory()) {
    throw illegalArgument(`[${directory}] is not a folder. Build the site, then name the folder with its HTML.`);
  }
  // The search passes over a folder that it cannot read, without a word.
  const readFolder = (
    path: string,
    options: { withFileTypes: true },
    done: (error: unknown, entries: Dirent[]) => void,
  ) =>
    readdir(path, options, (error, entries) => {
      if (error) summary.warnings.push({ file: relative(directory, path), message: `Skipped: ${error.message}` });
      done(error, entries);
    });
  const files = await findFiles(pattern, {
    fs: { readdir: readFolder as typeof readdir },
    cwd: directory,
    ignore: ["**/node_modules/**", ...ignore],
    expandDirectories: false,
    caseSensitiveMatch: false,
  });
  if (files.length === 0) {
    throw illegalArgument(`No file in [${directory}] matches [${pattern}]. Build the site first, or change the glob.`);
  }
  const folders = new Set(files.map(posix.dirname));
  const repeated = new Set([...folders].filter((folder) => leadsBack(directory, folder)));
  return files.filter((file) => !repeated.has(posix.dirname(file))).sort();
}

/** Whether a path goes through a link to a folder that it has already been in, as `ln -s . docs` makes. */
function leadsBack(directory: string, folder: string): boolean {
  const steps = folder.split("/").filter((step) => step !== ".");
  const visited = [0, ...steps.map((_, at) => at + 1)].map((depth) =>
    realpathSync.native(join(directory, ...steps.slice(0, depth))),
  );
  return new Set(visited).size < visited.length;
}

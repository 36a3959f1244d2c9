import { stemmerFor } from "../analysis/languages/index.ts";
import { FossickError } from "../protocol/errors.ts";
import type { Bytes } from "../store/store.ts";
import { settle } from "../support/pending.ts";
import type { FileCache } from "./cache.ts";
import { fetchFile, unpack } from "./files.ts";
import { ENTRY_FILE, type Entry, type Head, parseEntry, parseHead, pathOf } from "./format.ts";

/** With a stored entry to fall back on, a bad connection is not worth a long wait. */
const REVALIDATION_TIMEOUT_MS = 4000;

/** A bundle as one deployment left it. */
export interface Version {
  entry: string;
  heads: Head[];
}

export const baseLanguage = (tag: string): string => tag.toLowerCase().split(/[-_]/)[0];

/** The part for a language tag: the same tag, or else the same language, or else the largest part. */
function partFor({ parts }: Entry, tag: string): Entry["parts"][0] {
  return (
    parts.find(({ language }) => language === tag.toLowerCase()) ??
    parts.find(({ language }) => baseLanguage(language) === baseLanguage(tag)) ??
    parts[0]
  );
}

/** The files at one URL: from the cache if they are there, and verified either way. */
export class Bundle {
  readonly url: string;
  readonly cache: FileCache | undefined;
  private readonly language: string | undefined;
  private fetching = 0;

  /** Without a `language`, it has every part. */
  constructor(url: string, language: string | undefined, cache: FileCache | undefined) {
    this.url = url;
    this.language = language;
    this.cache = cache;
  }

  /** The content of a file. A stored copy that is damaged is fetched again. */
  async read(name: string): Promise<Bytes> {
    const kept = await unpack(name, await this.cache?.get(name));
    if (kept) return kept;
    const url = new URL(pathOf(name), this.url);
    let file: Bytes | undefined;
    this.fetching++;
    try {
      // A name never gets other content, so any HTTP cache's copy will do, unless it turns out bad.
      for (const mode of ["force-cache", "reload"] as const) {
        file = await fetchFile(url, mode);
        const content = await unpack(name, file);
        if (!file || !content) continue;
        this.cache?.add(name, file);
        return content;
      }
    } finally {
      if (--this.fetching === 0) this.cache?.flush();
    }
    const fault = file ? "is damaged, or the host sent another page in its place" : "is missing";
    const message = `The bundle's file [${url}] ${fault}. Deploy the whole folder again.`;
    throw new FossickError("corrupt_index_exception", message, { url: url.href });
  }

  /** The version that is deployed. `given` is the entry, if the caller has just fetched it. */
  async latest(given?: string, isOptional = false): Promise<Version> {
    const url = new URL(ENTRY_FILE, this.url);
    const file = given ? undefined : await fetchFile(url, "no-cache", isOptional ? REVALIDATION_TIMEOUT_MS : undefined);
    const version = await this.version(given ?? new TextDecoder().decode(file));
    if (version) return version;
    const cause = `There is no bundle at [${this.url}]: its ${ENTRY_FILE} is ${file || given ? "something else" : "missing"}.`;
    const remedy = "Build one with the fossick command, and give its folder.";
    throw new FossickError("resource_not_found_exception", `${cause} ${remedy}`, { url: this.url });
  }

  /** The deployed version, or else, when the host is out of reach, the best one that is stored. */
  async open(given?: string): Promise<Version> {
    const stored = given ? undefined : await this.stored();
    try {
      return await this.latest(given, stored !== undefined);
    } catch (error) {
      const version = (error as FossickError).type === "connect_exception" && (await this.version(await this.stored()));
      if (version) return version;
      throw error;
    }
  }

  private async stored(): Promise<string | undefined> {
    return (await this.cache?.entry("whole")) ?? this.cache?.entry("latest");
  }

  private async version(text: string | undefined): Promise<Version | undefined> {
    const entry = parseEntry(text, this.url);
    if (!entry || !text) return undefined;
    const parts = this.language === undefined ? entry.parts : [partFor(entry, this.language)];
    // The stemmers come in the same round trip as the heads.
    for (const { language } of parts) settle(() => stemmerFor(language)).catch(() => {});
    const heads = await Promise.all(parts.map(async ({ head }) => parseHead(head, await this.read(head))));
    return { entry: text, heads };
  }

  /** Notes the version in use, and drops the files that neither it nor a downloaded version has. */
  async remember({ entry, heads }: Version): Promise<void> {
    const { cache } = this;
    if (!cache) return;
    await cache.setEntry("latest", entry);
    const whole = await cache.entry("whole");
    const downloaded = whole === entry ? undefined : await this.version(whole).catch(() => undefined);
    const inUse = [...heads, ...(downloaded?.heads ?? [])];
    await cache.prune(new Set(inUse.flatMap(({ manifest, names }) => [manifest.uuid, ...names])));
  }
}

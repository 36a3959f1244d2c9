import { baseLanguage } from "../../worker/bundle/bundle.ts";
import type { Entry } from "../../worker/bundle/format.ts";
import type { Mount } from "../../worker/bundle/mount.ts";
import type { Engine } from "../../worker/engine.ts";
import type { Mapping } from "../../worker/mapping/mapping.ts";
import type { Run } from "../../worker/protocol/site.ts";
import { didYouMean, illegalArgument } from "../../worker/support/failures.ts";
import { withEngine } from "../indexer/engine.ts";
import { folderUrl } from "../transport/channel.ts";
import { locate } from "../transport/in-process.ts";
import type { SearchResponse } from "../types/response.ts";
import { type Command, UsageError } from "./command.ts";
import { bold, counted, harmless, harmlessJson, print } from "./terminal.ts";

const INDEX = "bundle";
const MAX_VALUE_LENGTH = 200;

export const search: Command = {
  usage: "BUNDLE TEXT",
  about: "Searches a bundle, given as a folder or a URL, as find() and the search box do.",
  flags: {
    size: { short: "n", value: "N", help: "How many results to show (default: 10)" },
    fields: { value: "LIST", help: "Where to look, such as title^3,plot (default: every text field)" },
    language: { value: "TAG", help: "Of a site in several languages, search only this one" },
    json: { help: "Print the search response as JSON" },
  },

  async run(args) {
    const [bundle, ...words] = args.positionals;
    if (words.length === 0)
      throw new UsageError("Give a bundle and some text, as in [fossick search dist/fossick owl].");
    const text = words.join(" ");
    const size = args.count("size") ?? 10;
    const fields = args
      .string("fields")
      ?.split(",")
      .map((field) => field.trim());
    const language = args.string("language");
    const url = folderUrl(bundle, locate);
    await withEngine(async (engine) => {
      await engine.mount(INDEX, { url, language });
      const { entry, heads } = (engine.catalog.mounts.get(INDEX) as Mount).version;
      const languages = (JSON.parse(entry) as Entry).parts.map((part) => part.language);
      if (language) checkLanguage(language, languages);
      if (fields) await engine.catalog.read(INDEX, async ([{ mapping }]) => checkFields(fields, mapping));
      const isSite = heads.every(({ manifest }) => "site" in Object(manifest.mappings._meta));
      if (isSite && !fields && !args.has("json")) {
        return printPages(engine, url, language ? [language] : languages, text, size);
      }
      const query = { find: { query: text, ...(fields && { fields }) } };
      const response = (await engine.search(INDEX, { query, size, track_total_hits: true })) as SearchResponse<object>;
      if (args.has("json")) print(harmlessJson(response));
      else printHits(response);
    });
  },
};

/** The box falls back on the largest language. Here that would pass for an answer. */
function checkLanguage(language: string, languages: string[]): void {
  if (languages.some((other) => baseLanguage(other) === baseLanguage(language))) return;
  const remedy = languages[0] ? `Use one of [${languages.join(", ")}].` : "Leave out --language.";
  throw illegalArgument(`The bundle has no part in [${language}]. ${remedy}`);
}

/** A query passes over a field that is not there, and so a misspelt one would look like no results. */
function checkFields(fields: string[], mapping: Mapping): void {
  for (const [name] of fields.map((field) => field.split("^"))) {
    if (mapping.namesMatching(name).length > 0) continue;
    throw illegalArgument(`The bundle has no field [${name}].${didYouMean(name, mapping.namesMatching("*"))}`);
  }
}

function lineOf(runs: Run[]): string {
  return runs.map(({ text, marked }) => (marked ? bold(harmless(text)) : harmless(text))).join("");
}

async function printPages(engine: Engine, url: string, languages: string[], text: string, size: number): Promise<void> {
  for (const language of languages) {
    await engine.mountSite(INDEX, { url, language });
    const { pages, total } = await engine.searchSite(INDEX, { text, filters: {}, from: 0, size });
    print(`${counted(total, "page")}${languages.length > 1 ? ` in ${harmless(language)}` : ""}`);
    for (const [at, page] of pages.entries()) {
      print(`\n${at + 1}. ${lineOf(page.title)}`);
      for (const { anchor, heading, excerpt } of page.sections) {
        print(`   ${harmless(page.url + (anchor && `#${anchor}`))}  ${lineOf(heading)}`.trimEnd());
        if (excerpt.length > 0) print(`     ${lineOf(excerpt)}`);
      }
    }
  }
}

function printHits({ hits }: SearchResponse<object>): void {
  print(counted(hits.total?.value ?? 0, "result"));
  for (const [at, { _id, _score, _source }] of hits.hits.entries()) {
    print(`\n${at + 1}. ${bold(harmless(_id))}  (score ${_score?.toFixed(2)})`);
    for (const [name, value] of Object.entries(_source ?? {})) {
      const shown = [...(typeof value === "object" ? harmlessJson(value) : harmless(`${value}`))];
      print(
        `   ${harmless(name)}: ${shown.slice(0, MAX_VALUE_LENGTH).join("")}${shown.length > MAX_VALUE_LENGTH ? "…" : ""}`,
      );
    }
  }
}

import { join, relative, sep } from "node:path";
import { checkDestination, writeFolder } from "../indexer/folder.ts";
import { buildSite, rootFrom } from "../indexer/site.ts";
import type { SiteSummary } from "../site/types.ts";
import { type Command, UsageError } from "./command.ts";
import { counted, REPORT_FLAGS, Report } from "./terminal.ts";

export const site: Command = {
  usage: "DIR",
  about: "Indexes the HTML in DIR, and writes the index and the search box to DIR/fossick/.",
  flags: {
    site: { short: "s", value: "DIR", help: "Another way to give DIR" },
    "output-subdir": { value: "NAME", help: "Write to DIR/NAME/" },
    "output-path": { value: "PATH", help: "Write to this folder, in DIR or not" },
    glob: { value: "PATTERN", help: "The files to read (default: **/*.{html,htm})" },
    "root-selector": { value: "CSS", help: "Read only this element (default: the main content)" },
    "exclude-selectors": { value: "CSS", help: "Leave these elements out; may be repeated" },
    "force-language": { value: "TAG", help: "One language for all pages, whatever <html lang> says" },
    "keep-index-url": { short: "k", help: "Link to /a/index.html, not /a/" },
    "include-characters": { value: "TEXT", help: "Pagefind's; has no effect, and says so" },
    ...REPORT_FLAGS,
  },
  lacks: new Map([
    ["serve", "Index the site, then serve its folder with any static server."],
    ["logfile", "Redirect the output instead."],
    ["write-playground", "Try queries with [fossick search]."],
  ]),

  async run(args) {
    const [directory, another] = [...args.positionals, ...args.all("site")];
    if (!directory || another) throw new UsageError("Name one folder of built HTML, as in [fossick site dist].");
    if (args.has("output-path") && args.has("output-subdir")) {
      throw new UsageError("Give --output-path or --output-subdir, not both.");
    }
    const output = args.string("output-path") ?? join(directory, args.string("output-subdir") ?? "fossick");
    const report = new Report(args);
    if (args.has("include-characters")) {
      report.warn("--include-characters has no effect. C++, C# and snake_case are searchable without it.");
    }
    checkDestination(output);
    const root = rootFrom(output, directory);
    const { files, summary } = await buildSite(directory, root, {
      glob: args.string("glob"),
      rootSelector: args.string("root-selector"),
      excludeSelectors: args.all("exclude-selectors"),
      forceLanguage: args.string("force-language"),
      keepIndexUrl: args.has("keep-index-url"),
      onProgress: (done, total) => report.progress(`Reading ${done} of ${counted(total, "file")}`),
    }).finally(() => report.clearProgress());
    const written = writeFolder(output, files);
    summarize(summary, report);
    report.wrote(output, written);
    if (root === "/") return;
    report.say("Add this to your pages:");
    const script = `/${relative(directory, join(output, "box.js")).split(sep).map(encodeURIComponent).join("/")}`;
    report.say(`  <script type="module" src="${script}"></script><fossick-search></fossick-search>`);
  },
};

function summarize({ pages, records, languages, skipped, warnings, markedBodies }: SiteSummary, report: Report): void {
  for (const { file, message } of warnings) report.warn(`${file}: ${message}`);
  const byLanguage = [...languages].map(([tag, count]) => `${tag || "no language"}: ${count}`).join(", ");
  report.say(`Indexed ${counted(records, "section")} of ${counted(pages, "page")} (${byLanguage}).`);
  if (markedBodies) report.say("Some pages mark their body, so only those are indexed.");
  for (const [reason, files] of skipped) {
    const named = report.isVerbose || files.length <= 3 ? files : [...files.slice(0, 3), "…"];
    report.say(`Left out ${counted(files.length, "file")} (${reason}): ${named.join(", ")}`);
  }
}

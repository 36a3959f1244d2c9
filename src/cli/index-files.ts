import { readFileSync } from "node:fs";
import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import { FossickError } from "../../worker/protocol/errors.ts";
import { isObject } from "../../worker/support/failures.ts";
import { checkDestination, writeFolder } from "../indexer/folder.ts";
import { buildRecords, type RecordsOptions } from "../indexer/records.ts";
import { type Command, UsageError } from "./command.ts";
import { counted, REPORT_FLAGS, Report } from "./terminal.ts";

export const index: Command = {
  usage: "FILE…",
  about: "Builds a bundle from JSON, NDJSON, CSV or TSV files, gzipped or not. Open it with db.mount().",
  flags: {
    output: { short: "o", alias: "out", value: "DIR", help: "The folder to write (default: fossick)" },
    id: { value: "FIELD", help: "The field with each record's id (default: id, or else a running number)" },
    language: { value: "TAG", help: "Stem text in this language, such as en or french" },
    mappings: { value: "FILE", help: "JSON with { settings, mappings }, or just the mappings" },
    format: { value: "NAME", help: "json, ndjson, csv or tsv (default: by the file's extension)" },
    encoding: { value: "NAME", help: "Such as windows-1252; UTF-8 and UTF-16 need none" },
    delimiter: { value: "CHAR", help: "CSV: what separates cells (default: detected)" },
    decimal: { value: "CHAR", help: "CSV: the decimal mark, . or ," },
    "header-line": { value: "N", help: "CSV: the line with the column names (default: detected)" },
    "records-key": { value: "PATH", help: "JSON: where the array of records is, such as data.items" },
    ...REPORT_FLAGS,
  },

  async run(args) {
    if (args.positionals.length === 0) throw new UsageError("Name the files, as in [fossick index films.csv].");
    const output = args.string("output") ?? "fossick";
    const report = new Report(args);
    checkDestination(output);
    const { files, count, fields } = await buildRecords(args.positionals, {
      ...readDefinition(args.string("mappings")),
      id: args.string("id"),
      language: args.string("language"),
      format: args.string("format") as RecordsOptions["format"],
      encoding: args.string("encoding"),
      delimiter: args.string("delimiter"),
      decimal: args.string("decimal") as RecordsOptions["decimal"],
      headerLine: args.count("header-line"),
      recordsKey: args.string("records-key"),
      onWarning: (message) => report.warn(withFlags(message)),
      onProgress: (done, total) =>
        report.progress(
          total ? `Indexing ${done} of ${counted(total, "record")}` : `Reading ${counted(done, "record")}`,
        ),
    }).catch((error) => {
      report.clearProgress();
      if (error instanceof FossickError) error.message = withFlags(error.message);
      throw error;
    });
    const written = writeFolder(output, files);
    const listed = report.isVerbose || fields.length <= 20 ? fields : [...fields.slice(0, 20), "…"];
    report.say(`Indexed ${counted(count, "record")}: ${listed.join(", ")}.`);
    report.wrote(output, written);
  },
};

/** The library's messages name options as code does. */
function withFlags(message: string): string {
  const names = "format|encoding|delimiter|decimal|headerLine|recordsKey|mappings|id|language";
  const option = new RegExp(`\\[(${names})\\](?= option| is not an option)`, "g");
  return message.replace(
    option,
    (_, name: string) => `--${name.replace(/[A-Z]/, (upper) => `-${upper.toLowerCase()}`)}`,
  );
}

function readDefinition(path: string | undefined): Pick<RecordsOptions, "settings" | "mappings"> {
  if (path === undefined) return {};
  try {
    const json: unknown = JSON.parse(legacyHookDecode(readFileSync(path))); // a byte-order mark may say UTF-16
    if (!isObject(json)) throw new Error("it is not a JSON object");
    if (!("settings" in json || "mappings" in json)) return { mappings: json };
    const other = Object.keys(json).find((key) => key !== "settings" && key !== "mappings");
    if (other) throw new Error(`a bundle has [settings] and [mappings], but no [${other}]. Leave it out.`);
    return json;
  } catch (error) {
    throw new FossickError("parse_exception", `Cannot read the mappings in ${path}: ${(error as Error).message}`);
  }
}

import { didYouMean, illegalArgument } from "../../worker/support/failures.ts";
import { readCsv } from "./csv.ts";
import { readJson, readNdjson } from "./json.ts";
import { type FileOptions, type FileRecord, type Format, Source } from "./source.ts";

export type { FileOptions, FileRecord, Format } from "./source.ts";

interface Reader {
  extensions: string[];
  options: string[];
  read(source: Source): AsyncGenerator<FileRecord>;
}

const COMMON_OPTIONS = ["format", "encoding", "onWarning"];
const TABLE_OPTIONS = ["delimiter", "decimal", "headerLine"];

const READERS = new Map<Format, Reader>([
  ["json", { extensions: ["json"], options: ["recordsKey"], read: readJson }],
  ["ndjson", { extensions: ["ndjson", "jsonl"], options: [], read: readNdjson }],
  ["csv", { extensions: ["csv"], options: TABLE_OPTIONS, read: (source) => readCsv(source, ",") }],
  ["tsv", { extensions: ["tsv", "tab"], options: TABLE_OPTIONS, read: (source) => readCsv(source, "\t") }],
]);

/**
 * Streams the records of a JSON, NDJSON, CSV or TSV file, gzipped or not. A fault in the file is a `FossickError`
 * whose message gives the file, the line, the cause and the remedy.
 */
export async function* readRecords(path: string, options: FileOptions = {}): AsyncGenerator<FileRecord> {
  const delimiter = options.delimiter === "tab" || options.delimiter === "\\t" ? "\t" : options.delimiter;
  const source = new Source(path, { ...options, delimiter });
  const reader = chooseReader(source);
  checkOptions(source, reader);
  let isEmpty = true;
  for await (const record of reader.read(source)) {
    isEmpty = false;
    yield record;
  }
  if (isEmpty) source.warn(0, "The file has no records.");
}

function chooseReader(source: Source): Reader {
  const { format } = source.options;
  const extension = /\.(\w+?)(\.gz)?$/.exec(source.path.toLowerCase())?.[1] ?? "";
  const reader = format ? READERS.get(format) : [...READERS.values()].find((it) => it.extensions.includes(extension));
  if (reader) return reader;
  if (format) throw illegalArgument(`[${format}] is not a format.${didYouMean(format, READERS.keys())}`);
  if (/^(xlsx?|ods|numbers)$/.test(extension)) throw source.failure(0, "This is a spreadsheet. Save it as CSV.");
  throw source.failure(0, "The name does not tell the format. Set the [format] option to json, ndjson, csv or tsv.");
}

function checkOptions({ path, options }: Source, reader: Reader): void {
  const allowed = [...COMMON_OPTIONS, ...reader.options];
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || allowed.includes(key)) continue;
    const formats = [...READERS].flatMap(([format, other]) => (other.options.includes(key) ? format : []));
    const remedy = formats.length > 0 ? ` It is for ${formats.join(" and ")} files.` : didYouMean(key, allowed);
    throw illegalArgument(`[${key}] is not an option for reading ${path}.${remedy}`);
  }
  const { delimiter, decimal, headerLine } = options;
  if (delimiter !== undefined && !/^[^"\r\n]+$/.test(delimiter)) {
    throw illegalArgument(`[${delimiter}] cannot be a delimiter. Use a character such as [;], or [tab].`);
  }
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw illegalArgument(`[${decimal}] is not a decimal mark. Use [.] or [,].`);
  }
  if (headerLine !== undefined && !(Number.isInteger(headerLine) && headerLine > 0)) {
    throw illegalArgument(`[${headerLine}] cannot be the header's line. Count lines from 1.`);
  }
}

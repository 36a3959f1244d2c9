import { type CsvError, parse } from "csv-parse";
import { Column } from "./csv-column.ts";
import { detectLayout, isBlank, type Layout, parserOptions, type Row, RowCounter } from "./csv-layout.ts";
import type { FileRecord, Source } from "./source.ts";
import { readText } from "./text.ts";

/**
 * Reads a table in two passes. The first checks every row and learns each column's type, so a faulty file
 * gives no records at all. An empty cell is an absent field.
 */
export async function* readCsv(source: Source, usualDelimiter: string): AsyncGenerator<FileRecord> {
  const layout = await detectLayout(source, usualDelimiter);
  const table = await survey(source, layout);
  if (!table) return;
  const { header, names, readers } = table;
  for await (const rows of readRows(source, layout)) {
    for (const row of rows) {
      if (repeats(row, header)) continue;
      const fields: [string, unknown][] = [];
      for (const [at, cell] of row.cells.entries()) {
        if (cell !== "") fields.push([names[at], readers[at](cell)]);
      }
      yield { record: Object.fromEntries(fields), line: row.line };
    }
  }
}

const repeats = (row: Row, header: Row): boolean =>
  row.line === header.line || (header.cells.length > 1 && header.cells.every((cell, at) => cell === row.cells[at]));

async function survey(source: Source, layout: Layout) {
  let header: Row | undefined;
  const columns: Column[] = [];
  let firstShort: Row | undefined;
  let named = 0;
  for await (const rows of readRows(source, layout)) {
    for (const row of rows) {
      if (!header) {
        header = row;
        named = row.cells.findLastIndex(Boolean) + 1;
      } else if (repeats(row, header)) source.warn(row.line, "Skipped, as it repeats the header.");
      else {
        checkRow(source, row, header, named);
        if (row.cells.length < named) firstShort ??= row;
        for (const [at, cell] of row.cells.entries()) {
          if (cell === "") continue;
          columns[at] ??= new Column(source, layout.delimiter);
          columns[at].see(cell, row.line);
        }
      }
    }
  }
  if (!header) return undefined;
  if (firstShort) {
    const cause = `This row has ${firstShort.cells.length} of ${named} cells.`;
    source.warn(firstShort.line, `${cause} Here and in any other short row, the last columns are taken as empty.`);
  }
  const names = nameColumns(source, header, (at) => at in columns);
  return { header, names, readers: names.map((name, at) => columns[at]?.reader(name)) };
}

function checkRow(source: Source, { cells, line }: Row, header: Row, named: number): void {
  if (cells.findLastIndex(Boolean) >= header.cells.length) {
    const cause = `This row has ${cells.length} cells; the header (line ${header.line}) has ${header.cells.length}.`;
    const remedy = "Put quotes around a cell that holds the delimiter, or set the [delimiter] or [headerLine] option.";
    throw source.failure(line, `${cause} ${remedy}`);
  }
  // The parser keeps the opening quote of a cell whose closing quote it finds in a wrong place.
  const ranOn = (cell: string) => cells.length < named || (cell.startsWith('"') && isUnpaired(cell));
  if (cells.some((cell) => cell.includes("\n") && ranOn(cell))) throw unclosedQuote(source, line);
}

const isUnpaired = (cell: string): boolean => cell.split('"').length % 2 === 0;

function unclosedQuote(source: Source, line: number): Error {
  return source.failure(
    line,
    'A quote opens in this row and is not closed. Close it, and write a quote in a cell as "".',
  );
}

/** A dot parts an object from its field, so the dots of an abbreviation such as "Ref. No." have to go. */
function fieldName(cell: string): string {
  const isPath = cell.split(".").every((part) => part.trim());
  return (isPath ? cell : cell.replaceAll(".", " ")).replace(/\s+/g, " ").trim();
}

/** Gives every column with data a name of its own. */
function nameColumns(source: Source, header: Row, hasData: (at: number) => boolean): string[] {
  const written = header.cells.map(fieldName);
  const taken = new Set(written);
  const seen = new Set<string>();
  return written.map((name, at) => {
    if (!hasData(at)) return name;
    if (name && !seen.has(name)) {
      seen.add(name);
      return name;
    }
    let unique = `${name || "column"}_${at + 1}`;
    while (taken.has(unique)) unique += "_";
    taken.add(unique);
    const cause = name ? `repeats the name [${name}]` : "has no name";
    source.warn(header.line, `Column ${at + 1} ${cause}, so it is read as [${unique}]. Name it in the header.`);
    return unique;
  });
}

/** The header and the rows under it that are not blank, in batches. */
async function* readRows(source: Source, { delimiter, headerLine }: Layout): AsyncGenerator<Row[]> {
  const counter = new RowCounter();
  const rows: Row[] = [];
  // Rows are taken as they are parsed, because a stream that fails drops what it holds, and the line count with it.
  const parser = parse({
    ...parserOptions(delimiter),
    on_record(cells: string[]) {
      const row = counter.next(cells);
      if (row.line >= headerLine && !isBlank(row)) rows.push(row);
      return null;
    },
  }).on("error", () => {}); // the callbacks below get the same error
  const feed = async (text?: string) => {
    const error = await new Promise<unknown>((done) =>
      text === undefined ? parser.end(done) : parser.write(text, done),
    );
    if (!error) return rows.splice(0);
    const { code, message } = error as CsvError;
    if (code === "CSV_QUOTE_NOT_CLOSED" || code === "CSV_MAX_RECORD_SIZE") throw unclosedQuote(source, counter.line);
    throw source.failure(counter.line, `This row is not valid CSV: ${message}.`);
  };
  for await (const text of readText(source)) yield await feed(text);
  yield await feed();
}

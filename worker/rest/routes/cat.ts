// Tables for people to read, or with `format=json` a list of rows.
import { aliasesOf } from "../../index/aliases.ts";
import { didYouMean, illegalArgument } from "../../support/failures.ts";
import { compareText, matchesPattern } from "../../support/text.ts";
import { type Call, CLUSTER_PARAMETERS, type Route, route } from "../route.ts";
import { expressionOf, indicesOf } from "../targets.ts";
import { statsOf } from "./stats.ts";

type Cell = string | number;

function readableBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return `${Math.floor((bytes / 1024 ** power) * 10) / 10}${["b", "kb", "mb", "gb"][power]}`;
}

function compareCells(a: Cell, b: Cell): number {
  return typeof a === "number" ? a - Number(b) : compareText(a, String(b));
}

function aligned(rows: string[][]): string {
  const widths = rows.reduce<number[]>((most, row) => row.map(({ length }, at) => Math.max(length, most[at] ?? 0)), []);
  const line = (row: string[]) => row.map((cell, at) => cell.padEnd(widths[at])).join(" ");
  return rows.map((row) => `${line(row).trimEnd()}\n`).join("");
}

/** A column whose name ends in `.size` holds bytes. */
function table(path: string, heading: string, rowsOf: (call: Call) => Promise<Cell[][]>): Route {
  const columns = heading.split(" ");
  const placeOf = (column: string) => {
    if (columns.includes(column)) return columns.indexOf(column);
    throw illegalArgument(`This table has no column [${column}].${didYouMean(column, columns)}`);
  };

  return route("GET", path, [...CLUSTER_PARAMETERS, "expand_wildcards", "v", "h", "s", "bytes"], async (call) => {
    const { parameters } = call;
    const shown = parameters.names("h") ?? columns;
    const places = shown.map(placeOf);
    const inBytes = parameters.choice("bytes", ["b"]);
    const rows = await rowsOf(call);
    // The sort is stable, so the first key is the last to be applied.
    for (const key of parameters.names("s")?.reverse() ?? []) {
      const place = placeOf(key.replace(/:(asc|desc)$/, ""));
      rows.sort((a, b) => compareCells(a[place], b[place]) * (key.endsWith(":desc") ? -1 : 1));
    }
    const print = (cell: Cell, column: string) =>
      column.endsWith(".size") && !inBytes ? readableBytes(Number(cell)) : String(cell);
    const printed = rows.map((row) => places.map((place) => print(row[place], columns[place])));
    if (parameters.string("format") !== "json") return aligned(parameters.flag("v") ? [shown, ...printed] : printed);
    return printed.map((row) => Object.fromEntries(row.map((cell, at) => [shown[at], cell])));
  });
}

async function indices(call: Call): Promise<Cell[][]> {
  return indicesOf(call).map(({ name, manifest }) => {
    const { docs, store } = statsOf(manifest?.segments ?? []);
    const size = store.size_in_bytes;
    return ["green", "open", name, String(manifest?.uuid), 1, 0, docs.count, docs.deleted, size, size];
  });
}

async function aliases(call: Call): Promise<Cell[][]> {
  const patterns = call.path.name?.split(",") ?? ["*"];
  return indicesOf(call).flatMap((index) =>
    [...aliasesOf(index)]
      .filter(([name]) => patterns.some((pattern) => matchesPattern(pattern, name)))
      .map(([name, { filter, index_routing, search_routing, is_write_index }]) =>
        [name, index.name, filter && "*", index_routing, search_routing, is_write_index].map(
          (cell) => `${cell ?? "-"}`,
        ),
      ),
  );
}

async function count(call: Call): Promise<Cell[][]> {
  const total = await call.engine.count(expressionOf(call), undefined, call.signal);
  const now = new Date();
  return [[Math.floor(now.getTime() / 1000), now.toISOString().slice(11, 19), total]];
}

export const CAT_ROUTES = [
  table(
    "/_cat/indices/{index?}",
    "health status index uuid pri rep docs.count docs.deleted store.size pri.store.size",
    indices,
  ),
  table("/_cat/aliases/{name?}", "alias index filter routing.index routing.search is_write_index", aliases),
  table("/_cat/count/{index?}", "epoch timestamp count", count),
];

import type { FieldInfo, SegmentEntry } from "../../store/format.ts";
import { didYouMean, illegalArgument } from "../../support/failures.ts";
import { type Call, route, shardsWritten } from "../route.ts";
import { INDICES_OPTIONS, indicesOf } from "../targets.ts";

const METRICS = ["docs", "store", "segments"];

function sum<T>(items: T[], amount: (item: T) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}

/** The bytes of each part of each field. This is fossick's own: the server gives them only by kind of file. */
function sectionsOf(segments: SegmentEntry[]): Record<string, unknown> {
  const fields = segments.flatMap(({ info }) => info.fields);
  const columns = segments.flatMap(({ info }) => info.columns);
  const sizes = (name: string) => {
    const own = fields.filter((field) => field.name === name);
    const bytes = (section: keyof FieldInfo & ("keys" | "terms" | "postings" | "positions" | "norms")) =>
      sum(own, (field) => field[section][1]);
    return {
      dictionary: bytes("keys") + bytes("terms"),
      postings: bytes("postings"),
      positions: bytes("positions"),
      norms: bytes("norms"),
      column: sum(columns, (column) => (column.name === name ? column.data[1] : 0)),
    };
  };
  const names = new Set([...fields, ...columns].map(({ name }) => name));
  return Object.fromEntries([...names].map((name) => [name, sizes(name)]));
}

/** As on the server, nested documents count. */
export function statsOf(segments: SegmentEntry[]) {
  const deleted = sum(segments, ({ live }) => live?.deletedCount ?? 0);
  return {
    docs: { count: sum(segments, ({ info }) => info.docCount) - deleted, deleted },
    store: { size_in_bytes: sum(segments, ({ info }) => sum(info.pageLengths, (length) => length)) },
    segments: { count: segments.length, sections: sectionsOf(segments) },
  };
}

async function stats(call: Call): Promise<unknown> {
  const { name = "_all" } = call.path;
  const wanted = name === "_all" ? METRICS : name.split(",");
  const lacking = wanted.find((metric) => !METRICS.includes(metric));
  if (lacking) throw illegalArgument(`fossick keeps no [${lacking}] statistics.${didYouMean(lacking, METRICS)}`);
  const described = (segments: SegmentEntry[]) => {
    const primaries = Object.fromEntries(Object.entries(statsOf(segments)).filter(([key]) => wanted.includes(key)));
    return { primaries, total: primaries };
  };
  const indices = indicesOf(call).map(({ name, manifest }) => ({
    name,
    uuid: manifest?.uuid,
    segments: manifest?.segments ?? [],
  }));
  return {
    _shards: shardsWritten(indices.length),
    _all: described(indices.flatMap(({ segments }) => segments)),
    indices: Object.fromEntries(indices.map(({ name, uuid, segments }) => [name, { uuid, ...described(segments) }])),
  };
}

export const STATS_ROUTES = [route("GET", "/{index?}/_stats/{name?}", INDICES_OPTIONS, stats)];

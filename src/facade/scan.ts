import { illegalArgument, shown } from "../../worker/support/failures.ts";
import type { Hit, SearchResponse } from "../types/response.ts";
import { checkKind } from "./arguments.ts";

const PAGE_SIZE = 1000;
/** Each would make a walk skip hits, or ask for what it does not give. */
const NOT_IN_A_SCAN = ["from", "timeout", "collapse", "aggs", "aggregations", "suggest"];

/** Yields every hit of `request`, which `search` fetches a page at a time. */
export async function* scan<T>(
  search: (page: object) => Promise<SearchResponse<T>>,
  request: { size?: number; [key: string]: unknown },
  signal: AbortSignal | undefined,
): AsyncGenerator<Hit<T>, void> {
  checkKind(request, "an object", "The request of [scan]");
  const option = NOT_IN_A_SCAN.find((key) => request[key] !== undefined);
  if (option)
    throw illegalArgument(`[scan] gives every hit and no more, so it takes no [${option}]. Use [search].`, { option });
  const size = request.size ?? PAGE_SIZE;
  if (!Number.isInteger(size) || size < 1) {
    throw illegalArgument(`[size] in [scan] is that of a page: make it a whole number from 1, not ${shown(size)}.`);
  }
  // Ids outlast merges, which renumber `_doc`; and two indices may hold the same id.
  const sort = [request.sort ?? [], "_id", "_index"].flat();
  for (let page: object = { track_total_hits: false, ...request, size, sort }; ; ) {
    const { hits } = (await search(page)).hits;
    page = { ...page, search_after: hits.at(-1)?.sort?.slice() };
    for (const hit of hits) {
      signal?.throwIfAborted();
      yield hit;
    }
    if (hits.length < size) return;
  }
}

import { FossickError } from "../../worker/protocol/errors.ts";
import { illegalArgument } from "../../worker/support/failures.ts";
import { stringify } from "../facade/json.ts";
import type { ProgressOptions } from "../facade/progress.ts";
import type { Channel } from "../transport/channel.ts";
import { Client, checkItems, pathOf } from "./client.ts";

interface Page {
  _scroll_id: string;
  hits: { total: { value: number }; hits: { _id: string; _routing?: string; _source: unknown }[] };
}

/** These describe one index, or where its shards lie, and not its documents. */
const NOT_COPIED =
  /^index\.(uuid|creation_date|provided_name|number_of_|auto_expand|(version|routing|replication|history|resize)\.)/;
const PAGE_SIZE = 1000;
const KEEP_ALIVE = "5m";
/** Well under the 10 MB that the smallest hosted clusters take. */
const BULK_CHARACTERS = 2 << 20;

type End = [channel: Channel, index: string];

const clientOf = (channel: Channel) => new Client((request, signal) => channel.call("rest", request, signal));

async function createLike(from: Client, source: string, to: Client, target: string): Promise<void> {
  type Described = Record<string, { mappings: object; settings: object }>;
  const described = Object.values(await from.call<Described>("GET", `${pathOf(source)}?flat_settings=true`));
  if (described.length !== 1) throw illegalArgument(`[${source}] stands for ${described.length} indices. Copy one.`);
  if ((await to.send({ method: "HEAD", path: pathOf(target) })).status === 200) return;
  const [{ mappings, settings }] = described;
  const copied = Object.entries(settings).filter(([key]) => !NOT_COPIED.test(key));
  await to.call("PUT", pathOf(target), { mappings, settings: Object.fromEntries(copied) }).catch((error) => {
    if (!(error instanceof FossickError) || error.status !== 400) throw error;
    const remedy = `Create [${target}] first, with what that side offers, and copy into it.`;
    throw new FossickError(error.type, `${error.message} ${remedy}`, error.details, error.status);
  });
}

async function write(to: Client, target: string, { hits }: Page["hits"], signal?: AbortSignal): Promise<void> {
  const lines: string[] = [];
  let characters = 0;
  for (const [at, { _id, _routing: routing, _source }] of hits.entries()) {
    if (!_source) throw illegalArgument(`Document [${_id}] has no [_source], so it cannot be copied.`);
    const json = stringify(_source);
    lines.push(JSON.stringify({ index: { _id, routing } }), json);
    characters += json.length;
    if (characters < BULK_CHARACTERS && at < hits.length - 1) continue;
    checkItems(await to.bulk(target, lines.splice(0), false, signal));
    characters = 0;
  }
}

/** Both ends speak the REST API, so it is the same work in either direction. */
export async function copyIndex(
  [fromChannel, source]: End,
  [toChannel, target]: End,
  { onProgress, signal }: ProgressOptions,
): Promise<number> {
  signal?.throwIfAborted();
  const [from, to] = [clientOf(fromChannel), clientOf(toChannel)];
  await createLike(from, source, to, target);
  await from.call("POST", `${pathOf(source)}/_refresh`).catch((error) => {
    // A key that may only read sees what has been refreshed so far.
    if (error.status !== 403) throw error;
  });

  const first = { size: PAGE_SIZE, sort: ["_doc"] };
  let page = await from.search<Page>(`${pathOf(source)}/_search?scroll=${KEEP_ALIVE}`, first, signal);
  const total = page.hits.total.value;
  let done = 0;
  try {
    while (page.hits.hits.length > 0) {
      await write(to, target, page.hits, signal);
      done += page.hits.hits.length;
      onProgress?.({ done, total });
      page = await from.search<Page>("/_search/scroll", { scroll: KEEP_ALIVE, scroll_id: page._scroll_id }, signal);
    }
  } finally {
    // It expires by itself if this fails.
    await from.call("DELETE", "/_search/scroll", { scroll_id: page._scroll_id }).catch(() => {});
  }
  await to.call("POST", `${pathOf(target)}/_refresh`);
  return done;
}

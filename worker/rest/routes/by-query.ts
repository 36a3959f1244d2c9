// `_delete_by_query` and `_update_by_query`. The write to a match holds only if nobody has written it since.
import type { Operation } from "../../index/operations.ts";
import { FossickError } from "../../protocol/errors.ts";
import { withAliasFilters } from "../../search/alias-filter.ts";
import { RequestContext, SearchContext } from "../../search/context.ts";
import { parseOptionalQuery } from "../../search/request.ts";
import { illegalArgument } from "../../support/failures.ts";
import { Pacer } from "../../support/pacer.ts";
import { mapTogether, settle } from "../../support/pending.ts";
import { causeOf } from "../errors.ts";
import { type Call, invalidRequest, jsonIn, Parameters, Reply, route } from "../route.ts";
import { parseScriptedJson } from "../script-params.ts";
import { QUERY_PARAMETERS, queryInUrl, ROUTING_PARAMETERS } from "../search-parameters.ts";
import { onShards } from "../searching.ts";
import { expressionOf, INDICES_OPTIONS } from "../targets.ts";
import { planUpdate, type Update } from "../writing/update.ts";

/** These pace the work on a cluster, and have no effect. */
const PACING = [
  "refresh",
  "timeout",
  "wait_for_active_shards",
  "scroll",
  "scroll_size",
  "slices",
  "requests_per_second",
];
const OPTIONS = ["conflicts", "max_docs"];

/** The documents of a commit are all in memory. */
const UPDATES_PER_COMMIT = 1000;

type Match = Pick<Operation, "id" | "ifSeqNo">;

/** What to do with the matches. */
interface Job {
  query: unknown;
  batchSize: number;
  /** A match that is left as it is has no write. */
  writesFor(index: string, matches: Match[]): Promise<Operation[]>;
}

/** The first `most` matches, by index. */
function findMatches({ engine: { catalog }, signal }: Call, indices: string, json: unknown, most: number) {
  return catalog.read(indices, async (snapshots) => {
    const shared = new RequestContext(catalog, signal);
    const query = await settle(() => parseOptionalQuery(withAliasFilters(catalog, indices, json)));
    const byIndex = new Map<string, Match[]>();
    let left = most;
    for (const snapshot of snapshots) {
      const context = new SearchContext(shared, snapshot);
      const weight = await context.searcher.weigh(await settle(() => query(context)), false);
      const matches: Match[][] = [];
      for (const segment of snapshot.segments) {
        const { reader } = segment;
        const docs = [...context.searcher.matches(weight, segment).docs.slice(0, left)];
        const match = (doc: number) => ({ id: reader.id(doc), ifSeqNo: reader.seqNo(doc) });
        matches.push(await settle(() => mapTogether(docs, match)));
        left -= docs.length;
        await shared.pacer.pause();
      }
      byIndex.set(snapshot.name, matches.flat());
    }
    return byIndex;
  });
}

/** Unless conflicts may `proceed`, it stops after the first batch that has one. */
async function run(call: Call, options: Parameters, { query, batchSize, writesFor }: Job) {
  const started = Date.now();
  if (options.flag("wait_for_completion") === false) {
    throw illegalArgument("[wait_for_completion] cannot be false, as fossick has no tasks API. Leave it out.");
  }
  const proceeds = options.choice("conflicts", ["abort", "proceed"]) === "proceed";
  const most = options.integer("max_docs", Number.POSITIVE_INFINITY, 1);
  const indices = expressionOf(call);
  const found = await onShards(findMatches(call, indices, query, most), { query }, indices);

  const counts = { total: 0, updated: 0, deleted: 0, batches: 0, version_conflicts: 0, noops: 0 };
  const failures = [];
  for (const [index, matches] of found) {
    counts.total += matches.length;
    for (let at = 0; at < matches.length && failures.length === 0; at += batchSize) {
      const batch = matches.slice(at, at + batchSize);
      const writes = await writesFor(index, batch);
      counts.batches++;
      counts.noops += batch.length - writes.length;
      for (const [place, outcome] of (await call.engine.write(index, writes, false)).entries()) {
        if (!(outcome instanceof FossickError)) {
          counts[outcome.result === "deleted" ? "deleted" : "updated"]++;
          continue;
        }
        const { status } = outcome;
        if (status === 409) counts.version_conflicts++;
        if (status !== 409 || !proceeds)
          failures.push({ index, id: writes[place].id, cause: causeOf(outcome), status });
      }
    }
  }
  const throttling = { throttled_millis: 0, requests_per_second: -1, throttled_until_millis: 0 };
  const retries = { bulk: 0, search: 0 };
  return { took: Date.now() - started, timed_out: false, ...counts, retries, ...throttling, failures };
}

function reply(report: { failures: { status: number }[] }): Reply {
  const status = report.failures.reduce((worst, failure) => Math.max(worst, failure.status), 200);
  return new Reply(status, report);
}

function readOptions({ text, parameters }: Call, where: string, ...allowed: string[]): Parameters {
  return parameters.over(
    new Parameters(jsonIn(text, parseScriptedJson) ?? {}, where).allowOnly("query", ...OPTIONS, ...allowed),
  );
}

async function deleteByQuery(call: Call): Promise<Reply> {
  const options = readOptions(call, "delete_by_query");
  const query = queryInUrl(options) ?? options.raw("query");
  if (query === undefined) throw invalidRequest("query is missing");
  const { updated: _, ...report } = await run(call, options, {
    query,
    batchSize: Number.POSITIVE_INFINITY,
    writesFor: async (_, matches) => matches.map((match) => ({ ...match, action: "delete" })),
  });
  return reply(report);
}

/** Without a script it indexes each match again as it is, which fills the fields that the mapping has gained. */
async function updateByQuery(call: Call): Promise<Reply> {
  const options = readOptions(call, "update_by_query", "script");
  const script = options.raw("script");
  const update: Update = script === undefined ? { doc: {} } : { script };
  const pacer = new Pacer(call.signal);

  async function writesFor(index: string, matches: Match[]): Promise<Operation[]> {
    const documents = await call.engine.catalog.read(index, ([snapshot]) =>
      Promise.all(matches.map(({ id }) => snapshot.get(id))),
    );
    const writes: Operation[] = [];
    for (const [at, found] of documents.entries()) {
      await pacer.pause();
      const given: Operation = { ...matches[at], action: "index", exact: true };
      // One that has changed since goes to the writer as it is, which reports the conflict.
      const write = found?.seqNo === given.ifSeqNo ? await planUpdate(update, given, index, found) : given;
      if (write) writes.push(write);
    }
    return writes;
  }

  const query = queryInUrl(options) ?? options.raw("query");
  return reply(await run(call, options, { query, batchSize: UPDATES_PER_COMMIT, writesFor }));
}

const PARAMETERS = [
  ...[...INDICES_OPTIONS, ...QUERY_PARAMETERS, ...ROUTING_PARAMETERS, ...PACING],
  ...[...OPTIONS, "wait_for_completion"],
];

export const BY_QUERY_ROUTES = [
  route("POST", "/{index}/_delete_by_query", PARAMETERS, deleteByQuery),
  route("POST", "/{index}/_update_by_query", PARAMETERS, updateByQuery),
];

// An app that keeps its own indices must go on working when the network drops, with or without a service worker. So
// the chunks of everyday use are fetched ahead of need. A page that only searches a bundle is spared them.
import { scanStandard } from "../core/text.ts";
import type { EngineApi } from "../protocol/engine.ts";
import { settle } from "../support/pending.ts";

const WRITES: (keyof EngineApi)[] = ["put", "commitLoad", "import"];

let loading: Promise<unknown> | undefined;
let hasMounted = false;

/** What fails to load here is tried again, and reported, when it is needed. */
function load(): Promise<unknown> {
  // A write that is under way needs this one, and must not find it queued behind the others.
  loading ??= import("../core/write-module.ts")
    .then(async ({ WriteCore }) => (await WriteCore.acquire()).dispose())
    .then(loadOthers, loadOthers);
  return loading;
}

function loadOthers(): Promise<unknown> {
  return Promise.allSettled([
    settle(() => scanStandard("", 1)),
    import("../index/writer.ts"),
    import("../index/alias-definition.ts"),
    import("../index/check.ts"),
    import("../mapping/define.ts"),
    import("../mapping/types/date.ts"),
    import("../analysis/simple-analyzers.ts"),
    import("../analysis/universal/index.ts"),
    import("../automaton/literal.ts"),
    import("../query/small-types.ts"),
    import("../query/types/regexp.ts"),
    import("../query/types/wildcard.ts"),
    import("../find/find.ts"),
    import("../highlight/highlight.ts"),
    import("../search/ranking.ts"),
    import("../search/sort/order.ts"),
    import("../search/fields/source-filter.ts"),
  ]);
}

/** Runs a call. A write resolves only once the chunks are there; any other call is answered before they are asked for. */
export async function withEverydayChunks<T>(method: keyof EngineApi, run: () => Promise<T>): Promise<T> {
  hasMounted ||= method === "mount";
  if (WRITES.includes(method)) {
    const result = run();
    await Promise.allSettled([result, load()]);
    return result;
  }
  const result = await run();
  if (!loading && !hasMounted && method !== "close") setTimeout(() => hasMounted || load());
  return result;
}

import { FossickError } from "../../worker/protocol/errors.ts";
import { illegalArgument, isObject, shown } from "../../worker/support/failures.ts";
import type { Channel } from "../transport/channel.ts";
import { described } from "./arguments.ts";
import { BatchBuilder } from "./batch.ts";

const MAX_RETRIES = 100;

/** The last of this page's updates that are waiting to retry, by index and id. */
const retrying = new Map<string, Promise<unknown>>();

/** Reads, changes and writes one document, and starts over if someone else wrote it in between. */
export async function update<T>(
  channel: Channel,
  index: string,
  id: string,
  change: (document: T) => T | Promise<T>,
): Promise<T> {
  const subject = `Document ${shown(id)} of index [${index}]`;

  async function attempt(): Promise<T | undefined> {
    const stored = await channel.call("get", index, id);
    if (!stored) throw new FossickError("document_missing_exception", `${subject} is missing. Put it first.`, { id });
    const changed = await change(stored.source as T);
    if (!isObject(changed)) {
      throw illegalArgument(`The function of [update] must return the document, but gave ${described(changed)}.`, {
        id,
      });
    }
    const batch = new BatchBuilder();
    batch.add(id, changed, 0);
    return (await channel.call("replace", index, batch.take(), stored.seqNo)) ? changed : undefined;
  }

  async function retry(): Promise<T> {
    for (let retries = 0; retries < MAX_RETRIES; retries++) {
      const changed = await attempt();
      if (changed) return changed;
      // A random wait breaks the step of two tabs that keep colliding.
      await new Promise((resolve) => setTimeout(resolve, Math.random() * retries));
    }
    const message = `${subject} changed under each of ${MAX_RETRIES} updates. Try again when it is written less often.`;
    throw new FossickError("version_conflict_engine_exception", message, { id });
  }

  const changed = await attempt();
  if (changed) return changed;
  // The losers take turns, or n updates at once would cost n² attempts.
  const key = `${index}/${id}`;
  const turn = Promise.resolve(retrying.get(key)).then(retry, retry);
  retrying.set(key, turn);
  return turn.finally(() => {
    if (retrying.get(key) === turn) retrying.delete(key);
  });
}

// Takes back the room that crashes and damage have left in use.
import type { FossickError } from "../protocol/errors.ts";
import { type Connection, unheeded } from "./connection.ts";
import { openManifest } from "./format.ts";
import { deleteSegment, RESERVE } from "./indexeddb-store.ts";
import type { Commit } from "./store.ts";

/** Without Web Locks, a segment that has not grown for this long is taken for a dead writer's. */
const STALE_MS = 60 * 60_000;
/** A browser frees the room of a deleted value a little after the deletion. */
const WAITS_FOR_ROOM_MS = [0, 50, 200, 1000];

async function heldLocks(): Promise<Set<string | undefined> | undefined> {
  try {
    return new Set((await navigator.locks.query()).held?.map(({ name }) => name));
  } catch {
    return undefined;
  }
}

/**
 * Removes the staged segments of writers that have died, and resolves to whether there were any. A writer locks a
 * segment before it stages it, so one that was staged before the locks were listed and is not among them is dead.
 */
export async function sweep(connection: Connection): Promise<boolean> {
  const candidates = await connection.run((transaction) => transaction.objectStore("staged").getAllKeys());
  if (candidates.length === 0) return false;
  const held = await heldLocks();
  return connection.run(async (transaction) => {
    const staged = transaction.objectStore("staged");
    const marks = await Promise.all(candidates.map((segment) => staged.get(segment)));
    const dead = candidates.filter((segment, at) => {
      const mark = marks[at];
      // With no mark, it has been published or discarded meanwhile.
      if (!mark) return false;
      return held && mark.isLocked ? !held.has(`${connection.name}#${segment}`) : Date.now() - mark.time > STALE_MS;
    });
    for (const segment of dead) {
      deleteSegment(transaction, segment);
      unheeded(staged.delete(segment));
    }
    return dead.length > 0;
  }, "relaxed");
}

/** Tries again a commit that has met the quota, if room can be made. Only one that `makesRoom` gets the reserve. */
export async function retryWithRoom<T>(
  connection: Connection,
  { makesRoom }: Commit,
  refusal: unknown,
  attempt: () => Promise<T>,
): Promise<T> {
  const hasSwept = await sweep(connection);
  if (makesRoom) await connection.run((transaction) => transaction.objectStore("pages").delete(RESERVE), "strict");
  // If the reserve was given up before, a write that is about to fail, such as a merge, may hold its room for a moment.
  for (const wait of hasSwept || makesRoom ? WAITS_FOR_ROOM_MS : []) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    try {
      return await attempt();
    } catch (error) {
      if ((error as FossickError).type !== "quota_exceeded_exception") throw error;
    }
  }
  throw refusal;
}

/** Removes the pages that no manifest names. Rejects, and removes nothing, while any manifest cannot be read. */
export function removeOrphans(connection: Connection): Promise<void> {
  return connection.run(async (transaction) => {
    const [manifests, staged, keys] = await Promise.all([
      transaction.objectStore("manifests").getAll(),
      transaction.objectStore("staged").getAllKeys(),
      transaction.objectStore("pages").getAllKeys(),
    ]);
    const named = manifests.flatMap((stored) => openManifest("", stored).segments.map(({ info }) => info.id));
    const orphans = new Set(keys.filter((key) => key !== RESERVE).map((key) => key.split("/")[0]));
    for (const segment of [...named, ...staged]) orphans.delete(segment);
    for (const segment of orphans) deleteSegment(transaction, segment);
  }, "relaxed");
}

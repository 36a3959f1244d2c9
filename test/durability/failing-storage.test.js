import { forceCloseDatabase } from "fake-indexeddb";
import { deleteDB, openDB, unwrap } from "idb";
import { afterEach, describe, expect, test, vi } from "vitest";
import { FossickError } from "../../worker/protocol/errors.ts";
import { Random } from "../support/random.js";
import { dump, expectNoOrphans, newName, openOn, openTab } from "./support/databases.js";
import {
  bulkyDocuments,
  byId,
  contentsOf,
  expectToHold,
  failureOf,
  MAPPINGS,
  randomDocument,
} from "./support/documents.js";
import { hookedStore, injectFaults } from "./support/faults.js";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const random = new Random(1);
const documents = (...ids) => ids.map((id) => randomDocument(random, id));
const BULKY = bulkyDocuments(random, 48, 50_000);
const FIRST = documents(1, 2, 3);
const connectionOf = (db) => db.engine.catalog.store.connection;

const putting = (batch) => [(notes) => notes.put(batch), (model) => new Map([...model, ...byId(batch)])];
const deleting = (id) => [(notes) => notes.delete(id), (model) => new Map([...model].filter(([key]) => key !== id))];
const keeping = (run) => [run, (model) => model];

/** Each step is a call, and what it makes of the model. */
const SCRIPTS = {
  "small writes": [
    putting(documents(2, 4)),
    deleting("1"),
    keeping((notes) => notes.match("text", "wind")),
    putting(documents(5)),
    keeping((_, db) => db.forceMerge("notes")),
    keeping((notes) => notes.rebuild()),
    keeping((notes) => notes.repair()),
    keeping(async (notes) => notes.import(await notes.export(), { replace: true })),
  ],
  "a staged write": [putting(BULKY), deleting("2")],
};

/** Runs a script until it ends or `arm`'s faults stop it. Resolves to the states that the index may then be in. */
async function runFailing(script, open, arm) {
  const setUp = await open();
  await setUp.index("notes").create({ mappings: MAPPINGS });
  await setUp.index("notes").put(FIRST);
  await setUp.close();
  let states = [byId(FIRST)];
  const disarm = arm();
  const db = await open().catch((error) => expect(error.type).toBe("storage_exception") && undefined);
  for (const [run, apply] of db ? script : []) {
    const error = await failureOf(run(db.index("notes"), db));
    if (error) expect(error.type, error.message).toBe("storage_exception");
    if (!error) states = states.map(apply);
    else if (error.details.uncertain) states = [...states, ...states.map(apply)];
  }
  disarm();

  // The engine that met the faults goes on, and a new one agrees with it.
  const notes = (db ?? (await open())).index("notes");
  await notes.put({ id: "last" });
  const found = await contentsOf(notes);
  expect(states.map((state) => state.set("last", { id: "last" }))).toContainEqual(found);
  await db?.close();
  const reopened = await open();
  await expectToHold(reopened.index("notes"), found);
  await reopened.close();
}

describe.each(Object.entries(SCRIPTS))("with %s", (_, script) => {
  const MANNERS = { once: (count, nth) => count === nth, "for good": (count, nth) => count >= nth };

  test.each(Object.entries(MANNERS))("the Nth call of a store fails %s, for every N", async (_, fails) => {
    for (let nth = 1, count = 0; count >= nth - 1; nth++) {
      const store = hookedStore();
      const arm = () => {
        count = 0;
        store.before = () => {
          if (fails(++count, nth)) throw new FossickError("storage_exception", "Injected.");
        };
        return () => Object.assign(store, { before() {} });
      };
      await runFailing(script, () => openOn(store), arm);
    }
  });

  test.each(Object.entries(MANNERS))("the Nth operation of IndexedDB fails %s, for every N", async (manner, fails) => {
    const faults = injectFaults();
    for (let nth = 1, count = 0; count >= nth - 1; nth++) {
      const name = newName();
      const arm = () => {
        Object.assign(faults, { count: 0, fails: (number) => fails(number, nth) });
        return () => {
          count = faults.count;
          faults.fails = () => false;
        };
      };
      await runFailing(script, () => openTab(name), arm);
      if (manner === "once") await expectNoOrphans(name);
      await deleteDB(`fossick:${name}`);
    }
  });
});

test("opening reads only the manifests, and a small put is one transaction of three requests", async () => {
  const name = newName();
  await (await openTab(name)).index("notes").put(FIRST);
  const faults = injectFaults();
  const notes = (await openTab(name)).index("notes");
  expect(faults.log).toEqual(["transaction", "getAllKeys", "getAll"]);
  await notes.put(documents(4));
  faults.log.length = 0;
  await notes.put(documents(5));
  expect(faults.log).toEqual(["transaction", "get", "put", "put"]);
});

test("a full quota refuses a put, and gives up the reserve for a delete", async () => {
  const db = await openTab();
  const notes = db.index("notes");
  await notes.put(FIRST);
  let hasRoom = false;
  Object.assign(injectFaults(), {
    error: "QuotaExceededError",
    fails(_, method, args) {
      if (method === "delete" && args[0] === "reserve") hasRoom = true;
      return method === "put" && (!hasRoom || args[1] === "reserve");
    },
  });
  const full = { type: "quota_exceeded_exception", status: 507 };
  const [put, deleted] = await Promise.all([failureOf(notes.put(documents(4))), notes.delete("1")]);
  expect([put, deleted]).toMatchObject([full, 1]);
  // The room that is left is for deletes.
  expect(await failureOf(notes.put(documents(4)))).toMatchObject(full);
  expect(await notes.delete("2")).toBe(1);
  await expectToHold(notes, byId(FIRST.slice(2)));
});

test("a commit that fails rejects every write that shared it", async () => {
  const store = hookedStore();
  const notes = (await openOn(store)).index("notes");
  await notes.put(FIRST);
  store.before = (method) => method === "commit" && Promise.reject(new FossickError("storage_exception", "Injected."));
  const failures = await Promise.all(
    [notes.put(documents(4)), notes.delete("1"), notes.put(documents(5))].map(failureOf),
  );
  expect(failures.map(({ type }) => type)).toEqual(Array(3).fill("storage_exception"));
  await expectToHold(notes, byId(FIRST));
});

test("a write that is refused memory fails alone", async () => {
  const notes = (await openOn(hookedStore())).index("notes");
  await notes.put(FIRST);
  const { SegmentBuilder } = await import("../../worker/core/segment-builder.ts");
  const { keep } = SegmentBuilder.prototype;
  vi.spyOn(SegmentBuilder.prototype, "keep").mockImplementation(function (record) {
    if (record.id === "huge") throw new RangeError("Array buffer allocation failed");
    keep.call(this, record);
  });
  const [before, huge, after] = documents(4, "huge", 5);
  const failures = await Promise.all([before, huge, after].map((document) => failureOf(notes.put(document))));
  expect(failures.map((error) => error?.type)).toEqual([undefined, "circuit_breaking_exception", undefined]);
  await expectToHold(notes, byId([...FIRST, before, after]));
});

test("a commit whose answer is lost is not made twice, and shows", async () => {
  const store = hookedStore();
  const db = await openOn(store);
  await db.index("notes").put({ id: "a", n: 0 });
  store.before = async (method, commit) => {
    if (method !== "commit") return;
    await store.inner.commit(commit);
    throw new FossickError("storage_exception", "Injected.", { uncertain: true });
  };
  const failure = await failureOf(db.index("notes").update("a", ({ n }) => ({ id: "a", n: n + 1 })));
  expect(failure.details.uncertain).toBe(true);
  await expectToHold(db.index("notes"), byId([{ id: "a", n: 1 }]));
});

test.each([
  ["with an event", (raw) => forceCloseDatabase(raw)],
  ["in silence", (raw) => raw.close()],
])("a connection that drops %s is opened again", async (_, drop) => {
  const db = await openTab();
  const onEvicted = vi.fn();
  db.on("evicted", onEvicted);
  await db.index("notes").put(FIRST[0]);
  drop(unwrap(connectionOf(db).db));
  await db.index("notes").put(FIRST.slice(1));
  await expectToHold(db.index("notes"), byId(FIRST));
  expect(onEvicted).not.toHaveBeenCalled();
});

test("a request that hangs is given up, while searches go on from memory", async () => {
  const db = await openTab();
  const notes = db.index("notes");
  await notes.put(FIRST);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const hung = vi.spyOn(IDBObjectStore.prototype, "get").mockImplementationOnce(() => new IDBRequest());
  const put = failureOf(notes.put(documents(4)));
  await expect.poll(() => hung.mock.calls.length).toBe(1);
  expect(await contentsOf(notes)).toEqual(byId(FIRST));
  await vi.advanceTimersByTimeAsync(31_000);
  expect(await put).toMatchObject({
    type: "storage_exception",
    details: { cause: "TimeoutError", uncertain: false },
  });
  expect(await notes.delete("1")).toBe(1);
  await expectToHold(notes, byId(FIRST.slice(1)));
});

test("an eviction is told once, also if another tab has made the database again", async () => {
  const name = newName();
  const [told, unaware] = [await openTab(name), await openTab(name)];
  const events = [];
  told.on("evicted", () => events.push("told"));
  unaware.on("evicted", () => events.push("unaware"));
  await told.index("notes").put(FIRST);
  unwrap(connectionOf(unaware).db).close();
  await deleteDB(`fossick:${name}`);
  expect(events).toEqual(["told"]);
  await expect(told.index("notes").count()).rejects.toMatchObject({ type: "index_not_found_exception" });
  expect((await openTab(name)).created).toBe(true);

  await unaware.index("notes").put(FIRST[0]);
  expect(events).toEqual(["told", "unaware"]);
  await told.index("notes").check();
  await expectToHold(told.index("notes"), byId([FIRST[0]]));
  expect((await openTab(name)).created).toBe(false);
});

test("a database that a later version has upgraded is refused and left untouched", async () => {
  const name = newName();
  const db = await openTab(name);
  await db.index("notes").put(FIRST);
  const before = await dump(name);
  (await openDB(`fossick:${name}`, 2)).close();
  for (const call of [() => db.index("notes").put(FIRST), () => db.index("notes").count(), () => openTab(name)]) {
    await expect(call()).rejects.toMatchObject({ type: "index_format_too_new_exception" });
  }
  expect(await dump(name)).toEqual(before);
});

test("close lets the calls under way end, stops a merge, and refuses later calls", async () => {
  const name = newName();
  const db = await openTab(name);
  const notes = db.index("notes");
  await notes.create({ mappings: MAPPINGS });
  await notes.put(BULKY.slice(0, 24));
  await notes.put(BULKY.slice(24));
  const calls = [notes.put(FIRST), notes.delete("b0"), notes.match("text", "wind")];
  await db.close();
  await Promise.all(calls);
  await expect(notes.put(FIRST)).rejects.toMatchObject({ type: "illegal_state_exception" });
  await expectNoOrphans(name);
  await expectToHold((await openTab(name)).index("notes"), byId([...BULKY.slice(1), ...FIRST]));
});

test("close abandons a put that still waits for documents, and leaves nothing of it", async () => {
  const name = newName();
  const db = await openTab(name);
  await db.index("notes").create({ mappings: MAPPINGS });
  async function* closing() {
    yield* BULKY;
    yield* BULKY;
    await db.close();
  }
  await expect(db.index("notes").put(closing())).rejects.toMatchObject({ type: "illegal_state_exception" });
  await expectNoOrphans(name);
  expect(await (await openTab(name)).index("notes").count()).toBe(0);
});

import { afterEach, describe, expect, test, vi } from "vitest";
import { IndexedDbStore } from "../../worker/store/indexeddb-store.ts";
import { forEachSeed, Random } from "../support/random.js";
import { dump, expectNoOrphans, fakeLocks, newName, openOn, openTab } from "./support/databases.js";
import { byId, contentsOf, expectToHold, MAPPINGS, randomDocument } from "./support/documents.js";
import { hookedStore } from "./support/faults.js";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

const documents = (...ids) => ids.map((id, at) => randomDocument(new Random(at + 1), id));
const nextTask = () => new Promise(setImmediate);

/** Each tab writes ids of its own, adds to one counter, and searches, all at once. */
async function writeTogether(tabs, random) {
  const model = byId([{ id: "counter", n: 0 }]);
  await tabs[0].index("notes").create({ mappings: MAPPINGS });
  await tabs[0].index("notes").put(model.values());
  const work = async (db, tab) => {
    const notes = db.index("notes");
    await notes.check();
    for (let step = 0; step < 25; step++) {
      const pair = ["a", "b"].map((half) => ({ ...randomDocument(random, `${tab}-${step % 7}-${half}`), n: step }));
      await random.pick([
        () => notes.put(pair).then(() => pair.map((half) => model.set(half.id, half))),
        () =>
          notes
            .put(pair, { signal: new AbortController().signal })
            .then(() => pair.map((half) => model.set(half.id, half))),
        () => notes.delete(pair.map(({ id }) => id)).then(() => pair.map(({ id }) => model.delete(id))),
        () => notes.update("counter", ({ id, n }) => ({ id, n: n + 1 })).then(() => model.get("counter").n++),
        () => db.forceMerge("notes"),
        async () => {
          const found = await contentsOf(notes);
          for (const [id, { n }] of found) expect(found.get(id.replace(/-.$/, "-a")).n).toBe(n);
        },
      ])();
    }
  };
  await Promise.all(tabs.map(work));
  for (const db of tabs) {
    await db.index("notes").check();
    await expectToHold(db.index("notes"), model);
  }
  await Promise.all(tabs.map((db) => db.close()));
}

describe.each(["with", "without"])("%s Web Locks", (mode) => {
  const useLocks = () => vi.stubGlobal("navigator", mode === "with" ? { locks: fakeLocks() } : {});

  test("tabs that write at once lose nothing and tear nothing", async () => {
    useLocks();
    await forEachSeed(4, async (random) => {
      const name = newName();
      await writeTogether(await Promise.all([1, 2, 3].map(() => openTab(name))), random);
      await expectNoOrphans(name);
    });
  });

  test("a tab that never pauses does not starve another's write, search, check, export or rebuild", async () => {
    useLocks();
    const name = newName();
    const [busy, other] = [(await openTab(name)).index("notes"), (await openTab(name)).index("notes")];
    const model = byId(documents(...Array(600).keys()));
    await busy.create({ mappings: MAPPINGS });
    let isDone = false;
    const writing = (async () => {
      for (let n = 0; !isDone; n++) {
        model.set("busy", { id: "busy", n });
        await busy.put(model.get("busy"));
      }
    })();
    await other.put([...model.values()].filter(({ id }) => id !== "busy"));
    expect(await other.count()).toBe(601);
    await other.check();
    const backup = await other.export();
    await other.rebuild();
    isDone = true;
    await writing;
    await expectToHold(busy, model);
    expect(await (await openTab()).index("copy").import(backup)).toBe(601);
  });
});

test("engines on a slow store that hear nothing of each other lose nothing either", async () => {
  await forEachSeed(6, async (random) => {
    const store = hookedStore(async () => {
      while (random.chance(0.5)) await nextTask();
    });
    await writeTogether([await openOn(store), await openOn(store), await openOn(store)], random);
  });
});

test("a delete finds a document that its tab has not heard of", async () => {
  const store = hookedStore();
  const [one, other] = [(await openOn(store)).index("notes"), (await openOn(store)).index("notes")];
  await one.put(documents(1, 2));
  expect(await other.delete("1")).toBe(1);
});

test.each([
  ["a search", (notes) => notes.count({ ids: { values: ["1", "2"] } }), 2],
  ["a put", (notes) => notes.put(documents(1)), ["1"]],
  ["a load", (notes) => notes.put(documents(1), { signal: new AbortController().signal }), ["1"]],
  ["a repair", (notes) => notes.repair(), { saved: 2, lost: 0 }],
])("%s goes on when another tab's merge takes its pages away", async (_, call, answer) => {
  const store = hookedStore();
  const merging = await openOn(store);
  for (const document of documents(1, 2)) await merging.index("notes").put(document);
  const notes = (await openOn(store)).index("notes");
  await merging.forceMerge("notes");
  expect({ answer: await call(notes) }).toMatchObject({ answer });
  await expectToHold(notes, byId(documents(1, 2)));
});

test("calls that are not awaited keep their order around a drop", async () => {
  const db = await openTab();
  await db.index("notes").put(documents(1));
  const writer = await db.engine.writer("notes");
  const write = (id) => writer.write([{ action: "index", id, json: JSON.stringify({ id }) }], true);
  await Promise.all([write("before"), writer.drop(), write("after")]);
  await expectToHold(db.index("notes"), byId([{ id: "after" }]));
});

test("each kind of commit is one change event in every tab, and what changes nothing is none", async () => {
  const name = newName();
  const tabs = [await openTab(name), await openTab(name)];
  const heard = tabs.map((db) => {
    const indices = [];
    db.on("change", ({ index }) => indices.push(index));
    return indices;
  });
  const notes = tabs[0].index("notes");
  const commits = [
    () => notes.create({ mappings: MAPPINGS }),
    () => notes.put(documents(1, 2)),
    () => notes.put(documents(3), { signal: new AbortController().signal }),
    () => notes.update("1", (document) => document),
    () => tabs[0].forceMerge("notes").then(() => notes.delete("2")),
    () => notes.delete("absent").then(() => notes.rebuild()),
    () => notes.repair(),
    async () => notes.import(await notes.export(), { replace: true }),
    () => notes.drop(),
  ];
  for (const [at, commit] of commits.entries()) {
    await commit();
    await expect.poll(() => heard, { interval: 5 }).toEqual(Array(2).fill(Array(at + 1).fill("notes")));
  }
});

describe("staged pages", () => {
  const page = (key) => [[key, new Uint8Array(8)]];
  const stagedIn = async (name) => [...(await dump(name)).staged.keys()];
  const sweepBy = async (name) => {
    const { sweep } = await import("../../worker/store/sweep.ts");
    await sweep(new IndexedDbStore(name).connection);
  };

  test("go with the next write once their writer is dead, and stay while it lives, however still", async () => {
    const locks = fakeLocks();
    vi.stubGlobal("navigator", { locks });
    vi.useFakeTimers({ toFake: ["Date"] });
    const name = newName();
    const store = new IndexedDbStore(name);
    await store.stage("frozen", page("frozen/0"));
    vi.setSystemTime(Date.now() + 30 * 24 * 3600_000);
    await store.stage("dead", page("dead/0"));
    locks.held.delete(`fossick:${name}#dead`);
    await (await openTab(name)).index("notes").put(documents(1));
    await expect.poll(() => stagedIn(name)).toEqual(["frozen"]);
    await store.discard(["frozen"]);
    await expectNoOrphans(name);
    expect(locks.held.size).toBe(0);
  });

  test("go by age without Web Locks, and their writer then fails instead of publishing a torn segment", async () => {
    vi.stubGlobal("navigator", {});
    vi.useFakeTimers({ toFake: ["Date"] });
    const name = newName();
    const store = new IndexedDbStore(name);
    await store.stage("slow", page("slow/0"));
    await sweepBy(name);
    expect(await stagedIn(name)).toEqual(["slow"]);
    vi.setSystemTime(Date.now() + 61 * 60_000);
    await sweepBy(name);
    await store.stage("slow", page("slow/1"));
    const commit = {
      index: "notes",
      manifest: {},
      pages: [],
      published: ["slow"],
      droppedSegments: [],
      droppedPages: [],
    };
    await expect(store.commit(commit)).rejects.toThrow("Nothing of it is stored");
    await store.discard(["slow"]);
    await expectNoOrphans(name);
  });
});

import { expect, test } from "./support/fixtures.js";
import { MAPPINGS, openNotes } from "./support/storage.js";

/** The quota must be set before the origin's first write. */
async function openWithQuota(site, context) {
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: site.url, quotaSize: 3_000_000 });
  return openNotes(page, site);
}

test("a full quota refuses writes with its cause, and the index still searches, deletes and drops", async ({
  serve,
  restart,
}) => {
  const page = await openWithQuota(await serve(), await restart());
  const seen = await page.evaluate(async (mappings) => {
    const documents = (first, count) =>
      Array.from({ length: count }, (_, at) => ({ id: first + at, text: "wind", noise: { text: noise(4000) } }));
    await notes.create({ mappings });
    await notes.put(documents(0, 20));
    const refusal = await failureOf(notes.put(documents(20, 2000)));
    const found = await notes.count({ match: { text: "wind" } });
    const deleted = await notes.delete(0);
    await notes.put(documents(0, 1));
    await notes.check();
    return { refusal, found, deleted, leftovers: await leftovers() };
  }, MAPPINGS);
  expect(seen).toMatchObject({
    refusal: { typed: true, type: "quota_exceeded_exception" },
    found: 20,
    deleted: 1,
    leftovers: { staged: 0, orphans: 0 },
  });

  // With nothing left, deletes draw on the reserve, and a drop makes room for new writes.
  const last = await page.evaluate(async () => {
    let count = 20;
    for (const length of [200_000, 2000]) {
      const put = () => failureOf(notes.put({ id: 100 + count, noise: { text: noise(length) } }));
      while ((await put()) === "no failure") count++;
    }
    await notes.check();
    const missing = count - (await notes.count());
    let deleted = 0;
    for (let id = 0; id < 20; id++) deleted += await notes.delete(id);
    await notes.drop();
    return { missing, deleted, leftovers: await leftovers() };
  });
  expect(last).toEqual({ missing: 0, deleted: 20, leftovers: { staged: 0, orphans: 0 } });
  await expect.poll(() => page.evaluate(() => failureOf(notes.put({ id: 1 })))).toBe("no failure");
});

test("deleting most documents on a full quota makes room for new ones", async ({ serve, restart }) => {
  const page = await openWithQuota(await serve(), await restart());
  await page.evaluate(async (mappings) => {
    const note = (id, length) => ({ id, noise: { text: noise(length) } });
    await notes.create({ mappings });
    await notes.put(Array.from({ length: 400 }, (_, id) => note(id, 4000)));
    for (let id = 1000; (await failureOf(notes.put(note(id, 100_000)))) === "no failure"; id++);
    await notes.delete(Array.from({ length: 390 }, (_, id) => id));
  }, MAPPINGS);
  const putLarge = () => failureOf(notes.put({ id: 5000, noise: { text: noise(300_000) } }));
  await expect.poll(() => page.evaluate(putLarge), { timeout: 20_000 }).toBe("no failure");
  await page.evaluate(() => notes.check());
});

test("an eviction is told at once, and by db.created after a restart", async ({ serve, restart }) => {
  const site = await serve();
  const context = await restart();
  const page = await openNotes(await context.newPage(), site);
  await page.evaluate(() => notes.put({ id: 1 }));
  const session = await context.newCDPSession(page);
  await session.send("Storage.clearDataForOrigin", { origin: site.url, storageTypes: "indexeddb" });
  await expect.poll(() => page.evaluate(() => events)).toEqual(["change", "evicted"]);
  expect(await page.evaluate(() => failureOf(notes.count()))).toMatchObject({ type: "index_not_found_exception" });

  const again = await openNotes(await (await restart()).newPage(), site);
  expect(await again.evaluate(() => db.created)).toBe(true);
});

for (const hasLocks of [true, false]) {
  const mode = hasLocks ? "with Web Locks" : "without Web Locks";
  const openTabs = async (count, context, site) => {
    const tabs = [];
    while (tabs.length < count) tabs.push(await openNotes(await context.newPage(), site, { hasLocks }));
    expect(await tabs[0].workers()[0].evaluate(() => "locks" in navigator)).toBe(hasLocks);
    return tabs;
  };

  test(`${mode}, three tabs write, update and search at once, and lose nothing`, async ({ serve, context }) => {
    const tabs = await openTabs(3, context, await serve());
    await tabs[0].evaluate(() => notes.put({ id: "counter", n: 0 }));
    await expect.poll(() => tabs[2].evaluate(() => events)).toEqual(["change"]);
    const work = async (tab) => {
      for (let step = 0; step < 20; step++) {
        await notes.put([0, 1].map((half) => ({ id: `${tab}-${step}-${half}`, text: "wind" })));
        await notes.update("counter", ({ id, n }) => ({ id, n: n + 1 }));
        const { hits } = (await notes.match("text", "wind", { size: 200 })).hits;
        if (hits.length % 2 || hits.length < 2 * step + 2) throw new Error(`${hits.length} hits at step ${step}`);
      }
    };
    await Promise.all(tabs.map((tab, at) => tab.evaluate(work, at)));
    for (const tab of tabs) {
      await expect
        .poll(() => tab.evaluate(async () => [await notes.count(), (await notes.get("counter")).n]))
        .toEqual([121, 60]);
      await tab.evaluate(() => notes.check());
    }
  });

  test(`${mode}, a tab frozen in a large write blocks nobody, and ends it when it thaws`, async ({
    serve,
    context,
  }) => {
    const [sleeper, other] = await openTabs(2, context, await serve());
    await sleeper.evaluate(async (mappings) => {
      await notes.create({ mappings });
      async function* documents() {
        for (let id = 0; id < 1500; id++) yield { id: String(id), noise: { text: noise(4000) } };
        await new Promise((resolve) => Object.assign(globalThis, { goOn: resolve }));
      }
      globalThis.writing = notes.put(documents());
      // As if it had been frozen in its turn to write, too.
      navigator.locks.request("fossick:notes/notes", () => writing);
    }, MAPPINGS);
    await expect.poll(() => sleeper.evaluate(async () => "goOn" in globalThis && (await leftovers()).staged)).toBe(1);
    const session = await context.newCDPSession(sleeper);
    await session.send("Page.setWebLifecycleState", { state: "frozen" });

    await other.evaluate(async () => {
      // Two engines, so that they conflict and ask for the lock.
      const second = (await fossick.open("notes")).index("notes");
      await Promise.all([notes, second].map((index, at) => index.put({ id: `other-${at}` })));
    });
    await session.send("Page.setWebLifecycleState", { state: "active" });
    const count = await sleeper.evaluate(async () => {
      goOn();
      await writing;
      await notes.check();
      return notes.count();
    });
    expect(count).toBe(1502);
  });
}

test("a tab frozen in a loop of writes does not stop another from writing", async ({ serve, context }) => {
  const site = await serve();
  const [sleeper, other] = [
    await openNotes(await context.newPage(), site),
    await openNotes(await context.newPage(), site),
  ];
  await sleeper.evaluate(() => {
    globalThis.written = 0;
    globalThis.writing = (async () => {
      for (; !globalThis.stops; written++) await notes.put({ id: String(written) });
    })();
  });
  const session = await context.newCDPSession(sleeper);
  for (let round = 0; round < 5; round++) {
    const before = await sleeper.evaluate(() => written);
    await expect.poll(() => sleeper.evaluate(() => written), { intervals: [20] }).toBeGreaterThan(before + 2);
    await session.send("Page.setWebLifecycleState", { state: "frozen" });
    await other.evaluate((round) => notes.put({ id: `other-${round}` }), round);
    await session.send("Page.setWebLifecycleState", { state: "active" });
  }
  const extra = await sleeper.evaluate(async () => {
    globalThis.stops = true;
    await writing;
    await notes.check();
    return (await notes.count()) - written;
  });
  expect(extra).toBe(5);
});

test("a backup, a rebuild, a repair and the usage cross to the worker and back", async ({ serve, page }) => {
  await openNotes(page, await serve());
  const seen = await page.evaluate(async () => {
    await notes.put(Array.from({ length: 2000 }, (_, id) => ({ id, text: `Lanterns ${id}` })));
    const progress = [];
    const file = new File([await notes.export({ onProgress: (step) => progress.push(step) })], "notes.gz");
    const copy = db.index("copy");
    const imported = await copy.import(file);
    await copy.rebuild({ mappings: { properties: { text: { type: "text", analyzer: "english" } } } });
    return {
      progress: progress.at(-1),
      imported,
      stemmed: await copy.count({ match: { text: "lantern" } }),
      cut: (await failureOf(copy.import(file.slice(0, -9), { replace: true }))).type,
      repaired: await copy.repair(),
      persists: await db.persist(),
      usage: await db.usage(),
    };
  });
  expect(seen).toMatchObject({
    progress: { done: 2000, total: 2000 },
    imported: 2000,
    stemmed: 2000,
    cut: "corrupt_backup_exception",
    repaired: { saved: 2000, lost: 0 },
    usage: { storage: "indexeddb", persistent: seen.persists },
  });
  const { bytes, indices, origin } = seen.usage;
  expect(bytes).toBe(indices.notes + indices.copy);
  expect(origin.quota).toBeGreaterThan(bytes);
});

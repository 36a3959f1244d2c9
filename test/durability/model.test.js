import { expect, test } from "vitest";
import { forEachSeed } from "../support/random.js";
import { expectNoOrphans, newName, openTab } from "./support/databases.js";
import { answersOf, contentsOf, expectToHold, MAPPINGS, randomDocument } from "./support/documents.js";

const ODD_IDS = ["__proto__", "constructor", "toString", "a/b", "a\tb\n", "😀"];

test("random writes, merges, copies and reloads agree with a Map", async () => {
  await forEachSeed(12, async (random) => {
    const name = newName();
    let db = await openTab(name);
    const model = new Map();
    const notes = () => db.index("notes");
    const anyId = () => (random.chance(0.1) ? random.pick(ODD_IDS) : String(random.int(0, 200)));
    const record = (document) => {
      model.delete(document.id);
      model.set(document.id, document);
    };
    const put = (most, options) => {
      const documents = random.list(1, most, () => randomDocument(random, anyId()));
      documents.forEach(record);
      return notes().put(documents, options);
    };
    const steps = [
      ...Array(4).fill(() => put(3)),
      () => put(400),
      () => put(40, { signal: new AbortController().signal }),
      () => Promise.all(random.list(2, 9, () => put(3))),
      async () => {
        const ids = random.list(1, random.pick([2, 150]), anyId);
        expect(await notes().delete(ids)).toBe(ids.filter((id) => model.delete(id)).length);
      },
      async () => {
        const id = anyId();
        expect(await notes().get(id)).toEqual(model.get(id));
        if (model.has(id)) record(await notes().update(id, (document) => ({ ...document, n: document.n + 1 })));
      },
      () => expect(notes().put([randomDocument(random, anyId()), { n: "many" }])).rejects.toThrow("many"),
      () => db.forceMerge("notes"),
      () =>
        random.pick([
          () => notes().rebuild(),
          async () => expect(await notes().repair()).toMatchObject({ saved: model.size, lost: 0, undeleted: 0 }),
          async () => expect(await notes().import(await notes().export(), { replace: true })).toBe(model.size),
        ])(),
      async () => {
        // A merge changes scores, so one that is under way must end first.
        await (await db.engine.writer("notes")).merges.settled();
        const before = await answersOf(notes());
        await db.close();
        db = await openTab(name);
        expect(await answersOf(notes())).toEqual(before);
      },
    ];

    await notes().create({ mappings: MAPPINGS });
    for (let step = 0; step < 50; step++) await random.pick(steps)();
    expect([...(await contentsOf(notes())).keys()]).toEqual([...model.keys()]);
    await expectToHold(notes(), model);
    await db.close();
    await expectNoOrphans(name);
  });
});

test.each(["__proto__", "constructor"])("%s is an ordinary field, id, term and index", async (word) => {
  const name = newName();
  const indexName = word === "constructor" ? word : "notes";
  const source = `{"id":"${word}","${word}":"${word}","inner":{"${word}":{"${word}":1}}}`;
  const first = await openTab(name);
  await first.index(indexName).put([JSON.parse(source), { id: "plain" }]);
  await first.index(indexName).import(await first.index(indexName).export(), { replace: true });
  await first.index(indexName).rebuild();
  await first.close();

  const db = await openTab(name);
  const index = db.index(indexName);
  expect(JSON.stringify(await index.get(word))).toBe(source);
  for (const query of [
    { match: { [word]: word } },
    { term: { [`${word}.keyword`]: word } },
    { term: { [`inner.${word}.${word}`]: 1 } },
    { exists: { field: word } },
    { ids: { values: [word] } },
  ]) {
    expect(await index.count(query), JSON.stringify(query)).toBe(1);
  }
  expect(Object.keys((await db.usage()).indices)).toEqual([indexName]);
  expect(await index.delete(word)).toBe(1);
  expect(await index.get(word)).toBeUndefined();
  await index.check();
});

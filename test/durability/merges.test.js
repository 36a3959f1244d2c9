// Merges under the writes that go on meanwhile.
import { expect, onTestFinished, test, vi } from "vitest";
import { SegmentMerger } from "../../worker/core/segment-merger.ts";
import { MemoryStore } from "../../worker/store/memory-store.ts";
import { openOn } from "./support/databases.js";

const note = (id, text = "first") => ({ id, text });
const segmentsOf = (db) => db.engine.catalog.index("notes").manifest.segments;

/** Three segments, of which the middle and the last have one document each. */
async function openNotes(store = new MemoryStore()) {
  const db = await openOn(store);
  const notes = db.index("notes");
  for (const ids of [["a", "b", "c"], ["d"], ["e"]]) await notes.put(ids.map((id) => note(id)));
  return { db, notes };
}

/** Runs `meanwhile` when the next merge has written its segment and has yet to commit. */
function duringNextMerge(meanwhile) {
  const { merge } = SegmentMerger.prototype;
  const spy = vi.spyOn(SegmentMerger.prototype, "merge").mockImplementationOnce(async function (...args) {
    const info = await merge.apply(this, args);
    await meanwhile();
    return info;
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

async function textsOf(notes) {
  await notes.check();
  const { hits } = await notes.search({ sort: "_doc", size: 100 });
  return hits.hits.map(({ _source }) => `${_source.id} ${_source.text}`);
}

test.each([
  ["first", ["a", "b", "c"], ["d first", "e first"]],
  ["middle", ["d", "b"], ["a first", "c first", "e first"]],
  ["last", ["e"], ["a first", "b first", "c first", "d first"]],
])("a merge is not made again when all of its %s input is replaced", async (_, ids, kept) => {
  const { db, notes } = await openNotes();
  const merges = duringNextMerge(() => notes.put(ids.map((id) => note(id, "second"))));
  await db.forceMerge("notes");
  expect(merges).toHaveBeenCalledTimes(1);
  expect(segmentsOf(db)).toHaveLength(2);
  expect(await textsOf(notes)).toEqual([...kept, ...ids.map((id) => `${id} second`)]);
});

test("a merge does not take what another tab has merged away for deleted", async () => {
  const store = new MemoryStore();
  const { db, notes } = await openNotes(store);
  // Too large for the merge policy to take along with the small segments.
  const long = Array.from({ length: 4000 }, (_, at) => (at * 7919).toString(36)).join(" ");
  await notes.put(note("a", long));
  await db.forceMerge("notes");
  for (const id of ["f", "g"]) await notes.put(note(id));
  const other = await openOn(store);
  const [first] = segmentsOf(db);
  duringNextMerge(async () => {
    for (const id of ["h", "i", "j", "k"]) await other.index("notes").put(note(id));
    await (await other.engine.writer("notes")).merges.settled();
    expect(segmentsOf(other).map(({ info }) => info.docCount)).toEqual([first.info.docCount, 6]);
  });
  await db.forceMerge("notes");
  expect(await textsOf(notes)).toHaveLength(11);
});

test("background merges do not take the inputs of a forced one", async () => {
  const { db, notes } = await openNotes();
  const merges = duringNextMerge(async () => {
    for (const id of ["f", "g", "h"]) await notes.put(note(id));
  });
  await db.forceMerge("notes");
  expect(merges).toHaveBeenCalledTimes(1);
  expect(await textsOf(notes)).toHaveLength(8);
});

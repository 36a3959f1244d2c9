// Takes the valid indices and requests of the differential tests, and spoils them at random.
import { expect, test } from "vitest";
import { open } from "../../src/node.ts";
import { FAMILIES } from "../reference/families/index.js";
import { generateRound } from "../reference/generate/round.js";
import { stepsInFossick } from "../reference/harness/target.js";
import { sender } from "../reference/harness/wire.js";
import { forEachSeed } from "../support/random.js";

const MOST_DOCUMENTS = 40;
const ODD_VALUES = [
  ...[null, true, false, 0, -1, 0.5, -1e-320, 1e308, 2 ** 31, 2 ** 53, "99999999999999999999n"],
  ...["", " ", "*", ".", "a..b", "NaN", "-Infinity", "1e999", "\ud800", "\u0000", "x".repeat(40_000)],
  ...["__proto__", "constructor", "toString", "_id", "_score", "_index"],
  ...[[], {}, [[]], [null], [{}], { "": {} }, JSON.parse('{"__proto__":{"type":1}}')],
];

function* placesIn(value) {
  if (value === null || typeof value !== "object") return;
  for (const [key, child] of Object.entries(value)) {
    yield [value, key];
    yield* placesIn(child);
  }
}

/** A copy of `json` with one to three mistakes. */
function mutate(json, random) {
  const copy = structuredClone(json);
  const set = (object, key, value) =>
    Object.defineProperty(object, key, { value, enumerable: true, configurable: true });
  for (let left = random.pick([1, 1, 1, 2, 3]); left > 0; left--) {
    const places = [...placesIn(copy)];
    if (places.length === 0) break;
    const [object, key] = random.pick(places);
    const [other, otherKey] = random.pick(places);
    const value = object[key];
    const rename = (name) => Array.isArray(object) || (delete object[key] && set(object, name, value));
    random.pick([
      ...Array(4).fill(() => set(object, key, structuredClone(random.pick(ODD_VALUES)))),
      () => set(object, key, structuredClone(other[otherKey])),
      () => set(object, key, random.chance(0.5) ? [value, structuredClone(value)] : { [key]: value }),
      () => set(object, key, typeof value === "string" ? value.slice(0, random.int(0, value.length)) : String(left)),
      () => Array.isArray(object) || set(object, otherKey, structuredClone(other[otherKey])),
      () => rename(random.pick([otherKey, "__proto__", "constructor", ""])),
      () => delete object[key],
    ])();
  }
  // A hole in a list becomes null.
  return copy && JSON.parse(JSON.stringify(copy));
}

test.each(Object.keys(FAMILIES))("spoilt requests of the %s family get an answer or a typed error", async (family) => {
  await forEachSeed(1, async (random, seed) => {
    const db = await open("fuzz");
    const faults = [];
    const statuses = new Set();
    const send = async (request, name = "fuzz") => {
      const { status, json } = await sender(db.fetch, name)(request);
      statuses.add(status);
      const untyped = /"engine_exception".{0,200}/.exec(JSON.stringify(json));
      const isMissingDocument = status === 404 && (json.found === false || json.matched === false);
      if (untyped || (status >= 400 && !json.error?.type && !isMissingDocument)) {
        const asked = JSON.stringify(request.body, (_, value) => (value?.length > 999 ? "(long)" : value));
        faults.push(`${untyped ?? status} for ${request.path} ${asked?.slice(0, 1000)}`);
      }
    };
    const { indices, requests } = generateRound(FAMILIES[family], seed);
    for (const index of indices) {
      const small = { ...index, writes: index.writes.slice(0, MOST_DOCUMENTS), batchSize: MOST_DOCUMENTS };
      const [create, ...writes] = stepsInFossick(small);
      for (const step of [create, ...writes]) await send(step);
      for (let tries = 0; tries < 3; tries++) {
        await send({ ...create, body: mutate(create.body, random) }, `spoilt${tries}`);
        if (writes[0]) await send({ ...writes[0], body: mutate(writes[0].body.slice(0, 6), random) }, `spoilt${tries}`);
      }
    }
    for (const request of [...requests, ...requests]) await send({ ...request, body: mutate(request.body, random) });
    expect(faults).toEqual([]);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 400]));
    await db.index("*").check();
    await db.close();
  });
});

import { open } from "../../dist/node/index.js";
import { expect, test } from "../browser/support/fixtures.js";
import { STRICT_CSP } from "../browser/support/server.js";
import { firefox, webkit } from "./drivers.js";

/** The same code runs in Node and in each browser. It gets its documents only if the database is new. */
async function job(open) {
  const db = await open("library");
  const films = db.index("films");
  if (db.created) {
    const words = ["wind", "window", "owl", "river", "Stone", "lantern", "hårbour", "風"];
    const word = (n) => words[n % words.length];
    // Enough bytes that the put is staged.
    const noise = (id) => Array.from({ length: 100 }, (_, at) => Math.imul(id + 1, at ** 3 + 977_003).toString(36));
    const filmAt = (_, id) => ({
      id,
      title: `${word(id)} ${word(id >> 2)} ${word(id >> 5)} n${id}`,
      noise: { all: noise(id) },
    });
    await films.create({ mappings: { properties: { noise: { type: "object", enabled: false } } } });
    await films.put(Array.from({ length: 4000 }, filmAt));

    const second = await open("library");
    const updaters = second.created ? [films, films] : [films, second.index("films")];
    for (let round = 0; round < 3; round++) {
      await Promise.all(updaters.map((index) => index.update(7, (film) => ({ ...film, seen: (film.seen ?? 0) + 1 }))));
    }
    await second.close();
    await films.delete(8);
    // This also leaves no merge under way, which would change the scores.
    await films.import(await films.export(), { replace: true });
  }
  await films.check();
  const options = { _source: ["title", "seen"] };
  const responses = [
    await films.match("title", "wnid owl", { fuzziness: "AUTO", ...options }),
    await films.terms("id", [7, 8, 2999], options),
    await films.regexp("title", "n29.9", options),
    await films.find("stone lant", options),
  ];
  await db.close();
  return { created: db.created, hits: responses.map(({ hits }) => hits) };
}

for (const start of [firefox, webkit]) {
  test(`${start.name} gives Node's hits and scores, and again after a reload`, async ({ serve }) => {
    const { hits } = await job(open);
    expect(hits.map(({ hits }) => hits.length)).toEqual([10, 2, 10, 10]);
    expect(hits[1].hits.find(({ _id }) => _id === "7")._source.seen).toBe(6);
    const pages = {
      "/": '<!doctype html><title>Test</title><script type="module" src="/job.js"></script>',
      "/job.js": `import { open } from "/dist/index.js"; globalThis.runJob = () => (${job})(open);`,
    };
    const site = await serve({ csp: STRICT_CSP, pages });
    const browser = await start();
    try {
      const run = () =>
        browser.run(site.url, async () => {
          // WebKit's driver may call a page loaded before its module script has run.
          for (let tries = 0; tries < 200 && !window.runJob; tries++) await new Promise((go) => setTimeout(go, 50));
          return window.runJob();
        });
      expect(await run()).toEqual({ created: true, hits });
      expect(await run()).toEqual({ created: false, hits });
    } finally {
      await browser.close();
    }
  });
}

// The plugin's plain use is tested in a browser. These need none.
import { rmSync } from "node:fs";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { open } from "../../src/node.ts";
import { fossick } from "../../src/vite/index.ts";
import { htmlPage, newFolder, writeFiles } from "../bundle/support.js";

function configOf(plugins) {
  const page = htmlPage("Owls", "<p>They hunt.</p>");
  const root = writeFiles(newFolder(), { "index.html": page, "draft.html": page, "public/a/old.html": page });
  onTestFinished(() => rmSync(root, { recursive: true }));
  return { root, plugins, configFile: false, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } };
}

test("the dev server links to pages where it serves them, from a folder of any name", async () => {
  const server = await (await createServer(configOf([fossick({ output: "sök här", ignore: "draft.html" })]))).listen();
  onTestFinished(() => server.close());
  const db = await open("test");
  onTestFinished(() => db.close());
  const { hits } = await (await db.mount("site", `${server.resolvedUrls.local[0]}sök här`)).find("owls");
  expect(hits.hits.map(({ _source }) => _source.url).sort()).toEqual(["/", "/a/old.html"]);
});

test("one bundle is not written over another", async () => {
  await expect(createServer(configOf([fossick(), fossick({ files: "a.csv" })]))).rejects.toThrow("its own [output]");
});

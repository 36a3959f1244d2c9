import type { AssetUrls } from "../../worker/protocol/wire.ts";

/** The build writes here, for each file of dist/runtime/, the `new URL("…", import.meta.url)` that bundlers look for. */
declare const RUNTIME_FILES: Record<string, () => URL>;
const files = RUNTIME_FILES;

/** Where a file is: in the folder `assets`, or where the bundler put it. */
function urlOf(file: string, assets: string | URL | undefined): string {
  // The URLs are made only when needed, as a bundle that is not a module has no `import.meta.url` to make them from.
  if (assets === undefined) return tidy(files[file]());
  return new URL(String(assets).replace(/\/?$/, "/") + file, globalThis.document?.baseURI ?? location.href).href;
}

export function workerUrl(assets?: string | URL): string {
  return urlOf(Object.keys(files).find((file) => /^(box\.)?worker-/.test(file)) as string, assets);
}

/** Of the worker, the WASM modules and every lazy chunk. They take milliseconds to make, so start the worker first. */
export function runtimeUrls(assets?: string | URL): AssetUrls {
  return Object.fromEntries(Object.keys(files).map((file) => [plainName(file), urlOf(file, assets)]));
}

/** The search box's worker has files of its own, which start with `box.`. */
function plainName(file: string): string {
  return file.replace(/^box\./, "").replace(/-\w+(\.\w+)$/, "$1");
}

function tidy(url: URL): string {
  return (
    url.href
      // It has told Vite not to make a data: URL of the file, and would only make a service worker's cache miss.
      .replace("?no-inline", "")
      // Vite 7's dev server moves this module and leaves the files behind.
      .replace("/node_modules/.vite/deps/", "/node_modules/fossick/dist/")
  );
}

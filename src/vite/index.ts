// The entry of `fossick/vite`. See docs/static-sites.md.
import { posix, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin, ResolvedConfig } from "vite";
import { illegalArgument } from "../../worker/support/failures.ts";
import { type Files, writeFolder } from "../indexer/folder.ts";
import { buildRecords, type RecordsOptions } from "../indexer/records.ts";
import { buildSite, rootFrom } from "../indexer/site.ts";
import type { SiteOptions } from "../site/types.ts";

interface Destination {
  /** The bundle's folder, in Vite's `outDir` and under its `base`. Default `fossick`. */
  output?: string;
}

export interface SitePluginOptions extends Destination, Omit<SiteOptions, "helper" | "maxBodyLength" | "onProgress"> {}

export interface FilesPluginOptions extends Destination, Omit<RecordsOptions, "onProgress" | "onWarning"> {
  /** JSON, NDJSON or CSV files, from Vite's `root`. */
  files: string | string[];
}

const TYPES = new Map([
  [".js", "text/javascript"],
  [".json", "application/json"],
  [".wasm", "application/wasm"],
]);

const BOX = fileURLToPath(new URL("../../dist/box.js", import.meta.url)).replaceAll(sep, "/");

/**
 * Builds a bundle in `vite build`, and serves it from the dev server: of the site's HTML, as `fossick site` does, or
 * of `files`, as `fossick index` does. Use it once for each bundle.
 */
export function fossick(options: SitePluginOptions | FilesPluginOptions = {}): Plugin {
  const { output: given = "fossick", files: named, ...rest } = options as Partial<FilesPluginOptions>;
  const output = posix.join(given, ".").replace(/^\/|\/$/g, "");
  if (/^\.*(\/|$)/.test(output)) throw illegalArgument(`[output] must be a folder inside outDir, not [${given}].`);
  let config: ResolvedConfig;
  const dataFiles = () => [named ?? []].flat().map((file) => resolve(config.root, file));
  const onWarning = (message: string) => config.logger.warn(`[fossick] ${message}`);
  const script = `/${output}/box.js`;

  async function build(html: string, ignored: string[], servedAt?: (url: string) => string): Promise<Files> {
    if (named) return (await buildRecords(dataFiles(), { ...rest, onWarning })).files;
    const site = rest as SiteOptions;
    const root = rootFrom(resolve(html, output), html);
    const ignore = ignored.concat(site.ignore ?? []);
    const { files, summary } = await buildSite(html, root, { ...site, ignore }, servedAt);
    for (const { file, message } of summary.warnings) onWarning(`${file}: ${message}`);
    return files;
  }

  return {
    name: "fossick",
    api: { output },
    // Pre-bundling would keep the box from `transform`.
    config: () => ({ optimizeDeps: { exclude: ["fossick"] } }),
    configResolved(resolved) {
      config = resolved;
      if (config.plugins.filter(({ name, api }) => name === "fossick" && api.output === output).length > 1) {
        throw illegalArgument(`Two bundles would be written to [${output}]. Give each its own [output].`);
      }
    },

    /** The script is not there until the site is built, so Vite must neither bundle it nor miss it. */
    transformIndexHtml: {
      order: "pre",
      handler(html, { path }) {
        if (named) return html;
        const isRelative = config.base === "./";
        const url = isRelative ? `./${posix.relative(posix.dirname(path), script)}` : config.base + script.slice(1);
        const source = config.command === "build" ? `vite-ignore src="${url}"` : `src="${script}"`;
        return html.replace(/<script\b[^>]*>/g, (tag) =>
          tag.replace(`src="${script}"`, source).replace(`src='${script}'`, source),
        );
      },
    },
    resolveId: (id) => (!named && id === script ? BOX : undefined),

    /** Tells a box that is imported, and so bundled, where the bundle is. */
    transform(code, id) {
      if (named || id.split("?")[0] !== BOX) return undefined;
      const fromAssets = JSON.stringify(`./${posix.relative(config.build.assetsDir, output)}/`);
      const url =
        config.base === "./"
          ? `new URL(/* @vite-ignore */ ${fromAssets}, import.meta.url).href`
          : JSON.stringify(`${config.base}${output}/`);
      return { code: `${code}\nvar FOSSICK_BUNDLE = ${url};`, map: null };
    },

    writeBundle: {
      order: "post",
      sequential: true,
      async handler({ dir }) {
        if (!dir || this.environment?.config.consumer === "server") return;
        writeFolder(resolve(dir, output), await build(dir, []));
      },
    },

    configureServer({ middlewares, watcher }) {
      let built: Promise<Files> | undefined;
      watcher.add(dataFiles()).on("all", (_event, path) => {
        if (named ? dataFiles().includes(path) : /\.html?$/.test(path)) built = undefined;
      });
      const fromRoot = (folder: string) => relative(config.root, resolve(config.root, folder)).replaceAll(sep, "/");
      const publicUrl = encodeURI(`/${fromRoot(config.publicDir)}/`);
      const servedAt = (url: string) => (url.startsWith(publicUrl) ? url.slice(publicUrl.length - 1) : url);
      middlewares.use(config.base + encodeURI(output), async (request, response, next) => {
        try {
          built ??= build(config.root, [`${fromRoot(config.build.outDir)}/**`], servedAt);
          const path = request.url?.slice(1).split("?")[0] ?? "";
          const content = (await built).get(path);
          if (content === undefined) return next();
          const type = TYPES.get(posix.extname(path)) ?? "application/octet-stream";
          response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(content);
        } catch (error) {
          next(error);
        }
      });
    },
  };
}

export default fossick;

// Makes dist/runtime/: the worker, its lazy chunks and the WASM modules, as files that a user's bundler only copies.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { minifySync, type Plugin, type Rolldown, transformWithOxc } from "vite";

export const WASM_MODULES = ["search", "write", "text"];
const LINKER = "worker/host/linker.ts";

/** How the bundler writes an `import()` in CommonJS. An interop helper may stand before the `require`. */
const LAZY_REQUIRE = /Promise\.resolve\(\)(?=\.then\(\(\) => [^"\n;]*?require\("\.\/([^"]+)"\))/g;

type Chunks = Map<string, Rolldown.OutputChunk>;

/** The hashed name of each file in dist/runtime/, by its plain name. It is filled when the worker is built. */
export type RuntimeFiles = Map<string, string>;

/** One worker and what it may load. */
export interface Runtime {
  /** Starts the names of its scripts. */
  prefix: string;
  modules: string[];
  /** Matches the source files of the only chunks that it ever asks for. By default, it may ask for any. */
  lazyChunks?: RegExp;
}

/**
 * Turns the worker's CommonJS chunks into ES modules that import nothing; worker/host/linker.ts joins them again.
 * Chunks know each other by plain names, and only the facade knows the hashed ones, so no cache can mix two builds.
 */
export function emitRuntime(files: RuntimeFiles, { prefix, modules, lazyChunks }: Runtime): Plugin {
  return {
    name: "fossick:emit-runtime",
    async generateBundle(_options, bundle) {
      const emit = (name: string, source: string | Uint8Array) => {
        const file =
          (name.endsWith(".js") ? prefix : "") +
          name.replace(/\.\w+$/, `-${createHash("sha256").update(source).digest("hex").slice(0, 8)}$&`);
        files.set(name, file);
        this.emitFile({ type: "asset", fileName: `runtime/${file}`, source });
      };

      const chunks: Chunks = new Map(Object.entries(bundle) as [string, Rolldown.OutputChunk][]);
      const atStart = withImports("worker.js", chunks);
      const body = (name: string) => asFunction(name, chunks, atStart);
      const linker = (await transformWithOxc(readFileSync(LINKER, "utf8"), LINKER)).code.replace("export ", "");
      // Parentheses tell the browser that a function is about to run, which saves parsing it twice.
      const bodies = [...atStart].map((name) => `${JSON.stringify(name)}: (${body(name)})`);
      const worker = minified(`${linker}\nlink("worker.js", {${bodies}});`);
      // Dev servers read the worker, and would warn of an import that they cannot follow.
      emit("worker.js", worker.replace(/\bimport\(/, "$&/* @vite-ignore */ /* webpackIgnore: true */"));

      const roots = [...chunks].filter(([, { facadeModuleId }]) => lazyChunks?.test(facadeModuleId ?? "") ?? true);
      const wanted = new Set(roots.flatMap(([name]) => [...withImports(name, chunks)]));
      for (const name of chunks.keys()) {
        if (wanted.has(name) && !atStart.has(name)) emit(name, minified(`export default (${body(name)})`));
        delete bundle[name];
      }
      for (const name of modules) emit(`${name}.wasm`, readFileSync(`build/wasm/release/${name}.wasm`));
    },
  };
}

/** Writes runtime.json, which lists dist/runtime/. */
export function listRuntimeFiles(...runtimes: RuntimeFiles[]): Plugin {
  return {
    name: "fossick:list-runtime-files",
    generateBundle() {
      const names = [...new Set(runtimes.flatMap((files) => [...files.values()]))].sort();
      this.emitFile({ type: "asset", fileName: "runtime.json", source: `${JSON.stringify(names, null, 2)}\n` });
    },
  };
}

/** A chunk and all that it imports statically. */
function withImports(name: string, chunks: Chunks): Set<string> {
  const names = new Set([name]);
  for (const each of names) {
    const chunk = chunks.get(each);
    if (!chunk) throw new Error(`The worker imports [${each}], which cannot be bundled.`);
    // A chunk sets its exports last, so one in a circle would find the other's missing.
    if (chunk.imports.includes(name)) throw new Error(`[${name}] and [${each}] import each other.`);
    for (const imported of chunk.imports) names.add(imported);
  }
  return names;
}

function asFunction(name: string, chunks: Chunks, atStart: Set<string>): string {
  const { code, imports, dynamicImports } = chunks.get(name) as Rolldown.OutputChunk;
  const loaded = new Set([...atStart, ...withImports(name, chunks)]);
  const unseen = new Set(dynamicImports.filter((target) => !loaded.has(target) && !imports.includes(target)));
  const linked = code
    .replace(LAZY_REQUIRE, (_match, target: string) => {
      unseen.delete(target);
      const needed = [...withImports(target, chunks)].filter((each) => !loaded.has(each));
      return `require.load(${needed.map((each) => JSON.stringify(each))})`;
    })
    .replaceAll('require("./', 'require("');
  if (unseen.size > 0)
    throw new Error(`Cannot find where [${name}] imports [${[...unseen]}]. Has the bundler changed?`);
  return `function (require, exports) {\n${linked}\n}`;
}

function minified(code: string): string {
  const result = minifySync("chunk.js", code, { module: true, compress: { target: "es2022" } });
  if (result.errors.length > 0) throw new Error(result.errors[0].message);
  return result.code;
}

/** Tells an entry where the runtime files are. It runs after minifying, so that Vite leaves the URLs as they are. */
export function nameRuntimeFiles(files: RuntimeFiles): Plugin {
  return {
    name: "fossick:name-runtime-files",
    generateBundle(_options, bundle) {
      const urls = [...files.values()].map(
        (file) => `"${file}":()=>new URL("./runtime/${file}?no-inline",import.meta.url)`,
      );
      const wasm = Object.fromEntries(WASM_MODULES.map((name) => [name, `../runtime/${files.get(`${name}.wasm`)}`]));
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== "chunk") continue;
        chunk.code = chunk.code
          .replace(/\bRUNTIME_FILES\b/g, `{${urls}}`)
          .replace(/\bPACKAGED_WASM\b/g, JSON.stringify(wasm));
      }
    },
  };
}

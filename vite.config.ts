// Bundles the package into dist/. `npm run build` compiles the WASM before this, and the types after it.
import { readFileSync } from "node:fs";
import {
  defaultClientConditions,
  defaultClientMainFields,
  defineConfig,
  type EnvironmentOptions,
  type Plugin,
  type Rolldown,
} from "vite";
import { WORKER_CHUNKS } from "./scripts/bundle/chunk-groups.ts";
import { notePackages, writeNotices } from "./scripts/bundle/notices.ts";
import {
  emitRuntime,
  listRuntimeFiles,
  nameRuntimeFiles,
  type RuntimeFiles,
  WASM_MODULES,
} from "./scripts/bundle/runtime.ts";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const runtimeFiles: RuntimeFiles = new Map();
const boxFiles: RuntimeFiles = new Map();

/** To Vite these are server builds, which it bundles and leaves alone: no preload helper, and no rewritten URLs. */
function forBrowser(input: Record<string, string>, options: Rolldown.RolldownOptions): EnvironmentOptions {
  return {
    consumer: "server",
    keepProcessEnv: false,
    resolve: {
      noExternal: true,
      builtins: [],
      conditions: [...defaultClientConditions],
      mainFields: [...defaultClientMainFields],
    },
    build: {
      target: ["chrome103", "firefox114", "safari16.4"],
      rolldownOptions: { input, platform: "browser", preserveEntrySignatures: "allow-extension", ...options },
    },
  };
}

function forWorker(entry: string, emit: Plugin, codeSplitting?: typeof WORKER_CHUNKS): EnvironmentOptions {
  return forBrowser(
    { worker: entry },
    {
      output: {
        format: "cjs",
        exports: "named",
        esModule: false,
        generatedCode: { symbols: false },
        dynamicImportInCjs: false,
        minifyInternalExports: true,
        entryFileNames: "[name].js",
        chunkFileNames: "[name].js",
        codeSplitting,
      },
      plugins: [emit],
    },
  );
}

/** Leaves a module out of a bundle, which imports it from another file of dist/ instead. */
function takeFrom(file: string, module: string): Rolldown.Plugin {
  return {
    name: "take-from",
    resolveId: { order: "pre", handler: (id) => (id.endsWith(module) ? { id: file, external: true } : null) },
  };
}

/** In the order of building: the workers are first, as the entries name their files. */
const environments: Record<string, EnvironmentOptions> = {
  worker: forWorker("worker/main.ts", emitRuntime(runtimeFiles, { prefix: "", modules: WASM_MODULES }), WORKER_CHUNKS),
  boxWorker: forWorker(
    "worker/box-main.ts",
    emitRuntime(boxFiles, { prefix: "box.", modules: ["search"], lazyChunks: /analysis[\\/]languages/ }),
  ),
  facade: forBrowser(
    { index: "src/index.ts" },
    {
      output: { minify: true, entryFileNames: "[name].js" },
      plugins: [nameRuntimeFiles(runtimeFiles), takeFrom("./cluster.js", "remote/cluster.ts")],
    },
  ),
  // Built apart, as a chunk would make index.js export its internals. The two share only `FossickError`.
  cluster: forBrowser(
    { cluster: "src/remote/cluster.ts" },
    { output: { minify: true, entryFileNames: "[name].js" }, plugins: [takeFrom("./index.js", "protocol/errors.ts")] },
  ),
  box: forBrowser(
    { box: "src/box/index.ts" },
    {
      output: { minify: true, entryFileNames: "[name].js" },
      plugins: [nameRuntimeFiles(boxFiles), listRuntimeFiles(runtimeFiles, boxFiles)],
    },
  ),
  node: {
    consumer: "server",
    resolve: { noExternal: true, external: Object.keys(dependencies) },
    build: {
      outDir: "dist/node",
      target: "node20",
      rolldownOptions: {
        input: {
          index: "src/node.ts",
          vite: "src/vite/index.ts",
          cli: "src/cli/main.ts",
          helper: "src/site/helper.ts",
        },
        external: ["vite"],
        preserveEntrySignatures: "strict",
        // One flat folder, so that a path from `import.meta.url` is the same in any chunk.
        output: { entryFileNames: "[name].js", chunkFileNames: "[name]-[hash].js" },
        plugins: [nameRuntimeFiles(runtimeFiles)],
      },
    },
  },
};

export default defineConfig({
  logLevel: "warn",
  publicDir: false,
  // One lazy chunk may well import another that is also loaded alone. The size budgets catch what is really eager.
  build: {
    emptyOutDir: false,
    reportCompressedSize: false,
    rolldownOptions: { checks: { ineffectiveDynamicImport: false } },
  },
  plugins: [notePackages],
  environments,
  builder: {
    sharedConfigBuild: true,
    async buildApp(builder) {
      for (const name of Object.keys(environments)) await builder.build(builder.environments[name]);
      writeNotices("dist/THIRD-PARTY-NOTICES.txt");
    },
  },
});

// Builds the package into dist/: the WASM modules, the bundles and the type declarations.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createBuilder } from "vite";

function run(script) {
  // `npm pack` prints the tarball's name, and callers read it, so nothing else may go to standard output.
  execFileSync(process.execPath, [script], { stdio: ["ignore", process.stderr, "inherit"] });
}

run("scripts/build-wasm.mjs");
rmSync("dist", { recursive: true, force: true });
await (await createBuilder()).buildApp();
run("scripts/build-types.mjs");

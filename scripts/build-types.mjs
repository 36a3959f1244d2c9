// Writes dist/types/: the declarations of the entry points, and of what those refer to.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

const { include: entries, compilerOptions } = JSON.parse(readFileSync("tsconfig.build.json", "utf8"));
const RELATIVE_IMPORT = /(?:from |import\()"(\.[^"]+)"/g;

rmSync(compilerOptions.outDir, { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json"], {
  stdio: "inherit",
});

// The compiler declares all the code that the entries run, which is the whole engine.
const sources = new Set(entries);
for (const source of sources) {
  const file = source.replace(/\.ts$/, ".d.ts");
  const declared = join(compilerOptions.outDir, file);
  cpSync(declared, join("dist/types", file));
  for (const [, path] of readFileSync(declared, "utf8").matchAll(RELATIVE_IMPORT)) {
    sources.add(join(dirname(source), path));
  }
}

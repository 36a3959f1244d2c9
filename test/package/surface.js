// Reads the package's declarations into the list of names that exported-names.txt promises.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseSync } from "vite";

const ENTRIES = { fossick: "index.d.ts", "fossick/box": "box/index.d.ts", "fossick/vite": "vite/index.d.ts" };

const parse = (file) => parseSync(file, readFileSync(file, "utf8"));

/** The public members that a class or an interface declares itself. */
function membersOf(file, name) {
  const statements = parse(file).program.body.map((statement) => statement.declaration ?? statement);
  const members = statements.find(({ id }) => id?.name === name)?.body?.body ?? [];
  return members.filter(({ key, accessibility }) => key && !accessibility).map(({ key }) => key.name);
}

function exportsOf(file) {
  const entries = parse(file).module.staticExports.flatMap((statement) => statement.entries);
  return entries.flatMap(({ exportName: { kind, name }, moduleRequest }) => {
    const source = moduleRequest ? join(dirname(file), moduleRequest.value.replace(/\.ts$/, ".d.ts")) : file;
    if (kind === "None") return exportsOf(source); // export *
    if (kind === "Default") return ["default"];
    return [name, ...membersOf(source, name).map((member) => `${name}.${member}`)];
  });
}

/** One line for each export of each entry point, and for each of its members. */
export function surfaceOf(folder) {
  const linesOf = ([entry, file]) =>
    [...new Set(exportsOf(join(folder, file)))].sort().map((name) => `${entry} ${name}\n`);
  return Object.entries(ENTRIES).flatMap(linesOf).join("");
}

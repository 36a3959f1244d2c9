import { readFileSync } from "node:fs";
import { FossickError } from "../../worker/protocol/errors.ts";
import { didYouMean } from "../../worker/support/failures.ts";
import { type Command, helpOf, readArguments, UsageError } from "./command.ts";
import { harmless, print } from "./terminal.ts";

const COMMANDS = new Map<string, [summary: string, load: () => Promise<Command>]>([
  ["site", ["Index a folder of built HTML for the search box", async () => (await import("./site.ts")).site]],
  ["index", ["Build a bundle from JSON, NDJSON or CSV files", async () => (await import("./index-files.ts")).index]],
  ["search", ["Search a bundle", async () => (await import("./search.ts")).search]],
  ["serve", ["Answer the REST API on this machine", async () => (await import("./serve.ts")).serve]],
]);

const HELP = `Usage: fossick COMMAND [options]

${[...COMMANDS].map(([name, [summary]]) => `  ${name.padEnd(8)}${summary}`).join("\n")}

"fossick COMMAND --help" lists a command's options, and "fossick --version" prints the version.
The exit code is 0 for success, 1 for a failure, and 2 for a wrong command line.`;

async function dispatch(given: string[]): Promise<void> {
  // Pagefind has no subcommand.
  const isPagefinds = given[0]?.startsWith("-") && given.some((arg) => /^(-s|--site)(=|$)/.test(arg));
  const [name, ...args] = isPagefinds ? ["site", ...given] : given;
  if (name === undefined) throw new UsageError(`Name a command.\n\n${HELP}`);
  if (["--help", "-h", "help"].includes(name))
    return COMMANDS.has(args[0]) ? dispatch([args[0], "--help"]) : print(HELP);
  if (["--version", "-V", "-v"].includes(name)) {
    return print(JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version);
  }
  const command = await COMMANDS.get(name)?.[1]();
  if (!command) throw new UsageError(`[${name}] is not a command.${didYouMean(name, COMMANDS.keys())}`);
  const read = readArguments(name, command, args);
  if (read.has("help")) print(helpOf(name, command));
  else await command.run(read);
}

/** Runs the `fossick` command, and resolves to its exit code. */
export async function run(args: string[]): Promise<number> {
  try {
    await dispatch(args);
    return 0;
  } catch (error) {
    const isExpected = error instanceof FossickError || error instanceof UsageError || "syscall" in Object(error);
    const { message, stack } = error as Error;
    process.stderr.write(`fossick: ${`${isExpected ? message : stack}`.split("\n").map(harmless).join("\n")}\n`);
    return error instanceof UsageError ? 2 : 1;
  }
}

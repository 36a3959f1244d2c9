import { parseArgs } from "node:util";
import { didYouMean } from "../../worker/support/failures.ts";

/** The command line is wrong, and nothing has been done. */
export class UsageError extends Error {}

export interface Flag {
  help: string;
  /** What the help calls its value. A flag without one is a switch. */
  value?: string;
  short?: string;
  /** Another long name. */
  alias?: string;
}

export interface Command {
  /** What follows the command's name, such as `BUNDLE TEXT`. */
  usage: string;
  about: string;
  flags: Record<string, Flag>;
  /** Flags of other tools that it lacks, and what to do instead. */
  lacks?: Map<string, string>;
  run(args: Arguments): Promise<void>;
}

export class Arguments {
  readonly positionals: string[] = [];
  readonly values = new Map<string, string[]>();

  has(flag: string): boolean {
    return this.values.has(flag);
  }

  /** Every value of a flag that may be repeated. */
  all(flag: string): string[] {
    return this.values.get(flag) ?? [];
  }

  string(flag: string): string | undefined {
    const [value, another] = this.all(flag);
    if (another !== undefined) throw new UsageError(`--${flag} is given twice. Give it once.`);
    return value;
  }

  count(flag: string): number | undefined {
    const value = this.string(flag);
    if (value === undefined) return undefined;
    if (!/^\d{1,9}$/.test(value)) throw new UsageError(`--${flag} takes a whole number, not [${value}].`);
    return Number(value);
  }
}

function flagsOf(command: Command): [string, Flag][] {
  return Object.entries({ ...command.flags, help: { short: "h", help: "Show this" } });
}

function remedyFor(unknown: string, name: string, { flags, lacks }: Command): string {
  const known = Object.keys(flags).map((flag) => `--${flag}`);
  const nearest = didYouMean(`--${unknown}`, known).trim();
  const help = `See [fossick ${name} --help], or put [--] before text that starts with a minus.`;
  return lacks?.get(unknown) ?? (nearest.startsWith("Did you") ? nearest : help);
}

export function readArguments(name: string, command: Command, args: string[]): Arguments {
  const flags = new Map(
    flagsOf(command).flatMap((entry) => [entry[0], entry[1].alias ?? entry[0]].map((key) => [key, entry])),
  );
  const options = Object.fromEntries(
    [...flags].map(([key, [, { value, short }]]) => [
      key,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  const read = new Arguments();
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === "positional") read.positionals.push(token.value);
    if (token.kind !== "option") continue;
    const [key, flag] = flags.get(token.name) ?? [];
    if (!key || !flag) {
      throw new UsageError(
        `[fossick ${name}] has no option [${args[token.index]}]. ${remedyFor(token.name, name, command)}`,
      );
    }
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith("--"));
    if (flag.value ? lacksValue : token.value !== undefined) {
      throw new UsageError(flag.value ? `--${key} needs a value: --${key} ${flag.value}.` : `--${key} takes no value.`);
    }
    read.values.set(key, [...read.all(key), token.value ?? ""]);
  }
  return read;
}

export function helpOf(name: string, command: Command): string {
  const rows = flagsOf(command).map(([key, { short, value = "", help }]) => [
    `${short ? `-${short},` : "   "} --${key} ${value}`,
    help,
  ]);
  const width = Math.max(...rows.map(([left]) => left.length)) + 2;
  const table = rows.map(([left, help]) => `  ${left.padEnd(width)}${help}`).join("\n");
  return `Usage: fossick ${name} ${command.usage} [options]\n\n${command.about}\n\n${table}`;
}

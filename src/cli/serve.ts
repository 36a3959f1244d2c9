import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { checkIndexName } from "../../worker/index/index-name.ts";
import { MAX_BODY_LENGTH } from "../../worker/rest/router.ts";
import { illegalArgument } from "../../worker/support/failures.ts";
import { withEngine } from "../indexer/engine.ts";
import { folderUrl } from "../transport/channel.ts";
import { locate } from "../transport/in-process.ts";
import { type Arguments, type Command, UsageError } from "./command.ts";
import { restServer, type ServerRules } from "./rest-server.ts";
import { print } from "./terminal.ts";

const LOOPBACK = "127.0.0.1";
const MEGABYTE = 2 ** 20;
const MAX_BODY_MB = MAX_BODY_LENGTH / MEGABYTE;

function readOrigin(given: string): string {
  const origin = URL.canParse(given) ? new URL(given).origin : "null";
  if (origin !== "null") return origin;
  throw new UsageError(`--allow-origin takes an origin such as http://localhost:5173, not [${given}].`);
}

function readHost(given: string): string {
  if (!/[/*]/.test(given) && URL.canParse(`http://${given}`)) return new URL(`http://${given}`).hostname;
  throw new UsageError(`--allow-host takes a name such as search.test, not [${given}].`);
}

function readRules(args: Arguments): ServerRules {
  const megabytes = args.count("max-body") ?? MAX_BODY_MB;
  if (megabytes < 1 || megabytes > MAX_BODY_MB) {
    throw new UsageError(`--max-body takes 1 to ${MAX_BODY_MB}, not ${megabytes}.`);
  }
  return {
    origins: args.all("allow-origin").map(readOrigin),
    hosts: args.all("allow-host").map(readHost),
    maxBodyBytes: megabytes * MEGABYTE,
  };
}

function readIndexName(args: Arguments): string {
  const index = args.string("index") ?? "bundle";
  try {
    checkIndexName(index);
  } catch (error) {
    throw new UsageError(`--index: ${(error as Error).message}`);
  }
  return index;
}

/** Resolves to the port, which the system chooses if it is 0. */
async function listen(server: Server, port: number): Promise<number> {
  await once(server.listen(port, LOOPBACK), "listening").catch((error) => {
    if (error.code !== "EADDRINUSE") throw error;
    throw illegalArgument(`Port ${port} is in use. Choose another with --port, or 0 for a free one.`);
  });
  return (server.address() as AddressInfo).port;
}

export const serve: Command = {
  usage: "[BUNDLE]",
  about: `Answers the REST API on ${LOOPBACK}. What is written lives in memory only. A bundle is a read-only index.`,
  flags: {
    port: { short: "p", value: "N", help: "The port; 0 picks a free one (default: 9200)" },
    index: { value: "NAME", help: "The name of the bundle's index (default: bundle)" },
    "allow-origin": { value: "ORIGIN", help: "Let pages of this origin read and write; may be repeated" },
    "allow-host": { value: "NAME", help: "Answer to this host name too, as behind a proxy; may be repeated" },
    "max-body": { value: "MB", help: `The largest body of a request (default, and at most: ${MAX_BODY_MB})` },
  },

  async run(args) {
    const [bundle, another] = args.positionals;
    if (another !== undefined) throw new UsageError("Name one bundle, or none, as in [fossick serve dist/fossick].");
    if (!bundle && args.has("index")) throw new UsageError("--index names a bundle's index. Give the bundle too.");
    const port = args.count("port") ?? 9200;
    if (port > 65_535) throw new UsageError(`--port goes up to 65535, not ${port}.`);
    const index = readIndexName(args);
    const rules = readRules(args);

    await withEngine(async (engine) => {
      if (bundle) await engine.mount(index, { url: folderUrl(bundle, locate) });
      const server = restServer(engine, rules);
      const url = `http://${LOOPBACK}:${await listen(server, port)}`;
      const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
      print(`Listening on ${url}`);
      if (bundle) print(`The bundle is the read-only index [${index}].`);
      print("What is written here lives in memory only, and is gone when this stops.");
      await stopped;
      server.closeAllConnections();
      await once(server.close(), "close");
    });
  },
};

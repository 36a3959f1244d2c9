#!/usr/bin/env node
import { run } from "./run.ts";

// A reader that has had enough, such as `head`, is no failure, and no reason to leave a build or a server.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exit(1);
  });
}

process.exitCode = await run(process.argv.slice(2));

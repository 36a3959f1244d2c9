import type { DocumentBatch } from "../protocol/engine.ts";
import type { Operation } from "./operations.ts";

export function operationsOf({ ids, sources, withBigints }: DocumentBatch): Operation[] {
  const lines = sources.split("\n");
  const operations = ids.map(
    (id, at): Operation => ({ action: "index", id, json: lines[at], exact: false, infersRouting: true }),
  );
  for (const at of withBigints) operations[at].exact = true;
  return operations;
}

import { isInside, levelAround, levelOf, ROOT } from "../../joins/nesting.ts";
import { FossickError } from "../../protocol/errors.ts";
import { illegalArgument } from "../../support/failures.ts";
import { mapTogether, settle } from "../../support/pending.ts";
import type { AggregationType, Aggregator, Definition, Part } from "../aggregation.ts";
import { withDocs } from "../parts.ts";
import { singleBucket } from "./single-bucket.ts";

/** Moves from the documents of one level to those of `path` that lie inside them, hold them, or share their parent. */
function moveTo(path: string, { type, level = ROOT, contexts, inner }: Definition): Aggregator {
  if (contexts.some(({ index }) => index.mapping.object(path)?.isNested === false)) {
    const message = `[${type}] nested path [${path}] is not nested. Aggregate its fields directly, or map it as [nested].`;
    throw new FossickError("aggregation_execution_exception", message, {}, 500);
  }
  let shared = path;
  while (shared !== level && !isInside(level, shared) && shared !== ROOT) {
    shared = shared.slice(0, Math.max(0, shared.lastIndexOf(".")));
  }

  function move({ context, segment, docs }: Part): Int32Array {
    const { mapping } = context.index;
    if (path !== ROOT && !mapping.object(path)?.isNested) return new Int32Array(0);
    const meeting = shared === ROOT || mapping.object(shared)?.isNested ? shared : levelAround(mapping, shared);
    const outer = levelOf(segment, meeting);
    const owners = meeting === level ? docs : outer.ownersOf(docs);
    return meeting === path ? owners : levelOf(segment, path).insideAll(outer, owners);
  }

  return singleBucket(type, inner({ level: path }), async (parts) => {
    const moved = await settle(() => mapTogether(parts, move));
    return withDocs(parts, (_, at) => moved[at]);
  });
}

/** `nested`: the nested objects at a path, as documents of their own. */
export const nested: AggregationType = (definition) => {
  const { options } = definition;
  return moveTo(options.allowOnly("path").string("path") || options.missing("path"), definition);
};

/** `reverse_nested`: back to the documents, or the nested objects at a path, that hold the ones at hand. */
export const reverseNested: AggregationType = (definition) => {
  const { name, options, level } = definition;
  if (level === undefined) {
    throw illegalArgument(`Reverse nested aggregation [${name}] can only be used inside a [nested] aggregation.`);
  }
  return moveTo(options.allowOnly("path").string("path", ROOT), definition);
};

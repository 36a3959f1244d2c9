import type { AggregationType } from "../aggregation.ts";
import { withDocs, without } from "../parts.ts";
import { NUMBER_KINDS, VALUE_OPTIONS } from "../values/source.ts";
import { ValueSource } from "../values/value-source.ts";
import { singleBucket } from "./single-bucket.ts";

/** `missing`: the documents that have no value. */
export const missing: AggregationType = (definition) => {
  definition.options.allowOnly(...VALUE_OPTIONS);
  const source = new ValueSource(definition, ["keyword", "geo_point", ...NUMBER_KINDS]);
  return singleBucket("missing", definition.inner(), async (parts) => {
    const valued = await source.read(parts);
    return withDocs(parts, ({ docs }, at) => without(docs, valued[at].docs));
  });
};

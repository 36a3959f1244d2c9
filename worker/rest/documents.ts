import { sourceOf } from "../core/stored-reader.ts";
import type { Catalog } from "../index/catalog.ts";
import { FossickError } from "../protocol/errors.ts";
import { RequestContext } from "../search/context.ts";
import { searchSnapshots } from "../search/search.ts";
import { readOne } from "./targets.ts";

/** Which parts of a document are wanted, as in a search's body, and which version of it. */
export interface Wanted {
  _source?: unknown;
  stored_fields?: string[];
  version?: number;
}

/** One document, as a get answers with it. */
export function getDocument(catalog: Catalog, index: string, id: string, { version, ...parts }: Wanted) {
  return readOne(catalog, index, async (snapshots): Promise<Record<string, unknown>> => {
    const found = (await Promise.all(snapshots.map((snapshot) => snapshot.get(id)))).find((document) => document);
    const address = { _index: snapshots[0].name, _id: id };
    if (!found) return { ...address, found: false };
    if (version !== undefined && version !== found.version) {
      const cause = `current version [${found.version}] is different than the one provided [${version}]`;
      throw new FossickError("version_conflict_engine_exception", `[${id}]: version conflict, ${cause}`);
    }
    const state = { _version: found.version, _seq_no: found.seqNo, _primary_term: 1, _routing: found.routing };
    const head = { ...address, ...state, found: true };
    if (parts._source === undefined && !parts.stored_fields) return { ...head, _source: sourceOf(found) };
    const body = { query: { ids: { values: [id] } }, size: 1, ...parts };
    const { hits } = await searchSnapshots(new RequestContext(catalog, undefined), snapshots, body);
    return { ...head, _source: hits.hits[0]._source, fields: hits.hits[0].fields };
  });
}

/** A document as the `get` key of an update's or an explanation's response has it. */
export async function getParts(catalog: Catalog, index: string, id: string, wanted: Wanted): Promise<unknown> {
  const { _index, _id, _version, ...parts } = await getDocument(catalog, index, id, wanted);
  return parts;
}

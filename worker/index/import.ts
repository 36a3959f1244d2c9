import type { OnProgress } from "../protocol/engine.ts";
import { FossickError } from "../protocol/errors.ts";
import type { Bytes } from "../store/store.ts";
import { isObject } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { Pacer } from "../support/pacer.ts";
import { BACKUP_VERSION, badBackup, linesOf, withLine } from "./backup-file.ts";
import { CONFLICT } from "./change.ts";
import { rewriteOf } from "./follower.ts";
import { checkIndexName } from "./index-name.ts";
import type { Operation } from "./operations.ts";
import { Replacement, restoreMapping } from "./replacement.ts";
import { type IndexWriter, readableManifest } from "./writer.ts";

const BAD_BACKUP = "corrupt_backup_exception";
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Empty if the line is not a JSON object. */
function objectIn(line: Bytes | undefined): Record<string, unknown> {
  try {
    const parsed = JSON.parse(decoder.decode(line));
    return isObject(parsed) ? parsed : {};
  } catch {
    return {};
  }
}

function readHeader(line: Bytes | undefined): Options {
  const header = objectIn(line);
  const version = header.fossick_backup;
  if (typeof version === "number" && version > BACKUP_VERSION) {
    const message = `The backup has format ${version}; this version reads ${BACKUP_VERSION}. Upgrade fossick to import it.`;
    throw new FossickError("index_format_too_new_exception", message);
  }
  if (version !== BACKUP_VERSION) throw badBackup("The file is not a backup of a fossick index.");
  return new Options(header, "backup", BAD_BACKUP);
}

/** Reads the whole file first, so that damage is told as damage, and not as a document that does not fit. */
async function verify(file: Blob, pacer: Pacer): Promise<{ header: Options; lineCount: number; total: number }> {
  let header: Options | undefined;
  let last: Bytes | undefined;
  let [sum, lineCount] = [0, 0];
  for await (const lines of linesOf(file)) {
    header ??= readHeader(lines[0]);
    for (const line of lines) {
      if (last) sum = withLine(sum, last);
      last = line;
    }
    lineCount += lines.length;
    await pacer.pause();
  }
  header ??= readHeader(undefined);
  const { end } = objectIn(last);
  if (!isObject(end) || end.checksum !== sum) throw badBackup("The backup is damaged or cut short.");
  return { header, lineCount, total: Number(end.documents) };
}

/** The writes between the first line and the last. */
async function* operationsOf(file: Blob, lineCount: number): AsyncGenerator<Operation[]> {
  let number = 0;
  let action: Options | undefined;
  const idOf = (options: Options) => options.string("_id") ?? options.missing("_id");
  for await (const lines of linesOf(file)) {
    const operations: Operation[] = [];
    for (const line of lines) {
      if (++number === 1 || number === lineCount) continue;
      if (action) {
        const record = { id: idOf(action), routing: action.string("routing"), exact: action.boolean("exact") };
        operations.push(rewriteOf({ ...record, json: decoder.decode(line) }, action.number("version", 1)));
        action = undefined;
      } else {
        const { index, delete: deleted } = objectIn(line);
        const options = new Options(index ?? deleted, `line ${number} of the backup`, BAD_BACKUP);
        if (index) action = options;
        else operations.push({ action: "delete", id: idOf(options) });
      }
    }
    yield operations;
  }
  if (action) throw badBackup("The last document of the backup is missing.");
}

/** Makes an index from a backup, in one commit. Resolves to the number of documents. */
export async function importIndex(
  writer: IndexWriter,
  file: Blob,
  replaces: boolean,
  onProgress?: OnProgress,
  signal?: AbortSignal,
): Promise<number> {
  const { index } = writer;
  const findOld = () => {
    if (index.stored && !replaces) {
      const message = `index [${index.name}] already exists. Import with { replace: true }, or under another name.`;
      throw new FossickError("resource_already_exists_exception", message, { index: index.name });
    }
    return index.stored && { revision: index.stored.revision, manifest: readableManifest(index) };
  };
  checkIndexName(index.name);
  findOld();
  const pacer = new Pacer(signal);
  const { header, lineCount, total } = await verify(file, pacer);
  const mapping = await restoreMapping(header.raw("mappings"), {}, header.raw("settings"));
  const replacement = new Replacement(writer, mapping, signal);
  const ids = new Set<string>();
  try {
    for await (const operations of operationsOf(file, lineCount)) {
      await replacement.add(operations);
      for (const { action, id } of operations) ids[action === "delete" ? "delete" : "add"](id);
      onProgress?.({ done: Math.min(ids.size, total), total });
      await pacer.pause();
    }
    await replacement.draft.endSegment();
    await writer.commit(async () => {
      const old = findOld();
      if (!(await replacement.commit((change) => old && change.supersede(old.revision, old.manifest)))) return CONFLICT;
      if (old && !old.manifest) await index.storage.store.removeOrphans?.().catch(() => {});
    });
  } finally {
    await replacement.draft.dispose();
  }
  await writer.merges.startDue();
  return ids.size;
}

// A bundle as files, and how they get onto a disk.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { constants, gzipSync, type ZlibOptions } from "node:zlib";
import type { BuiltBundle } from "../../worker/bundle/build.ts";
import { ENTRY_FILE, type Entry, pathOf } from "../../worker/bundle/format.ts";
import { FossickError } from "../../worker/protocol/errors.ts";
import { illegalArgument } from "../../worker/support/failures.ts";

/** Contents, by their paths in the bundle's folder. */
export type Files = Map<string, Uint8Array | string>;

/** The only files that a build ever deletes. */
const HASHED_FILES = { pages: /^[\da-z]+-[\da-z]+\.bin$/, runtime: /-[\da-f]{8}\.(js|wasm)$/ };
const STAGING = ".fossick-staging";
/** The part of its window that zlib cannot refer back to. */
const ZLIB_LOOKAHEAD = 262;
/**
 * Every visitor fetches a head. It is short runs of unlike numbers, and a low `memLevel` makes zlib end its blocks
 * early, so that each run gets a code of its own. That saves a tenth.
 */
const FOR_HEADS: ZlibOptions = { level: 9, memLevel: 4, strategy: constants.Z_FILTERED };
/** The byte of a gzip header that names the operating system, and its value for "unknown". */
const [GZIP_SYSTEM, ANY_SYSTEM] = [9, 255];

export function filesOf({ entry, files }: BuiltBundle): Files {
  const heads = new Set((JSON.parse(entry) as Entry).parts.map(({ head }) => head));
  const packed: Files = new Map();
  for (const [name, bytes] of files) packed.set(pathOf(name), gzipped(bytes, heads.has(name) ? FOR_HEADS : {}));
  return packed.set(ENTRY_FILE, entry);
}

/** For a page of a few kB, zlib's usual buffers and a trip to the thread pool cost more than compressing it does. */
function gzipped(bytes: Uint8Array, options: ZlibOptions): Uint8Array {
  const room = bytes.length + ZLIB_LOOKAHEAD;
  const windowBits = Math.min(15, Math.ceil(Math.log2(room)));
  return gzipSync(bytes, { ...options, windowBits, chunkSize: room }).fill(ANY_SYSTEM, GZIP_SYSTEM, GZIP_SYSTEM + 1);
}

/** The engine for browsers, from this package's dist/, with a search box that knows the bundle to be beside it. */
export function runtimeFiles(): Files {
  // Both src/indexer/ and dist/node/ are two folders down.
  const read = (path: string) => readFileSync(new URL(`../../dist/${path}`, import.meta.url));
  const runtime: string[] = JSON.parse(`${read("runtime.json")}`);
  const files: Files = new Map(
    ["index.js", "cluster.js", "THIRD-PARTY-NOTICES.txt", ...runtime.map((name) => `runtime/${name}`)].map((path) => [
      path,
      read(path),
    ]),
  );
  return files.set("box.js", `const FOSSICK_BUNDLE=new URL("./",import.meta.url).href;${read("box.js")}`);
}

function isEntry(path: string): boolean {
  return existsSync(path) && /^\s*\{\s*"fossick":/.test(readFileSync(path, "utf8"));
}

/** Refuses a folder that holds something other than a bundle, or the start of one. Files like `.gitkeep` may stay. */
export function checkDestination(folder: string): void {
  if (!existsSync(folder) || isEntry(join(folder, ENTRY_FILE))) return;
  const names = statSync(folder).isDirectory() ? readdirSync(folder) : undefined;
  if (names?.includes(STAGING) || names?.every((name) => name.startsWith("."))) return;
  throw illegalArgument(
    `[${folder}] exists and is not a bundle, so it is left as it is. Write somewhere else, or remove it.`,
  );
}

/**
 * Puts a bundle in the place of the one that is there. All is written aside first, the entry moves in after what it
 * names, and only then do the old files go: however this ends, the folder holds a whole bundle if it did before.
 */
export function writeFolder(folder: string, files: Files): { files: number; bytes: number } {
  checkDestination(folder);
  const isNew = !existsSync(folder);
  const staging = join(folder, STAGING);
  const subfolders = new Set([...files.keys()].map(dirname));
  try {
    for (const subfolder of subfolders) mkdirSync(join(staging, subfolder), { recursive: true });
    const changed = [...files].filter(([path, content]) => isNew || !isSame(join(folder, path), content));
    for (const [path, content] of changed) writeFileSync(join(staging, path), content);
    for (const subfolder of [...subfolders].filter((name) => name !== ".")) {
      const isThere = existsSync(join(folder, subfolder));
      const moved = isThere ? changed.map(([path]) => path).filter((path) => dirname(path) === subfolder) : [subfolder];
      for (const path of moved) renameSync(join(staging, path), join(folder, path));
    }
    for (const [path] of changed) if (dirname(path) === ".") renameSync(join(staging, path), join(folder, path));
  } catch (error) {
    if (isNew && existsSync(folder)) rmSync(folder, { recursive: true });
    const cause = `Cannot write the bundle to [${folder}] (${(error as Error).message}).`;
    throw new FossickError("storage_exception", `${cause} Check the path, its permissions and the free space.`);
  } finally {
    if (existsSync(staging)) rmSync(staging, { recursive: true });
  }

  for (const [subfolder, pattern] of Object.entries(HASHED_FILES)) {
    for (const name of subfolders.has(subfolder) ? readdirSync(join(folder, subfolder)) : []) {
      if (pattern.test(name) && !files.has(`${subfolder}/${name}`)) rmSync(join(folder, subfolder, name));
    }
  }
  return {
    files: files.size,
    bytes: [...files.values()].reduce((sum, content) => sum + Buffer.byteLength(content), 0),
  };
}

/** A file that is left alone keeps its time, so tools that deploy only what has changed skip it. */
function isSame(path: string, content: Uint8Array | string): boolean {
  return existsSync(path) && readFileSync(path).equals(Buffer.from(content));
}

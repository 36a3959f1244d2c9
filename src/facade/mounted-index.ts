import { untilAborted } from "../transport/channel.ts";
import type { AnyDocument } from "../types/fields.ts";
import { checkOptions } from "./arguments.ts";
import { Index } from "./index-handle.ts";
import { PROGRESS_OPTIONS, type ProgressOptions } from "./progress.ts";

export interface MountOptions {
  /** For a site in several languages, the tag of the one to load. By default, all are loaded and searched. */
  language?: string;
}

/** A handle on a bundle. It searches like any index, and refuses writes. Get one from `db.mount(name, url)`. */
export class MountedIndex<T extends object = AnyDocument, Extra extends string = never> extends Index<T, Extra> {
  /**
   * Fetches the rest of the bundle and of the engine, so that every search works offline. It skips what is stored, so
   * call it on each start to keep up with new deployments. Progress counts the index's bytes before compression. If it
   * is cancelled, the next call goes on from there.
   */
  async download(options: ProgressOptions = {}): Promise<void> {
    checkOptions("download", options, PROGRESS_OPTIONS);
    const { onProgress, signal } = options;
    await untilAborted(this.channel.call("download", this.name, onProgress, signal), signal);
  }
}

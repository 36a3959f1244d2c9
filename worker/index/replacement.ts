import { Mapping } from "../mapping/mapping.ts";
import { Settings } from "../mapping/settings.ts";
import { FossickError } from "../protocol/errors.ts";
import type { StoredSettings } from "../store/format.ts";
import { Pacer } from "../support/pacer.ts";
import { settle } from "../support/pending.ts";
import type { Change } from "./change.ts";
import { Draft } from "./draft.ts";
import type { Operation } from "./operations.ts";
import type { IndexWriter } from "./writer.ts";

/** The settings `stored`, with `changes` made. May throw `Pending`. */
export function settingsWith(stored: StoredSettings, changes: unknown = {}): Settings {
  return new Settings({}).with(stored).with(changes);
}

/** A mapping that an index has stored, and so is in its canonical form, under `settingsWith(stored, changes)`. */
export function restoreMapping(mappings: unknown, stored: StoredSettings, changes?: unknown): Promise<Mapping> {
  return settle(() => new Mapping(mappings, settingsWith(stored, changes)));
}

/** A whole new index, built out of sight, to take a name in one commit. */
export class Replacement {
  readonly draft: Draft;
  private readonly writer: IndexWriter;
  private readonly signal: AbortSignal | undefined;

  constructor(writer: IndexWriter, mapping: Mapping, signal?: AbortSignal) {
    this.writer = writer;
    this.draft = new Draft(writer.index.storage, undefined, mapping);
    this.signal = signal;
  }

  /** Throws if a document does not fit. */
  async add(operations: Operation[]): Promise<void> {
    const last = (await this.draft.apply(operations, undefined, true)).at(-1);
    if (last instanceof FossickError) throw last;
  }

  /** Resolves to false if another tab has committed first. `edit` says what the change supersedes. */
  async commit(edit: (change: Change) => unknown): Promise<boolean> {
    const change = await this.draft.changeFor(undefined);
    await edit(change);
    await this.draft.staging.settled();
    await new Pacer(this.signal).pause();
    return change.commit(this.writer.index, this.draft.staging);
  }
}

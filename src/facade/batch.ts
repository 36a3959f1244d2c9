import type { DocumentBatch } from "../../worker/protocol/engine.ts";
import { FossickError } from "../../worker/protocol/errors.ts";
import { MAX_DOCUMENT_VALUES } from "../../worker/protocol/limits.ts";
import { isObject, shown } from "../../worker/support/failures.ts";
import { described, kindOf } from "./arguments.ts";
import { hasToJson, isPlainJson, stringify, toPlain } from "./json.ts";

const BAD_DOCUMENT = "mapper_parsing_exception";

/** `place` is that of the document in a `put`. */
export function checkDocument(document: unknown, place: number): asserts document is Record<string, unknown> {
  // The first test is enough for nearly every document, and costs less.
  if (isObject(document) && (document.constructor === Object || kindOf(document) === "Object")) return;
  if (hasToJson(document)) return;
  const message = `Document ${place} must be an object, but is ${described(document)}.`;
  throw new FossickError(BAD_DOCUMENT, message, { document: place });
}

/** Gathers documents as JSON, which crosses to the worker as one string. */
export class BatchBuilder {
  /** The length of the JSON so far. */
  characters = 0;
  private ids: string[] = [];
  private lines: string[] = [];
  private withBigints: number[] = [];

  get length(): number {
    return this.ids.length;
  }

  add(id: string, document: object, place: number): void {
    // The core reads a line without checking it, so it must be an object whatever a `toJSON` makes of it.
    const isPlain = !hasToJson(document) && isPlainJson(document);
    const line = isPlain ? JSON.stringify(document) : this.writeUnusual(id, document, place);
    this.ids.push(id);
    this.lines.push(line);
    this.characters += line.length;
  }

  /** Hands over what was added, and starts afresh. */
  take(): DocumentBatch {
    const batch = { ids: this.ids, sources: this.lines.join("\n"), withBigints: this.withBigints };
    [this.ids, this.lines, this.withBigints, this.characters] = [[], [], [], 0];
    return batch;
  }

  private writeUnusual(id: string, document: object, place: number): string {
    let plain: unknown;
    try {
      plain = toPlain(document, `Document ${place} (id ${shown(id)})`, BAD_DOCUMENT, MAX_DOCUMENT_VALUES);
    } catch (error) {
      if (error instanceof FossickError) Object.assign(error.details, { document: place, id });
      throw error;
    }
    // Its toJSON may have made it something else.
    checkDocument(plain, place);
    return stringify(plain, () => {
      if (this.withBigints.at(-1) !== this.length) this.withBigints.push(this.length);
    });
  }
}

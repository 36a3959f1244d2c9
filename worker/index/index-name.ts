import { FossickError } from "../protocol/errors.ts";
import { exceedsBytes } from "../support/text.ts";

export function checkIndexName(name: string): void {
  const problem =
    (name === "" && "must not be empty") ||
    (name !== name.toLowerCase() && "must be lowercase") ||
    (/[ "*\\<|,>/?#:]/.test(name) && 'must not contain a space or any of " * \\ < | , > / ? # :') ||
    (/^([_+-]|\.\.?$)/.test(name) && "must not start with '_', '-', or '+', nor be '.' or '..'") ||
    (exceedsBytes(name, 255) && "must not be longer than 255 bytes");
  if (problem) throw new FossickError("invalid_index_name_exception", `Invalid index name [${name}], ${problem}.`);
}

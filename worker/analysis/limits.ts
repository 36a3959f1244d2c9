// Stages check these as they go, so that no text and no definition can exhaust memory.
import { illegalArgument } from "../support/failures.ts";

/** About 18 million characters of English. */
export const MAX_TOKENS = 3_000_000;
const MAX_CHARACTERS = 100_000_000;

/** Call it before adding a token to `count` others. */
export function checkTokenCount(count: number): void {
  if (count < MAX_TOKENS) return;
  throw illegalArgument(`One value gives over ${MAX_TOKENS} tokens. Split it, or use fewer n-grams or synonyms.`);
}

/** For stages whose tokens overlap or grow: `characters` is the length of them all. */
export function checkTokenLength(characters: number): void {
  if (characters <= MAX_CHARACTERS) return;
  throw illegalArgument(`One value's tokens have over ${MAX_CHARACTERS} characters. Split it, or make them shorter.`);
}

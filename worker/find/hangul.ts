const [FIRST_INITIAL, INITIALS] = [0x1100, 19];
const [FIRST_SYLLABLE, VOWELS, FINALS] = [0xac00, 21, 28];
/** ㅗ, ㅜ and ㅡ each start the few vowels that follow them. */
const VOWELS_STARTED: Record<number, number> = { 8: 4, 13: 4, 18: 2 };

/**
 * A Korean keyboard builds a syllable in place, so 서울 is typed as ㅅ, 서, 성, 서우, 서울. This gives what the last
 * character of a term may yet become. One that looks complete is in doubt only if no document has the word.
 */
export function syllablesToCome(term: string, isAbsent: boolean): string[] {
  const code = term.charCodeAt(term.length - 1);
  const [initial, syllable] = [code - FIRST_INITIAL, code - FIRST_SYLLABLE];
  const span = (first: number, vowels: number) =>
    Array.from({ length: vowels * FINALS }, (_, at) => term.slice(0, -1) + String.fromCharCode(first + at));
  if (initial >= 0 && initial < INITIALS) return span(FIRST_SYLLABLE + initial * VOWELS * FINALS, VOWELS);
  if (syllable < 0 || syllable >= INITIALS * VOWELS * FINALS) return [];
  const final = syllable % FINALS;
  if (final > 0) return isAbsent ? span(code - final, 1) : [];
  return span(code, VOWELS_STARTED[(syllable / FINALS) % VOWELS] ?? 1);
}

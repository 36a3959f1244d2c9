// Spellings that a reader takes for the same. `clean` comes before a text is cut into words, and `fold` after.

const NON_ASCII = /[^\0-\x7f]/;

/** Soft hyphens, direction marks, variation selectors, skin tones and Arabic's stretching stroke. */
const INVISIBLE = /(?![\u200b\u200c\u{e0020}-\u{e007f}])[\p{DI}\p{EMod}\u0640]/u;
const APOSTROPHE = /[’‘ʼʻʾʿ´׳״]/;
const FOREIGN_DIGIT = /(?=\p{Nd})[\u0660-\u18ff]/u;
/** What may compose with the character before it: marks, Hangul vowels and finals, and half-width voicing marks. */
const COMBINING = "(?:(?!\\p{DI})[\\p{M}\\u1161-\\u11ff\\uff9e\\uff9f])";
/** More marks than any script stacks are dropped: normalizing them takes quadratic time. */
const CLUSTER = new RegExp(`([^]${COMBINING}{0,8})${COMBINING}{0,999}`, "gu");
const UNCLEAN = new RegExp(`${INVISIBLE.source}|${APOSTROPHE.source}|${FOREIGN_DIGIT.source}|${COMBINING}{9}`, "u");

export interface CleanText {
  text: string;
  /** For each UTF-16 unit, where its source starts and ends in the original. Absent if nothing changed. */
  starts?: number[];
  ends?: number[];
}

function cleanCluster(cluster: string, previous = ""): string {
  if (INVISIBLE.test(cluster)) return "";
  if (APOSTROPHE.test(cluster)) return "'";
  if (FOREIGN_DIGIT.test(cluster)) {
    const code = cluster.charCodeAt(0);
    return String((code & 15) - (code > 0x900 && code < 0xe00 ? 6 : 0)); // India's zeros lie at xxx6
  }
  if (cluster === "™") return " ";
  // 10² is not 102, nor 1½ 11/2.
  return (/^\d\p{No}/u.test(previous + cluster) ? " " : "") + cluster.normalize("NFKC");
}

/** NFKC, with one kind of apostrophe and of digit, and without invisible characters. */
export function clean(original: string): CleanText {
  if (!NON_ASCII.test(original) || (!UNCLEAN.test(original) && original === original.normalize("NFKC"))) {
    return { text: original };
  }
  let text = "";
  const starts: number[] = [];
  const ends: number[] = [];
  for (const { 0: source, 1: cluster, index } of original.matchAll(CLUSTER)) {
    const cleaned = cleanCluster(cluster, original[index - 1]);
    const end = index + source.length;
    // A highlight must not part an emoji from its skin tone.
    if (!cleaned && ends.length > 0) ends[ends.length - 1] = end;
    for (text += cleaned; starts.length < text.length; ends.push(end)) starts.push(index);
  }
  return { text, starts, ends };
}

/** Accents and vowel points. The marks of other scripts, and kana's voicing marks, tell letters apart. */
const OPTIONAL_MARK = /(?![\u3099\u309a])(?=\p{M})[\p{sc=Zinh}\p{sc=Hebr}\p{sc=Arab}\p{sc=Syrc}]/gu;
/** Each is a letter that does not decompose, then what people type for it. */
const SUBSTITUTES = new Map(
  "ßss æae œoe þth øo đd ðd łl ħh ıi ŧt ŋn əe ɛe ɔo ɓb ɗd ƙk ƴy ςσ ёе ѐе ѝи ٱا ةه ىي یي کك ൺണ് ൻന് ർര് ൽല് ൾള്"
    .split(" ")
    .map((entry) => [entry[0], entry.slice(1)]),
);

/** A word may be written in either kana, and is in hiragana while it is being typed. */
export function toHiragana(text: string): string {
  return text.replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));
}

/** Takes the accents off a clean, lower-case word. Cyrillic is not decomposed: й and ї are letters of their own. */
export function fold(word: string): string {
  if (!NON_ASCII.test(word)) return word;
  return word
    .replace(/\P{sc=Cyrl}{1,99}/gu, (run) => run.normalize("NFD"))
    .replace(OPTIONAL_MARK, "")
    .replace(/[^\0-\x7f]/g, (letter) => SUBSTITUTES.get(letter) ?? letter)
    .normalize();
}

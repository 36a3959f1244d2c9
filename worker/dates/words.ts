import { illegalArgument, shown } from "../support/failures.ts";
import { Lru } from "../support/lru.ts";

export type Width = "short" | "long" | "narrow";

const ENGLISH = {
  month: "January February March April May June July August September October November December".split(" "),
  weekday: "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" "),
};

/** A mapping's `locale`, such as `de` or `pt_BR`, as a language tag. Java's root locale is the empty tag. */
export function languageTag(locale: string): string {
  if (locale === "" || locale.toLowerCase() === "root") return "";
  try {
    const [tag] = Intl.DateTimeFormat.supportedLocalesOf(locale.replaceAll("_", "-"));
    if (tag) return tag;
  } catch {
    // A malformed tag gets the same answer as an unknown one.
  }
  throw illegalArgument(`Unknown locale ${shown(locale)}. Use a language tag such as [de] or [pt-BR].`);
}

/** The months from January, or the days from Monday. Some languages inflect a name unless it stands `alone`. */
export function namesOf(field: "month" | "weekday", width: Width, tag: string, alone: boolean): string[] {
  const length = { short: 3, long: undefined, narrow: 1 }[width];
  if (tag === "" || /^en\b/.test(tag)) return ENGLISH[field].map((name) => name.slice(0, length));
  const options = { [field]: width, day: alone ? undefined : "numeric", timeZone: "UTC", calendar: "gregory" } as const;
  const format = new Intl.DateTimeFormat(tag, options);
  return ENGLISH[field].map((name, index) => {
    // 2001 began on a Monday.
    const date = field === "month" ? Date.UTC(2001, index) : Date.UTC(2001, 0, 1 + index);
    return format.formatToParts(date).find(({ type }) => type === field)?.value ?? name;
  });
}

const ABBREVIATIONS = {
  "America/New_York": "EST EDT",
  "America/Chicago": "CST CDT",
  "America/Denver": "MST MDT",
  "America/Los_Angeles": "PST PDT",
  "Europe/London": "BST",
  "Europe/Paris": "CEST",
  "Europe/Bucharest": "EEST",
  "Asia/Tokyo": "JST",
};

/** The zone abbreviations that `z` reads. As in Java, each stands for a region, not for an offset. */
export function zoneAbbreviations(): Map<string, string> {
  return new Map(Object.entries(ABBREVIATIONS).flatMap(([id, names]) => names.split(" ").map((name) => [name, id])));
}

/** By zone. Making one takes fifty times as long as asking it. */
const zoneNamers = new Lru<string, Intl.DateTimeFormat>(1000, () => 1);

/** A region's abbreviation where English has one, such as `PST` or `CET`, and otherwise its offset from GMT. */
export function zoneAbbreviation(id: string, ms: number): string {
  if (!id.includes("/")) return id;
  let namer = zoneNamers.get(id);
  if (!namer) {
    const tag = id.startsWith("Europe/") ? "en-GB" : "en-US";
    namer = new Intl.DateTimeFormat(tag, { timeZone: id, timeZoneName: "short" });
    zoneNamers.set(id, namer);
  }
  const parts = namer.formatToParts(Math.max(-8e15, Math.min(ms, 8e15)));
  return parts.find(({ type }) => type === "timeZoneName")?.value ?? id;
}

import { markType } from "../aggregations/typed-keys.ts";
import type { FeatureType } from "../search/features.ts";
import { didYouMean, illegalArgument } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { mapTogether, onFirstUse } from "../support/pending.ts";
import type { Entry, SuggesterType, Suggestion } from "./suggester.ts";

const SUGGESTER_TYPES = new Map<string, SuggesterType>([
  ["term", onFirstUse(async () => (await import("./term.ts")).term)],
  ["completion", onFirstUse(async () => (await import("./completion.ts")).completion)],
]);

const TEXT_KEYS = ["text", "prefix", "regex"];
const MAX_TEXT_LENGTH = 10_000;
const MAX_LENGTH_IN_ALL = 30_000;

function parseSuggestion(search: Options, list: Options, name: string, spent: Suggestion["spent"]) {
  const body = new Options(list.raw(name), `suggest.${name}`);
  const [type, second] = body.keys().filter((key) => !TEXT_KEYS.includes(key));
  if (type === undefined || second) throw body.error(`[${body.where}] needs one suggester: [term] or [completion].`);
  const suggester = SUGGESTER_TYPES.get(type);
  if (!suggester)
    throw body.error(`Unknown suggester [${type}] in [${name}].${didYouMean(type, SUGGESTER_TYPES.keys())}`);
  const text = body.string("prefix") ?? body.string("regex") ?? body.string("text") ?? list.string("text");
  if (text === undefined) throw illegalArgument(`The required text option is missing in [${body.where}].`);
  if (text.length > MAX_TEXT_LENGTH) {
    throw illegalArgument(`The text of [${body.where}] is longer than ${MAX_TEXT_LENGTH} characters. Cut it short.`);
  }
  const options = new Options(body.raw(type), `${body.where}.${type}`);
  return {
    name,
    type,
    text,
    run: suggester({ options, text, isRegex: !body.has("prefix") && body.has("regex"), search, spent }),
  };
}

export const suggest: FeatureType = (body, key) => {
  const list = body.object(key) as Options;
  const names = list.keys().filter((name) => name !== "text");
  const spent = { candidates: 0 };
  const suggestions = mapTogether(names.sort(), (name) => parseSuggestion(body, list, name, spent));
  if (suggestions.reduce((length, { text }) => length + text.length + 1, 0) > MAX_LENGTH_IN_ALL) {
    throw illegalArgument(`The texts of [suggest] are over ${MAX_LENGTH_IN_ALL} characters in all. Ask for fewer.`);
  }
  return {
    async answer(contexts) {
      if (contexts.length === 0 || names.length === 0) return {};
      const results: [string, Entry[]][] = [];
      for (const { name, type, run } of suggestions) results.push([name, markType(await run(contexts), type)]);
      return { suggest: Object.fromEntries(results) };
    },
  };
};

import { compiledFor } from "../automaton/allowance.ts";
import { NESTED_PATH } from "../core/segment-reader.ts";
import { CompletionField, NO_CONTEXTS } from "../mapping/types/completion.ts";
import type { SearchContext } from "../search/context.ts";
import { decorateHits, fetchHits, type Hit } from "../search/fetch.ts";
import { parsePage } from "../search/request.ts";
import { illegalArgument, isObject } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { lazy, settle } from "../support/pending.ts";
import { exactMatcher, matchingRanges, type PrefixMatcher, regexMatcher } from "./completion-ranges.ts";
import { bestCompletions } from "./completion-ranking.ts";
import { END, formsOf } from "./completion-terms.ts";
import { analyzerIn, byText, fieldIn, SUGGESTER_OPTIONS, type SuggesterType, type Suggestion } from "./suggester.ts";

const fuzzies = lazy(() => import("./fuzzy-prefix.ts"));
const regexps = lazy(() => import("../automaton/regexp.ts"));

/** The keys of a search that also shape the documents of its completions. */
const FETCH_KEYS = [
  "_source",
  "fields",
  "docvalue_fields",
  "stored_fields",
  "script_fields",
  "version",
  "seq_no_primary_term",
];
const MAX_SIZE = 10_000;

type Matchers = (field: CompletionField, context: SearchContext) => PrefixMatcher<unknown>[];

/** May throw `Pending`, as may what it gives. */
function readMatchers({ options, text, isRegex, search }: Suggestion): Matchers {
  const isFuzzy = isObject(options.raw("fuzzy")) || options.boolean("fuzzy", false);
  const regex = options.object("regex")?.allowOnly("flags", "flags_value", "max_determinized_states");
  if (isRegex) {
    if (isFuzzy) throw illegalArgument("can not use [fuzzy] options with [regex]. Use [prefix].");
    const flags = regex?.integer("flags_value") ?? regex?.string("flags");
    const maxDeterminizedStates = regex?.integer("max_determinized_states");
    const compile = () => regexps().regexpDfa(text, { flags, maxDeterminizedStates });
    const matchers = text
      ? [regexMatcher(compiledFor(search, `${flags} ${maxDeterminizedStates} ${text}`, compile))]
      : [];
    return () => matchers;
  }
  const fuzzy = new Options(isObject(options.raw("fuzzy")) ? options.raw("fuzzy") : {}, `${options.where}.fuzzy`);
  const matcherOf: (form: string) => PrefixMatcher<unknown> = isFuzzy ? fuzzies().readFuzzy(fuzzy) : exactMatcher;
  return (field, context) => {
    const forms = formsOf((analyzerIn(context, options) ?? field.searchAnalyzer()).analyze(text), field);
    return forms.filter((form) => form && !form.includes(END)).map(matcherOf);
  };
}

/** `completion`: the heaviest inputs of a completion field that start with a prefix, each with its document. */
export const completion: SuggesterType = (suggestion) => {
  const { options, text, search } = suggestion;
  if (options.has("contexts")) throw illegalArgument(`[${options.where}]: ${NO_CONTEXTS}`);
  options.allowOnly(...SUGGESTER_OPTIONS, "fuzzy", "regex", "skip_duplicates").integer("shard_size", 1, 1);
  const size = options.integer("size", 5, 1);
  if (size > MAX_SIZE) throw options.invalid("size", `at most ${MAX_SIZE}`);
  const skipsDuplicates = options.boolean("skip_duplicates", false);
  const matchersFor = readMatchers(suggestion);
  const page = parsePage(
    new Options(Object.fromEntries(FETCH_KEYS.map((key) => [key, search.raw(key)])), "search"),
    size,
  );

  async function completionsIn(context: SearchContext): Promise<(Hit & { text: string })[]> {
    const field = fieldIn(context, options);
    if (!(field instanceof CompletionField)) {
      throw illegalArgument(`Field [${field.name}] is not a completion suggest field. Map it as [completion].`);
    }
    for (const feature of page.features) await settle(() => feature.prepare?.(context));
    const matchers = await settle(() => matchersFor(field, context));
    const { pacer } = context.request;
    const bySegment = context.index.segments.map(async (segment) => {
      const terms = segment.reader.field(field.name);
      if (!terms) return [];
      const ranges = (await Promise.all(matchers.map((matcher) => matchingRanges(terms, matcher, pacer)))).flat();
      const found = await bestCompletions(segment, terms, ranges, { size, skipsDuplicates }, pacer);
      return found.map((completion) => ({ ...completion, context, segment }));
    });
    return (await Promise.all(bySegment)).flat();
  }

  return async (contexts) => {
    let found: (Hit & { text: string })[] = [];
    for (const context of contexts) found = found.concat(await completionsIn(context));
    found.sort((a, b) => b.score - a.score || byText(a, b));
    const texts = new Set<string>();
    const hits = found
      .filter((hit) => !skipsDuplicates || (!texts.has(hit.text) && texts.add(hit.text)))
      .slice(0, size);

    const mayNest = hits.some(({ segment }) => segment.reader.field(NESTED_PATH));
    const fetch = mayNest ? (await import("../search/nested-hits.ts")).fetchAtAnyLevel : fetchHits;
    const rendered = await fetch(hits, page.withSource);
    await decorateHits(hits, rendered, page);
    return [
      { text, offset: 0, length: text.length, options: hits.map((hit, at) => ({ text: hit.text, ...rendered[at] })) },
    ];
  };
};

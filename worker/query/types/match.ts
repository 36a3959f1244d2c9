import { parseFields, resolveFields } from "../full-text/fields.ts";
import { planFields } from "../full-text/multi-field.ts";
import { MATCH_OPTIONS, readMatchOptions, readZeroTerms, WORD_OPTIONS, withMinimum } from "../full-text/options.ts";
import { analyzerNamed, type MatchType, TextPlanner, unmapped } from "../full-text/text-planner.ts";
import { readMinimumShouldMatch } from "../minimum-should-match.ts";
import { defineQuery, type QueryType, readFieldClause } from "../query.ts";

const PHRASE_OPTIONS = ["analyzer", "slop", "zero_terms_query"];

function matchQuery(query: string, type: MatchType, allowed: string[]): QueryType {
  return (body) => {
    const { field: name, options } = readFieldClause(body, query, "query", allowed);
    const text = options.string("query") ?? options.missing("query");
    const matching = readMatchOptions(options);
    const minimum = readMinimumShouldMatch(options);
    const withoutTerms = readZeroTerms(options);

    return defineQuery(options, (context) => {
      if (matching.analyzer !== undefined) analyzerNamed(matching.analyzer, context);
      const field = context.field(name);
      if (field)
        return withMinimum(new TextPlanner(field, matching, context).plan(type, text) ?? withoutTerms, minimum);
      if (name !== "_all") return unmapped(name);
      const fields = resolveFields(parseFields([name]), context);
      const spread = { type: type === "boolean" ? "best_fields" : type, tieBreaker: 0, minimum } as const;
      const isLenient = options.boolean("lenient", true);
      return planFields(text, fields, spread, { ...matching, isLenient }, context) ?? withoutTerms;
    });
  };
}

/** Analyzes text as its field does, and looks for the words. */
export const match = matchQuery("match", "boolean", MATCH_OPTIONS);

/** Like `match`, but the last word may be incomplete. */
export const matchBoolPrefix = matchQuery("match_bool_prefix", "bool_prefix", WORD_OPTIONS);

/** The words in order, or within `slop` moves of it. */
export const matchPhrase = matchQuery("match_phrase", "phrase", PHRASE_OPTIONS);

/** Like `match_phrase`, but the last word stands for the first `max_expansions` terms that start with it. */
export const matchPhrasePrefix = matchQuery("match_phrase_prefix", "phrase_prefix", [
  ...PHRASE_OPTIONS,
  "max_expansions",
]);

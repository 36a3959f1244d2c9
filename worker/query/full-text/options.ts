import { ALL, type Plan } from "../../plan/plan.ts";
import type { Options } from "../../support/options.ts";
import type { MinimumShouldMatch } from "../minimum-should-match.ts";
import { type FuzzyOptions, parseFuzziness, readRewrite } from "../term-patterns.ts";
import type { MatchOptions } from "./text-planner.ts";

const NO_TERMS: Plan = { kind: "none", reason: "Matching no documents because no terms present" };

/** What the queries that look for separate words take. */
export const WORD_OPTIONS = [
  "analyzer",
  "operator",
  "minimum_should_match",
  "fuzziness",
  "prefix_length",
  "max_expansions",
  "fuzzy_transpositions",
  "fuzzy_rewrite",
];

/** What `match` and `multi_match` take. The obsolete `cutoff_frequency` has no effect. */
export const MATCH_OPTIONS = [
  ...WORD_OPTIONS,
  "lenient",
  "zero_terms_query",
  "auto_generate_synonyms_phrase_query",
  "cutoff_frequency",
  "enable_position_increments",
  "transpositions",
];

/** Reads the options of the whole `match` family. Each query has refused those that are not its own. */
export function readMatchOptions(options: Options): MatchOptions {
  const maxExpansions = options.integer("max_expansions", 50, options.where === "match_phrase_prefix" ? 0 : 1);
  const fuzziness = options.string("fuzziness");
  const prefixLength = options.integer("prefix_length", 0, 0);
  const transpositions = options.boolean("fuzzy_transpositions") ?? options.boolean("transpositions", true);
  const rewrite = readRewrite(options, "fuzzy_rewrite");
  const fuzzy: FuzzyOptions | undefined =
    fuzziness === undefined
      ? undefined
      : { fuzziness: parseFuzziness(fuzziness), prefixLength, maxExpansions, transpositions, rewrite };
  options.number("cutoff_frequency");
  return {
    analyzer: options.string("analyzer"),
    needsAll: options.choice("operator", ["or", "and"]) === "and",
    slop: options.integer("slop", 0, 0),
    maxExpansions,
    fuzzy,
    isLenient: options.boolean("lenient", false),
    keepsGaps: options.boolean("enable_position_increments", true),
    synonymsArePhrases: options.boolean("auto_generate_synonyms_phrase_query", true),
  };
}

/** What matches if analysis leaves nothing of the text. */
export function readZeroTerms(options: Options): Plan {
  return options.choice("zero_terms_query", ["none", "all"]) === "all" ? ALL : NO_TERMS;
}

/** Only a boolean query has clauses to count: on a single word the option has no effect. */
export function withMinimum(plan: Plan, minimum: MinimumShouldMatch | undefined): Plan {
  return minimum && plan.kind === "bool" ? { ...plan, minimumShouldMatch: minimum(plan.should.length) } : plan;
}

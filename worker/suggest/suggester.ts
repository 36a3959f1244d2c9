import type { Analyzer } from "../analysis/analyzer.ts";
import type { Field } from "../mapping/field.ts";
import type { SearchContext } from "../search/context.ts";
import { didYouMean, illegalArgument } from "../support/failures.ts";
import type { Options } from "../support/options.ts";

/** The options for one stretch of the text. */
export interface Entry {
  text: string;
  offset: number;
  length: number;
  options: object[];
}

export interface Suggestion {
  /** Those under the suggester's type. */
  options: Options;
  text: string;
  isRegex: boolean;
  /** The body of the search. */
  search: Options;
  /** Shared by the suggesters of a search. */
  spent: { candidates: number };
}

/** Checks a suggester's options, and gives what runs it. It may throw `Pending`. */
export type SuggesterType = (suggestion: Suggestion) => (contexts: readonly SearchContext[]) => Promise<Entry[]>;

export const SUGGESTER_OPTIONS = ["field", "analyzer", "size", "shard_size"];

/** As Java orders strings, by UTF-16 units. */
export function byText(a: { text: string }, b: { text: string }): number {
  return a.text < b.text ? -1 : Number(a.text > b.text);
}

export function fieldIn(context: SearchContext, options: Options): Field {
  const name = options.string("field") || options.missing("field");
  const field = context.field(name);
  if (field) return field;
  const remedy = didYouMean(name, context.namesMatching("*"));
  throw illegalArgument(`no mapping found for field [${name}] in [${context.indexName}].${remedy}`, { field: name });
}

/** The analyzer that a suggester names, if it does. May throw `Pending`. */
export function analyzerIn({ index }: SearchContext, options: Options): Analyzer | undefined {
  const name = options.string("analyzer");
  if (name === undefined) return undefined;
  const { analysis } = index.settings;
  const analyzer = analysis.analyzer(name);
  if (analyzer) return analyzer;
  throw illegalArgument(`analyzer [${name}] doesn't exist.${didYouMean(name, analysis.analyzerNames())}`);
}

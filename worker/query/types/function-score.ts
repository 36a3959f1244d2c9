import { liveBits } from "../../joins/nesting.ts";
import { ALL, boosted, isComputed, type Plan } from "../../plan/plan.ts";
import { BOOST_MODES, factorOf, SCORE_MODES } from "../../scoring/combine.ts";
import { FUNCTION_TYPES, type ParsedFunction } from "../../scoring/function-types.ts";
import { among, matchesAt } from "../../scoring/matches.ts";
import { rescore, type ScoreFunction } from "../../scoring/rescore.ts";
import { illegalArgument, parsingError } from "../../support/failures.ts";
import { Options } from "../../support/options.ts";
import { mapTogether } from "../../support/pending.ts";
import { defineQuery, type Query, type QueryType, SHARED_OPTIONS } from "../query.ts";

const FUNCTION_KEYS = [...FUNCTION_TYPES.keys(), "weight"];
const OPTIONS = ["query", "functions", "score_mode", "boost_mode", "max_boost", "min_score", ...SHARED_OPTIONS];
const MAX_FUNCTIONS = 1024;
const LARGEST_FLOAT = 3.4028234663852886e38;

/** For each segment, the documents that pass a function's filter. Undefined if it has none. */
type Passing = Uint8Array[] | undefined;

interface Entry {
  parsed: ParsedFunction | undefined;
  weight: number;
  filter: Query | undefined;
  /** As on the server, it shows only in explanations. */
  name: string | undefined;
}

function readEntry(options: Options, filter?: Query, name?: string): Entry {
  const [type, second] = options.keys().filter((key) => FUNCTION_TYPES.has(key));
  if (second !== undefined) {
    throw parsingError(
      `[function_score] found [${type}] and [${second}] together. Give each its own entry in [functions].`,
    );
  }
  if (type === undefined && !options.has("weight")) {
    throw parsingError(`An entry of [functions] is missing a function. Use one of [${FUNCTION_KEYS.join(", ")}].`);
  }
  const weight = Math.fround(options.factor("weight", 1));
  return { parsed: FUNCTION_TYPES.get(type)?.(options.raw(type)), weight, filter, name };
}

function readEntries(options: Options, inner: (json: unknown) => Query): Entry[] {
  const bare = FUNCTION_KEYS.filter((key) => options.has(key));
  if (bare.length > 1 || (bare.length === 1 && options.has("functions"))) {
    const found = options.has("functions") ? [...bare, "functions"] : bare;
    throw parsingError(
      `[function_score] takes one function, but has [${found.join(", ")}]. List them all in [functions].`,
    );
  }
  if (bare.length === 1) return [readEntry(options)];
  if (options.list("functions").length > MAX_FUNCTIONS) {
    throw illegalArgument(`[function_score] takes at most ${MAX_FUNCTIONS} functions. Use [terms] in their filters.`);
  }
  return mapTogether(options.list("functions"), (json) => {
    const entry = new Options(json, "function_score.functions").allowOnly("filter", "_name", ...FUNCTION_KEYS);
    return readEntry(entry, entry.has("filter") ? inner(entry.raw("filter")) : undefined, entry.string("_name"));
  });
}

/** Changes the scores of a query by functions of each document. The query's boost goes into its own score. */
export const functionScore: QueryType = (body, inner) => {
  const options = new Options(body, "function_score").allowOnly(...OPTIONS, ...FUNCTION_KEYS);
  const query: Query = options.has("query") ? inner(options.raw("query")) : () => ALL;
  const entries = readEntries(options, inner);
  const scoreMode = options.choice("score_mode", Object.keys(SCORE_MODES), "multiply");
  const boostMode = options.choice("boost_mode", Object.keys(BOOST_MODES), "multiply");
  const combine = BOOST_MODES[boostMode];
  const maxBoost = Math.fround(options.number("max_boost", LARGEST_FLOAT));
  const minScore = options.number("min_score");
  const usesScore = boostMode !== "replace" || entries.length === 0 || entries.some(({ parsed }) => parsed?.usesScore);

  return defineQuery(options, (context): Plan => {
    const plan = query(context);
    const { level } = context;
    const filters = mapTogether(entries, ({ filter }) => filter?.(context));
    const functions = mapTogether(entries, ({ parsed }) => parsed?.plan(context));
    if (entries.length === 0 && minScore === undefined) return plan;
    // The server gives a lone function without a filter its full weight, whatever the mode.
    const mode = entries.length === 1 && (filters[0] ?? ALL).kind === "all" ? "first" : scoreMode;

    const scoreWith =
      (passing: Passing[]): ScoreFunction =>
      (segment, docs) => {
        if (entries.length === 0) return (_, score) => score;
        const bound = mapTogether(entries, ({ weight }, at) => ({
          scoreOf: functions[at]?.(segment, docs),
          weight,
          applies: passing[at]?.[segment.place],
        }));
        const factor = factorOf(bound, mode);
        return (doc, score) => {
          const combined = combine(score, Math.min(factor(doc, score), maxBoost));
          if (combined >= 0) return Math.min(combined, LARGEST_FLOAT);
          throw illegalArgument(`[function_score] came to an invalid score [${combined}]. A score must be 0 or more.`);
        };
      };

    return {
      kind: "computed",
      label: ["function score", ...entries.flatMap(({ name }) => (name ? `(_name: ${name})` : []))].join(" "),
      inner: [plan],
      async compute({ searcher, boost, needsScores, candidates }) {
        const considered = among(candidates, boosted(plan, boost));
        if (!needsScores && minScore === undefined) return matchesAt(searcher, level, considered, false);
        const matches = await matchesAt(searcher, level, considered, usesScore);
        // The query guards a script in a filter. Other filters are quicker left alone.
        const guard = isComputed(plan) ? candidates : considered;
        const passing: Passing[] = [];
        for (const filter of filters) {
          const found =
            filter && (await matchesAt(searcher, level, isComputed(filter) ? among(guard, filter) : filter, false));
          passing.push(found?.map(({ docs }, place) => liveBits(searcher.index.segments[place], docs)));
        }
        return rescore(searcher, matches, scoreWith(passing), minScore);
      },
    };
  });
};

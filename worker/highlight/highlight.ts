// `highlight`: analyzes each hit's source again, marks what the plan looks for, and cuts fragments around the marks.
import { TermField } from "../mapping/field.ts";
import { originsOf } from "../mapping/origins.ts";
import type { KeywordField } from "../mapping/types/keyword.ts";
import type { SearchContext } from "../search/context.ts";
import type { FeatureType } from "../search/features.ts";
import { sourcesOf } from "../search/fetch.ts";
import { illegalArgument } from "../support/failures.ts";
import { isScalar } from "../support/options.ts";
import { mapTogether, settle } from "../support/pending.ts";
import { valuesAt } from "../support/source-paths.ts";
import { fragmentsOf } from "./fragments.ts";
import { marksIn } from "./marks.ts";
import { type FieldOptions, parseHighlight } from "./options.ts";
import { soughtBy } from "./sought.ts";

/** A pattern stands only for fields of these types. Others must be named. */
const PLAIN_TYPES = ["text", "keyword", "match_only_text"];
const MAX_OFFSET = "index.highlight.max_analyzed_offset";

/** Gives one field's fragments for a source. May throw `Pending`. */
type Highlighter = (source: unknown) => string[];

/** The field of that name, if it holds text; otherwise none. */
function highlightable(context: SearchContext, name: string): TermField[] {
  const field = context.field(name);
  return field instanceof TermField && field.type !== "boolean" ? [field] : [];
}

function highlighterOf(field: TermField, options: FieldOptions, context: SearchContext): Highlighter {
  const { query, matchedFields, requiresFieldMatch, maxOffset } = options;
  const { mapping, settings } = context.index;
  const plan = query ? query(context.withPlan(context.plan)) : context.plan;
  const searched = [...new Set([field, ...matchedFields.flatMap((name) => highlightable(context, name))])];
  const sought = searched.map(({ name }) => soughtBy(plan, requiresFieldMatch ? name : undefined, context.searcher));
  const paths = originsOf(field, mapping);
  const longest = (field as KeywordField).ignoreAbove ?? Infinity;
  const limit = settings.limit(MAX_OFFSET);

  return (source) => {
    const values: string[] = [];
    let length = -1;
    for (const path of paths) {
      for (const value of valuesAt(source, path)) {
        const text = isScalar(value) ? String(value) : undefined;
        if (text === undefined || text.length > longest) continue;
        values.push(text);
        length += text.length + 1;
      }
    }
    if (Math.min(length, maxOffset ?? length) > limit) {
      const cause = `The length of [${field.name}] has exceeded [${limit}], the most that is analyzed for highlighting.`;
      throw illegalArgument(`${cause} Set a lower [max_analyzer_offset], or raise [${MAX_OFFSET}].`);
    }
    let marks = marksIn(values, field, sought[0], maxOffset);
    for (let at = 1; at < sought.length; at++)
      marks = marks.concat(marksIn(values, searched[at], sought[at], maxOffset));
    return fragmentsOf(values, marks, options, field.type === "keyword");
  };
}

/** By the name that the response gives. Fields that are not mapped, or hold no text, are left out. */
function highlightersOf(requested: FieldOptions[], context: SearchContext): [string, Highlighter][] {
  const highlighters: [string, Highlighter][] = [];
  for (const options of requested) {
    const { pattern } = options;
    const isPlain = (name: string) => PLAIN_TYPES.includes(context.field(name)?.type as string);
    for (const name of pattern.includes("*") ? context.namesMatching(pattern).filter(isPlain) : [pattern]) {
      for (const field of highlightable(context, name))
        highlighters.push([name, highlighterOf(field, options, context)]);
    }
  }
  return highlighters;
}

export const highlight: FeatureType = (body, key) => {
  const requested = parseHighlight(body.raw(key));
  const byContext = new WeakMap<SearchContext, [string, Highlighter][]>();
  return {
    async decorate(hits, rendered) {
      for (const [at, source] of (await sourcesOf(hits)).entries()) {
        const { context } = hits[at];
        const entries = await settle(() => {
          const highlighters = byContext.get(context) ?? highlightersOf(requested, context);
          byContext.set(context, highlighters);
          return mapTogether(highlighters, ([name, highlighter]) => [name, highlighter(source)] as const);
        });
        const found = entries.filter(([, fragments]) => fragments.length > 0);
        if (found.length > 0) rendered[at].highlight = Object.fromEntries(found);
        await context.request.pacer.pause();
      }
    },
  };
};

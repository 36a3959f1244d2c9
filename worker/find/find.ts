// `find`: whatever a person has typed so far. It plans with the same nodes as the Query DSL, and tries up to three
// plans in turn: every word; every word, with typos allowed even in common ones; any of the words.
import { TermField } from "../mapping/field.ts";
import { bool, boosted, NONE, type Plan } from "../plan/plan.ts";
import { defineQuery, type PlanContext, type QueryType, SHARED_OPTIONS } from "../query/query.ts";
import type { Searcher } from "../search/searcher.ts";
import { illegalArgument, shown } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { lazy, mapTogether, settle } from "../support/pending.ts";
import { readTypedText, type TypedText } from "../support/typed-text.ts";
import { quotedPlan, sequencePlan } from "./phrases.ts";
import { anyOf, WordMatches } from "./word-matches.ts";
import { readWords, type Target } from "./words.ts";

/** Of a pasted text, the rarest this many words are searched for. Also the most phrases, and the most exclusions. */
const MAX_WORDS = 48;
/** More words than this are a sentence or a question. The few documents with all of them are not the only answers. */
const MOST_KEYWORDS = 4;
/** More words than this were pasted or copied, not mistyped. */
const MAX_WORDS_WITH_TYPOS = 12;
const NEARNESS_WEIGHT = 0.3;
const NEARNESS_SLOP = 40;
/** Reading the positions of two words that are both this common costs much, and tells little. */
const TOO_COMMON_FOR_NEARNESS = 20_000;

type Typos = Parameters<WordMatches["tiers"]>[0];

function readTargets(specs: string[], context: PlanContext): Target[] {
  const targets = new Map<string, Target>();
  for (const spec of specs) {
    const [pattern, given = "1"] = spec.split("^");
    const boost = Number(given);
    if (!(boost > 0 && boost < 1e9)) throw illegalArgument(`The boost in ${shown(spec)} must be a positive number.`);
    const isPattern = pattern.includes("*");
    for (const name of isPattern ? context.namesMatching(pattern) : [pattern]) {
      const field = context.field(name);
      if (
        field instanceof TermField &&
        field.isIndexed &&
        (isPattern ? field.keepsLengths || field.type === "text" : field.type !== "boolean")
      ) {
        if (!isPattern || !targets.has(field.name)) targets.set(field.name, { field, boost });
      } else if (field && !isPattern) {
        throw illegalArgument(
          `[find] looks in indexed text and keyword fields, and [${name}] is not one. Use [filter].`,
        );
      }
    }
  }
  return [...targets.values()];
}

/** One text on one index. */
class Finder {
  private readonly all: WordMatches[];
  private readonly phrases: Plan[];
  private readonly excluded: Plan[];
  private readonly filter: Plan[];

  /** May throw `Pending`, as may the methods that are not async. */
  constructor(typed: TypedText, targets: Target[], filter: Plan[], { index }: PlanContext) {
    this.filter = filter;
    const words = typed.chunks.flatMap((chunk) => readWords(chunk, targets));
    const unfinished = typed.endsInChunk ? words.at(-1) : undefined;
    const distinct =
      words.length > MAX_WORDS ? [...new Map(words.map((word) => [JSON.stringify(word), word])).values()] : words;
    this.all = distinct.map((word) => new WordMatches(word, targets, index, word === unfinished));
    const quoted = (text: string): Plan[] => {
      const plans = targets.flatMap(({ field, boost }) => {
        const plan = quotedPlan(field, text);
        return plan ? boosted(plan, boost) : [];
      });
      return plans.length > 0 ? [anyOf(plans)] : [];
    };
    this.phrases = typed.phrases.slice(0, MAX_WORDS).flatMap(quoted);
    this.excluded = typed.excluded.slice(0, MAX_WORDS).flatMap((text) => {
      const [word, another] = readWords(text, targets);
      if (!word || another) return quoted(text);
      return targets.map(({ field }, at) => sequencePlan(field, word[at].spellings[0] ?? []));
    });
  }

  private words(): WordMatches[] {
    const { all } = this;
    if (all.length <= MAX_WORDS) return all;
    mapTogether(all, (word) => word.docFreq);
    const rarest = new Set(
      all
        .filter(({ docFreq }) => docFreq > 0)
        .sort((a, b) => a.docFreq - b.docFreq)
        .slice(0, MAX_WORDS),
    );
    return all.filter((word) => rarest.has(word));
  }

  private plan(typos: Typos, needsAll: boolean): Plan {
    const given = this.words();
    const telling = given.filter((word) => !word.isFunctionWord);
    const words = needsAll || telling.length < 2 ? given : telling;
    const tiers = mapTogether(words, (word) => word.tiers(this.all.length > MAX_WORDS_WITH_TYPOS ? "none" : typos));
    const [needed, optional]: Plan[][] = [[], []];
    for (const [at, word] of words.entries()) {
      const plan = word.plan(tiers[at]);
      (word.isStopWord ? optional : needed).push(needsAll ? plan : anyOf([plan, ...word.parts()]));
    }
    if (needed.length + this.phrases.length === 0) needed.push(anyOf(optional.splice(0)));

    const present = tiers.flatMap(([best]) => (best ? [best] : []));
    for (let at = 1; at < present.length; at++) {
      for (const { target, terms, docFreq } of present[at]) {
        const before = present[at - 1].find((matches) => matches.target === target);
        if (!before?.terms.length || !terms.length || target.field.detail < 2) continue;
        if (Math.min(docFreq, before.docFreq) > TOO_COMMON_FOR_NEARNESS) continue;
        const pair = [before.terms, terms].map((slot, offset) => ({ terms: slot, offset }));
        optional.push(boosted(sequencePlan(target.field, pair, NEARNESS_SLOP), target.boost * NEARNESS_WEIGHT));
      }
    }
    // Among partial matches a phrase is still needed, and is then enough.
    const must = needsAll ? needed : this.phrases.length > 0 ? [] : [anyOf(needed)];
    const should = needsAll || must.length > 0 ? optional : [...needed, ...optional];
    return bool({ must: [...must, ...this.phrases], should, filter: this.filter, mustNot: this.excluded });
  }

  async choose(searcher: Searcher, usually: Typos): Promise<Plan> {
    if (this.all.length + this.phrases.length === 0) return NONE;
    for (const typos of this.all.length > MOST_KEYWORDS ? [] : ([usually, "always"] as const)) {
      const plan = await settle(() => this.plan(typos, true));
      if (await searcher.tryPlan(plan)) return plan;
      await searcher.pacer.pause();
    }
    return settle(() => this.plan(usually, false));
  }
}

export const find: QueryType = (body, inner) => findWith("if rare", body, inner);

/** `usually` says when a first try mends typos. "sparingly" suits a dictionary that is large and has to be fetched. */
export function findWith(usually: Typos, ...[body, inner]: Parameters<QueryType>): ReturnType<QueryType> {
  const options = new Options(body, "find").allowOnly("query", "fields", "filter", ...SHARED_OPTIONS);
  const text = options.string("query") ?? options.missing("query");
  const fields = options.strings("fields") ?? [];
  const filters = mapTogether(options.list("filter"), (json) => inner(json));
  const typed = readTypedText(text);

  return defineQuery(options, (context) => {
    const targets = readTargets(fields.length > 0 ? fields : ["*"], context);
    const finder = new Finder(
      typed,
      targets,
      mapTogether(filters, (filter) => filter(context)),
      context,
    );
    let chosen: (() => Plan) | undefined;
    return {
      kind: "deferred",
      label: `find(${text})`,
      rewrite(searcher) {
        // What is typed is never refused, and `MAX_WORDS` bounds the work.
        searcher.maxClauses = Number.POSITIVE_INFINITY;
        chosen ??= lazy(() => finder.choose(searcher, usually));
        return chosen();
      },
    };
  });
}

import { TermField } from "../mapping/field.ts";
import type { Plan } from "../plan/plan.ts";
import { defineQuery, type PlanContext, type Query, SHARED_OPTIONS } from "../query/query.ts";
import { illegalArgument, shown } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { lazy, mapTogether } from "../support/pending.ts";
import { readTypedText } from "../support/typed-text.ts";
import { Finder } from "./finder.ts";
import type { Typos } from "./word-matches.ts";
import type { Reader, Target } from "./words.ts";

function readTargets(specs: string[], read: Reader, context: PlanContext): Target[] {
  const targets = new Map<string, Target>();
  for (const spec of specs) {
    const [pattern, given = "1"] = spec.split(/\^(.*)/s);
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
        if (!isPattern || !targets.has(field.name)) targets.set(field.name, { field, boost, read });
      } else if (field && !isPattern) {
        throw illegalArgument(
          `[find] looks in indexed text and keyword fields, and [${name}] is not one. Use [filter].`,
        );
      }
    }
  }
  return [...targets.values()];
}

/** `usually` says when a first try mends typos. The search box gives a `read` that knows only its own analyzer. */
export function findWith(usually: Typos, read: Reader, body: unknown, inner: (json: unknown) => Query): Query {
  const options = new Options(body, "find").allowOnly("query", "fields", "filter", ...SHARED_OPTIONS);
  const text = options.string("query") ?? options.missing("query");
  const fields = options.strings("fields") ?? [];
  const filters = mapTogether(options.list("filter"), (json) => inner(json));
  const typed = readTypedText(text);

  return defineQuery(options, (context) => {
    const targets = readTargets(fields.length > 0 ? fields : ["*"], read, context);
    const planned = mapTogether(filters, (filter) => filter(context));
    const finder = new Finder(typed, targets, planned, context);
    let chosen: (() => Plan) | undefined;
    return {
      kind: "deferred",
      label: `find(${text})`,
      rewrite(searcher) {
        chosen ??= lazy(() => finder.choose(searcher, usually));
        return chosen();
      },
    };
  });
}

// `cross_fields`: the fields that share an analyzer are searched as if they were one.

import { type Field, TermField } from "../../mapping/field.ts";
import { MAX_CLAUSES, tooManyClauses } from "../../plan/expand.ts";
import { boosted, type PhraseSlot, type Plan, type TermPlan } from "../../plan/plan.ts";
import { locate } from "../../plan/term-weights.ts";
import type { Searcher } from "../../search/searcher.ts";
import { javaFloat } from "../../support/java-numbers.ts";
import { mapTogether } from "../../support/pending.ts";
import type { PlanContext } from "../query.ts";
import type { WeightedFields } from "./fields.ts";
import { bestOf, disMax } from "./multi-field.ts";
import { forgive, type MatchOptions, TextPlanner, textField } from "./text-planner.ts";

type Member = [field: Field, boost: number];
type BlendedTerm = TermPlan & { boost: number };

/** A planner and a boost for each group of fields. As on the server, analyzers are told apart by name. */
export function plannersFor(
  fields: WeightedFields,
  tieBreaker: number,
  options: MatchOptions,
  context: PlanContext,
): [TextPlanner, number][] {
  const groups = new Map<string, Member[]>();
  for (const [field, boost] of fields) {
    const name = options.analyzer ?? (field instanceof TermField ? field.searchAnalyzerName : "_keyword");
    groups.set(name, [...(groups.get(name) ?? []), [field, boost]]);
  }
  return [...groups.values()].map((members) =>
    members.length === 1
      ? [new TextPlanner(members[0][0], options, context), members[0][1]]
      : [new BlendingPlanner(members, tieBreaker, options, context), 1],
  );
}

class BlendingPlanner extends TextPlanner {
  private readonly members: Member[];
  private readonly tieBreaker: number;
  private termCount = 0;

  constructor(members: Member[], tieBreaker: number, options: MatchOptions, context: PlanContext) {
    super(members[0][0], options, context);
    this.members = members;
    this.tieBreaker = tieBreaker;
  }

  override position(terms: string[]): Plan {
    const blended: BlendedTerm[] = [];
    const clauses: Plan[] = [];
    for (const [field, weight] of this.members) {
      const boost = Math.fround(weight * field.boost);
      for (const term of terms) {
        const plan = this.termIn(field, term);
        if (plan.kind === "term") blended.push({ ...plan, boost });
        else clauses.push(boosted(plan, boost));
      }
    }
    this.termCount += blended.length;
    if (this.termCount > MAX_CLAUSES) throw tooManyClauses();
    if (blended.length > 0) clauses.push(blendedPlan(blended, this.tieBreaker));
    return bestOf(clauses, this.tieBreaker) as Plan;
  }

  protected override phrase(slots: PhraseSlot[], slop: number, trailing: number): Plan {
    const clauses = this.members.map(([field, boost]) =>
      boosted(textField(field, true).phraseQuery(slots, slop, trailing), boost),
    );
    return disMax(clauses, this.tieBreaker);
  }

  private termIn(field: Field, term: string): Plan {
    try {
      return field.termQuery(term, this.context);
    } catch (thrown) {
      return forgive(thrown, this.options.isLenient);
    }
  }
}

function blendedPlan(terms: BlendedTerm[], tieBreaker: number): Plan {
  const labels = terms.map(({ field, term, boost }) => `${field}:${term}${boost === 1 ? "" : `^${javaFloat(boost)}`}`);
  return {
    kind: "deferred",
    label: `blended(terms:[${labels.join(", ")}])`,
    rewrite: (searcher) => disMax(blend(terms, searcher), tieBreaker),
  };
}

/**
 * Gives every term the document frequency of the commonest, so that a word does not score best in the field where it
 * is out of place. Each step down in true frequency adds one, which breaks ties in favour of the commoner field.
 */
function blend(terms: BlendedTerm[], { index }: Searcher): Plan[] {
  const located = mapTogether(terms, (term) => ({ ...term, ...locate(index, term.field, term.term) }));
  const present = located.filter((term) => term.docFreq > 0).sort((a, b) => b.docFreq - a.docFreq);
  const ceiling = Math.min(index.docCount, ...present.map(({ field }) => index.scoring(field).tokenCount));
  let previous = present[0]?.docFreq;
  let blended = previous;
  for (const term of present) {
    if (term.docFreq < previous) blended++;
    previous = term.docFreq;
    term.docFreq = Math.min(blended, ceiling, index.scoring(term.field).docCount);
  }
  return located.map(({ boost, ...term }) => boosted(term, boost));
}

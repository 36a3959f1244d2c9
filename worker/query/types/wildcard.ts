import { compiledFor } from "../../automaton/allowance.ts";
import { wildcardDfa } from "../../automaton/wildcard.ts";
import type { Field } from "../../mapping/field.ts";
import { ConstantField } from "../../mapping/types/constant.ts";
import { type Plan, type Rewrite, termSet } from "../../plan/plan.ts";
import { defineFieldQuery, type QueryType, readFieldClause } from "../query.ts";
import { normalizedWildcard, readRewrite, withTerms } from "../term-patterns.ts";

function wildcardPlan(request: object, field: Field, pattern: string, ignoresCase: boolean, rewrite?: Rewrite): Plan {
  const terms = withTerms(field, "wildcard");
  const label = normalizedWildcard(pattern, (text) => terms.termOf(text));
  const dfa = compiledFor(request, `wildcard ${ignoresCase} ${label}`, () => wildcardDfa(label, ignoresCase));
  return termSet(field.name, { type: "automaton", dfa, label, key: `wildcard ${ignoresCase}` }, rewrite);
}

/** Documents with a term that fits a pattern, in which `*` is any text and `?` any one character. */
export const wildcard: QueryType = (body) => {
  const clause = readFieldClause(body, "wildcard", "value", ["wildcard", "case_insensitive", "rewrite"]);
  const { options } = clause;
  const pattern = options.string("value") ?? options.string("wildcard") ?? options.missing("value");
  const ignoresCase = options.boolean("case_insensitive", false);
  const rewrite = readRewrite(options, "rewrite") ?? undefined;
  return defineFieldQuery(clause, (field, context) =>
    field instanceof ConstantField
      ? field.termQuery(pattern, context, ignoresCase)
      : wildcardPlan(context.request, field, pattern, ignoresCase, rewrite),
  );
};

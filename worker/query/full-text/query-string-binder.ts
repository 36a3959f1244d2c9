import { compiledFor } from "../../automaton/allowance.ts";
import type { Dfa } from "../../automaton/dfa.ts";
import { regexpDfa } from "../../automaton/regexp.ts";
import { wildcardDfa } from "../../automaton/wildcard.ts";
import { type Field, TermField } from "../../mapping/field.ts";
import { TextField } from "../../mapping/types/text.ts";
import { MAX_CLAUSES, tooManyClauses } from "../../plan/expand.ts";
import { ALL, bool, boosted, NONE, type Plan, type Rewrite, termSet } from "../../plan/plan.ts";
import { FossickError } from "../../protocol/errors.ts";
import { queryError } from "../../support/failures.ts";
import type { PlanContext } from "../query.ts";
import { syntaxError } from "../syntax/query-string-lexer.ts";
import {
  addClause,
  type BoundClause,
  type Bounds,
  comparisonIn,
  type Group,
  type QueryStringNode,
  type Wildcard,
} from "../syntax/query-string-tree.ts";
import { type Fuzziness, normalizedWildcard, parseFuzziness, withTerms } from "../term-patterns.ts";
import { existsPlan } from "../types/exists.ts";
import { orDefaultFields, resolveFields, type WeightedFields } from "./fields.ts";
import type { LanguageOptions } from "./language-options.ts";
import type { MultiFieldOptions } from "./multi-field.ts";
import { Operands } from "./operands.ts";
import { analyzerNamed } from "./text-planner.ts";

export interface QueryStringOptions extends LanguageOptions {
  defaultField: string | undefined;
  spread: MultiFieldOptions;
  quoteAnalyzer: string | undefined;
  allowsLeadingWildcard: boolean;
  fuzziness: Fuzziness;
  maxDeterminizedStates: number | undefined;
  rewrite: Rewrite | undefined;
  timeZone: string | undefined;
}

const AUTO = parseFuzziness("AUTO");

/** Of all the patterns in one query. Each has a limit of its own, but there can be hundreds. */
const MAX_STATES = 50_000;

function tooManyStates(): FossickError {
  return queryError(`The patterns in [query_string] need more than ${MAX_STATES} states. Use fewer or simpler ones.`);
}

/** Turns the syntax tree of a `query_string` into a plan. */
export class QueryStringBinder {
  private readonly text: string;
  private readonly options: QueryStringOptions;
  private readonly context: PlanContext;
  private readonly operands: Operands;
  /** Counts as written before each operand that names no field. Undefined if there is a list of fields instead. */
  private readonly defaultField: string | undefined;
  private readonly fieldsByPattern = new Map<string | undefined, WeightedFields>();
  private readonly automata = new Map<string, Dfa | FossickError>();
  private states = 0;

  constructor(text: string, options: QueryStringOptions, context: PlanContext) {
    this.text = text;
    this.options = options;
    this.context = context;
    const patterns = orDefaultFields(options.fields, context);
    const named = options.defaultField ?? (options.fields.size === 0 && patterns.has("*") ? "*" : undefined);
    this.defaultField = named === "_all" ? "*" : named;
    if (named === undefined) this.fieldsByPattern.set(undefined, resolveFields(patterns, context));
    const isEverywhere = named === undefined ? patterns.has("*") : this.defaultField === "*";
    const isLenient = options.isLenient ?? (isEverywhere || context.index.settings.flag("index.query_string.lenient"));
    this.operands = new Operands(options, isLenient, context);
    if (options.quoteAnalyzer !== undefined) analyzerNamed(options.quoteAnalyzer, context);
  }

  /** Undefined if analysis leaves nothing. May throw `Pending`. */
  bind(node: QueryStringNode): Plan | undefined {
    const plan = node.kind === "group" ? this.group(node) : this.leaf(node);
    if (this.states > MAX_STATES && this.automata.size > 1) throw tooManyStates();
    return plan && boosted(plan, node.boost ?? 1);
  }

  private group({ clauses }: Group): Plan | undefined {
    const operator = this.options.matching.needsAll ? "and" : "or";
    const bound: BoundClause<Plan>[] = [];
    let first: Plan | undefined;
    for (const clause of clauses) {
      const plan = this.bind(clause.node);
      if (clause === clauses[0] && !clause.modifier) first = plan;
      const parts = clause.node.kind === "words" && plan?.kind === "bool" ? [...plan.must, ...plan.should] : [plan];
      for (const part of parts) addClause(bound, clause, part, operator);
      if (bound.length > MAX_CLAUSES) throw tooManyClauses();
    }
    if (bound.length === 0) return undefined;
    if (bound.length === 1 && first) return first;
    const [must, should, mustNot] = ["must", "should", "must_not"].map((occur) =>
      bound.filter((clause) => clause.occur === occur).map((clause) => clause.query),
    );
    if (mustNot.length === bound.length) return bool({ mustNot, filter: [ALL] });
    return { ...bool({ must, should, mustNot }), order: bound.map((clause) => clause.occur) };
  }

  private leaf(node: Exclude<QueryStringNode, Group>): Plan | undefined {
    const { operands, options, context } = this;
    const name = node.field === "_all" ? "*" : (node.field ?? this.defaultField);
    if (name === "_exists_" && (node.kind === "term" || node.kind === "words" || node.kind === "phrase")) {
      return existsPlan(node.text, context);
    }
    if (node.kind === "wildcard" && node.pattern === "*" && name !== undefined) {
      return name === "*" ? ALL : existsPlan(name, context);
    }
    if (node.kind === "regexp") this.checkLength(node.pattern);
    const fields = this.fieldsFor(name);
    if (fields.size === 0) return { kind: "none", reason: `unmapped field [${name ?? null}]` };

    const { tieBreaker } = options.spread;
    const inEach = (plan: (field: Field) => Plan | undefined) => operands.inEach(fields, tieBreaker, plan);
    switch (node.kind) {
      case "term":
      case "words": {
        const bounds = name === undefined ? undefined : this.boundsIn(node.text, name);
        return bounds ? inEach((field) => this.range(bounds, field)) : operands.text(node.text, fields, options.spread);
      }
      case "phrase":
        return operands.phrase(
          node.text,
          fields,
          tieBreaker,
          node.slop ?? options.matching.slop,
          options.quoteAnalyzer,
        );
      case "fuzzy": {
        const { text, edits } = node;
        const most = typeof edits === "number" ? edits : (edits ? AUTO : options.fuzziness)(text);
        return operands.fuzzy(text, most, fields, tieBreaker);
      }
      case "range":
        return inEach((field) => this.range(node, field));
      case "prefix":
        return inEach((field) => this.prefix(node.text, field));
      case "wildcard":
        this.checkStart(node);
        return inEach((field) => this.wildcard(node.pattern, field));
      case "regexp":
        return inEach((field) => this.regexp(node.pattern, field));
    }
  }

  private fieldsFor(pattern: string | undefined): WeightedFields {
    let fields = this.fieldsByPattern.get(pattern);
    if (!fields) {
      fields = resolveFields(new Map([[pattern as string, 1]]), this.context);
      this.fieldsByPattern.set(pattern, fields);
    }
    return fields;
  }

  /** A comparison is a range, and so is a single date if there is a time zone to read it in. */
  private boundsIn(text: string, name: string): Bounds | undefined {
    const isZonedDate = this.options.timeZone !== undefined && this.context.field(name)?.type === "date";
    const day = { lower: text, upper: text, includeLower: true, includeUpper: true };
    return comparisonIn(text) ?? (isZonedDate && text.length > 1 ? day : undefined);
  }

  private range({ lower, upper, includeLower: includeFrom, includeUpper: includeTo }: Bounds, field: Field): Plan {
    const [from, to] = [lower, upper].map((bound) =>
      bound === undefined || bound === "*" ? undefined : this.operands.normalized(bound, field),
    );
    return field.rangeQuery({ from, to, includeFrom, includeTo, timeZone: this.options.timeZone }, this.context);
  }

  private prefix(text: string, field: Field): Plan | undefined {
    const { operands, options } = this;
    const startingWith = (start: string) => withTerms(field, "prefix").prefixQuery(start, options.rewrite);
    if (!(field instanceof TextField)) return startingWith(options.lowerCase(text));
    if (options.analyzesPrefixes) return operands.analyzedPrefix(text, field, startingWith);
    return startingWith(operands.normalized(text, field));
  }

  private wildcard(pattern: string, field: Field): Plan {
    const { operands, options } = this;
    if (pattern === "*") return existsPlan(field.name, this.context);
    // With an analyzer of the query's own the server asks no questions of the field. Without, a keyword keeps its own.
    const isForced =
      options.matching.analyzer !== undefined && (options.analyzesPrefixes || field instanceof TextField);
    const terms = isForced ? undefined : withTerms(field, "wildcard");
    const normalized = (text: string) =>
      terms && !(terms instanceof TextField) ? terms.termOf(options.lowerCase(text)) : operands.normalized(text, field);
    const label = normalizedWildcard(pattern, normalized);
    return this.accepted(field, label, "wildcard false", () => wildcardDfa(label));
  }

  private regexp(pattern: string, field: Field): Plan {
    const source = this.operands.normalized(pattern, field);
    const { maxDeterminizedStates } = this.options;
    return this.accepted(field, `/${source}/`, "255 false", () => regexpDfa(source, { maxDeterminizedStates }));
  }

  /** A pattern compiles once, however many fields it is tried on. */
  private accepted(field: Field, label: string, key: string, compile: () => Dfa): Plan {
    let dfa = this.automata.get(key + label);
    try {
      if (!dfa) {
        dfa = compiledFor(this.context.request, `${this.options.maxDeterminizedStates} ${key} ${label}`, compile);
        this.states += dfa.accepting.length;
      }
    } catch (thrown) {
      if (!(thrown instanceof FossickError)) throw thrown;
      dfa = queryError(thrown.message, thrown.details);
      if (thrown.type.startsWith("too_complex")) this.states += MAX_STATES / 4;
    }
    this.automata.set(key + label, dfa);
    if (dfa instanceof FossickError) throw dfa;
    if (!(field instanceof TermField && field.isIndexed)) return NONE;
    return termSet(field.name, { type: "automaton", dfa, label, key }, this.options.rewrite);
  }

  private checkStart({ pattern, position }: Wildcard): void {
    if (this.options.allowsLeadingWildcard || pattern === "*" || !/^[*?]/.test(pattern)) return;
    throw syntaxError(this.text, position, "[allow_leading_wildcard] is false, but a word starts with [*] or [?]");
  }

  private checkLength(pattern: string): void {
    const limit = this.context.index.settings.limit("index.max_regex_length");
    if (pattern.length <= limit) return;
    const cause = `The length of regex [${pattern.length}] used in the [query_string] has exceeded the allowed maximum`;
    throw queryError(`${cause} of [${limit}]. Raise the [index.max_regex_length] setting.`);
  }
}

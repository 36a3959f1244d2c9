import type { Analyzer } from "../analysis/analyzer.ts";
import type { Column, Numeric } from "../core/column-reader.ts";
import type { IndexedField } from "../core/field-input.ts";
import type { SegmentBuilder } from "../core/segment-builder.ts";
import type { Segment } from "../index/snapshot.ts";
import { bool, constant, type Plan, type Rewrite, termSet } from "../plan/plan.ts";
import type { Similarity } from "../plan/scoring.ts";
import { FossickError } from "../protocol/errors.ts";
import type { Detail } from "../store/format.ts";
import { didYouMean, illegalArgument, queryError, shown } from "../support/failures.ts";
import { SpelledNumber } from "../support/json.ts";
import { isScalar, Options, type Scalar } from "../support/options.ts";
import type { Settings } from "./settings.ts";

export function mappingError(message: string, details?: Record<string, unknown>): FossickError {
  return new FossickError("mapper_parsing_exception", message, details);
}

/** Reads a part of a mapping. */
export function mappingOptions(json: unknown, where: string): Options {
  return new Options(json, where, "mapper_parsing_exception");
}

/** What a field type is made from. It reads its options, and refuses those it does not know. */
export interface FieldDefinition {
  /** The full path. */
  name: string;
  type: string;
  options: Options;
  settings: Settings;
}

export interface RangeBounds {
  from?: Scalar;
  to?: Scalar;
  includeFrom: boolean;
  includeTo: boolean;
  /** For dates. */
  format?: string;
  timeZone?: string;
}

/** What a field needs to know of the request, to plan a query. */
export interface FieldContext {
  /** Epoch milliseconds; one value for the whole request. */
  readonly now: number;
  readonly indexName: string;
}

export type ValueKind = "keyword" | "boolean" | "long" | "double" | "date" | "geo_point";

/** A field's values by document in one segment, for sorting, aggregations and scripts. */
export interface DocValues {
  /** Numbers; or for keywords and booleans, ordinals of `terms`. A document's values ascend. */
  readonly column: Pick<Column, "count" | "values" | "docs" | "starts" | "valuesOf">;
  /** Each method may throw `Pending`. `find` gives the complement of the place of an absent term. */
  readonly terms?: { readonly count: number; term(ordinal: number): string; find(term: string): number };
}

/** Between a value as people write it and the term that sorts as it should. `parse` refuses a malformed one. */
export interface TermCoding {
  parse(text: string): string;
  print(term: string): string;
}

/** The options that every type takes. */
export const COMMON_OPTIONS = ["type", "fields", "copy_to", "index", "store", "meta", "boost"];

/** One mapped field: how its values are indexed, and what the term-level queries mean on it. */
export abstract class Field {
  readonly name: string;
  readonly type: string;
  /** `index` and `doc_values`. Either lets a keyword, number, boolean or date be searched. */
  readonly isIndexed: boolean;
  readonly hasDocValues: boolean;
  readonly isStored: boolean;
  readonly boost: number;
  /** Indexed in place of a null. */
  readonly nullValue: unknown;
  readonly copyTo: string[];
  /** Fields that get the same values: `fields`, and any that the type adds. */
  readonly subfields: Field[] = [];
  readonly similarity: Similarity | undefined;
  /** Whether `index` takes objects and whole arrays as they are, as a geo point must. */
  readonly takesObjects: boolean = false;
  /** Set if its doc values are not fit to be shown as they are. */
  declare readonly coding?: TermCoding;

  constructor({ name, type, options, settings }: FieldDefinition) {
    this.name = name;
    this.type = type;
    this.isIndexed = options.boolean("index", true);
    this.hasDocValues = options.boolean("doc_values", true);
    this.isStored = options.boolean("store", false);
    this.boost = options.number("boost", 1);
    this.nullValue = options.raw("null_value");
    this.copyTo = options.strings("copy_to") ?? [];
    const similarity = options.string("similarity", "default");
    this.similarity = settings.similarity(similarity);
    if (!this.similarity) throw mappingError(`Unknown Similarity type [${similarity}] for field [${name}].`);
  }

  /** Adds one value, which is not null. It may throw `Pending`, or any error that says what is wrong with the value. */
  abstract index(value: unknown, doc: number, builder: SegmentBuilder, id?: string): void;

  /** What one of its `subfields` is given for a value, if not the value itself. */
  valuesFor?(subfield: Field, value: unknown): unknown[];

  abstract termQuery(value: Scalar, context: FieldContext): Plan;

  termsQuery(values: Scalar[], context: FieldContext): Plan {
    return constant(bool({ should: values.map((value) => this.termQuery(value, context)) }));
  }

  rangeQuery(_bounds: RangeBounds, _context: FieldContext): Plan {
    throw queryError(`Field [${this.name}] of type [${this.type}] does not support range queries.`);
  }

  abstract existsQuery(): Plan;

  /** What `docValues` holds. Throws for a field that cannot be sorted on, aggregated or read by a script. */
  valueKind(): ValueKind {
    const cause = `Field [${this.name}] of type [${this.type}] has no doc values for sorting, aggregations or scripts.`;
    const remedy = this.type === "text" ? "Use a keyword field instead, or set [fielddata: true]." : "";
    throw illegalArgument(`${cause} ${remedy || "Map it with [doc_values: true]."}`, { field: this.name });
  }

  /** Undefined if no document in the segment has a value. May throw `Pending`. */
  docValues(_segment: Segment): DocValues | undefined {
    return undefined;
  }

  /** Refuses a field that has nothing to search. */
  requireSearchable(): void {
    if (this.isIndexed || this.hasDocValues) return;
    throw queryError(`Cannot search on field [${this.name}] since it is not indexed. Map it with [index: true].`);
  }
}

/** A field whose values are terms in a dictionary. */
export abstract class TermField extends Field implements IndexedField {
  abstract readonly detail: Detail;
  abstract readonly keepsLengths: boolean;
  /** Each may throw `Pending`. */
  abstract get analyzer(): Analyzer;

  get searchAnalyzer(): Analyzer {
    return this.analyzer;
  }

  /** `cross_fields` blends the fields on which this is the same. */
  get searchAnalyzerName(): string {
    return "_keyword";
  }

  get quoteAnalyzer(): Analyzer {
    return this.searchAnalyzer;
  }

  /** The term that a value in a term-level query stands for. */
  termOf(value: Scalar): string {
    return String(value);
  }

  termQuery(value: Scalar): Plan {
    this.requireSearchable();
    const plan: Plan = { kind: "term", field: this.name, term: this.termOf(value) };
    return this.isIndexed ? plan : constant(plan);
  }

  override termsQuery(values: Scalar[]): Plan {
    this.requireSearchable();
    return termSet(this.name, { type: "list", terms: values.map((value) => this.termOf(value)) });
  }

  override rangeQuery({ from, to, includeFrom, includeTo }: RangeBounds): Plan {
    this.requireSearchable();
    const [low, high] = [from, to].map((bound) => (bound === undefined ? undefined : this.termOf(bound)));
    return termSet(this.name, { type: "range", from: low, to: high, includeFrom, includeTo });
  }

  prefixQuery(prefix: string, rewrite?: Rewrite): Plan {
    return termSet(this.name, { type: "prefix", prefix: this.termOf(prefix) }, rewrite);
  }

  existsQuery(): Plan {
    return { kind: "exists", field: this.name };
  }

  override valueKind(): ValueKind {
    return this.hasDocValues ? (this.type === "boolean" ? "boolean" : "keyword") : super.valueKind();
  }

  override docValues(segment: Segment): DocValues | undefined {
    return termValues(segment, this.name);
  }
}

/** The doc values of a field whose values are terms. May throw `Pending`. */
export function termValues({ reader }: Segment, name: string): DocValues | undefined {
  const field = reader.field(name);
  const column = reader.ordinals(name);
  if (!field || !column) return undefined;
  return {
    column,
    terms: { count: field.info.termCount, term: (at) => field.term(at), find: (term) => field.find(term) },
  };
}

/** A field whose values are numbers in a column. */
export abstract class ColumnField extends Field {
  protected abstract readonly kind: ValueKind;

  override valueKind(): ValueKind {
    return this.hasDocValues ? this.kind : super.valueKind();
  }

  override docValues({ reader }: Segment): DocValues | undefined {
    const column = reader.column(this.name);
    return column && { column };
  }

  protected ranges(...ranges: [Numeric, Numeric][]): Plan {
    this.requireSearchable();
    return { kind: "range", column: this.name, ranges };
  }

  existsQuery(): Plan {
    return { kind: "range", column: this.name, ranges: [[-Infinity, Infinity]] };
  }
}

export function readIgnoreMalformed({ options, settings }: FieldDefinition): boolean {
  return options.boolean("ignore_malformed", settings.flag("index.mapping.ignore_malformed"));
}

/** A document's value as text. */
export function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (isScalar(value) || value instanceof SpelledNumber) return String(value);
  throw new Error(`it is ${shown(value)}, not a single value`);
}

/** A getter for a named analyzer. It is not looked up until it is used, as it may have to load. */
export function namedAnalyzer({ name: field, settings }: FieldDefinition, name: string): () => Analyzer {
  let analyzer: Analyzer | undefined;
  const names = settings.analysis.analyzerNames();
  if (!names.includes(name)) {
    throw mappingError(`analyzer [${name}] of field [${field}] has not been configured.${didYouMean(name, names)}`);
  }
  return () => {
    analyzer ??= settings.analysis.analyzer(name) as Analyzer;
    return analyzer;
  };
}

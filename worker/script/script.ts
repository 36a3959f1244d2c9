import "./library/lang.ts";
import "./library/strings.ts";
import "./library/streams.ts";
import "./library/dates.ts";
import { illegalArgument, isObject } from "../support/failures.ts";
import { Lru } from "../support/lru.ts";
import { Options } from "../support/options.ts";
import { type CompiledProgram, type Contract, compileProgram } from "./compiler/program.ts";
import type { FieldKind, FieldValue, ScriptDocument } from "./document.ts";
import { scriptFailure } from "./failures.ts";
import { fromJson, toFieldValue, toJson, toSpelledJson } from "./json.ts";
import type { Expression } from "./language/syntax.ts";
import { Doc, fieldValue } from "./library/doc.ts";
import { RUNTIME_HELPERS, type Run, running, SCORE_HELPERS } from "./library/helpers.ts";
import { toBoolean } from "./runtime/classes.ts";
import { Collection } from "./runtime/collections.ts";
import { Dictionary } from "./runtime/maps.ts";
import { LIMITS, meter } from "./runtime/meter.ts";
import { double } from "./runtime/numbers.ts";
import type { Value } from "./runtime/values.ts";

export type { FieldKind, FieldValue, ScriptDocument };

const SEARCH = { params: "Map", doc: "Map" };

const CONTRACTS = {
  filter: { variables: SEARCH, returns: "boolean" },
  score: { variables: { ...SEARCH, _score: "double" }, returns: "double", helpers: SCORE_HELPERS },
  field: { variables: SEARCH, returns: "def" },
  sort: { variables: { ...SEARCH, _score: "double" }, returns: "def" },
  aggregation: { variables: { ...SEARCH, _score: "def", _value: "def" }, returns: "def" },
  runtime: { variables: SEARCH, returns: "void", helpers: RUNTIME_HELPERS },
  update: { variables: { params: "Map", ctx: "Map" }, returns: "def" },
} satisfies Record<string, Contract>;

/** Where a script stands in a request, which decides its variables and functions. */
export type ScriptContext = keyof typeof CONTRACTS;

export interface ScriptInputs {
  /** `_value`, in an aggregation that has both a field and a script. */
  value?: { kind: FieldKind; value: FieldValue };
}

const MAX_CACHED = 100;
const programs = new Lru<string, CompiledProgram>(MAX_CACHED, () => 1);

/** `spec` is the source, or `{ source, lang, params }`. Call it for each request: a `Script` has one budget of steps. */
export function compileScript(spec: unknown, context: ScriptContext): Script {
  const options = new Options(
    typeof spec === "string" ? { source: spec } : spec,
    "script",
    "x_content_parse_exception",
  );
  if (options.has("id")) throw illegalArgument("Stored scripts are not supported. Give the script's [source].");
  options.allowOnly("source", "inline", "lang", "params");
  const lang = options.string("lang", "painless");
  if (lang !== "painless") throw illegalArgument(`script_lang not supported [${lang}]. Write the script in Painless.`);
  const source = options.string("source") ?? options.string("inline") ?? options.missing("source");
  if (source.length > LIMITS.sourceLength) {
    throw illegalArgument(
      `A script may have ${LIMITS.sourceLength} characters, not ${source.length}. Move its data to [params].`,
    );
  }
  const params = options.raw("params") ?? {};
  if (!isObject(params)) throw options.invalid("params", "an object");
  return new Script(cachedProgram(source, context), source, params);
}

let compiledSincePause = 0;

/** A request's scripts are all compiled without a pause, and it may hold hundreds. */
function counted(source: string): string {
  if (compiledSincePause === 0) {
    queueMicrotask(() => {
      compiledSincePause = 0;
    });
  }
  compiledSincePause += source.length;
  if (compiledSincePause <= LIMITS.allSourcesLength) return source;
  throw illegalArgument(
    `The scripts have over ${LIMITS.allSourcesLength} characters in all. Move their data to [params].`,
  );
}

function cachedProgram(source: string, context: ScriptContext): CompiledProgram {
  const key = `${context} ${source}`;
  const outer = { ...meter };
  try {
    const program = programs.get(key) ?? compileProgram(counted(source), CONTRACTS[context]);
    programs.set(key, program);
    return program;
  } catch (thrown) {
    throw scriptFailure(thrown, "compile", source);
  } finally {
    Object.assign(meter, outer);
  }
}

/** `params`, in which `_source` is the document's, parsed when it is first read. */
class Params extends Dictionary {
  source: Value = null;

  override get(key: Value): Value {
    const document = key === "_source" ? running.run?.document : undefined;
    if (!document?.source) return super.get(key);
    this.source ??= fromJson(document.source());
    return this.source;
  }
}

const NO_DOCUMENT: ScriptDocument = { kindOf: () => undefined, values: () => [] };
const asDouble = (result: Value) => toFieldValue(result, "double") as number;

/** A script with its `params`. A run leaves nothing behind, so one that throws `Pending` can be repeated. */
export class Script {
  /** The fields of `doc` that it names, outright or as `doc[params.name]`. It may read others too. */
  readonly fields: string[];
  readonly usesScore: boolean;
  readonly source: string;
  private readonly program: CompiledProgram;
  private readonly paramsJson: Record<string, unknown>;
  private params: Params | undefined;
  private doc: Doc | undefined;
  private steps = LIMITS.steps;

  constructor(program: CompiledProgram, source: string, params: Record<string, unknown>) {
    const names = program.fieldKeys.map((key) => fieldName(key, params));
    this.fields = [...new Set(names.filter((name) => name !== undefined))];
    this.usesScore = program.variables.includes("_score");
    this.source = source;
    this.program = program;
    this.paramsJson = params;
  }

  /** The result as plain JSON. A long past 2^53 is a bigint, and a double may be NaN or infinite. */
  run(document = NO_DOCUMENT): unknown {
    return this.execute(document, (result) => toJson(result));
  }

  test(document = NO_DOCUMENT): boolean {
    return this.execute(document, toBoolean);
  }

  /** The result as a double, for a score or a sort. */
  number(document = NO_DOCUMENT): number {
    return this.execute(document, asDouble);
  }

  /** What it emits, or else its result (the items of a list; nothing for null), as values of that kind, unsorted. */
  values(document: ScriptDocument, kind: FieldKind, inputs?: ScriptInputs): FieldValue[] {
    const finish = (result: Value, { emitted }: Run) => {
      const items = result === null ? emitted : result instanceof Collection ? result.toArray() : [result];
      return items.filter((item) => item !== null).map((item) => toFieldValue(item, kind));
    };
    return this.execute(document, finish, inputs);
  }

  /** Runs on a copy of `ctx` (`_source`, `op`, `_id` and so on), and returns that copy as the script left it, for `stringifyJson`. */
  update(ctx: Record<string, unknown>): Record<string, unknown> {
    return this.metered({ document: NO_DOCUMENT, emitted: [] }, () => {
      const copy = fromJson(ctx, "open", "LinkedHashMap");
      this.program.run(this.program.variables.map((name) => (name === "ctx" ? copy : this.freshParams())));
      return toSpelledJson(copy) as Record<string, unknown>;
    });
  }

  private execute<T>(document: ScriptDocument, finish: (result: Value, run: Run) => T, inputs?: ScriptInputs): T {
    const run: Run = { document, emitted: [] };
    return this.metered(run, () => {
      const result = this.program.run(this.program.variables.map((name) => this.variable(name, document, inputs)));
      return finish(result, run);
    });
  }

  private variable(name: string, document: ScriptDocument, inputs?: ScriptInputs): Value {
    if (name === "_score") return double(document.score?.() ?? 0);
    if (name === "_value") return inputs?.value ? fieldValue(inputs.value.kind, inputs.value.value) : null;
    if (name === "doc") {
      this.doc ??= new Doc(document);
      return this.doc.moveTo(document);
    }
    return this.freshParams();
  }

  private freshParams(): Params {
    if (!this.params) {
      const params = new Params();
      for (const [key, value] of Object.entries(this.paramsJson)) {
        if (value !== undefined) params.put(key, fromJson(value, "params"));
      }
      params.access = "params";
      this.params = params;
    }
    this.params.source = null;
    return this.params;
  }

  /** A script may read a runtime field, and so start another; the meter is then put back as it was. */
  private metered<T>(run: Run, work: () => T): T {
    const { steps, bytes, stack, position, paramsChanged } = meter;
    const outer = running.run;
    const allowance = Math.min(LIMITS.steps, this.steps + LIMITS.stepsPerRun);
    const { debt } = run.document;
    const shared = outer ? steps : LIMITS.stepsOfRequest + LIMITS.stepsPerRun - (debt?.steps ?? 0);
    meter.steps = Math.min(shared, allowance);
    meter.bytes = outer ? bytes : LIMITS.bytes;
    meter.stack = outer ? stack - 30 : LIMITS.stack;
    meter.position = 0;
    meter.paramsChanged = false;
    running.run = run;
    const granted = meter.steps;
    try {
      return work();
    } catch (thrown) {
      throw scriptFailure(thrown, "runtime", this.source);
    } finally {
      const spent = granted - Math.max(0, meter.steps);
      if (meter.paramsChanged) this.params = undefined;
      this.steps = allowance - spent;
      if (debt && !outer) debt.steps = Math.max(0, debt.steps + spent - LIMITS.stepsPerRun);
      running.run = outer;
      meter.steps = steps - spent;
      meter.bytes = bytes;
      meter.stack = stack;
      meter.position = position;
      meter.paramsChanged = paramsChanged;
    }
  }
}

function stringIn(node: Expression): string | undefined {
  return node.is === "literal" && typeof node.value === "string" ? node.value : undefined;
}

/** The name in `doc['name']` or `doc[params.name]`. */
function fieldName(key: Expression, params: Record<string, unknown>): string | undefined {
  if (key.is !== "field" && key.is !== "index") return stringIn(key);
  if (key.target.is !== "variable" || key.target.name !== "params") return undefined;
  const param = key.is === "field" ? key.name : stringIn(key.key);
  const name = param !== undefined && Object.hasOwn(params, param) ? params[param] : undefined;
  return typeof name === "string" ? name : undefined;
}

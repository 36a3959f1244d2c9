import { ALIAS_OPTIONS, aliasesByIndex, checkAlias, readAlias } from "../../index/alias-definition.ts";
import { type Alias, aliasesOf } from "../../index/aliases.ts";
import type { Catalog } from "../../index/catalog.ts";
import { Change } from "../../index/change.ts";
import { indexNotFound } from "../../index/index.ts";
import { FossickError } from "../../protocol/errors.ts";
import { Options } from "../../support/options.ts";
import { matchesPattern } from "../../support/text.ts";
import { ACKNOWLEDGED, type Call, CLUSTER_PARAMETERS, invalidRequest, jsonIn, Reply, route } from "../route.ts";
import { INDICES_OPTIONS, indicesOf } from "../targets.ts";

const fits = (pattern: string, name: string) => pattern === "_all" || matchesPattern(pattern, name);

function namesIn(options: Options, one: string, many: string): string[] {
  const names = options.strings(many) ?? options.strings(one) ?? options.missing(one);
  return names.flatMap((list) => list.split(","));
}

/** The aliases of every index, as a list of actions changes them. Nothing is stored before `commit`. */
class AliasChanges {
  private readonly catalog: Catalog;
  private readonly aliases: Map<string, Map<string, Alias>>;
  /** By index and alias; undefined removes it. */
  private readonly edits = new Map<string, Map<string, Alias | undefined>>();
  private readonly dropped = new Set<string>();
  private readonly missing: string[] = [];

  constructor(catalog: Catalog) {
    this.catalog = catalog;
    this.aliases = aliasesByIndex(catalog);
  }

  async apply(action: Options): Promise<void> {
    const [kind, ...others] = action.allowOnly("add", "remove", "remove_index").keys();
    const options = kind !== undefined && others.length === 0 && action.object(kind);
    if (!options) throw invalidRequest("each alias action must be one of [add], [remove] and [remove_index]");
    const indices = this.catalog.resolve(namesIn(options, "index", "indices").join(",")).map(({ name }) => name);
    if (kind === "remove_index") return this.drop(indices, options.allowOnly("index", "indices"));
    options.allowOnly("index", "indices", "alias", "aliases", ...(kind === "add" ? ALIAS_OPTIONS : ["must_exist"]));
    if (indices.length === 0) throw indexNotFound(namesIn(options, "index", "indices").join(","));
    for (const name of namesIn(options, "alias", "aliases")) {
      if (kind === "remove") this.remove(indices, name, options.boolean("must_exist"));
      else for (const index of indices) this.edit(index, name, await readAlias(name, options));
    }
  }

  private edit(index: string, name: string, alias: Alias | undefined): void {
    if (alias) this.aliases.get(index)?.set(name, alias);
    else this.aliases.get(index)?.delete(name);
    this.edits.set(index, (this.edits.get(index) ?? new Map()).set(name, alias));
  }

  private remove(indices: string[], pattern: string, mustExist: boolean | undefined): void {
    const found = indices.flatMap((index) =>
      [...(this.aliases.get(index)?.keys() ?? [])].filter((name) => fits(pattern, name)).map((name) => [index, name]),
    );
    if (found.length === 0 && mustExist) throw aliasesMissing([pattern]);
    if (found.length === 0 && mustExist === undefined) this.missing.push(pattern);
    for (const [index, name] of found) this.edit(index, name, undefined);
  }

  private drop(indices: string[], options: Options): void {
    const patterns = namesIn(options, "index", "indices");
    for (const index of indices) {
      if (!patterns.some((pattern) => fits(pattern, index))) throw options.invalid("index", "an index, not an alias");
      this.dropped.add(index);
      this.aliases.delete(index);
    }
  }

  /** Each index has its own commit. Those that gain an alias go first, so that a moving alias is never missing. */
  async commit(): Promise<void> {
    if (this.edits.size + this.dropped.size === 0 && this.missing.length > 0) throw aliasesMissing(this.missing);
    const gains = (edits: Map<string, Alias | undefined>) => [...edits].filter(([, alias]) => alias);
    for (const edits of this.edits.values()) for (const [name] of gains(edits)) checkAlias(name, this.aliases);
    for (const [index, edits] of [...this.edits].sort(([, a], [, b]) => gains(b).length - gains(a).length)) {
      await (await this.catalog.index(index).writer()).change((base) => {
        if (!base) throw indexNotFound(index);
        const change = new Change(base);
        const aliases = new Map([...Object.entries(base.manifest.aliases), ...edits]);
        change.manifest.aliases = Object.fromEntries([...aliases].filter(([, alias]) => alias));
        return change;
      });
    }
    for (const index of this.dropped) await (await this.catalog.index(index).writer()).drop();
  }
}

function aliasesMissing(names: string[]): FossickError {
  return new FossickError("aliases_not_found_exception", `aliases [${names.join(", ")}] missing`, {}, 404);
}

async function change({ engine }: Call, actions: unknown[]): Promise<unknown> {
  if (actions.length === 0) throw invalidRequest("Must specify at least one alias action");
  const changes = new AliasChanges(engine.catalog);
  for (const action of actions) await changes.apply(new Options(action, "alias action"));
  await changes.commit();
  return ACKNOWLEDGED;
}

function put(call: Call): Promise<unknown> {
  const body = new Options(jsonIn(call.text) ?? {}, "alias");
  const given = Object.fromEntries(body.keys().map((key) => [key, body.raw(key)]));
  return change(call, [{ add: { index: call.path.index, alias: call.path.name, ...given } }]);
}

async function get(call: Call): Promise<Reply> {
  const patterns = call.path.name?.split(",");
  const found = indicesOf(call).map((index) => ({
    index: index.name,
    aliases: [...aliasesOf(index)].filter(([name]) => patterns?.some((pattern) => fits(pattern, name)) ?? true),
  }));
  const shown = found.filter(({ aliases }) => !patterns || aliases.length > 0);
  const body = Object.fromEntries(shown.map(({ index, aliases }) => [index, { aliases: Object.fromEntries(aliases) }]));
  const names = new Set(found.flatMap(({ aliases }) => aliases.map(([name]) => name)));
  const missing = patterns?.filter((name) => name !== "_all" && !name.includes("*") && !names.has(name)) ?? [];
  if (missing.length === 0) return new Reply(200, body);
  const error = `alias${missing.length > 1 ? "es" : ""} [${missing.join(",")}] missing`;
  return new Reply(404, { error, status: 404, ...body });
}

export const ALIAS_ROUTES = [
  route("POST", "/_aliases", CLUSTER_PARAMETERS, (call) =>
    change(call, new Options(jsonIn(call.text) ?? {}, "aliases").allowOnly("actions").list("actions")),
  ),
  ...["_alias", "_aliases"].flatMap((word) => [
    route("GET", `/{index?}/${word}/{name?}`, [...INDICES_OPTIONS, "local"], get),
    route("PUT POST", `/{index}/${word}/{name?}`, CLUSTER_PARAMETERS, put),
    route("DELETE", `/{index}/${word}/{name}`, CLUSTER_PARAMETERS, (call) =>
      change(call, [{ remove: { index: call.path.index, alias: call.path.name } }]),
    ),
  ]),
];

import { FossickError } from "../protocol/errors.ts";
import { parseQuery } from "../query/parse.ts";
import { isObject } from "../support/failures.ts";
import { Options } from "../support/options.ts";
import { settle } from "../support/pending.ts";
import { exceedsBytes } from "../support/text.ts";
import { type Alias, aliasesOf } from "./aliases.ts";
import type { Catalog } from "./catalog.ts";

export const ALIAS_OPTIONS = ["filter", "routing", "index_routing", "search_routing", "is_write_index"];

function invalidAliasName(name: string, problem: string): FossickError {
  return new FossickError("invalid_alias_name_exception", `Invalid alias name [${name}], ${problem}.`, { alias: name });
}

export async function readAlias(name: string, options: Options): Promise<Alias> {
  if (/^([_+-]|\.?\.?$)|[ "*\\<|,>/?#:]/.test(name) || exceedsBytes(name, 255)) {
    throw invalidAliasName(name, `must have 1 to 255 bytes, not start with _ - +, and hold no space or "*\\<|,>/?#:`);
  }
  const filter = options.raw("filter");
  if (filter !== undefined) await settle(() => parseQuery(filter));
  const alias: Alias = {
    filter,
    index_routing: options.string("index_routing") ?? options.string("routing"),
    search_routing: options.string("search_routing") ?? options.string("routing"),
    is_write_index: options.boolean("is_write_index"),
  };
  // A manifest is plain JSON, and every query takes a long as text too.
  return JSON.parse(JSON.stringify(alias, (_, value) => (typeof value === "bigint" ? String(value) : value)));
}

/** `aliases` are those of each index, by its name, as they would be after a change to the alias `name`. */
export function checkAlias(name: string, aliases: Map<string, Map<string, Alias>>): void {
  if (aliases.has(name)) throw invalidAliasName(name, "an index exists with the same name as the alias");
  const writers = [...aliases].filter(([, own]) => own.get(name)?.is_write_index).map(([index]) => index);
  if (writers.length > 1) {
    const cause = `alias [${name}] has more than one write index [${writers.join(",")}].`;
    throw new FossickError("illegal_state_exception", `${cause} Set [is_write_index] on only one.`, {}, 500);
  }
}

export function aliasesByIndex(catalog: Catalog): Map<string, Map<string, Alias>> {
  return new Map(catalog.resolve("*").map((index) => [index.name, aliasesOf(index)]));
}

/** Checks the name and the `aliases` of an index that is about to be created, against the indices that exist. */
export async function aliasesOfNewIndex(catalog: Catalog, index: string, body: unknown): Promise<Map<string, Alias>> {
  if (catalog.withAlias(index).length > 0) {
    throw new FossickError("invalid_index_name_exception", `Invalid index name [${index}], already exists as alias.`);
  }
  const given = new Options((isObject(body) && body.aliases) || {}, "aliases");
  const aliases = new Map<string, Alias>();
  for (const name of given.keys()) {
    aliases.set(name, await readAlias(name, new Options(given.raw(name), name).allowOnly(...ALIAS_OPTIONS)));
    checkAlias(name, aliasesByIndex(catalog).set(index, aliases));
  }
  return aliases;
}

// Reading and changing the mappings and the settings of indices.
import { Change } from "../../index/change.ts";
import { type Index, indexNotFound } from "../../index/index.ts";
import { updateMapping } from "../../mapping/define.ts";
import { Mapping, type MappingJson } from "../../mapping/mapping.ts";
import { flattenSettings, nestSettings } from "../../mapping/settings.ts";
import { illegalArgument, isObject } from "../../support/failures.ts";
import { settle } from "../../support/pending.ts";
import { matchesPattern } from "../../support/text.ts";
import { ACKNOWLEDGED, type Call, invalidRequest, jsonIn, requiredText, route } from "../route.ts";
import { ADMIN_PARAMETERS, byIndex, expressionOf, indicesOf } from "../targets.ts";

/** The settings that decide how documents are indexed, which therefore cannot change. */
const STATIC_SETTING =
  /^index\.(analysis\.|similarity\.|mapping\.(coerce|ignore_malformed)$|number_of_(routing_)?shards$)/;

export function settingsOf({ name, manifest }: Index, { parameters, path }: Call): Record<string, unknown> {
  const all = {
    "index.number_of_shards": "1",
    "index.number_of_replicas": "0",
    ...manifest?.settings,
    "index.creation_date": String(manifest?.createdAt),
    "index.uuid": String(manifest?.uuid),
    "index.provided_name": name,
  };
  const patterns = path.name === "_all" ? undefined : path.name?.split(",");
  const isWanted = (key: string) => patterns?.some((pattern) => matchesPattern(pattern, key)) ?? true;
  const wanted = Object.fromEntries(Object.entries(all).filter(([key]) => isWanted(key)));
  return parameters.flag("flat_settings") ? wanted : nestSettings(wanted, "");
}

async function getSettings(call: Call): Promise<unknown> {
  return byIndex(call, (index) => ({ settings: settingsOf(index, call) }));
}

async function getMapping(call: Call): Promise<unknown> {
  return byIndex(call, ({ manifest }) => ({ mappings: manifest?.mappings }));
}

/** Every field and multi-field under an object's definition. */
function* fieldsIn(parent: MappingJson, prefix: string): Generator<[path: string, mapping: MappingJson]> {
  for (const [name, child] of Object.entries<MappingJson>({ ...((parent.properties ?? parent.fields) as object) })) {
    if (child.type && child.type !== "object" && child.type !== "nested") yield [prefix + name, { [name]: child }];
    yield* fieldsIn(child, `${prefix}${name}.`);
  }
}

async function getFieldMappings(call: Call): Promise<unknown> {
  const patterns = call.path.name?.split(",") ?? [];
  return byIndex(call, ({ manifest }) => {
    const fields = [...fieldsIn((manifest?.mappings ?? {}) as MappingJson, "")]
      .filter(([path]) => patterns.some((pattern) => matchesPattern(pattern, path)))
      .map(([path, mapping]) => [path, { full_name: path, mapping }]);
    return { mappings: Object.fromEntries(fields) };
  });
}

/** Gives each index the mapping that `change` makes of its own, or none of them if it refuses one. */
async function remap(call: Call, change: (current: Mapping) => Mapping): Promise<unknown> {
  await call.engine.catalog.read(expressionOf(call), async (snapshots) => {
    for (const { mapping } of snapshots) await settle(() => change(mapping));
  });
  for (const index of indicesOf(call)) {
    await (await index.writer()).change(async (base) => {
      if (!base) throw indexNotFound(index.name);
      const next = new Change(base);
      next.setMapping(await settle(() => change(base.mapping)));
      return next;
    });
  }
  return ACKNOWLEDGED;
}

async function putMapping(call: Call): Promise<unknown> {
  const body = jsonIn(requiredText(call));
  if (isObject(body) && "_doc" in body) throw illegalArgument("Types cannot be provided in put mapping requests");
  return remap(call, (current) => updateMapping(current, body));
}

async function putSettings(call: Call): Promise<unknown> {
  const body = jsonIn(requiredText(call));
  const changes = [...flattenSettings(isObject(body) ? (body.settings ?? body) : body)];
  if (changes.length === 0) throw invalidRequest("no settings to update");
  const fixed = changes.map(([key]) => key).filter((key) => STATIC_SETTING.test(key));
  if (fixed.length > 0) {
    throw illegalArgument(`Can't update non dynamic settings [[${fixed.join(", ")}]]. Rebuild the index with them.`);
  }
  const preserves = call.parameters.flag("preserve_existing");
  return remap(call, (current) => {
    const made = changes.filter(([key]) => !preserves || !Object.hasOwn(current.settings.stored, key));
    return new Mapping(current.toJSON(), current.settings.with(Object.fromEntries(made)));
  });
}

export const MAPPING_ROUTES = [
  ...["_mapping", "_mappings"].flatMap((word) => [
    route("GET", `/{index?}/${word}`, ADMIN_PARAMETERS, getMapping),
    route("PUT POST", `/{index}/${word}`, ADMIN_PARAMETERS, putMapping),
  ]),
  route("GET", "/{index?}/_mapping/field/{name}", ADMIN_PARAMETERS, getFieldMappings),
  route("GET", "/{index?}/_settings/{name?}", [...ADMIN_PARAMETERS, "flat_settings"], getSettings),
  route("PUT", "/{index?}/_settings", [...ADMIN_PARAMETERS, "preserve_existing", "flat_settings"], putSettings),
];

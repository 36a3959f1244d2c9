import { buildBundle } from "../../worker/bundle/build.ts";
import type { Engine } from "../../worker/engine.ts";
import { flattenSettings } from "../../worker/mapping/settings.ts";
import { illegalArgument } from "../../worker/support/failures.ts";
import { readId } from "../facade/ids.ts";
import { type FileOptions, readRecords } from "../files/read-records.ts";
import { Loader, located, withEngine } from "./engine.ts";
import { type Files, filesOf } from "./folder.ts";
import { Survey } from "./survey.ts";

export interface RecordsOptions extends FileOptions {
  /** The field with each record's id. By default it is `id`, and a record without one gets a running number. */
  id?: string;
  /** The tag or name of the language whose stemmer the default analyzer uses. */
  language?: string;
  settings?: object;
  /** Fields that these leave out are mapped from their values. */
  mappings?: object;
  /** The files are read twice, and `total` is known the second time. */
  onProgress?: (done: number, total?: number) => void;
}

export interface BuiltRecords {
  files: Files;
  count: number;
  /** Such as `year (long)`. */
  fields: string[];
}

const INDEX = "records";

/** Text is analyzed by `universal`, unless the settings have a default of their own. */
function settingsFor(settings: object | undefined, language: string | undefined): object {
  const flat = flattenSettings(settings ?? {});
  const prefix = "index.analysis.analyzer.default.";
  if (![...flat.keys()].some((key) => key.startsWith(prefix))) {
    flat.set(`${prefix}type`, "universal");
    if (language !== undefined) flat.set(`${prefix}language`, language);
  } else if (language !== undefined) {
    throw illegalArgument(
      "The settings define a default analyzer, so the [language] option has no use. Leave one out.",
    );
  }
  return Object.fromEntries(flat);
}

/** The record's own id, if it has one. */
function idOf(record: Record<string, unknown>, field: string | undefined, origin: string): string | undefined {
  const id = Object.hasOwn(record, field ?? "id") ? record[field ?? "id"] : null;
  try {
    if (id === null && field) throw illegalArgument(`The record has no [${field}], which the [id] option names.`);
    return id === null ? undefined : readId(id);
  } catch (error) {
    throw located(error, origin);
  }
}

async function* readAll(paths: string[], options: FileOptions) {
  for (const path of paths) {
    for await (const { record, line } of readRecords(path, options)) yield { record, origin: `${path}:${line}` };
  }
}

function listFields(engine: Engine): Promise<string[]> {
  return engine.catalog.read(INDEX, async ([{ mapping }]) =>
    mapping
      .namesMatching("*")
      .flatMap((name) => (name.endsWith(".keyword") ? [] : `${name} (${mapping.field(name)?.type})`)),
  );
}

/** Builds a bundle from files of records. The first reading checks ids and chooses types, and the second indexes. */
export async function buildRecords(paths: string[], options: RecordsOptions): Promise<BuiltRecords> {
  const { id: idField, language, settings: givenSettings, mappings, onProgress, onWarning, ...fileOptions } = options;
  const settings = settingsFor(givenSettings, language);
  const survey = new Survey(onWarning);
  const ids = new Set<string>();
  let total = 0;
  for await (const { record, origin } of readAll(paths, { ...fileOptions, onWarning })) {
    survey.add(record, origin);
    const id = idOf(record, idField, origin);
    if (id !== undefined) {
      if (ids.has(id)) onWarning?.(`${origin}: The id [${id}] was used before. This record replaces the earlier one.`);
      ids.add(id);
    }
    total++;
    onProgress?.(total);
  }
  if (total === 0) throw illegalArgument(`There are no records in ${paths.join(", ")}, so nothing was built.`);

  // Running numbers must not meet the ids of other records.
  const prefix = ids.size > 0 ? "#" : "";
  return withEngine(async (engine) => {
    const loader = await Loader.begin(engine, INDEX, { settings, mappings: survey.complete(mappings ?? {}) });
    const checkDates = () => engine.catalog.read(INDEX, async ([{ mapping }]) => survey.checkDates(mapping));
    await checkDates();
    let done = 0;
    for await (const { record, origin } of readAll(paths, fileOptions)) {
      done++;
      const id = idOf(record, idField, origin) ?? `${prefix}${done}`;
      // Exports from databases keep the id here, and no document may have a field of this name.
      if (idField === "_id") delete record._id;
      await loader.add(id, record, origin);
      onProgress?.(done, total);
    }
    await loader.commit();
    await checkDates(); // dynamic templates may have added date fields
    const files = filesOf(await buildBundle(engine, [{ language: "", index: INDEX }]));
    return { files, fields: await listFields(engine), count: await engine.count(INDEX, undefined) };
  });
}

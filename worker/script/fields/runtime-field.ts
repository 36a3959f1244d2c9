import type { Segment } from "../../index/snapshot.ts";
import type { DocValues, Field } from "../../mapping/field.ts";
import { FIELD_TYPES } from "../../mapping/field-types.ts";
import type { DateField } from "../../mapping/types/date.ts";
import type { NumberField } from "../../mapping/types/number.ts";
import type { ComputedField, ValueReader } from "../../scoring/field-values.ts";
import type { SearchContext } from "../../search/context.ts";
import { illegalArgument } from "../../support/failures.ts";
import { isScalar, Options } from "../../support/options.ts";
import { lazy, Pending } from "../../support/pending.ts";
import { valuesAt } from "../../support/source-paths.ts";
import { compareText } from "../../support/text.ts";
import { SegmentDocument } from "../binding.ts";
import { compileScript, type FieldValue } from "../script.ts";
import { computeColumn } from "./runtime-column.ts";

const TYPES = ["keyword", "long", "double", "boolean", "date"] as const;
type RuntimeType = (typeof TYPES)[number];

function ascending(a: FieldValue, b: FieldValue): number {
  if (typeof a === "string") return compareText(a, b as string);
  return a < b ? -1 : Number(a > b);
}

/** What a field without a script makes of a value in `_source`. One that does not fit its type is left out. */
function fromSource(field: Field, value: unknown): FieldValue[] {
  if (!isScalar(value)) return [];
  const text = String(value);
  if (field.type === "keyword") return [text];
  if (field.type === "boolean") return text === "true" || text === "false" ? [text === "true"] : [];
  try {
    return [field.type === "date" ? (field as DateField).format.parse(text) : (field as NumberField).parse(text)];
  } catch (thrown) {
    if (thrown instanceof Pending) throw thrown;
    return [];
  }
}

/** Sorts what `read` gives, and refuses a field that depends on itself. */
function readerOf(name: string, read: (document: SegmentDocument) => FieldValue[], context: SearchContext) {
  let isRunning = false;
  return (segment: Segment): ValueReader => {
    const document = new SegmentDocument(context, segment);
    return (doc) => {
      if (isRunning) throw illegalArgument(`Cyclic dependency detected: runtime field [${name}] reads itself.`);
      isRunning = true;
      try {
        return read(document.at(doc)).sort(ascending);
      } finally {
        isRunning = false;
      }
    };
  };
}

/**
 * Checks a definition, and gives what makes its field for each index. That is a mapped field of the same type, so it
 * reads the values of queries and prints its own as usual, but with the script in place of its column.
 */
export function readRuntimeField(name: string, options: Options): (context: SearchContext) => ComputedField {
  const type: RuntimeType = options.choice("type", TYPES) ?? options.missing("type");
  options.allowOnly("type", "script", ...(type === "date" ? ["format", "locale"] : []));
  const script = options.has("script") ? compileScript(options.raw("script"), "runtime") : undefined;
  const mapped = new Options({ format: options.raw("format"), locale: options.raw("locale") }, options.where);

  return (context) => {
    const { mapping, settings } = context.index;
    if (mapping.isMetadata(name)) throw illegalArgument(`[${name}] is a metadata field. Rename the runtime field.`);
    const plain = FIELD_TYPES.get(type)?.({ name, type, options: mapped, settings }) as Field;
    const read = (document: SegmentDocument) =>
      script?.values(document, type) ?? valuesAt(document.source(), name).flatMap((value) => fromSource(plain, value));
    const reader = readerOf(name, read, context);
    const columns = lazy(() => computeColumn(context, type, reader));
    const docValues = ({ place }: Segment): DocValues | undefined => columns()[place];
    return Object.assign(Object.create(plain) as Field, { reader, docValues });
  };
}

import { DEFAULT_SIMILARITY, type Similarity } from "../plan/scoring.ts";
import { Options } from "../support/options.ts";

const BUILT_IN = new Map<string, Similarity>([
  ["default", DEFAULT_SIMILARITY],
  ["BM25", DEFAULT_SIMILARITY],
  ["boolean", { type: "boolean" }],
]);

/** From its definition in an index's settings, if it has one. Undefined if it is not built in either. */
export function readSimilarity(name: string, definition: unknown): Similarity | undefined {
  if (definition === undefined) return BUILT_IN.get(name);
  const options = new Options(definition, `similarity.${name}`, "illegal_argument_exception");
  if ((options.choice("type", ["bm25", "boolean"]) ?? options.missing("type")) === "boolean") {
    options.allowOnly("type");
    return { type: "boolean" };
  }
  options.allowOnly("type", "k1", "b", "discount_overlaps");
  const k1 = Math.fround(options.number("k1", 1.2));
  const b = Math.fround(options.number("b", 0.75));
  if (!(k1 >= 0 && Number.isFinite(k1))) throw options.invalid("k1", "a finite number, 0 or more");
  if (!(b >= 0 && b <= 1)) throw options.invalid("b", "from 0 to 1");
  if (!options.boolean("discount_overlaps", true)) throw options.invalid("discount_overlaps", "true in fossick");
  return { type: "BM25", k1, b };
}

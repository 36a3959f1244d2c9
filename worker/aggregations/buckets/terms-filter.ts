import { compiledFor } from "../../automaton/allowance.ts";
import type { Dfa } from "../../automaton/dfa.ts";
import { regexpDfa } from "../../automaton/regexp.ts";
import { accepts } from "../../automaton/run.ts";
import { FossickError } from "../../protocol/errors.ts";
import { inBlocks } from "../../scoring/blocks.ts";
import { murmur } from "../../scoring/random.ts";
import { illegalArgument, isObject } from "../../support/failures.ts";
import type { Options } from "../../support/options.ts";
import { settle } from "../../support/pending.ts";
import type { Definition } from "../aggregation.ts";
import type { Dictionary } from "../values/dictionary.ts";
import { parseNumber } from "../values/formats.ts";
import type { KeySource } from "../values/source.ts";
import { allPlaces, type Key, type Tally } from "../values/tally.ts";

const PARTITION_SEED = 31;
/** A mask, because `BigInt.asUintN` in a loop can crash the optimizing compiler of Node 20. */
const ALL_BITS = 2n ** 64n - 1n;

const mix = (bits: bigint, shift: bigint, factor: bigint) => ((bits ^ (bits >> shift)) * factor) & ALL_BITS;

type Selector = Dfa | Set<Key>;
/** The places of a tally whose keys pass. */
export type TermsFilter = (tally: Tally) => Promise<number[]>;

function readSelector({ name, options, contexts }: Definition, key: string, source: KeySource): Selector | undefined {
  const given = options.raw(key);
  if (given === undefined) return undefined;
  if (Array.isArray(given)) {
    const texts = options.strings(key) ?? [];
    const parse = source.kind === "keyword" ? (source.coding?.parse ?? String) : (source.format?.parse ?? parseNumber);
    return new Set<Key>(texts.map((text) => parse(text)));
  }
  if (source.kind !== "keyword" || source.coding) {
    const cause = `Aggregation [${name}] cannot support regular expression style include/exclude settings`;
    const message = `${cause} as they can only be applied to string fields. Use an array of values.`;
    throw new FossickError("aggregation_execution_exception", message, {}, 500);
  }
  const pattern = options.string(key, "");
  const limit = Math.min(...contexts.map(({ index }) => index.settings.limit("index.max_regex_length")));
  if (pattern.length > limit) {
    const cause = `The length of regex [${pattern.length}] in [${key}] has exceeded the allowed maximum of [${limit}].`;
    throw illegalArgument(`${cause} Raise the [index.max_regex_length] setting.`);
  }
  return compiledFor(contexts[0].request, `terms ${pattern}`, () => regexpDfa(pattern));
}

/** The server's hashes, so that a value falls in the same partition. */
function hashOf(key: Key, source: KeySource): bigint {
  if (typeof key === "string") return BigInt(murmur(key, PARTITION_SEED));
  let bits = source.kind === "double" ? new BigInt64Array(Float64Array.of(Number(key)).buffer)[0] : BigInt(key);
  if (source.kind === "double" && bits < 0n) bits ^= ALL_BITS >> 1n;
  const mixed = mix(mix(bits & ALL_BITS, 32n, 0x4cd6944c5cc20b6dn), 29n, 0xfc12c5b19d3259e9n);
  const hash = mixed ^ (mixed >> 32n);
  return hash > ALL_BITS >> 1n ? hash - ALL_BITS - 1n : hash;
}

function readPartition(options: Options, source: KeySource): (key: Key) => boolean {
  const include = (options.object("include") as Options).allowOnly("partition", "num_partitions");
  if (options.has("exclude"))
    throw illegalArgument("Cannot specify any excludes when using a partition-based include.");
  const count = include.integer("num_partitions") ?? include.missing("num_partitions");
  const partition = include.integer("partition") ?? include.missing("partition");
  if (partition < 0 || partition >= count) throw include.invalid("partition", "at least 0 and below [num_partitions]");
  return (key) => (hashOf(key, source) - BigInt(partition)) % BigInt(count) === 0n;
}

/** Walks the dictionaries rather than testing each term. Gives 1 for each rank that passes. */
function maskOf({ members, size }: Dictionary, include?: Selector, exclude?: Selector): Uint8Array {
  const mask = new Uint8Array(size).fill(include ? 0 : 1);
  const mark = (selector: Selector, passes: number) => {
    for (const { field, ranks } of members.values()) {
      const found = (ordinal: number) => (ordinal < 0 ? [] : [ordinal, ordinal + 1]);
      const runs =
        selector instanceof Set
          ? [...selector].flatMap((term) => found(field.find(`${term}`)))
          : field.accepted(selector);
      for (let run = 0; run < runs.length; run += 2) {
        for (let ordinal = runs[run]; ordinal < runs[run + 1]; ordinal++) mask[ranks[ordinal]] = passes;
      }
    }
  };
  if (include) mark(include, 1);
  if (exclude) mark(exclude, 0);
  return mask;
}

/** Reads the `include` and `exclude` of a terms aggregation. */
export function readTermsFilter(definition: Definition, source: KeySource): TermsFilter {
  const { options, pacer } = definition;
  const byKey = (passes: (key: Key) => boolean) => async (tally: Tally) => {
    const places: number[] = [];
    await inBlocks(tally.counts.length, pacer, (at) => passes(tally.key(at)) && places.push(at));
    return places;
  };
  if (isObject(options.raw("include"))) return byKey(readPartition(options, source));

  const [include, exclude] = ["include", "exclude"].map((key) => readSelector(definition, key, source));
  if (include && exclude && include instanceof Set !== exclude instanceof Set) {
    throw options.error(`Cannot mix a regex-based include or exclude with a set-based one in [${options.where}].`);
  }
  const { dictionary } = source;
  if (!dictionary || source.kind !== "keyword") {
    const has = (selector: Selector, key: Key) =>
      selector instanceof Set ? selector.has(key) : accepts(selector, `${key}`);
    return byKey((key) => (!include || has(include, key)) && !(exclude && has(exclude, key)));
  }
  let known: Uint8Array | undefined;
  return async (tally) => {
    const mask = known ?? (await settle(() => maskOf(dictionary(), include, exclude)));
    known = mask;
    return allPlaces(tally).filter((place) => mask[tally.ranks[place]] === 1);
  };
}

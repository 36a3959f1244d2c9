import { date, fraction, integer, long, prose, tag } from "./values.js";

/** A field is its mapping and a way to draw one value. Without `many`, a document has one value at most. */
export const field = (mapping, value, { many = true } = {}) => ({ mapping, value, many });

export const TEXT_FIELDS = {
  title: field({ type: "text" }, prose),
  body: field({ type: "text", analyzer: "english" }, prose),
  tag: field({ type: "keyword" }, tag),
};

export const FIELDS = {
  ...TEXT_FIELDS,
  stock: field({ type: "integer" }, integer),
  rank: field({ type: "short" }, (dice) => dice.int(1, 6), { many: false }),
  serial: field({ type: "long" }, long),
  price: field({ type: "double" }, fraction),
  ratio: field({ type: "float" }, fraction),
  seen: field({ type: "boolean" }, [true, false]),
  day: field({ type: "date" }, date),
};

export const valueFor = (dice, name, fields = FIELDS) => dice.draw(fields[name].value);

export function properties(fields) {
  const mapped = Object.entries(fields).filter(([, { mapping }]) => mapping);
  return Object.fromEntries(mapped.map(([name, { mapping }]) => [name, mapping]));
}

export function source(dice, fields) {
  const present = Object.entries(fields).filter(([, { value }]) => value && dice.chance(0.85));
  const values = ({ value, many }) =>
    many && dice.chance(0.2) ? dice.list(0, 3, () => dice.draw(value)) : dice.draw(value);
  return Object.fromEntries(present.map(([name, definition]) => [name, values(definition)]));
}

/** Mostly a few documents; sometimes more than a block of postings (128) or a scoring window (4,096) holds. */
function documentCount(dice) {
  if (dice.chance(0.05)) return dice.int(4100, 4600);
  return dice.chance(0.2) ? dice.int(129, 400) : dice.int(8, 40);
}

export function indexOf(dice, fields = FIELDS, { settings, mappings, count = documentCount(dice) } = {}) {
  return {
    settings,
    mappings: { ...mappings, properties: properties(fields) },
    writes: dice.list(count, count, (at) => ({ id: String(at + 1), source: source(dice, fields) })),
    batchSize: Math.ceil(count / dice.pick([1, 1, 2, 5])),
  };
}

export const emptyIndex = () => ({ writes: [] });

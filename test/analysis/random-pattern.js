const SETS = ["a", "a", "b", "c", "😀", ".", "[ab]", "[^a]", "\\w", "\\s"];
const COUNTS = ["*", "*", "+", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"];

/**
 * A pattern that means the same to Java and JavaScript. They differ on a repeat of what may be empty, on the groups
 * of earlier rounds of a repeat, and on a reference to a group that did not match, so it has none of these.
 */
export function randomPattern(random) {
  const count = (counts) => random.pick(counts) + random.pick(["", "", "?"]);
  const choice = (depth, captures) => random.list(1, 2, () => sequence(depth, captures)).join("|");
  const solid = (depth, captures) =>
    depth > 0 && random.chance(0.5)
      ? `(${captures && random.chance(0.5) ? "" : "?:"}${choice(depth - 1, captures)})`
      : random.pick(SETS);
  const extra = (depth, captures) =>
    random.pick([
      () => solid(depth, false) + count(COUNTS),
      () => solid(depth, false) + count(COUNTS),
      () => solid(depth, captures),
      () => `(?${random.pick(["=", "!", "<=", "<!"])}${choice(Math.max(0, depth - 1), captures && depth > 0)})`,
      () => random.pick(["^", "$", "\\b"]),
    ])();
  function sequence(depth, captures) {
    const extras = () => (depth > 0 || random.chance(0.3) ? random.list(0, 1, () => extra(depth, captures)) : []);
    const core = random.chance(0.3) ? solid(depth, false) + count(["+", "{1,2}"]) : solid(depth, captures);
    return [...extras(), core, ...extras()].join("");
  }
  if (random.chance(0.15)) return `(${choice(1, false)})${extra(1, true)}\\1`;
  return random.chance(0.2) ? extra(2, true) : choice(2, true);
}

export function randomText(random, longest) {
  return random.list(0, longest, () => random.pick(["a", "a", "a", "b", "b", "c", " ", "😀"])).join("");
}

/** A hidden property: a WeakMap of a response's many results would keep the garbage collector busy for seconds. */
const TYPE = Symbol("type");

/** Notes the type of an aggregation's or a suggester's result, without showing it in the response. */
export function markType<T extends object>(result: T, type: string): T {
  return Object.defineProperty(result, TYPE, { value: type });
}

function renamed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(renamed);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => {
      const type = member?.[TYPE];
      return [type ? `${type}#${name}` : name, renamed(member)];
    }),
  );
}

/** A search's response as `typed_keys` asks for it, with names such as `sterms#genres`. It must not be a copy. */
export function withTypedKeys<T extends Record<string, unknown>>(response: T): T {
  const sections = (["aggregations", "suggest"] as const).filter((key) => response[key]);
  return { ...response, ...Object.fromEntries(sections.map((key) => [key, renamed(response[key])])) };
}

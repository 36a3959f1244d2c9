import { describe, expect, test } from "vitest";
import { compileScript } from "../../worker/script/script.ts";
import { Pending } from "../../worker/support/pending.ts";
import { document, run } from "./sample.js";

function failure(attempt) {
  try {
    attempt();
  } catch (error) {
    return error;
  }
  throw new Error("It did not fail.");
}

describe("results", () => {
  test.each([
    ["9007199254740992L + 1", 9007199254740993n],
    ["0.1f", 0.1],
    ["params.list?.1", 2],
    ["doc['d'].value", "2024-03-30T22:15:30.120Z"],
    ["['a': [1, null, (char) 'x'], 2: new int[1]]", { a: [1, null, "x"], 2: [0] }],
    ["doc['ns'].values", [3, 5]],
    ["['__proto__': ['a': 1]]", JSON.parse('{"__proto__": {"a": 1}}')],
  ])("%s as JSON", (source, expected) => expect(run(source)).toEqual(expected));

  test("a chain of a thousand else-ifs", () => {
    const chain = Array.from({ length: 1000 }, (_, at) => `if (n == ${at}) { ${at * 2} }`).join(" else ");
    expect([999, 1000].map((n) => run(`int n = ${n}; ${chain} else { -1 }`))).toEqual([1998, -1]);
  });

  test.each([
    ["doc['n'].value * _score", 10.5],
    ["if (doc['n'].value > 9) { return 1 }", 0],
    ["saturation(doc['n'].value, 3)", 0.7],
    ["sigmoid(2, 1, 3)", 8 / 9],
    ["decayNumericLinear(1, 2, 2, 0.75, doc['n'].value)", 0.5],
    ["decayNumericExp(1, 2, 2, 0.5, doc['n'].value)", 0.25],
    ["decayNumericGauss(1, 2, 2, 0.5, doc['n'].value)", 0.0625],
    ["decayDateExp('2024-04-02T22:15:30.120Z', '1d', '24h', 0.5, doc['d'].value)", 0.25],
    ["decayGeoGauss('52.5, -0.12', '111.195km', '0km', 0.5, doc['p'].value)", 0.5],
  ])("%s as a score", (source, expected) => {
    expect(compileScript(source, "score").number(document)).toBeCloseTo(expected, 5);
  });

  test("a runtime field gives what it emits, afresh for each document", () => {
    const script = compileScript("for (n in doc['ns']) emit(n * 2)", "runtime");
    expect([script.values(document, "long"), script.values(document, "long")]).toEqual([
      [6, 10],
      [6, 10],
    ]);
  });

  test("aggregations get _value", () => {
    const value = { kind: "double", value: 2 };
    expect(compileScript("_value + 1", "aggregation").values(document, "keyword", { value })).toEqual(["3.0"]);
  });

  test("an update changes a copy and keeps the order of keys", () => {
    const ctx = { op: "index", _source: { z: 1, tags: ["a"], old: true } };
    const source = "ctx._source.z += params.n; ctx._source.tags.add('b'); ctx._source.remove('old')";
    const updated = compileScript({ source, params: { n: 2 } }, "update").update(ctx);
    expect(JSON.stringify(updated)).toBe('{"op":"index","_source":{"z":3,"tags":["a","b"]}}');
    expect(ctx._source).toEqual({ z: 1, tags: ["a"], old: true });
  });

  test("a change to params does not reach the next run", () => {
    const script = compileScript({ source: "params.l.add(1); params.l.size()", params: { l: [] } }, "field");
    expect([script.run(), script.run()]).toEqual([1, 1]);
  });

  test("a script may run inside another, and on any number of documents", () => {
    const inner = compileScript("emit(doc['n'].value + 1)", "runtime");
    const derived = { kindOf: () => "long", values: () => inner.values(document, "long") };
    const outer = compileScript("emit(1); emit(doc['derived'].value)", "runtime");
    for (let count = 0; count < 20_000; count++) outer.values(derived, "long");
    expect(outer.values(derived, "long")).toEqual([1, 8]);
  });
});

test.each([
  ["doc['a'].value + doc.b.value + doc.get('c').value", { fields: ["a", "b", "c"] }],
  ["doc[params.f].value * _score", { fields: ["price"], usesScore: true }],
  ["doc['a' + 1].value", { fields: [], usesScore: false }],
])("%s says what it reads", (source, expected) => {
  expect(compileScript({ source, params: { f: "price" } }, "score")).toMatchObject(expected);
});

describe("failures", () => {
  test("name the position and the cause", () => {
    expect(failure(() => run("int a = 0;\n1 / a"))).toMatchObject({
      type: "script_exception",
      details: { reason: "runtime error", position: { offset: 13 }, caused_by: { type: "arithmetic_exception" } },
    });
  });

  test.each([
    ["_score", "filter", "cannot resolve symbol [_score]"],
    ["emit(1)", "field", "Unknown call [emit]"],
    ["1", "filter", "Cannot cast from [int] to [boolean]"],
    ["'a'.toUppercase()", "field", "Did you mean [toUpperCase]?"],
    ["'a' =~ /a/", "field", "Regular expressions are not supported"],
    ["while (true) {}", "field", "no paths escape from while loop"],
    ["globalThis.process", "field", "cannot resolve symbol"],
    ["params.list.constructor('return 1')", "field", "not found"],
    ["def a = [:]; a.a = a; a", "field", "self-referencing"],
  ])("%s in a %s script", (source, context, message) => expect(() => run(source, context)).toThrow(message));

  test.each([[{ id: "a" }], [{ source: "1", lang: "mustache" }], [{ source: "1", param: {} }], [{}], [7]])(
    "%j is refused",
    (spec) => expect(failure(() => compileScript(spec, "field")).status).toBe(400),
  );

  test("Pending passes through a script's own catch", () => {
    const pending = new Pending(Promise.resolve());
    const values = () => {
      throw pending;
    };
    const script = compileScript("try { doc['n'].value } catch (Exception e) { 0 }", "field");
    expect(failure(() => script.run({ ...document, values }))).toBe(pending);
  });
});

describe("limits", () => {
  const BIG = "String s = 'a'; for (int i = 0; i < 20; i++) s += s;";
  const DOUBLED = "def a = [1]; for (int i = 0; i < 60; i++) a = [a, a];";
  test.each(
    [
      "int i = 0; while (true) { i++ }",
      "for (int i = 0; i < 9999; i++) for (int j = 0; j < 9999; j++) for (int k = 0; k < 9999; k++) {}",
      "while (true) { try { int x = 1 / params.zero } catch (Exception e) {} }",
      "long x = Long.MAX_VALUE; while (true) x = x * 31 + 7",
      "int f(int n) { return n == 0 ? 0 : f(n - 1) + f(n - 1) } f(60)",
      "int f(int n) { return f(n) } f(0)",
      "String s = 'a'; while (true) s += s",
      "def l = [1]; while (true) l.addAll(l)",
      "def l = []; while (true) l.add(0, 1)",
      "def m = [:]; for (long i = 0; ; i++) m[i << 32 | i] = i",
      "new int[2000000000]",
      "new int[9999][9999][9999]",
      `${BIG} s.replace('a', s)`,
      `${BIG} while (true) s.toUpperCase()`,
      `${BIG} while (true) s.lastIndexOf(s.substring(500000) + 'b')`,
      `${DOUBLED} a`,
      `${DOUBLED} a.hashCode()`,
      `${DOUBLED} '' + a`,
      "def a = []; a.add(a); a.toString()",
      "def d = doc['d'].value.withZoneSameInstant(ZoneId.of('Europe/Paris')); while (true) d = d.plusDays(40)",
      'for (int i = 0; ; i++) DateTimeFormatter.ofPattern("yyyy\'" + i + "\'")',
      "while (true) String.format('%,.2f', new def[] {1e300})",
      `${"(".repeat(20_000)}1${")".repeat(20_000)}`,
      `1${"+1".repeat(20_000)}`,
      `${"!".repeat(20_000)}true`,
      `params${".a".repeat(20_000)}`,
    ].map((source) => [source.slice(-70), source]),
  )(
    "%s is stopped",
    (_, source) => {
      const { type, message } = failure(() => run(source));
      expect(type).toBe("script_exception");
      expect(message).toMatch(/maximum number|MB of|too deeply|years from now/);
      expect(run("1 + 1")).toBe(2);
    },
    30_000,
  );

  test("the steps of all runs of a script add up", () => {
    const script = compileScript("int s = 0; for (int i = 0; i < 100000; i++) s += i; s", "field");
    expect(script.run()).toBe(704_982_704);
    expect(() => {
      for (let count = 0; count < 1000; count++) script.run();
    }).toThrow("maximum number");
  }, 30_000);
});

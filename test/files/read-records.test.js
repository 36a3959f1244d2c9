import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { readRecords } from "../../src/files/read-records.ts";

const scratch = mkdtempSync(join(tmpdir(), "fossick-files-"));
afterAll(() => rmSync(scratch, { recursive: true }));

async function read(name, content, options) {
  writeFileSync(join(scratch, name), content);
  const found = { records: [], lines: [], warnings: [] };
  const onWarning = (message) => found.warnings.push(message);
  for await (const { record, line } of readRecords(join(scratch, name), { onWarning, ...options })) {
    found.records.push(record);
    found.lines.push(line);
  }
  return found;
}

const RECORDS = [
  { id: 1, title: "Café, €\nnoir", price: 9.5 },
  { id: 2, title: '5" disk' },
];
const CSV = 'id,title,price\n1,"Café, €\nnoir",9.5\n2,5" disk,\n';
const SEMICOLONS = 'id;title;price\n1;"Café, €\nnoir";9,5\n2;"5"" disk";\n';
const NDJSON = RECORDS.map((record) => JSON.stringify(record)).join("\n\n");

describe("the same records come from", () => {
  test.each([
    ["plain CSV", "a.csv", CSV, [2, 4]],
    ["a byte-order mark and CRLF", "a.csv", `\ufeff${CSV.replaceAll("\n", "\r\n")}`, [2, 4]],
    ["CR", "A.CSV", CSV.replaceAll("\n", "\r"), [2, 4]],
    ["UTF-16", "a.csv", Buffer.from(`\ufeff${CSV}`, "utf16le"), [2, 4]],
    ["big-endian UTF-16 with no mark", "a.csv", Buffer.from(CSV, "utf16le").swap16(), [2, 4]],
    ["a code page", "a.csv", Buffer.from(CSV.replace("€", "\x80"), "latin1"), [2, 4], { encoding: "cp1252" }],
    ["gzip", "a.csv.gz", gzipSync(CSV), [2, 4]],
    ["semicolons and decimal commas", "a.csv", SEMICOLONS, [2, 4]],
    ["sep=", "a.csv", `sep=;\n${SEMICOLONS}`, [3, 5]],
    ["tabs", "a.tsv", 'id\ttitle\tprice\n1\t"Café, €\nnoir"\t9.5\n2\t5" disk\t', [2, 4]],
    ["a title and blank rows", "a.csv", `Stock, May\n\n${CSV},,\n\n`, [4, 6]],
    ["a padded title", "a.csv", `Stock,,\n${CSV}`, [3, 5]],
    ["a named header line", "a.csv", `a,b,c\n${CSV}`, [3, 5], { headerLine: 2 }],
    ["a JSON array", "a.json", JSON.stringify(RECORDS, null, 1), [2, 7]],
    ["a wrapped array", "a.json", JSON.stringify({ n: 2, a: { b: RECORDS } }), [1, 1], { recordsKey: "a.b" }],
    ["NDJSON", "a.jsonl", NDJSON, [1, 3]],
    ["NDJSON called JSON", "a.json", NDJSON, [1, 3]],
    ["a named format", "a.txt", NDJSON, [1, 3], { format: "ndjson" }],
  ])("%s", async (_, name, content, lines, options) => {
    const found = await read(name, content, options);
    expect([found.records, found.lines]).toEqual([RECORDS, lines]);
  });
});

describe("a fault gives the line and the cause", () => {
  test.each([
    [
      "a.csv",
      Buffer.from(`a,b\n${"1,x\n".repeat(40_000)}2,caf\xe9\n`, "latin1"),
      /a\.csv:40002: .* not utf-8.*\[encoding\]/,
    ],
    ["a.csv", "a,b\n1,2\n3,4\n5,6,7\n", /:4: This row has 3 cells/],
    ["a.csv", 'a,b\n1,2\n3,"x\n5,6\n', /:3: A quote opens/],
    ["a.csv", 'a,b\n1,"x\n2,"y"\n', /:2: A quote opens/],
    ["a.csv", "a,b;c\n1,2;3\n", /\[delimiter\]/],
    ["a.csv", "1,2.5\n3,4.5\n", /:1: .* looks like data/],
    ["a.csv", "Stock,\na,b\n1,2\n", /:1: .*\[headerLine\]/],
    ["a.csv", "PK\x03\x04", /spreadsheet/],
    ["a.csv.gz", gzipSync(CSV).subarray(0, 30), /gzip data is damaged/],
    ["a.json", '[\n{"a":1},\n{"a":,}\n]', /:3: This is not valid JSON/],
    ["a.json", '[\n{"a":1},\n{"a":"b', /:3: /],
    ["a.json", '[\n{"a":1},\n', /ends before/],
    ["a.json", '[{"a":1},\n7]', /:2: A record must be an object/],
    ["a.json", "7", /:1: A record must be an object/],
    ["a.json", '{"items":[{"a":1}]}', /\[recordsKey\] option to \[items\]/],
    ["a.json", "[".repeat(100_000), /nest over/],
    ["a.ndjson", '{"a":1}\n\n{"a"\n', /:3: This line is not JSON/],
    ["a.txt", "", /\[format\]/],
  ])("case %#", async (name, content, message) => {
    await expect(read(name, content)).rejects.toThrow(message);
  });

  test("or names the missing file or the wrong option", async () => {
    await expect(readRecords(join(scratch, "none.csv")).next()).rejects.toThrow(/none\.csv: There is no such file/);
    await expect(read("a.csv", CSV, { encoding: "ansi" })).rejects.toThrow(/not a known encoding/);
    await expect(read("a.csv", CSV, { delimeter: ";" })).rejects.toThrow(/Did you mean \[delimiter\]/);
  });
});

describe("a CSV column is numbers only if nothing is lost", () => {
  test.each([
    [["7", "-1.50", "2.25"], [7, -1.5, 2.25], 0],
    [["1e-7", "0.30000000000000004"], [1e-7, 0.30000000000000004], 0],
    [["90210", "02134"], undefined, 0],
    [["1", "9007199254740993"], undefined, 1],
    [["1", "1.23457E+15"], undefined, 1],
    [["3.9", "3.10"], undefined, 1],
    [["1", "2", "n/a"], undefined, 1],
    [["1", "1.234"], undefined, 1],
    [["1", "1,234"], [1, 1.234], 0, { decimal: "," }],
  ])("%j", async (cells, numbers, warned, options) => {
    const { records, warnings } = await read("a.csv", `k;v\n${cells.map((cell) => `x;${cell}`).join("\n")}`, options);
    expect([records.map(({ v }) => v), warnings.length]).toEqual([numbers ?? cells, warned]);
  });
});

test("one column with commas in its cells is not cut up", async () => {
  expect((await read("a.csv", 'name\n"Lee, Ann"\nBo\n')).records).toEqual([{ name: "Lee, Ann" }, { name: "Bo" }]);
});

test("columns with no name or the same name keep their data, with a warning", async () => {
  const { records, warnings } = await read("a.csv", ",a,a,__proto__,\nw,x,y,z,\n");
  expect(JSON.stringify(records)).toBe('[{"column_1":"w","a":"x","a_3":"y","__proto__":"z"}]');
  expect(warnings).toHaveLength(2);
});

test.each(["a.json", "a.ndjson"])("%s keeps long integers and odd keys", async (name) => {
  const { records } = await read(name, '{"id":9007199254740993,"n":1e21,"__proto__":{"a":1}}');
  expect(JSON.stringify(records)).toBe('[{"id":"9007199254740993","n":1e+21,"__proto__":{"a":1}}]');
});

test("characters and line ends survive the cuts between chunks", async () => {
  const records = Array.from({ length: 20_000 }, (_, id) => ({ id, text: `é😀${"日".repeat(id % 7)}` }));
  const csv = await read("a.csv", `id,text\r\n${records.map(({ id, text }) => `${id},${text}\r\n`).join("")}`);
  expect([csv.records, csv.lines.at(-1)]).toEqual([records, 20_001]);
  expect((await read("a.json", JSON.stringify(records))).records).toEqual(records);
});

test("a spreadsheet's TRUE and FALSE are booleans, and a typeset minus is a minus", async () => {
  const { records } = await read("a.csv", "seen,said,change\nTRUE,true,−3.5\nfalse,maybe,2\n");
  expect(records).toEqual([
    { seen: true, said: "true", change: -3.5 },
    { seen: false, said: "maybe", change: 2 },
  ]);
});

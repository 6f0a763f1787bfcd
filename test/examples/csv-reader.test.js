import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { run, show } from "staged-js";
import {
  genericReader,
  inferColumns,
  specializedReader,
  stagedReader,
} from "../../examples/csv-reader/index.ts";
import { readTable, TableError } from "../../examples/csv-reader/table.ts";

// A call comes before the tests, which the build would otherwise have to run.
const builtReader = run.atBuild(stagedReader(inferColumns(["id", "__proto__"], [["1", "true"]])));

const tableOf = (content, options) => readTable(Buffer.from(content), options);

describe.each([
  ["generic", genericReader],
  ["eval", (columns) => run(stagedReader(columns), { backend: "eval" })],
  ["closures", (columns) => run(stagedReader(columns), { backend: "closures" })],
  ["specialized", (columns) => run(specializedReader(columns))],
])("the %s reader", (_, readerFor) => {
  function records(content, options) {
    const { header, rows, decimalMark } = tableOf(content, options);
    return rows.map(readerFor(inferColumns(header, rows, decimalMark)));
  }

  test("reads the bundled file", () => {
    const orders = records(readFileSync("examples/csv-reader/orders.csv"));
    expect(orders).toHaveLength(24);
    expect(orders[1]).toMatchObject({ "unit-price": 6.5, paid: false, postcode: "02108" });
  });

  test("reads numbers with commas in them", () => {
    expect(records("a;b\n0,35;-1.234,5\n6;")).toEqual([
      { a: 0.35, b: -1234.5 },
      { a: 6, b: null },
    ]);
    expect(records('a\n"1,234,567.5"', { decimalMark: "." })).toEqual([{ a: 1234567.5 }]);
  });

  test("reads thousands of columns", () => {
    const indexes = Array.from({ length: 3000 }, (_, index) => index);
    const [record] = records(`${indexes.map((index) => `c${index}`)}\n${indexes}`);
    expect(Object.entries(record)).toEqual(indexes.map((index) => [`c${index}`, index]));
  });

  test("types each column, and reads empty and missing cells as null", () => {
    expect(records("n,ok,text\n-1.5,TRUE,a\n,false,\n2e3\n")).toEqual([
      { n: -1.5, ok: true, text: "a" },
      { n: null, ok: false, text: null },
      { n: 2000, ok: null, text: null },
    ]);
  });

  test.each(["007", "+41", "0x10", "1,5", "9007199254740993", "1e999", "1e-999", "-", "e5", "n/a"])(
    "keeps a column with %s as text",
    (cell) => expect(records(`a\n1\n"${cell}"`)).toEqual([{ a: "1" }, { a: cell }]),
  );

  test("takes any name as a key", () => {
    const names = [
      "__proto__",
      "constructor",
      "a-b",
      '"}); throw 1; ({"',
      "\\",
      "a\u2028b",
      "${x}",
    ];
    const header = names.map((name) => `"${name.replaceAll('"', '""')}"`);
    const [record] = records(`${header}\n${names.map((_, index) => index)}`);
    expect(Object.entries(record)).toEqual(names.map((name, index) => [name, index]));
  });

  test("gives repeated and empty names their own keys", () => {
    expect(records("a,a,a_2,,column_4\n1,2,3,4,5")).toEqual([
      { a: 1, a_3: 2, a_2: 3, column_4_2: 4, column_4: 5 },
    ]);
  });
});

test("the readers agree on any table", () => {
  const cells = fc.array(fc.constantFrom("", "1", "-2.5", "0,5", "1,234", "true", "False", "x"), {
    maxLength: 4,
  });
  const header = fc.array(fc.string({ unit: "binary", maxLength: 2 }), { maxLength: 4 });
  const agree = (names, rows, decimalMark) => {
    const columns = inferColumns(names, rows, decimalMark);
    for (const reader of [stagedReader, specializedReader])
      expect(rows.map(run(reader(columns)))).toEqual(rows.map(genericReader(columns)));
  };
  const mark = fc.constantFrom(undefined, ".", ",");
  fc.assert(fc.property(header, fc.array(cells, { maxLength: 3 }), mark, agree), { seed: 1 });
});

test("a reader for a known header can be built ahead of time", () => {
  expect(JSON.stringify(builtReader(["7", "false"]))).toBe('{"id":7,"__proto__":false}');
});

test("the residual code does not consult the columns", () => {
  const code = stagedReader(inferColumns(["id", "a-b"], [["1", "x"], ["2"]]));
  expect(show(code).replace(/\s/g, "")).toContain(
    'id:Number(cells[0]),"a-b":cells[1]?cells[1]:null',
  );
});

test("specialize leaves nothing of the columns either", () => {
  const code = specializedReader(inferColumns(["id", "a-b"], [["1", "x"]]));
  expect(show(code)).toContain('"a-b": cells[1] || null');
  expect(show(code)).not.toMatch(/columns|converters|read|for|exits/);
});

describe("readTable", () => {
  const text = 'a,b\n"é,""1""",2\n';
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");

  test.each([
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
    ["a named encoding", Buffer.from(text, "latin1"), { encoding: "windows-1252" }],
    ["mixed line ends", 'a,b\r\n"é,""1""",2\r'],
    ["semicolons", '"a";"b"\n"é,""1""";2'],
    ["tabs", 'a\tb\né,"1"\t2'],
    ["a declared delimiter", 'sep=:\na:b\né,"1":2'],
    ["empty rows and padding", '\n a , b\n,\n\n "é,""1""" , 2 \n\n'],
    ["a title to skip", `Report\n\n${text}`, { headerLine: 3 }],
  ])("reads %s", (_, content, options = {}) => {
    expect(tableOf(content, options)).toEqual({ header: ["a", "b"], rows: [['é,"1"', "2"]] });
  });

  test("takes a line that looks like a title as the header, when told to", () => {
    expect(tableOf("a,,\n1,2,3", { headerLine: 1 }).header).toEqual(["a", "", ""]);
  });

  test.each([
    ["", /empty/],
    ["\ufeff\r\n\r\n", /empty/],
    ["a,b\n1,2\n1,2,3", /Line 3 has 3 cells, but the header has 2/],
    ['a,b\n1,"2', /Quote Not Closed/],
    ["Report,,\na,b,c", /Line 1 looks like a title/],
    [Buffer.from("a\né", "latin1"), /Line 2 is not utf-8.*--encoding/],
    [Buffer.from("a,b", "utf16le"), /Line 1 is not utf-8/],
  ])("refuses %j", (content, message) => {
    expect(() => tableOf(content)).toThrow(TableError);
    expect(() => tableOf(content)).toThrow(message);
  });
});

describe("the demo", () => {
  const demo = (...args) =>
    spawnSync(
      process.execPath,
      ["--import", "staged-js/register", "examples/csv-reader/main.ts", ...args],
      { encoding: "utf8" },
    );

  test("prints both residual readers, a row and three times", () => {
    const { status, stdout } = demo();
    expect(stdout).toMatch(/"order id": Number\(cells\[0\]\)[^]*specialize[^]*\|\| null[^]*Zürich/);
    expect(stdout).toMatch(/plain +\d+ ns\n +staged +\d+ ns .*\n +specialized +\d+ ns /);
    expect(stdout).toContain('The column "postcode" stays text, because of the cell "02108".');
    expect(status).toBe(0);
  });

  test("says what it skipped and assumed, and takes a decimal mark", () => {
    const folder = mkdtempSync(join(tmpdir(), "csv-reader-"));
    try {
      const file = join(folder, "prices.csv");
      writeFileSync(file, "Prices\nitem;price\nsaw;1,234\n");
      const { stdout } = demo(file, "--decimal-mark", "comma");
      expect(stdout).toMatch(/price: 1\.234[^]*Line 2 is taken as the header[^]*1,234 is 1\.234/);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  test("refuses an unknown decimal mark", () => {
    const { status, stderr } = demo("--decimal-mark", "dash");
    expect(stderr).toContain("--decimal-mark takes comma or point");
    expect(status).toBe(2);
  });

  test("names a missing file", () => {
    expect(demo("absent.csv")).toMatchObject({
      status: 1,
      stderr: "absent.csv: no such file or directory\n",
    });
  });
});

test("windows-1252 has the euro sign, which Latin-1 lacks", () => {
  const bytes = Buffer.from("price\n\x80 5", "latin1");
  expect(readTable(bytes, { encoding: "windows-1252" }).rows).toEqual([["€ 5"]]);
});

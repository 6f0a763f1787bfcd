import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { run, show } from "staged-js";
import { genericReader, inferColumns, stagedReader } from "../../examples/csv-reader/index.ts";
import { readTable, TableError } from "../../examples/csv-reader/table.ts";

const tableOf = (content, options) => readTable(Buffer.from(content), options);

describe.each([
  ["generic", genericReader],
  ["eval", (columns) => run(stagedReader(columns), { backend: "eval" })],
  ["closures", (columns) => run(stagedReader(columns), { backend: "closures" })],
])("the %s reader", (_, readerFor) => {
  function records(content) {
    const { header, rows } = tableOf(content);
    return rows.map(readerFor(inferColumns(header, rows)));
  }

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
  const cells = fc.array(fc.constantFrom("", "1", "-2.5", "true", "False", "x"), { maxLength: 4 });
  const header = fc.array(fc.string({ unit: "binary", maxLength: 2 }), { maxLength: 4 });
  const agree = (names, rows) => {
    const columns = inferColumns(names, rows);
    expect(rows.map(run(stagedReader(columns)))).toEqual(rows.map(genericReader(columns)));
  };
  fc.assert(fc.property(header, fc.array(cells, { maxLength: 3 }), agree), { seed: 1 });
});

test("a reader for a known header can be built ahead of time", () => {
  const read = run.atBuild(stagedReader(inferColumns(["id", "__proto__"], [["1", "true"]])));
  expect(JSON.stringify(read(["7", "false"]))).toBe('{"id":7,"__proto__":false}');
});

test("the residual code does not consult the columns", () => {
  const code = stagedReader(inferColumns(["id", "a-b"], [["1", "x"], ["2"]]));
  expect(show(code).replace(/\s/g, "")).toContain(
    'id:Number(cells[0]),"a-b":cells[1]?cells[1]:null',
  );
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

  test("prints the code, some rows and the speed-up", () => {
    const { status, stdout } = demo();
    expect(stdout).toMatch(/"order id": Number\(cells\[0\]\)[^]*Zürich[^]*Speed-up: +\d/);
    expect(stdout).toContain('The column "postcode" stays text, because of the cell "02108".');
    expect(status).toBe(0);
  });

  test("names a missing file", () => {
    expect(demo("absent.csv")).toMatchObject({
      status: 1,
      stderr: "absent.csv: no such file or directory\n",
    });
  });
});

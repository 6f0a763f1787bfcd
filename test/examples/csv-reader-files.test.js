// Files as people and spreadsheets write them: where the header is, and how numbers are spelled.
import { run } from "staged-js";
import {
  genericReader,
  inferColumns,
  specializedReader,
  stagedReader,
} from "../../examples/csv-reader/index.ts";
import { remarksOnColumns } from "../../examples/csv-reader/remarks.ts";
import { readTable } from "../../examples/csv-reader/table.ts";

/** What the demo makes of a file. The three readers must agree on it. */
function read(content, options) {
  const { header, rows, decimalMark, remarks = [] } = readTable(Buffer.from(content), options);
  const columns = inferColumns(header, rows, decimalMark);
  const records = rows.map(genericReader(columns));
  for (const reader of [stagedReader, specializedReader])
    expect(rows.map(run(reader(columns)))).toEqual(records);
  return { header, records, said: [...remarks, ...remarksOnColumns(columns, rows)].join("\n") };
}

describe.each([",", ";", "\t"])("above a table that is split by %j", (delimiter) => {
  const table = 'id,item,count,price\n1,"bolt",40,0.35\n2,saw,3,149\n'.replaceAll(",", delimiter);
  const records = [
    { id: 1, item: "bolt", count: 40, price: 0.35 },
    { id: 2, item: "saw", count: 3, price: 149 },
  ];

  // `~` stands for the delimiter.
  test.each([
    "Details~~Values~",
    "Details~~Values",
    "~Details~~Values",
    "Orders",
    "Orders~~~",
    "~Orders~~",
    "Orders~~~\n~~~\nDetails~~Values~",
    "Orders\nExported on 1 March\n\nPrices are net\n",
    "Orders, March; net\nSource: shop, warehouse",
    "One, two, three, four, five, six",
    "# a note\n# another, with a comma",
    "Year~2024\nShop~Lyon\nRows~2\n",
    '"Orders, March"\nThe 12" rulers are "new"',
    '"An open quote\nand more',
    '"Draft" version',
    '"A note\nof two lines"~~~',
    "\r\nOrders\r\n\r",
    Array(6).fill("Notes, many").join("\n"),
  ])("%j is skipped, with a remark", (notes) => {
    const content = `${notes.replaceAll("~", delimiter)}\n${table}`;
    const headerLine = notes.split("\n").length + 1;
    expect(read(content)).toMatchObject({
      records,
      said: expect.stringContaining(`Line ${headerLine} is taken as the header`),
    });
    expect(read(content, { headerLine })).toMatchObject({ records, said: "" });
  });
});

test.each([
  ["a grouping row with no gaps", "Details,Details,Values\nid,item,count\n1,bolt,40", 2],
  ["a grouping row with one gap", "Details,,Values\nid,item,count\n1,bolt,40", 2],
  ["notes as wide as the table", "Shop,Lyon\nYear,2024\n\nitem,count\nbolt,40\nsaw,3", 4],
  ["a title over one column", "Prices\nprice\n1\n2", 2],
  ["a title over text", "People\n\nname;town\nAda;Lyon\nBo;Oslo", 3],
  ["a grouping row over text", "Who,,Where,\nfirst,last,town,land\nA,B,C,D\nE,F,G,H", 2],
  ["a title over years", "Sales,,\nland,2023,2024\nFR,1,2", 2],
  ["a title over numbered columns", "Sales,,\nland,1,2\nFR,10,20", 2],
])("%s is refused, with the likely line", (_, content, headerLine) => {
  expect(() => read(content)).toThrow(`--header-line ${headerLine} or --header-line 1`);
  expect(read(content, { headerLine }).header.join()).toBe(
    content.split("\n")[headerLine - 1].replaceAll(";", ","),
  );
});

test.each([
  ["name,,town\nAda,x,Lyon\nBo,y,Oslo", ["name", "", "town"]],
  ["name,town,note\nAda,Lyon\nBo,Oslo", ["name", "town", "note"]],
  ["name,town\n\nAda,Lyon\nBo,Oslo", ["name", "town"]],
  ["a,,b,\n1,2,3,4", ["a", "", "b", ""]],
  ["Year,2024\n\n,name\n0,Ada\n1,Bo", ["Year", "2024"]],
])("the doubtful header of %j is kept, with a remark", (content, header) => {
  expect(read(content)).toMatchObject({ header, said: expect.stringContaining("--header-line") });
});

test.each([
  ["an index column", ",a,b\n0,1,2\n1,3,4"],
  ["an index column of text", ",a\nx,p\ny,q"],
  ["repeated and empty names", "a,a,,b\n1,2,3,4"],
  ["one column", "name\nAda\nBo;Cy\nDi"],
  ["one column of numbers", "count\n1\n2"],
  ["years", "land,2023,2024\nFR,1,2\nNO,n/a,n/a"],
  ["only years", "2023,2024\n1,2"],
  ["short rows", "a,b,c\nx\ny,z\n1,2,3"],
  ["only text", "name,town\nAda,Lyon\nBo,Oslo"],
  ["a missing first value", "name,score\nAda,n/a\nBo,1\nCy,2"],
  ["a word among numbers", "name,score\nAda,1\nBo,absent\nCy,2\nDi,3"],
  ["a number after words", "name,street\nAda,High\nBo,Low\nCy,42"],
  ["lists in a cell", "name,tags\nAda,a;b;c\nBo,d;e;f"],
  ["trailing delimiters", "a,b,\nx,y,\nz,w,"],
  ["no rows", "a,b"],
])("a file with %s keeps its header", (_, content) => {
  const { header, said } = read(content);
  expect(header).toEqual(content.split("\n")[0].split(","));
  expect(said).not.toContain("--header-line");
});

test("a fault under skipped notes is given with its line in the file", () => {
  const content = '"Notes\r\n\r\na,b\r\n1,2\r\n1,2,3';
  expect(() => read(content, { headerLine: 3 })).toThrow("Line 5 has 3 cells");
});

describe("the column n", () => {
  test.each([
    ["x;n\na;0,35\nb;6,5", [0.35, 6.5], "is read with a decimal comma: 0,35 is 0.35"],
    ["x\tn\na\t0,35\nb\t6", [0.35, 6], "decimal comma"],
    ['x;n\na;"0,35"\nb;"-1,5E3"', [0.35, -1500], "decimal comma"],
    ["x;n\na;1.234,5\nb;1.000", [1234.5, 1000], "1.234,5 is 1234.5"],
    ["x;n\na;1 234,5\nb;2\u202f000", [1234.5, 2000], "decimal comma"],
    ["x;n\na;1,234\nb;0,125", [1.234, 0.125], "decimal comma"],
    ["x;n\n0,5;1,234", [1.234], "1,234 is 1.234"],
    ["x;n\n0,5;1.234", [1234], "1.234 is 1234"],
    ["x;n\n0,5;0.25", [0.25], 'column "x" is read with a decimal comma'],
    ["x, net;n\n0,5;1", [1], "decimal comma"],
    ["x;n\n0,5\n1,5;2\n2,5;3", [null, 2, 3], "decimal comma"],
    ["Prices, net\nx;n\na;0,35\nb;6,5", [0.35, 6.5], "Line 2 is taken"],
    ["x;n\na;1,234", ["1,234"], "use --decimal-mark comma or --decimal-mark point"],
    ["x;y;n\n0,5;0.5;1,234", ["1,234"], "use --decimal-mark comma or --decimal-mark point"],
    ["x;n\na;1.234", [1.234], "If the point marks thousands, use --decimal-mark comma"],
    ['x,n\na,"0,35"', ["0,35"], "use --decimal-mark comma"],
    ['x,n\na,"1,234.5"', ["1,234.5"], "use --decimal-mark point"],
    ["x;n\na;0,35\nb;n/a", ["0,35", "n/a"], 'because of the cell "n/a"'],
    ["x;n\na;0,35\nb;0.5", ["0,35", "0.5"], "stays text"],
    ["x;n\na;0,5\nb;1,2,3", ["0,5", "1,2,3"], 'because of the cell "1,2,3"'],
    ["x;n\na;0,5\nb;01,5", ["0,5", "01,5"], 'because of the cell "01,5"'],
    ["x;n\n0,5;1.2.2024", ["1.2.2024"], 'column "x"'],
  ])("of %j is %j", (content, values, remark) => {
    const { records, said } = read(content);
    expect(records.map(({ n }) => n)).toEqual(values);
    expect(said).toContain(remark);
  });

  test.each([
    [",", 1.234],
    [".", 1234],
  ])("with the decimal mark %j has 1,234 as %d", (decimalMark, n) => {
    expect(read('n\n"1,234"', { decimalMark }).records).toEqual([{ n }]);
  });
});

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { $, bracket, run, show } from "staged-js";
import * as flow from "staged-js/flow";
import { FORMAT_VERSION } from "../../src/runtime/format.ts";
import { LINK_VERSION } from "../../src/specialize/link/format.ts";
import { summarized } from "./summarized.js";

const { analyze, check, optimize } = flow;
const internal = jest.requireActual("staged-js/internal");
const versions = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1);

async function collect(iterator) {
  const steps = [await iterator.next()];
  while (!steps.at(-1).done) steps.push(await iterator.next());
  return steps.map(({ value }) => value);
}

describe.each(versions)("code compiled in format %d", (version) => {
  test.each([
    ["auto", "eval"],
    ["auto", "closures"],
    ["eval", "eval"],
    ["closures", "closures"],
  ])("for %s runs on %s, as it is and optimized", async (form, backend) => {
    const sample = await import(`./${version}/${form}.js`);
    for (const prepare of [(code) => code, optimize]) {
      const evaluate = (code) => run(prepare(code), { backend });
      expect(evaluate(sample.closed())([2, -1, 3, 100, 4], 5)).toEqual({
        total: 33,
        "a-b": 1,
        text: "a ~  b",
      });
      expect(evaluate(sample.open())()).toEqual([11, 4]);
      expect(evaluate(sample.receiver()).call("self")).toEqual(["self", 1]);
      expect(await collect(evaluate(sample.suspended()).call({ factor: 3 }, [1, 2]))).toEqual([
        3,
        6,
        "closed",
        "end",
      ]);
      expect(await evaluate(await sample.awaited())(1)).toBe(2);
      expect(evaluate(evaluate(sample.staged())(5))(3)).toBe(2);
      if (version === 1) continue;
      expect([...evaluate(sample.borrowed()).method()]).toEqual(["a-b"]);
      const Keyed = evaluate(sample.keyed("first", "second"));
      expect([Keyed.first, new Keyed().second]).toEqual([1, 2]);
    }
    expect(show(await sample.awaited())).toBe("async x => x + 1");
    expect(check(sample.closed())).toEqual([]);
  });

  test("has summaries that do not change any analysis's result", async () => {
    const stored = (await import(`./${version}/summarized.js`)).summarized;
    for (const analysis of Object.values(flow).filter((exported) => exported.extend))
      expect(analyze(stored, analysis).root).toEqual(analyze(summarized, analysis).root);
  });
});

test.each(versions.slice(1))(
  "a library built in format %d runs, and refuses a forgotten escape",
  async (version) => {
    const { double, negate, twice } = await import(`./${version}/library.js`);
    expect([twice("eval")(2), twice("closures")(2)]).toEqual([4, 4]);

    const awaiting = bracket(async (x) => $(double(bracket(await x))));
    expect(await run(awaiting, { backend: "eval" })(3)).toBe(6);
    expect(() => run(awaiting, { backend: "closures" })).toThrow("--keep-all");

    expect(() => negate(awaiting)).toThrow("$(value)");
  },
);

test("the newest samples call every helper, so none can change unnoticed", () => {
  const folder = `test/formats/${FORMAT_VERSION}`;
  const text = readdirSync(folder)
    .map((file) => readFileSync(`${folder}/${file}`, "utf8"))
    .join();
  expect(Object.keys(internal).filter((name) => !text.includes(`${name} as _`))).toEqual([]);
});

test("code of a later format is refused by name", () => {
  const data = { version: FORMAT_VERSION + 1, place: "library.js:1:1", text: ["1"] };
  expect(() => internal.template(data)).toThrow(
    expect.objectContaining({ code: "format-version", places: [data.place] }),
  );
});

test.each(Array.from({ length: LINK_VERSION }, (_, index) => index + 1))(
  "code that was specialized ahead in format %d links, and exits",
  (version) => {
    const script = `const { outcomes } = await import("./test/formats/link-${version}/linked.js");
      console.log(JSON.stringify(await outcomes()));`;
    const flags = ["--disallow-code-generation-from-strings", "--input-type=module"];
    expect(JSON.parse(execFileSync(process.execPath, [...flags, "-e", script]))).toEqual([
      "7 kg [6,7]",
      "7 kg [6,7]",
      "7 kg [failed,failed]",
      "16 kg [6,16]",
      "16 kg [6,16]",
      true,
    ]);
  },
);

test("linked code finds all that it may have imported", () => {
  const names = readFileSync("test/formats/link-1/imports.txt", "utf8").trim().split("\n");
  expect(Object.keys(jest.requireActual("staged-js/link"))).toEqual(expect.arrayContaining(names));
});

// The plugin's options, and output that depends on nothing else but the source.
import { join, resolve } from "node:path";
import { run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import { compile, compileAndLoad, load, toCommonJs } from "../support/compile.js";

const SOURCE = `
  import { $, bracket } from "staged-js";
  export const code = bracket((x) => { for (;;) $(bracket.block(() => Math.hypot(x, 4))); });
`;

describe("options", () => {
  const compiled = (options) => compile(SOURCE, { options });

  test('`backend` is "auto" by default, and `undefined` stands for a default', () => {
    expect(compiled({})).toBe(compiled({ backend: "auto" }));
    expect(compiled({ backend: undefined })).toBe(compiled({}));
  });

  test.each([
    { backend: "eval" },
    { backend: "closures" },
    { summaries: false },
    { sourceMaps: true },
    { separability: "strict" },
  ])("%j changes neither the residual code nor its result", (options) => {
    const { code } = compileAndLoad(SOURCE, { options });
    expect([show(code), run(code)(3)]).toEqual([show(compileAndLoad(SOURCE).code), 5]);
  });

  test.each([{ backend: "eval" }, { summaries: false }])("%j emits less", (options) => {
    expect(compiled(options).length).toBeLessThan(compiled({}).length);
  });

  test.each([
    [{ backEnd: "eval" }, 'no option "backEnd". Its options are "backend"'],
    [{ toString: true }, 'no option "toString"'],
    [{ backend: "closure" }, '"backend" is one of "auto", "eval", "closures", not "closure"'],
    [{ summaries: "false" }, '"summaries" is one of true, false, not "false"'],
  ])("%j is refused, even for a file without brackets", (options, message) => {
    expect(() => compile("1", { options })).toThrow(message);
  });
});

test("code in a newer format is refused when it is loaded", () => {
  const newer = toCommonJs(compile(SOURCE).replace(/version: \d+/, "version: 1000"));
  expect(() => load(newer)).toThrow(expect.objectContaining({ code: "format-version" }));
});

test("code without summaries is refused by staged-js/flow", () => {
  const { code } = compileAndLoad(SOURCE, { options: { summaries: false } });
  expect(() => optimize(code)).toThrow(expect.objectContaining({ code: "no-summaries" }));
});

describe("determinism", () => {
  const compiledIn = (root, options) =>
    compile(SOURCE, {
      cwd: resolve(root),
      filename: resolve(root, join("src", "power.js")),
      options,
    });

  test.each([{}, { sourceMaps: true }])("the folder does not matter, with %j", (options) => {
    const code = compiledIn("/first/project", options);
    expect(compiledIn("/second", options)).toBe(code);
    expect(code).toContain('"src/power.js:3:23"');
  });

  test("what was compiled before does not matter", () => {
    const first = compile(SOURCE);
    compile(SOURCE.replace("(x)", "(x, y = $(bracket(1)))"));
    expect(compile(SOURCE)).toBe(first);
  });

  test("line endings do not matter", () => {
    const source = `${SOURCE}\nbracket(\`two\nlines\`);`;
    expect(compile(source.replaceAll("\n", "\r\n"))).toBe(compile(source));
  });

  test("a file needs no name", () => {
    expect(run(compileAndLoad(SOURCE, { filename: undefined }).code)(3)).toBe(5);
  });
});

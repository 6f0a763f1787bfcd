// Where the code of a text runs, and what the rest of the package makes of it.
import { spawnSync } from "node:child_process";
import { $, bracket, hoist, lambda, lift, recursive, run, show } from "staged-js";
import { check, optimize } from "staged-js/flow";
import { unsafeParse } from "staged-js/parse";
import { specialize } from "staged-js/specialize";
import { bothWays } from "../at-build/agree.js";
import { IMPORTS, program, project } from "../support/project.js";
import { compile } from "../support/compile.js";

const PARSE = 'import { unsafeParse } from "staged-js/parse";\n';

describe("without eval", () => {
  describe.each([
    ["alone", () => unsafeParse("1 + 2")],
    ["in a bracket", () => bracket([$(unsafeParse("1 + 2"))])],
    ["hoisted", () => bracket([$(hoist(unsafeParse("1 + 2")))])],
    ["in a recursive function", () => recursive(() => unsafeParse("() => 1"))(0)],
    ["optimized", () => optimize(unsafeParse("1 + 2"))],
  ])("a text %s", (_title, generate) => {
    test("is `eval-blocked`, and the error says why", () => {
      expect(() => run(generate(), { backend: "closures" })).toThrow(
        expect.objectContaining({
          code: "eval-blocked",
          message: expect.stringContaining("text from unsafeParse"),
        }),
      );
    });

    test("gives way to the fallback", () => {
      expect(run(generate(), { backend: "closures", fallback: () => "plain" })).toBe("plain");
    });
  });

  test("the same holds where the host refuses to compile", () => {
    const script = `
      import { run } from "staged-js";
      ${PARSE}
      console.log(run(unsafeParse("1 + 2"), { fallback: () => "plain" }));
      try { run(unsafeParse("1 + 2")); } catch ({ code }) { console.log(code); }`;
    const flags = ["--disallow-code-generation-from-strings", "--input-type=module"];
    const { stdout } = spawnSync(process.execPath, [...flags, "-e", script], { encoding: "utf8" });
    expect(stdout).toBe("plain\neval-blocked\n");
  });
});

describe("at build time", () => {
  test("the text becomes code, and the parser is gone", () => {
    const built = program(`${PARSE}
      export const double = run.atBuild(bracket((n) => $(unsafeParse("a * 2", { a: bracket(n) }))));`);
    expect(built.compile().code).toBe("export const double = (0, n => n * 2);");
  });

  test.each([
    "return [typeof secret, typeof $, typeof run, typeof unsafeParse, typeof n, a]",
    "var secret = 1, data = 2; function n() {} return [secret, data, a, b.size]",
    "a += 1; return [a, `~ ${a}\n`, /[ ~]/.source]",
    "return class { static #p = a; static p = this.#p }.p",
  ])("%j gives what it gives under `run`", async (text) => {
    const { built, expected } = await bothWays(`${PARSE}
      export const secret = "the module's";
      export const data = new Set([1]);
      export const value = run.atBuild(bracket((n) => {
        $(unsafeParse(${JSON.stringify(text)}, { a: bracket(n), b: bracket(data) }));
      }))(5);`);
    expect(JSON.stringify(built)).toBe(JSON.stringify(expected));
  });

  test("the text does not see what CommonJS gives the module", () => {
    const { seen } = program(`${PARSE}
      export const seen = run.atBuild(unsafeParse("[typeof require, typeof module, typeof exports]"));
    `).load();
    expect(seen).toEqual(["undefined", "undefined", "undefined"]);
  });

  test("a generator in another module can parse, with `require` too", () => {
    const built = project({
      "main.ts": `${IMPORTS}import { sum } from "./sum.cjs"; export const value = run.atBuild(sum());`,
      "sum.cjs": 'exports.sum = () => require("staged-js/parse").unsafeParse("1 + 2");',
    });
    expect(built.compile().code).toContain("export const value = 3;");
  });

  test("a syntax error fails the build, with its position", () => {
    const { message } = program(`${PARSE}run.atBuild(unsafeParse("1 +\\n+ )"));`).fail();
    expect(message).toContain("Unexpected token (line 2, column 3)");
  });
});

test("`show` prints it", () => {
  const code = lambda(1, ([n]) => unsafeParse("if(n)return{n}//\nelse throw 0", { n }));
  expect(show(code)).toBe("(p0) => {\n  if (p0) return {\n    n: p0\n  };\n  else throw 0;\n}");
});

test("`optimize` folds across its edges", () => {
  const code = bracket((n) => n + $(unsafeParse("debug ? log(1) : 2 * 3", { debug: lift(false) })));
  expect(show(optimize(code))).toBe("n => n + 6");
});

test("`check` sees what it reads and assigns", () => {
  const findingsWith = (text) =>
    check(
      bracket((test) => {
        let size;
        $(unsafeParse(text, { test: bracket(test), size: bracket(size) }));
        return size + 1;
      }),
    ).map(({ kind, variable }) => [kind, variable]);
  expect(findingsWith("if (test) size = 1")).toEqual([["uninitialized", "size"]]);
  expect(findingsWith("size = test ? 1 : 2")).toEqual([]);
});

test("`specialize` unfolds it", () => {
  const text = "let product = 1; for (let i = 0; i < 3; i++) product *= x; return product";
  const code = specialize(lambda(1, ([x]) => unsafeParse(text, { x })));
  expect(run(code)(2)).toBe(8);
  expect(show(code)).not.toContain("for");
});

test("the separability check lets it have code under a binder", () => {
  const source = `${IMPORTS}${PARSE}bracket((n) => $(unsafeParse("a", { a: bracket(n) })));`;
  expect(() => compile(source, { options: { separability: "strict" } })).not.toThrow();
});

// What `specialize` tells its user: `explain`, the warning when nothing unfolds, and `strict`.
import { bracket, run } from "staged-js";
import { specialize as specializeAloud } from "../../src/specialize/index.ts";
import { explain, instancesOf, load, specialize, specializeSource } from "./support.js";

describe("explain", () => {
  test("starts with the share that is left, and the main causes with their cures", () => {
    const { explanation } = specializeSource(`const stats = { calls: 0 };
      function main(x) {
        stats.calls++;
        for (const item of x) log(item);
      }`);
    const [answer, title, cause, advice] = String(explanation).split("\n");
    expect(answer).toBe(
      `About ${Math.ceil(100 * explanation.left)}% of the work is left, after 1 unfolded call.`,
    );
    expect([title, cause]).toEqual([
      "Main causes:",
      "  unknown:5:31: call `log`: it is not marked",
    ]);
    expect(advice).toContain("plugin option `specialize`");
    expect(explanation.causes.map(({ name }) => name)).toEqual(["log", "stats.calls", "for…of"]);
  });

  test("finds less left where more is early", () => {
    const leftOf = (list) =>
      specializeSource(
        `const list = Object.freeze([1, 2, 3, 4]); const main = (x) => ${list}.reduce((sum, n) => sum + n * n, 0) + x;`,
      ).explanation.left;
    expect(leftOf("list")).toBeLessThan(0.1);
    expect(leftOf("Array.from(x)")).toBeGreaterThan(0.5);
  });

  test("gives one cause for many notes, and stays short", () => {
    const { explanation } = specializeSource(`function main(x) {\n${"log(x);\n".repeat(60)}}`);
    expect([explanation.length, explanation.causes.length]).toEqual([60, 1]);
    expect(String(explanation).split("\n").length).toBeLessThan(20);
    expect(String(explanation)).toMatch(/and 49 more$/);
  });

  test("lists the exits that the running function has taken", () => {
    const { code } = instancesOf(`const rule = { k: 1 };
      function main(x) {
        if (x < 0) return (rule.k = -x);
        return x + rule.k;
      }`)();
    const fast = specialize(code, { examples: [[1]] });
    expect(explain(fast).exits).toEqual([]);
    expect([1, -2, 1, 1].map((x) => run(fast)(x))).toEqual([2, 2, 3, 3]);
    expect(explain(fast).exits).toEqual([
      { place: "unknown:5:9", reason: "`k` has changed", count: 2 },
      { place: "unknown:4:20", reason: "a test went a way that was not compiled", count: 1 },
    ]);
    expect(String(explain(fast))).toContain("Exits taken:\n  unknown:5:9: `k` has changed (2×)");
  });
});

describe("when nothing unfolds", () => {
  let warn;
  beforeEach(() => (warn = jest.spyOn(console, "warn").mockImplementation(() => {})));
  afterEach(() => warn.mockRestore());

  test("it is said once for a bracket, with the cause", () => {
    const unmarked = (x) => x;
    for (const k of [1, 2, 3])
      expect(run(specializeAloud(bracket((x) => unmarked(x + k))))(1)).toBe(1 + k);
    expect(warn.mock.calls).toEqual([
      [
        expect.stringMatching(
          /unfolded nothing of the bracket at .*reports.*`unmarked`: it is not marked/s,
        ),
      ],
    ]);
  });

  test("it is said of a method behind an unmarked getter", () => {
    const schema = {
      get parse() {
        return (x) => x;
      },
    };
    specializeAloud(bracket((x) => schema.parse(x)));
    expect(warn.mock.calls[0][0]).toMatch(/`parse`: its getter is not marked.*plugin option/s);
  });

  test("nothing is said if something does, or if there is no call", () => {
    const { f } = load(`"use specialize"; exports.f = (x) => x;`);
    specializeAloud(bracket((x) => f(x)));
    specializeAloud(bracket((x) => Math.abs(x) + 1));
    expect(warn).not.toHaveBeenCalled();
  });
});

describe("strict", () => {
  const attempt = (source, options) => () => specializeSource(source, { strict: true, ...options });

  test("lets code pass whose marked calls all unfold", () => {
    expect(attempt(`const g = (x) => log(x); const main = (x) => g(x);`)().call(3)).toBe(3);
  });

  test.each([
    [
      "a call of marked code stays",
      "const g = (x) => String.raw`${x}`; const main = (x) => g(x);",
      {},
      /`g`: it has a tagged/,
    ],
    [
      "the budget runs out",
      `const g = (x) => x + 1; function main(x) { for (const k of [1, 2, 3, 4, 5, 6]) x = g(x); return x; }`,
      { maxSteps: 80 },
      /budget/,
    ],
    [
      "an example throws an error that is caught",
      `function main(x) { try { return x.a.b; } catch { return 0; } }`,
      { examples: [[{}]] },
      /an example/,
    ],
    [
      "a built-in throws on an example",
      `function main(x) { try { return JSON.parse(x); } catch { return 0; } }`,
      { examples: [["{"]] },
      /an example/,
    ],
  ])("fails if %s", (_name, source, options, message) => {
    expect(attempt(source, options)).toThrow(
      expect.objectContaining({ code: "not-unfolded", message: expect.stringMatching(message) }),
    );
  });

  test("passes where the examples never come to the call that would stay", () => {
    const source = "const g = (x) => String.raw`${x}`; const main = (x) => (x ? x : g(x));";
    expect(attempt(source, { examples: [[1]] })().call(0)).toBe("0");
  });

  test("an example that is only like an array takes no exit", () => {
    const like = { length: 1, 0: 7 };
    const { code } = instancesOf(`const main = (x) => [].map.call(x, (v) => v);`)();
    const fast = specialize(code, { strict: true, examples: [[like]] });
    expect([run(fast)(like), explain(fast).exits]).toEqual([[7], []]);
  });

  test("fails if the library is not marked", () => {
    const unmarked = (x) => x;
    expect(() =>
      specialize(
        bracket((x) => unmarked(x)),
        { strict: true },
      ),
    ).toThrow("it is not marked");
  });

  test("is true or false", () => {
    expect(attempt("const main = (x) => x;", { strict: "yes" })).toThrow("true or false");
  });
});

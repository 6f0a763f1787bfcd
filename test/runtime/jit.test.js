import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext, runInThisContext } from "node:vm";
import { transformSync } from "@babel/core";
import { buildSync } from "esbuild";
import fc from "fast-check";
import * as runtime from "staged-js";
import { $, bracket, hoist, jit, letIn } from "staged-js";
import staged from "staged-js/babel";
import * as internal from "staged-js/internal";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

const identity = (key) => key;
const constant = (key) => bracket(() => key);
const echo = (options) => jit({ key: identity, generate: constant, ...options });
const repeat = (count, action) => Array.from({ length: count }, (_, index) => action(index));

/** `constant`, as the plugin compiles it for one back end. */
function compiledFor(backend) {
  const source = 'import { bracket } from "staged-js"; export default (key) => bracket(() => key);';
  const { code } = transformSync(source, {
    filename: "constant.js",
    configFile: false,
    plugins: [[staged, { backend }], "@babel/plugin-transform-modules-commonjs"],
  });
  const exports = {};
  const load = (name) => (name === "staged-js" ? runtime : internal);
  runInThisContext(`(exports, require) => { ${code} }`)(exports, load);
  return exports.default;
}

const NativeFunction = Function;
afterEach(() => (globalThis.Function = NativeFunction));
const watchFunction = (behaviour = NativeFunction) => (globalThis.Function = jest.fn(behaviour));
const forbidFunction = () =>
  watchFunction(() => {
    throw new EvalError("Code generation is forbidden");
  });

describe("tiers", () => {
  test("generic serves each key until its own threshold", () => {
    const compile = watchFunction();
    const call = echo({ generic: () => "generic", threshold: 3 });
    expect([..."aabaabb"].map((key) => call(key)).join(" ")).toBe(
      "generic generic generic a a generic b",
    );
    expect(compile).toHaveBeenCalledTimes(2);
    expect(call.stats()).toEqual({ calls: 7, generations: 2, evictions: 0, entries: 2 });
  });

  test("without generic, the same code runs as closures and is then compiled", () => {
    const compile = watchFunction();
    const generate = jest.fn(constant);
    const call = echo({ generate, threshold: 3 });
    const compilations = repeat(5, () => (expect(call(7)).toBe(7), compile.mock.calls.length));
    expect(compilations).toEqual([0, 0, 1, 1, 1]);
    expect(generate).toHaveBeenCalledTimes(1);
  });

  test.each([0, 1])("a threshold of %d specializes the first call", (threshold) => {
    expect(echo({ generic: () => "generic", threshold })("a")).toBe("a");
  });

  test("an infinite threshold never compiles", () => {
    const compile = watchFunction();
    const call = echo({ threshold: Infinity });
    expect(repeat(3000, () => call(1)).at(-1)).toBe(1);
    expect(compile).not.toHaveBeenCalled();
  });

  test("every callback gets the arguments", () => {
    const generate = jest.fn((operator) => bracket((_, a, b) => [operator, a, b]));
    const generic = (...args) => args;
    const call = jit({ key: (...args) => args[0] + args.length, generate, generic, threshold: 2 });
    expect(call("+", 1, 2)).toEqual(["+", 1, 2]);
    expect(call("+", 3, 4)).toEqual(["+3", 3, 4]);
    expect(generate.mock.calls).toEqual([["+3", "+", 3, 4]]);
  });

  test.each([0, 1, 2, 3, 4])("passes on exactly %d arguments", (length) => {
    const args = repeat(length, identity);
    const key = jest.fn();
    const call = jit({ key, generate: () => bracket((...received) => received), threshold: 2 });
    expect([call(...args), call(...args)]).toStrictEqual([args, args]);
    expect(key.mock.calls).toEqual([args, args]);
  });

  test("keys compare as in a Map", () => {
    const keys = [1, "1", NaN, null, undefined, 1n, Symbol(), {}, {}, identity, new WeakRef({})];
    const call = echo({ threshold: 2 });
    for (const key of [...keys, ...keys, ...keys]) expect(call(key)).toBe(key);
    expect(call.stats().generations).toBe(keys.length);
  });

  test("residual code can call the function that it belongs to", () => {
    const power = jit({
      key: (_, n) => n,
      generate: (n) => (n ? bracket((x) => x * power(x, n - 1)) : bracket(() => 1)),
      threshold: 2,
      maxEntries: 3,
    });
    expect(repeat(4, () => power(2, 10))).toEqual([1024, 1024, 1024, 1024]);
  });
});

describe.each([
  [
    "a block's variable",
    () =>
      bracket.block(() => {
        let n = 0;
        return () => ++n;
      }),
  ],
  ["a variable of `letIn`", () => letIn(bracket(0), (n) => bracket(() => ++$.ref(n).value))],
  ["a hoisted object", () => bracket(() => ++$(hoist(bracket({ n: 0 }))).n)],
  [
    "a closure",
    () =>
      bracket(
        (
          (n) => () =>
            ++n
        )(0),
      ),
  ],
  [
    "the function itself",
    () =>
      bracket(function count() {
        return (count.n = (count.n ?? 0) + 1);
      }),
  ],
])("state in %s", (_title, generate) => {
  test.each([1, 3, 1000, Infinity])("lasts past a threshold of %d", (threshold) => {
    const call = jit({ key: identity, generate, threshold });
    expect(repeat(1002, () => call(0))).toEqual(repeat(1002, (index) => index + 1));
  });

  test("outlasts the eviction of its key", () => {
    const keys = ["a", "b", ...repeat(20, () => ({}))];
    const call = jit({ key: identity, generate, threshold: 2, maxEntries: 2 });
    const rounds = repeat(4, () => new Set(keys.map((key) => call(key))));
    expect(rounds).toEqual([1, 2, 3, 4].map((count) => new Set([count])));
    expect(call.stats().evictions).toBeGreaterThan(20);
  });

  test("is kept for only so many primitive keys", () => {
    const options = { key: identity, generate, threshold: 1, maxEntries: 2 };
    const [alone, served] = [jit(options), jit({ ...options, generic: () => "generic" })];
    expect([..."abcab"].map((key) => served(key))).toEqual([1, 1, "generic", 2, 2]);
    expect([alone("a"), alone("b")]).toEqual([1, 1]);
    expect(() => alone("c")).toThrow("Raise maxEntries");
    expect(alone("a")).toBe(2);
  });
});

describe("back ends", () => {
  test("code compiled for closures never touches Function", () => {
    const call = echo({ generate: compiledFor("closures"), threshold: 2 });
    const compile = forbidFunction();
    expect(repeat(4, () => call(5))).toEqual([5, 5, 5, 5]);
    expect(compile).not.toHaveBeenCalled();
  });

  test("code compiled for eval needs no generic, and is compiled once", () => {
    const call = echo({ generate: compiledFor("eval"), threshold: 3 });
    const compile = watchFunction();
    expect(repeat(5, () => call(5))).toEqual([5, 5, 5, 5, 5]);
    expect(compile).toHaveBeenCalledTimes(1);
  });

  test("where eval is forbidden, hot keys run as closures after one attempt", () => {
    const compile = forbidFunction();
    const call = echo({ generic: () => "generic", threshold: 2 });
    expect([..."aaabbb"].map((key) => call(key)).join(" ")).toBe("generic a a generic b b");
    expect(compile).toHaveBeenCalledTimes(1);
  });

  test("code that can run on neither leaves the key to generic, if there is one", () => {
    const generate = compiledFor("eval");
    const compile = forbidFunction();
    const call = echo({ generate, generic: () => "generic", threshold: 1 });
    expect(repeat(3, () => call("a"))).toEqual(["generic", "generic", "generic"]);
    expect(compile).toHaveBeenCalledTimes(1);
    expect(() => echo({ generate })("a")).toThrow(
      expect.objectContaining({ code: "eval-blocked" }),
    );
  });

  test("a bundle holds jit only if it uses it", () => {
    const bundle = (name) =>
      buildSync({
        stdin: { contents: `export { ${name} } from "staged-js";`, resolveDir: "." },
        tsconfigRaw: {},
        bundle: true,
        format: "esm",
        write: false,
      }).outputFiles[0].text;
    expect(bundle("jit")).toMatch(/WeakRef/);
    expect(bundle("run")).not.toMatch(/WeakRef|maxEntries/);
  });
});

describe("errors", () => {
  test.each([1, 5])("a generator that throws is tried again, at threshold %d", (threshold) => {
    const generate = jest.fn(constant).mockImplementationOnce(() => {
      throw new Error("Not yet");
    });
    const call = echo({ generate, threshold });
    expect(() => call("a")).toThrow("Not yet");
    expect(call("a")).toBe("a");
    expect(call.stats().generations).toBe(1);
  });

  test("an error of the residual function neither repeats the call nor discards the code", () => {
    const fail = jest.fn(() => {
      throw new Error("Residual");
    });
    const call = echo({ generate: () => bracket(() => fail()), generic: identity, threshold: 1 });
    repeat(2, () => expect(() => call("a")).toThrow("Residual"));
    expect(fail).toHaveBeenCalledTimes(2);
    expect(call.stats().generations).toBe(1);
  });

  test("generate must give the code of a function", () => {
    expect(echo({ generate: () => identity })).toThrow(
      expect.objectContaining({ code: "not-code" }),
    );
    expect(echo({ generate: () => bracket(1) })).toThrow("residual code must be a function");
  });

  test.each([
    ["key", undefined],
    ["generate", "code"],
    ["generic", 1],
    ["threshold", -1],
    ["threshold", NaN],
    ["threshold", "3"],
    ["maxEntries", 0],
    ["maxEntries", 1.5],
  ])("refuses %s: %p", (name, value) => {
    expect(() => echo({ [name]: value })).toThrow(`jit's ${name} must be`);
  });
});

describe("memory", () => {
  function heapGrowth(action) {
    gc();
    const before = process.memoryUsage().heapUsed;
    action();
    gc();
    return process.memoryUsage().heapUsed - before;
  }

  test.each([
    ["string", (index) => `key ${index}`],
    ["object", (index) => ({ index })],
  ])("a million %s keys leave at most maxEntries, and the hot key", (_, keyAt) => {
    const call = echo({ generic: () => "generic", threshold: 3, maxEntries: 100 });
    const hot = keyAt(-1);
    repeat(3, () => call(hot));
    const growth = heapGrowth(() => {
      for (let index = 0; index < 1e6; index++) call(keyAt(index));
    });
    expect(growth).toBeLessThan(4e6);
    const { entries, evictions } = call.stats();
    expect(entries).toBeLessThanOrEqual(100);
    expect(entries + evictions).toBe(1e6 + 1);
    expect(call(hot)).toBe(hot);
    expect(call.stats().generations).toBe(1);
  });

  test.each([1, 5])("an object key that its code names is collected, after %d calls", async (n) => {
    const call = echo({ threshold: 3, maxEntries: 2 });
    const reference = new WeakRef({});
    repeat(n, () => void call(reference.deref()));
    await setImmediate();
    gc();
    expect(reference.deref()).toBeUndefined();
    // Its place goes to other keys.
    for (const key of [undefined, 1, 2]) repeat(3, () => expect(call(key)).toBe(key));
    expect(call.stats()).toMatchObject({ entries: 2, evictions: 2 });
  });

  test("at threshold 1, keys that are called once do not evict a hot one", () => {
    const call = echo({ threshold: 1, maxEntries: 4 });
    repeat(2, () => call("hot"));
    repeat(50, call);
    call("hot");
    expect(call.stats().generations).toBe(51);
  });

  test("a key becomes hot amid churn", () => {
    const call = echo({ generic: () => "generic", threshold: 200, maxEntries: 40 });
    // A full table of keys that are all in use makes the generations uneven.
    repeat(79, (index) => call(`earlier ${index % 40}`));
    repeat(100, (index) => call(`later ${index}`));
    const results = repeat(200, (round) => {
      repeat(10, (index) => call(10 * round + index));
      return call("warm");
    });
    expect(results.at(-1)).toBe("warm");
  });

  test("keys that were once hot give way to new ones, and those in use stay", () => {
    const call = echo({ generic: () => "generic", threshold: 3, maxEntries: 12 });
    const keys = ["x", "y", "z"];
    repeat(36, (index) => call(index % 12));
    repeat(3, () => [...keys, 11].forEach((key) => call(key)));
    expect(keys.map((key) => call(key))).toEqual(keys);
    repeat(60, (index) => (call(100 + Math.floor(index / 3)), call("x")));
    expect(call.stats().generations).toBe(12 + 3 + 20);
  });

  test("any calls keep the bound, and evict nothing until it is reached", () => {
    const objects = repeat(12, () => ({}));
    const keys = fc.array(fc.oneof(fc.nat(12), fc.constantFrom(...objects)), { size: "large" });
    const property = fc.property(keys, fc.nat(4), fc.nat(20), (sequence, threshold, spare) => {
      const maxEntries = spare + 1;
      const call = echo({ generic: identity, threshold, maxEntries });
      const seen = new Set();
      return sequence.every((key) => {
        const result = call(key);
        const { entries, evictions } = call.stats();
        const fits = seen.add(key).size <= maxEntries;
        return (
          result === key && (fits ? entries === seen.size && !evictions : entries <= maxEntries)
        );
      });
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

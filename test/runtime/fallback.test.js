// Which back end `run` takes, and what it does when the host refuses to compile.
import { jit, lift, run } from "staged-js";
import { compileAndLoad } from "../support/compile.js";

const SOURCE = `
  const { $, bracket, hoist, lambda, letIn, lift, recursive, switchOn } = require("staged-js");
  exports.call = (f) => bracket(f());
  exports.both = (a, b) => bracket([$(a), $(b)]);
  exports.everything = () => lambda(1, ([n]) => letIn(hoist(lift(new Map([[1, "one"]]))), (names) =>
    switchOn(n, [[1, bracket.block(() => $(recursive(() => bracket((key) => $(names).get(key)))(0))(1))]])));
`;

const [auto, evalOnly, closuresOnly] = ["auto", "eval", "closures"].map((backend) =>
  compileAndLoad(SOURCE, { options: { backend } }),
);

const original = Object.getOwnPropertyDescriptor(globalThis, "Function");
afterEach(() => Object.defineProperty(globalThis, "Function", original));

/** Puts a host in place of `Function`. It counts what is asked of it, and can start to refuse. */
function installHost(refusal) {
  const host = { refusal, reads: 0, compilations: 0 };
  function compile(...args) {
    host.compilations++;
    if (host.refusal) throw host.refusal;
    return original.value(...args);
  }
  Object.defineProperty(globalThis, "Function", {
    configurable: true,
    get: () => (host.reads++, compile),
  });
  return host;
}

const blocked = expect.objectContaining({ name: "StagingError", code: "eval-blocked" });
const answer = () => 42;

describe("`Function` is not even read", () => {
  test.each([
    ['for code compiled with "closures"', () => run(closuresOnly.everything())(1)],
    [
      'when one part was compiled with "closures"',
      () => run(auto.both(closuresOnly.everything(), lift(0)))[0](1),
    ],
    ["for code that has no bracket in it", () => run(lift("one"))],
  ])("%s", (_title, compute) => {
    const host = installHost();
    expect([compute(), host.reads]).toEqual(["one", 0]);
  });

  test('by a `jit` that has become hot, in code compiled with "closures"', () => {
    const host = installHost();
    const lookUp = jit({ key: () => 0, generate: closuresOnly.everything, threshold: 2 });
    expect([[1, 1, 1, 1].map((n) => lookUp(n)).join(), host.reads]).toEqual(["one,one,one,one", 0]);
  });
});

test('a run on "closures" compiles nothing', () => {
  const host = installHost();
  expect([run(auto.everything(), { backend: "closures" })(1), host.compilations]).toEqual([
    "one",
    0,
  ]);
});

describe('"auto"', () => {
  test("compiles once where that is allowed", () => {
    const host = installHost();
    expect([run(auto.call(answer)), host.compilations]).toEqual([42, 1]);
  });

  test.each([
    ["a browser's EvalError", new EvalError("Refused to evaluate a string as JavaScript")],
    ["a sandbox's TypeError", new TypeError("Function is not a constructor")],
    ["a plain Error", new Error("Code generation from strings disallowed")],
    ["a string", "forbidden"],
  ])("falls back on %s, and does not ask again", (_title, refusal) => {
    const host = installHost(refusal);
    expect([run(auto.call(answer)), run(auto.everything())(1)]).toEqual([42, "one"]);
    expect(host.compilations).toBe(1);
  });

  test("falls back when compiling was allowed at first, and is refused later", () => {
    const host = installHost();
    const before = run(auto.everything());
    host.refusal = new EvalError("Refused");
    expect([before(1), run(auto.everything())(1), host.compilations]).toEqual(["one", "one", 2]);
  });

  test.each([EvalError, SyntaxError, RangeError, TypeError])(
    "runs residual code once when it throws a %p",
    (Kind) => {
      const host = installHost();
      const error = new Kind("from the residual code");
      const fail = jest.fn(() => {
        throw error;
      });
      expect(() => run(auto.call(fail))).toThrow(error);
      expect(fail).toHaveBeenCalledTimes(1);
      expect([run(auto.call(answer)), host.compilations]).toEqual([42, 2]);
    },
  );
});

describe("eval-blocked", () => {
  test("is thrown, before anything runs, for code without closures where compiling is refused", () => {
    installHost(new EvalError("Refused"));
    const effect = jest.fn();
    expect(() => run(evalOnly.call(effect))).toThrow(blocked);
    expect(() => run(auto.both(auto.call(effect), evalOnly.call(effect)))).toThrow(blocked);
    expect(() => run(auto.call(effect), { backend: "eval" })).toThrow(blocked);
    expect(effect).not.toHaveBeenCalled();
  });

  test("is thrown for a back end that the code was not compiled for", () => {
    const host = installHost();
    expect(() => run(evalOnly.call(answer), { backend: "closures" })).toThrow(blocked);
    expect(() => run(closuresOnly.call(answer), { backend: "eval" })).toThrow(blocked);
    expect(host.compilations).toBe(0);
  });

  test("names the bracket that lacks closures", () => {
    const code = auto.both(lift(0), evalOnly.call(answer));
    expect(() => run(code, { backend: "closures" })).toThrow("example.js:3:25");
  });

  test("is not thrown once compiling is allowed again", () => {
    const host = installHost(new EvalError("Refused"));
    expect(() => run(evalOnly.call(answer))).toThrow(blocked);
    host.refusal = undefined;
    expect(run(evalOnly.call(answer))).toBe(42);
  });
});

describe("`fallback` and `onBackend`", () => {
  function outcome(code, options) {
    const taken = [];
    return [run(code, { ...options, onBackend: (name) => taken.push(name) }), ...taken];
  }
  const fallback = () => "plain";

  test.each([
    ["auto", "auto", true, [42, "eval"]],
    ["auto", "auto", false, ["plain", "fallback"]],
    ["auto", "eval", false, ["plain", "fallback"]],
    ["auto", "closures", false, [42, "closures"]],
    ["eval", "auto", true, [42, "eval"]],
    ["eval", "auto", false, ["plain", "fallback"]],
    ["eval", "closures", true, ["plain", "fallback"]],
    ["closures", "auto", true, ["plain", "fallback"]],
  ])("compiled for %s, run on %s, with eval %s", (compiled, backend, isAllowed, expected) => {
    installHost(isAllowed ? undefined : new EvalError("Refused"));
    const { call } = { auto, eval: evalOnly, closures: closuresOnly }[compiled];
    expect(outcome(call(answer), { backend, fallback })).toEqual(expected);
  });

  test("without a fallback, the turn to closures is told", () => {
    const host = installHost();
    expect(outcome(auto.call(answer))).toEqual([42, "eval"]);
    host.refusal = new EvalError("Refused");
    expect(outcome(auto.call(answer))).toEqual([42, "closures"]);
  });

  test("a host that has refused is not asked again", () => {
    const host = installHost(new EvalError("Refused"));
    const results = [1, 2, 3].map(() => run(evalOnly.call(answer), { fallback }));
    expect([results.join(), host.compilations]).toEqual(["plain,plain,plain", 1]);
  });

  test("an error of the residual code is no reason to fall back", () => {
    const fail = () => {
      throw new EvalError("from the residual code");
    };
    expect(() => run(auto.call(fail), { fallback })).toThrow("from the residual code");
  });
});

test("an unknown back end is refused", () => {
  expect(() => run(lift(1), { backend: "closure" })).toThrow('Unknown back end "closure"');
});

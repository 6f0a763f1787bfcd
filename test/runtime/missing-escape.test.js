// A code value that a bracket persists, where `$` was forgotten.
import { $, bracket, lift, persist, run } from "staged-js";
import { optimize } from "staged-js/flow";
import { compileAndLoad } from "../support/compile.js";

/** A generator of `code`, `state` and `key`, whose bracket is on line 3 and has the statements. */
const generator = (statements, options) =>
  compileAndLoad(
    `const { $, bracket } = require("staged-js");
module.exports = (code, state, key) =>
  bracket(async function* (x, f) { ${statements} });`,
    { options },
  );

const code = bracket(false);
const state = {
  value: code,
  list: [code, [code]],
  record: { a: code },
  map: new Map([["a", code]]),
  deep: { "a-b": code, count: 1 },
  count: 1,
  empty: [],
  helper: Object.assign(() => {}, { code }),
};

test.each([
  ["if (!code) f();", "code"],
  ["f(code ? 1 : 2);", "code"],
  ["switch (x) { case code: }", "code"],
  ["code(x);", "code"],
  ["f(code.length);", "code"],
  ["f(code.size);", "code"],
  ["f(code.args.length);", "code"],
  ["f(code[x]);", "code"],
  ["code.a = 1;", "code"],
  ["f(x[code]);", "code"],
  ["f(`${code}`);", "code"],
  ["f(...code);", "code"],
  ["const { a } = code;", "code"],
  ["code;", "code"],
  ["Math.abs(code);", "code"],
  ["f({ name: code });", "code"],
  ["f({ code });", "code"],
  ["f(() => code);", "code"],
  ["return code;", "code"],
  ["x = code;", "code"],
  ["f(bracket(!code));", "code"],
  ["f(bracket($(f(code))));", "code"],
  ["if (state.value) f();", "state.value"],
  ["f(state.value);", "state.value"],
  ["f(state.value.length);", "state.value"],
  ["f(state?.deep['a-b'] + 1);", 'state.deep["a-b"]'],
  ["f(-state.list[0]);", 'state.list["0"]'],
  ["f(!state[key]);", "state.value"],
  ["f(state.helper.code);", "state.helper.code"],
  ["state.list;", "state.list"],
  ["f(...state.list);", "state.list"],
  ["f(state.list[x]);", "state.list"],
  ["f(state.list.every(f));", "state.list"],
  ["f(state.record);", "state.record"],
  ["f(state.map.get(x));", "state.map"],
])("`%s` is refused", (statements, name) => {
  const place = `example.js:3:${36 + statements.search(/code|state/)}`;
  expect(() => generator(statements)(code, state, "value")).toThrow(
    expect.objectContaining({
      code: "missing-escape",
      message: expect.stringContaining(`Splice it: $(${name})`),
      places: [place],
    }),
  );
});

test.each([
  "if ($(code)) f();",
  "f(bracket($(code)), bracket($(state.value)));",
  "f(state.list.length, state.map.size, state.count, state.deep.count);",
  "state.value = x;",
  "if (!state || state.missing) f(state.empty, state.helper(x));",
])("`%s` persists no code", (statements) => {
  expect(run(generator(statements)(code, state, "value"))).toBeInstanceOf(Function);
});

test.each(["auto", "eval", "closures"])("each evaluation is looked at, for %s", (backend) => {
  const generate = generator("yield !code;", { backend });
  expect(run(generate(true))).toBeInstanceOf(Function);
  expect(() => generate(code)).toThrow("$(code)");
  expect(() => generate(code)).toThrow("$(code)");
});

test.each([
  ["function () { return bracket(!this.value); }", "this.value"],
  ["function () { return bracket(!arguments[0]); }", 'arguments["0"]'],
  ["(a) => { class A { static a = a; } return bracket(!A.a); }", "A.a"],
  ["(a) => { function f() {} f = a; return bracket(!f); }", "f"],
  ["(a) => { module.a = a; return bracket(!module.a); }", "module.a"],
])("%s", (source, name) => {
  const generate = compileAndLoad(
    `const { bracket } = require("staged-js"); module.exports = ${source};`,
  );
  expect(() => generate.call(state, code)).toThrow(`$(${name})`);
});

test("a later stage refuses when its bracket is evaluated", () => {
  const stage = run(bracket((test) => bracket(!test)));
  expect(run(stage(0))).toBe(true);
  expect(() => stage(code)).toThrow("$(test)");
});

describe.each(["eval", "closures"])("`persist` says that it is meant, on %s", (backend) => {
  test("for code", () => {
    const kept = bracket([$(persist(code)), run($(persist(bracket(2))))]);
    expect([run(kept, { backend }), run(optimize(kept), { backend })]).toEqual([
      [code, 2],
      [code, 2],
    ]);
    expect(run(persist(code), { backend })).toBe(code);
  });

  test("for a generator", () => {
    const twice = (n) => lift(2 * n);
    const late = bracket((n) => run($(persist(twice))(n)));
    expect(run(late, { backend })(4)).toBe(8);
  });
});

test.each([
  ["arithmetic", () => code * 2],
  ["addition", () => code + 1],
  ["comparison", () => code < 1],
  ["loose equality", () => code == 0],
  ["Number", () => Number(code)],
  ["Math", () => Math.abs(code)],
])("%s on code throws", (_title, use) => {
  expect(use).toThrow(expect.objectContaining({ code: "missing-escape" }));
});

test("looking runs no getter or trap, and ends on any data", () => {
  const generate = generator("if (code.a.b && state[key]) f(code, state);");
  const touched = jest.fn(() => code);
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  const getter = Object.defineProperty({}, "a", { get: touched, enumerable: true });
  generate(getter, {}, { toString: touched });
  generate(new Proxy({}, { get: touched, has: touched }), revoked, "a");
  const watchful = new Proxy({}, new Proxy({}, { get: touched }));
  generate(watchful, Object.create(watchful), "a");
  generate(Object.create(null), null, Symbol.iterator);
  const cycle = [];
  cycle.push(cycle, cycle);
  generate(cycle, new Array(2 ** 32 - 1), 0);
  expect(touched).not.toHaveBeenCalled();
});

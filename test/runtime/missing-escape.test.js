// A code value that a bracket uses as if it were spliced.
import { $, bracket, run } from "staged-js";
import { check, optimize } from "staged-js/flow";
import { compileAndLoad } from "../support/compile.js";

/** A generator of `code`, `state` and `key`, whose bracket is on line 3 and has the statements. */
const generator = (statements, options) =>
  compileAndLoad(
    `const { $, bracket } = require("staged-js");
module.exports = (code, state, key) =>
  bracket(async function* (x, f) { ${statements} });`,
    { options },
  );

let warn;
beforeEach(() => (warn = jest.spyOn(console, "warn").mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

const code = bracket(false);
const state = { value: code, list: [code, code], deep: { "a-b": code }, count: 1 };

test.each([
  ["if (code) f();", "code"],
  ["if (!code) f();", "code"],
  ["while (code) f();", "code"],
  ["for (; code; ) f();", "code"],
  ["f(code ? 1 : 2);", "code"],
  ["f(x && code);", "code"],
  ["f(code ?? x);", "code"],
  ["switch (code) {}", "code"],
  ["switch (x) { case code: }", "code"],
  ["code(x);", "code"],
  ["f(code?.(x));", "code"],
  ["f(new code());", "code"],
  ["f(code`a`);", "code"],
  ["f(code.length);", "code"],
  ["f(code[x]);", "code"],
  ["f(code.a.b.c);", "code"],
  ["code.a = 1;", "code"],
  ["f(x[code]);", "code"],
  ["f({ [code]: 1 });", "code"],
  ["f(`${code}`);", "code"],
  ["f(typeof code);", "code"],
  ["f(x === code);", "code"],
  ["f(code in x);", "code"],
  ["x += code;", "code"],
  ["f(...code);", "code"],
  ["for (x of code);", "code"],
  ["yield* code;", "code"],
  ["const { a } = code;", "code"],
  ["[x] = code;", "code"],
  ["f(class extends code {});", "code"],
  ["code;", "code"],
  ["f(1 + (x ? 1 : code));", "code"],
  ["f(!(x, await code));", "code"],
  ["const v = code, w = v; if (w) f();", "code"],
  ["const v = code; $(bracket(!v));", "code"],
  ["if (state.value) f();", "state.value"],
  ["f(state.value.length);", "state.value"],
  ["f(state?.deep['a-b'] + 1);", 'state.deep["a-b"]'],
  ["f(-state.list[1]);", 'state.list["1"]'],
  ["f(!state[key]);", "state.value"],
  ["state.list;", 'state.list["0"]'],
])("`%s` draws a warning and a finding", (statements, name) => {
  const generated = generator(statements)(code, state, "value");
  const column = 36 + statements.search(/code|state/);
  const message = `\`${name}\` is code, but is used as a value. Splice it: $(${name})`;
  const place = `example.js:3:${column}`;
  expect(warn.mock.calls).toEqual([
    [`[staged-js/missing-escape] ${message}\n  in the bracket at ${place}`],
  ]);
  expect(check(generated)).toEqual([
    { kind: "missing-escape", message, variable: name, places: [place] },
  ]);
});

test.each([
  "f(code);",
  "return code;",
  "yield code;",
  "f([code], { code }, x ? code : code);",
  "f(x.tag`${code}`);",
  "x = code; x.a ??= code;",
  "let v = code, w = v; v = w; return v;",
  "if ($(code)) f();",
  "f(state.value, ...state.list);",
  "if (state.list.length > state.count) f(state.list[0]);",
  "state.value = x;",
  "if (!state || state.missing) f(state.list.map(f));",
])("`%s` passes code on, and draws nothing", (statements) => {
  const generated = generator(statements, { missingEscape: "error" })(code, state, "value");
  expect(check(generated)).toEqual([]);
});

test("the generator's `this` is looked into", () => {
  const source = `const { bracket } = require("staged-js");
    module.exports = function () { return bracket(!this.value); };`;
  compileAndLoad(source).call(state);
  expect(warn.mock.calls[0][0]).toContain("$(this.value)");
});

test("each bracket warns once, at the first evaluation that has code, and still runs", () => {
  const negate = (test) => bracket(!test && !test.other);
  const typeOf = (term) => bracket(typeof term);
  expect([run(negate(0)), warn.mock.calls.length]).toEqual([true, 0]);
  expect([run(negate(code)), run(negate(code)), warn.mock.calls.length]).toEqual([false, false, 1]);
  expect([run(typeOf(code), { backend: "closures" }), warn.mock.calls.length]).toEqual([
    "object",
    2,
  ]);
});

test("`check` reports each use, in plugs and optimized code too, after the warning has been given", () => {
  const slip = (a, b) => bracket(a + b);
  slip(code, code);
  const whole = bracket(() => [$(slip(code, code))]);
  for (const each of [whole, optimize(whole)])
    expect(check(each).map(({ variable }) => variable)).toEqual(["a", "b"]);
});

test("a later stage warns when its bracket is evaluated", () => {
  const stage = run(bracket((test) => bracket(!test)));
  expect(warn).not.toHaveBeenCalled();
  stage(code);
  expect(warn).toHaveBeenCalledTimes(1);
});

describe("the option `missingEscape`", () => {
  test.each(["auto", "eval", "closures"])('"error" throws each time, for %s', (backend) => {
    const generate = generator("if (!code) f();", { missingEscape: "error", backend });
    const error = { name: "StagingError", code: "missing-escape", places: ["example.js:3:41"] };
    expect(() => generate(code)).toThrow(expect.objectContaining(error));
    expect(() => generate(code)).toThrow(expect.objectContaining(error));
    expect(check(generate(true))).toEqual([]);
  });

  test('"off" does not look', () => {
    expect(check(generator("if (!code) f();", { missingEscape: "off" })(code))).toEqual([]);
    expect(warn).not.toHaveBeenCalled();
  });
});

test("looking runs no getter, and no proxy can make it fail or warn", () => {
  const generate = generator("if (code.a.b && state[key]) f();");
  const touched = jest.fn(() => code);
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  generate(Object.defineProperty({}, "a", { get: touched }), {}, { toString: touched });
  generate(new Proxy({}, { get: touched, has: touched }), revoked, "a");
  const watchful = new Proxy({}, new Proxy({}, { get: touched }));
  generate(watchful, Object.create(watchful), "a");
  generate(Object.create(null), null, Symbol.iterator);
  expect([touched.mock.calls, warn.mock.calls]).toEqual([[], []]);
});

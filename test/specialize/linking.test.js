// Code that is written for one instance of a program, and linked to another whose data may differ.
import { linkTo, specializeForBuild } from "./ahead-support.js";
import { load } from "./support.js";

/** `source` is marked, and declares `main(x)`. `given` is how the instances differ. */
function programOf(source, code = "(x) => main(x)", mode = '"use strict";') {
  const { create, quote } = load(`const { bracket } = require("staged-js");
    exports.create = function (given) { "use specialize"; ${mode} ${source}; return main; };
    exports.quote = (main) => { ${mode} return bracket(${code}); };`);
  return (given) => quote(create(given));
}

const SUM = `const sum = (node, x) => (node ? node.add + sum(node.next, x) : x);
  const main = (x) => sum(given, x);`;
const chain = (...numbers) => numbers.reduceRight((next, add) => ({ add, next }), undefined);

const callOften = (call, times, x) => Array.from({ length: times }, () => call(x)).at(-1);

let warnings;
beforeEach(() => (warnings = jest.spyOn(console, "warn").mockImplementation(() => {})));
afterEach(() => jest.restoreAllMocks());

test("the first call links, and a later change of the data is an exit", async () => {
  const [program, data] = [programOf(SUM), chain(1, 2)];
  const { call, isLinked } = linkTo(program(data), await specializeForBuild(program(chain(1, 2))));
  expect([call(10), isLinked()]).toEqual([13, true]);
  data.next = chain(5, 5);
  expect([call(10), isLinked(), warnings.mock.calls]).toEqual([21, true, []]);
});

test.each([
  ["another value", chain(1, 7), 18],
  ["less", chain(1), 11],
  ["more", chain(1, 2, 3), 16],
  ["a getter", { add: 1, get next() { return chain(4); } }, 15], // prettier-ignore
  ["a proxy", new Proxy(chain(1, 3), {}), 14],
  ["a primitive", 0, 10],
])("data with %s gives its own result, early and late", async (_, data, expected) => {
  const program = programOf(SUM);
  const { call } = linkTo(program(data), await specializeForBuild(program(chain(1, 2))));
  expect([call(10), callOften(call, 600, 10)]).toEqual([expected, expected]);
});

test("a link runs no getter and no trap", async () => {
  const program = programOf(SUM);
  const next = jest.fn(() => undefined);
  const getOwnPropertyDescriptor = jest.fn();
  const ahead = await specializeForBuild(program(chain(1, 2, 3)));
  const data = Object.defineProperty({ add: 1 }, "next", { get: next });
  callOften(linkTo(program(data), ahead).call, 100, 0);
  callOften(linkTo(program(new Proxy({ add: 1 }, { getOwnPropertyDescriptor })), ahead).call, 9, 0);
  expect([next.mock.calls.length, getOwnPropertyDescriptor.mock.calls]).toEqual([100, []]);
});

test("two objects that the build saw apart may be one, and the other way round", async () => {
  const program = programOf(`const same = (a, b) => a === b;
    const main = () => same(given[0], given[1]);`);
  const [apart, one] = [() => [{}, {}], () => Array(2).fill({})];
  const results = [];
  for (const [seen, real] of [
    [apart, one],
    [one, apart],
  ])
    results.push(
      callOften(linkTo(program(real()), await specializeForBuild(program(seen()))).call, 100),
    );
  expect(results).toEqual([true, false]);
});

test("an object that is missing on a rare path leaves the usual one specialized", async () => {
  const program = programOf(`const add = (rule, x) => x + rule.add;
    const main = (x) => add(x < 0 ? given.rare : given.usual, x);`);
  const ahead = await specializeForBuild(program({ usual: { add: 1 }, rare: { add: 2 } }));
  const { call, isLinked } = linkTo(program({ usual: { add: 1 }, rare: "none" }), ahead);
  expect([callOften(call, 100, 1), call(-1), isLinked()]).toEqual([2, NaN, true]);
});

test("a function that the library makes at its first call is unfolded, once it is there", async () => {
  const program = programOf(`let cached; const scale = (by, x) => x * by;
    const main = (x) => (cached ??= scale.bind(null, given))(x);`);
  const ahead = await specializeForBuild(program(3), { examples: [[1]] });
  const { call, isLinked } = linkTo(program(3), ahead);
  expect(ahead.text).toMatch(/\* 3\b/);
  expect([call(2), isLinked(), call(2), isLinked()]).toEqual([6, false, 6, true]);
});

test("a variable that the library assigns is reached through its setter", async () => {
  const program = programOf(`let total = 0; const add = (x) => (total += x * given);
    const main = (x) => add(x) + add(x);`);
  const ahead = await specializeForBuild(program(2), { examples: [[1]] });
  const { call, isLinked } = linkTo(program(2), ahead);
  expect([call(1), call(1), isLinked()]).toEqual([6, 14, true]);
});

describe("the original takes the calls", () => {
  test("of another version of the library, and one warning says so", async () => {
    const ahead = await specializeForBuild(programOf(SUM)(chain(1, 2)));
    const { call } = linkTo(programOf(SUM.replace(" + ", " - "))(chain(1, 2)), ahead);
    expect(callOften(call, 20_000, 10)).toBe(9);
    expect(warnings.mock.calls).toEqual([[expect.stringMatching(/not what its build saw/)]]);
  });

  test("of code in a later format", async () => {
    const program = programOf(SUM);
    const ahead = await specializeForBuild(program(chain(1)));
    const text = ahead.text.replace("})([1,", "})([2,");
    const { call, isLinked } = linkTo(program(chain(1)), { ...ahead, text });
    expect([call(1), isLinked()]).toEqual([2, false]);
  });

  test("at first, where the function is made again and again", async () => {
    const program = programOf(SUM);
    const { again } = linkTo(program(chain(1)), await specializeForBuild(program(chain(1))));
    const { call, isLinked } = again();
    expect([call(1), isLinked(), callOften(call, 300, 1), isLinked()]).toEqual([2, false, 2, true]);
  });

  test("for a while, if many exit", async () => {
    const program = programOf(`const half = (x) => (x < 0 ? 0 : x / given);
      const main = (x) => half(x);`);
    const ahead = await specializeForBuild(program(2), { examples: [[4]] });
    const { call, isLinked } = linkTo(program(2), ahead);
    expect([callOften(call, 600, -1), isLinked()]).toEqual([0, false]);
    expect([callOften(call, 10_000, 4), isLinked()]).toEqual([2, true]);
  });
});

test("code that a bundler has made sloppy still throws where strict code would", async () => {
  const program = programOf(`const set = (object, x) => (object[given] = x);
    const main = (x) => set(x, 1);`);
  const { call } = linkTo(program("a"), await specializeForBuild(program("a")), { isSloppy: true });
  expect(() => call(Object.freeze({}))).toThrow(TypeError);
});

test("the function has the original's length, receiver and `new`", async () => {
  const program = programOf(SUM, "function (x, y) { this.total = main(x) + y; }");
  const { call, isLinked } = linkTo(program(chain(1)), await specializeForBuild(program(chain(1))));
  const receiver = {};
  call.call(receiver, 2, 3);
  const made = new call(4, 5);
  expect([call.length, receiver.total, made.total, made instanceof call, isLinked()]).toEqual([
    2,
    6,
    10,
    true,
    true,
  ]);
});

describe("the written code does not have", () => {
  test.each([
    ["a string", "ada@example.org"],
    ["a number", 4111_1111],
    ["a string made", ["Ada@Example.org"]],
    ["a key", { "ada@example.org": 1 }],
  ])("%s of an example, which the library has kept", async (_, example) => {
    const program = programOf(`const state = { last: 0, seen: new Map(), counts: {} };
      const keyOf = (x) => (Array.isArray(x) ? "user " + x[0].toLowerCase() : typeof x === "object" ? Object.keys(x)[0] : x);
      const note = (key) => ((state.last ||= key), state.seen.has(key) || state.seen.set(key, key), (state.counts[key] ??= 1));
      const main = (x) => [note(keyOf(x)), state.last, ...state.seen.keys(), Object.keys(state.counts)];`);
    const { text } = await specializeForBuild(program(), { examples: [[example]] });
    expect(text).toContain("Gate");
    expect(text).not.toMatch(/example\.org|41111111/);
  });

  test("a result of Math that engines round differently", async () => {
    const program = programOf(`const isUnit = (x) => x === Math.pow(10, given) + Math.sin(given);
      const main = (x) => isUnit(x) && isUnit(x);`);
    const { text } = await specializeForBuild(program(-5));
    expect(text).toContain("Math.pow(10, -5)");
    expect(text).toContain("Math.sin(-5)");
  });
});

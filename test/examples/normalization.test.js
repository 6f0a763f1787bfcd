import fc from "fast-check";
import { $, bracket, lambda, run, show } from "staged-js";
import {
  arrow,
  base,
  once,
  pair,
  reflect,
  reify,
  sequence,
  untyped,
} from "../../examples/normalization/index.ts";
import { K, numeral, power, S } from "../../examples/normalization/terms.ts";

const number = base();
const unary = arrow([number], number);
const times = (a, b) => once(bracket($(a) * $(b)));

// A call comes before the tests, which the build would otherwise have to run.
const identity = run.atBuild(reify(unary, S(K)(K)));
const dropping = run.atBuild(reify(arrow([unary, number], number), (f, x) => K(f(x))(f(f(x)))));

let calls;
beforeEach(() => (calls = []));
const increment = (n) => (calls.push(n), n + 1);

/** A simple type is "number", `[parameter, result]`, or `{ pair }`. */
const { shapes } = fc.letrec((tie) => ({
  shapes: fc.oneof(
    { maxDepth: 3 },
    fc.constant("number"),
    { weight: 4, arbitrary: fc.tuple(tie("shapes"), tie("shapes")) },
    fc.record({ pair: fc.tuple(tie("shapes"), tie("shapes")) }),
  ),
}));

function typeOf(shape) {
  if (shape === "number") return number;
  if (shape.pair) return pair(...shape.pair.map(typeOf));
  return arrow([typeOf(shape[0])], typeOf(shape[1]));
}

/** A value that logs all that is done to it, and that exercises every argument that it gets. */
function probe(shape) {
  if (shape === "number") return calls.push("made");
  if (shape.pair) return shape.pair.map(probe);
  return (argument) => (calls.push("called"), exercise(shape[0], argument), probe(shape[1]));
}

function exercise(shape, value) {
  if (shape === "number") calls.push(value);
  else if (shape.pair) shape.pair.forEach((part, index) => exercise(part, value[index]));
  else for (let turn = 0; turn < 2; turn++) exercise(shape[1], value(probe(shape[0])));
}

test("S K K is the identity, with a type or without", () => {
  const identity = show(lambda(1, ([x]) => x));
  expect(show(reify(unary, S(K)(K)))).toBe(identity);
  expect(show(reify(untyped, S(K)(K)))).toBe(identity);
});

test("equal terms have one normal form", () => {
  const normalForm = (term) => show(reify(arrow([unary], unary), term));
  const eight = normalForm(numeral(8));
  expect(normalForm(numeral(3)(numeral(2)))).toBe(eight);
  expect(normalForm((f) => numeral(2)(numeral(4)(f)))).toBe(eight);
  expect(normalForm(numeral(2)(numeral(3)))).not.toBe(eight);
  expect(show(reify(untyped, numeral(3)(numeral(2))))).toBe(eight);
});

test("a call outside any sequence is refused, also after a generator has thrown", () => {
  const reflected = reflect(unary, bracket(increment));
  const failing = () => JSON.parse("{");
  expect(() => reify(unary, failing)).toThrow(/JSON/);
  expect(() => reflected(bracket(1))).toThrow("inside `reify` or `sequence`");
});

describe.each(["eval", "closures"])("on %s", (backend) => {
  const evaluate = (code) => run(code, { backend });
  const withIncrement = (term) =>
    evaluate(reify(arrow([unary, number], number), term))(increment, 1);

  test("a result that is used twice comes from one call", () => {
    expect(withIncrement((f, x) => power(2)(times, bracket(1))(f(x)))).toBe(4);
    expect(calls).toEqual([1]);
  });

  test("calls whose results are dropped still run, in order", () => {
    expect(withIncrement((f, x) => K(f(x))(f(bracket(7))))).toBe(2);
    expect(calls).toEqual([1, 7]);
  });

  test("a call stays in the function that makes it", () => {
    const curried = reify(arrow([unary], unary), (f) => {
      const early = f(bracket(0));
      return (x) => times(early, f(x));
    });
    const inner = evaluate(curried)(increment);
    expect(calls).toEqual([0]);
    expect([inner(5), inner(6)]).toEqual([6, 7]);
    expect(calls).toEqual([0, 5, 6]);
  });

  test("a sequence keeps calls under a residual test", () => {
    const choose = (f, x) =>
      bracket($(x) > 0 ? $(sequence(() => f(x))) : $(sequence(() => f(bracket(7)))));
    expect(withIncrement(choose)).toBe(2);
    expect(calls).toEqual([1]);
  });

  test("reflected code is evaluated once, inside or outside a sequence", () => {
    const make = () => (calls.push("made"), increment);
    const reflectMade = () => reflect(unary, bracket(make()));
    expect(evaluate(reify(unary, numeral(2)(reflectMade())))(1)).toBe(3);
    expect(evaluate(reify(unary, (x) => numeral(2)(reflectMade())(x)))(1)).toBe(3);
    expect(calls).toEqual(["made", 1, 2, "made", 1, 2]);
  });

  test("reflecting and then reifying keeps results and effects, at any order", () => {
    const agrees = (shape) => {
      exercise(shape, probe(shape));
      const expected = calls.splice(0);
      const roundTrip = reify(arrow([typeOf(shape)], typeOf(shape)), (value) => value);
      exercise(shape, evaluate(roundTrip)(probe(shape)));
      expect(calls.splice(0)).toEqual(expected);
    };
    fc.assert(fc.property(shapes, agrees), { seed: 8, numRuns: 100 });
  });

  test("functions take any number of parameters", () => {
    const greatest = reflect(arrow([number, number, number], number), bracket(Math.max));
    const thunk = reify(arrow([], number), () => greatest(bracket(1), bracket(5), bracket(2)));
    expect(evaluate(thunk)()).toBe(5);
  });

  test("a term with no simple type is normalized", () => {
    const selfApply = evaluate(reify(untyped, (x) => S(K)(K)(x)(x)));
    expect(selfApply((f) => [f])).toEqual([expect.any(Function)]);
    expect(selfApply(S(K)(K))(3)).toBe(3);
  });

  test("thousands of calls in a row", () => {
    expect(withIncrement((f, x) => numeral(3000)(f)(x))).toBe(3001);
  });
});

test("at build time", () => {
  expect(identity(3)).toBe(3);
  expect(dropping(increment, 1)).toBe(2);
  expect(calls).toEqual([1, 1, 2]);
});

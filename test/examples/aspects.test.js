import fc from "fast-check";
import { $, bracket, run, show } from "staged-js";
import { figure1 } from "../../examples/aspects/figure-1.ts";
import {
  any,
  around,
  atTypes,
  boolean,
  cflowbelow,
  define,
  list,
  number,
  string,
  type,
  weave,
} from "../../examples/aspects/index.ts";
import { advisable, tracing } from "../../examples/aspects/tracing.ts";
import { samples, stage } from "../../examples/interpreter/index.ts";

const FIGURE_1_TRACE = [
  "entering with a list",
  "entering with c",
  "exiting from h",
  "entering with a list",
  "exiting from h",
  "entering with a list",
  "exiting from h",
];

let lines;
beforeEach(() => (lines = []));
const println = (line) => lines.push(line);

const logging = (label, pointcuts) =>
  around(label, pointcuts, ({ proceed }) =>
    bracket((...args) => (println(label), $(proceed)(...args))),
  );
const adding = (amount, pointcuts) =>
  around("adding", pointcuts, ({ proceed }) => bracket((x) => $(proceed)(x) + amount));

const identity = define("identity", () => bracket((x) => x));
const k = define("k", () => bracket((x) => x + 1));
const apply = define("apply", () => bracket((callback, x) => callback(x)));

// A call comes before the tests, which the build would otherwise have to run.
const figure = run.atBuild(figure1(bracket(println)));
const guarded = run.atBuild(
  weave(define("main", ({ indirect }) => bracket([$(indirect(k())), $(indirect(apply()))]))(), [
    adding(10, [cflowbelow(k(), apply())]),
  ]),
);

const hasGuard = (code) => show(code).includes(".calls");

/** A random program lists the calls that each of its functions makes. */
const SIZE = 5;
const indices = fc.nat(SIZE - 1);
const programs = fc.array(
  fc.array(fc.tuple(fc.constantFrom("direct", "direct", "indirect"), indices), { maxLength: 3 }),
  { minLength: SIZE, maxLength: SIZE },
);
const pointcutLists = fc.array(
  fc.array(fc.tuple(indices, fc.array(indices, { maxLength: 2 })), { minLength: 1, maxLength: 2 }),
  { maxLength: 3 },
);

/** The paper's semantics: look at the stack on every call. */
function traceOnStack(program, advice, index, fuel, stack = []) {
  const applies = ([target, below]) => target === index && below.every((i) => stack.includes(i));
  const callees = fuel > 0 ? program[index] : [];
  return [
    ...advice.flatMap((pointcuts, label) => (pointcuts.some(applies) ? [`advice ${label}`] : [])),
    index,
    ...callees.flatMap(([, callee]) =>
      traceOnStack(program, advice, callee, fuel - 1, [...stack, index]),
    ),
  ];
}

function weaveRandom(program, advice) {
  const functions = program.map((calls, index) =>
    define(`f${index}`, (weaver) =>
      bracket((fuel) => {
        println(index);
        if (fuel > 0) $(calls.map(([use, i]) => bracket($(weaver[use](functions[i]))(fuel - 1))));
      }),
    )(),
  );
  const pointcut = ([target, below]) =>
    below.reduce((narrowed, i) => cflowbelow(narrowed, functions[i]), functions[target]);
  return weave(
    functions[0],
    advice.map((pointcuts, label) => logging(`advice ${label}`, pointcuts.map(pointcut))),
  );
}

describe.each(["eval", "closures"])("on %s", (backend) => {
  const evaluate = (code) => run(code, { backend });

  test("figure 1 gives the paper's trace", () => {
    expect(evaluate(figure1(bracket(println)))()).toEqual(["c", [1], [2]]);
    expect(lines).toEqual(FIGURE_1_TRACE);
  });

  test("a function that is passed on gets the advice of its type", () => {
    const each = define("each", ({ indirect }, element) =>
      bracket((items) => items.map($(indirect(identity(element))))),
    );
    const main = define("main", ({ direct }) =>
      bracket(() => [$(direct(each(number)))([1, 2]), $(direct(each(boolean)))([true])]),
    );
    expect(evaluate(weave(main(), [adding(10, [identity(number)])]))()).toEqual([[11, 12], [true]]);
  });

  test("patterns match inside types, and on every argument", () => {
    const map = (key, value) => type("Map", key, value);
    const advice = [
      logging("string keys", [identity(map(string, any))]),
      logging("nested", [identity(map(any, list(list(any))))]),
      logging("second", [identity(any, number)]),
    ];
    const traceAt = (...types) => {
      evaluate(weave(identity(...types), advice))();
      return lines.splice(0);
    };
    expect(traceAt(map(string, list(string)))).toEqual(["string keys", "nested"]);
    expect(traceAt(map(list(number), string), number)).toEqual(["second"]);
  });

  test("advice may change the arguments, and proceed twice or never", () => {
    const twice = around("twice", [k()], ({ proceed }) =>
      bracket((x) => (x < 0 ? "refused" : $(proceed)($(proceed)(x * 10)))),
    );
    expect([1, -1].map(evaluate(weave(k(), [twice])))).toEqual([12, "refused"]);
  });

  test("advice on advice caps what the inner discounts add up to", () => {
    const discount = define("discount", () => bracket((percent) => percent));
    const holiday = adding(20, [discount(any)]);
    const anniversary = adding(15, [discount(any)]);
    const cap = around("cap", [atTypes(holiday, number)], ({ proceed }) =>
      bracket((percent) => Math.min(50, $(proceed)(percent))),
    );
    const advice = [holiday, anniversary, cap, logging("capping", [cap])];
    expect([5, 30].map(evaluate(weave(discount(number), advice)))).toEqual([40, 50]);
    expect(evaluate(weave(discount(boolean), advice))(true)).toBe(36);
    expect(lines).toEqual(["capping", "capping"]);
  });

  test("the paper's example 3 needs no guard", () => {
    const g = define("g", ({ direct }) => bracket((x) => $(direct(k()))(x)));
    const f = define("f", ({ direct }) =>
      bracket((x) => (x === 0 ? $(direct(g()))(x) : $(direct(k()))(x))),
    );
    const n = around("n", [cflowbelow(k(), g())], () => bracket((arg) => arg + 123));
    const woven = weave(f(), [n]);
    expect([0, 1].map(evaluate(woven))).toEqual([123, 2]);
    expect(hasGuard(woven)).toBe(false);
  });

  test("cflowbelow skips the first call of a recursive function, with no guard", () => {
    const fact = advisable(samples)("fact");
    const woven = weave(fact, [logging("fact", [cflowbelow(fact, fact)])]);
    expect(evaluate(woven)(3)).toBe(6);
    expect(lines).toHaveLength(3);
    expect(hasGuard(woven)).toBe(false);
  });

  test("the caller of a cflowbelow can be scoped by type, or be an advice", () => {
    const g = define("g", ({ direct }) => bracket((x) => $(direct(k()))(x)));
    const onStrings = logging("string", [g(string)]);
    const advice = [
      onStrings,
      adding(10, [cflowbelow(k(), g(number))]),
      adding(100, [cflowbelow(k(), onStrings)]),
    ];
    const results = [number, string, boolean].map((at) => evaluate(weave(g(at), advice))(0));
    expect(results).toEqual([11, 101, 1]);
  });

  test("a function that leaves the call graph keeps its guard, which an exception resets", () => {
    const main = define("main", ({ indirect }) =>
      bracket(() => ({ k: $(indirect(k())), apply: $(indirect(apply())) })),
    );
    const woven = weave(main(), [adding(10, [cflowbelow(k(), apply())])]);
    const program = evaluate(woven)();
    expect(hasGuard(woven)).toBe(true);
    expect([program.k(0), program.apply(program.k, 0)]).toEqual([1, 11]);
    expect(() => program.apply(JSON.parse, "{")).toThrow(/JSON/);
    expect(program.k(0)).toBe(1);
  });

  test("advice that proceeds later is no longer below its caller", () => {
    const g = define("g", ({ direct }) => bracket((x) => $(direct(k()))(x)));
    const deferring = around("deferring", [k()], ({ proceedLater }) =>
      bracket((x) => [$(proceedLater)(x), () => $(proceedLater)(x)]),
    );
    const [now, later] = evaluate(weave(g(), [deferring, adding(10, [cflowbelow(k(), g())])]))(0);
    expect([now, later()]).toEqual([11, 1]);
  });

  test("a function that a body defines passes the control flow on", () => {
    const g = define("g", ({ direct }) =>
      direct(define("local", (local) => bracket((x) => $(local.direct(k()))(x)))()),
    );
    expect(evaluate(weave(g(), [adding(10, [cflowbelow(k(), g())])]))(0)).toBe(11);
  });

  test("any program has the trace that a look at the stack gives", () => {
    const agrees = (program, advice) => {
      evaluate(weaveRandom(program, advice))(3);
      expect(lines.splice(0)).toEqual(traceOnStack(program, advice, 0, 3));
    };
    fc.assert(fc.property(programs, pointcutLists, agrees), { seed: 8, numRuns: 200 });
  });

  test("tracing is woven into the staged interpreter", () => {
    const sample = advisable(samples);
    const advice = tracing([sample("even"), sample("odd")], bracket(println));
    expect(evaluate(weave(sample("even"), [advice]))(1)).toBe(0);
    expect(lines).toEqual(["even(1)", "  odd(0)", "  = 0", "= 0"]);
  });
});

test.each([...samples.keys()])("with no advice that applies, %s is the unwoven code", (name) => {
  const sample = advisable(samples);
  const unwoven = show(stage(samples, name));
  const neverBelow = logging("never", [cflowbelow(sample(name), k())]);
  expect(show(weave(sample(name), []))).toBe(unwoven);
  expect(show(weave(sample(name), [logging("unused", [k()]), neverBelow]))).toBe(unwoven);
});

test("direct calls alone never need a guard", () => {
  const isDecided = (program, advice) => {
    const direct = program.map((calls) => calls.map(([, callee]) => ["direct", callee]));
    return !hasGuard(weaveRandom(direct, advice));
  };
  fc.assert(fc.property(programs, pointcutLists, isDecided), { seed: 8 });
});

test("a function that leads to no guard is generated once, in and out of a scope", () => {
  const shared = define("shared", () => bracket(() => "marker"));
  const both = ({ direct }) => bracket([$(direct(shared()))(), $(direct(k()))(0)]);
  const g = define("g", (weaver) => bracket(() => $(both(weaver))));
  const f = define("f", (weaver) => bracket(() => [$(both(weaver)), $(weaver.direct(g()))()]));
  expect(show(weave(f(), [adding(1, [cflowbelow(k(), g())])])).match(/marker/g)).toHaveLength(1);
});

test("mistakes are named", () => {
  const growing = define("growing", ({ direct }, element) => direct(growing(list(element))));
  expect(() => weave(growing(number), [])).toThrow(/recursion keep growing/);
  expect(() => weave(identity(list(any)), [])).toThrow("identity(list<*>) is a pointcut");
  expect(() => cflowbelow(k(), cflowbelow(k(), k()))).toThrow("cflowbelow of its own");
  expect(() => type("a, b")).toThrow("must be an identifier");
});

test("at build time", () => {
  expect(figure()).toEqual(["c", [1], [2]]);
  expect(lines).toEqual(FIGURE_1_TRACE);
  expect([guarded[0](0), guarded[1](guarded[0], 0)]).toEqual([1, 11]);
});

// Random programs that are well typed and end. Each function is `a -> a`, and calls only earlier ones.
import fc from "fast-check";

const FUNCTIONS = ["f0", "f1", "f2", "f3"];
const DATA = ["1", '"s"', "[2]", "(3, 4)", "True", "[]"];

/** An expression with the type of `x`. */
function sameType(callees) {
  const callee = fc.constantFrom("leaf", ...callees);
  const other = fc.constantFrom(...DATA, "[x]", "(x, 1)", "x");
  const forms = [
    (f, e) => `${f} (${e})`,
    (f, e) => `apply ${f} (${e})`,
    (f, e) => `head [${f}] (${e})`,
    (f, e) => `later ${f} 0 (${e})`,
    (f, e, o) => `(${f} ${o}; ${e})`,
    (f, e, o) => `fst (${e}, ${f} ${o})`,
    (f, e, o) => `second (${f} ${o}) (${e})`,
    (f, e, o) => `(let p = second ${o} in p ${o}; p (${e}))`,
    (f, e, o) => `(let g y = ${f} y in g ${o}; g (${e}))`,
    (f, e) => `(let y = ${f} (${e}) in y; y)`,
    (f, e) => `(${f} []; shared; ${e})`,
  ];
  const layers = fc.array(fc.tuple(fc.constantFrom(...forms), callee, other), {
    minLength: 1,
    maxLength: 2,
  });
  return layers.map((all) => all.reduce((inner, [form, f, o]) => form(f, inner, o), "x"));
}

const scope = fc.constantFrom("", "", "::Int", "::[a]", "::[Char]", "::(a, b)");

function advice(index) {
  const earlier = Array.from({ length: index }, (_, at) => `n${at}`);
  const name = fc.constantFrom(...FUNCTIONS, "f0", "f0", "leaf", "leaf", "leaf", ...earlier);
  const caller = fc.constantFrom(
    ...FUNCTIONS,
    "f1",
    "f2",
    "f3",
    "apply",
    "later",
    "second",
    ...earlier,
  );
  const flow = fc
    .tuple(fc.constantFrom("cflow", "cflowbelow"), caller, fc.constantFrom("", "", "", "(_::Int)"))
    .map(
      ([kind, target, type]) => ` + ${kind}(${target}${/^(apply|later)/.test(target) ? "" : type})`,
    );
  const pointcut = (target) =>
    fc.tuple(target, fc.array(flow, { maxLength: 2 })).map(([f, flows]) => f + flows.join(""));
  const pointcuts = fc.oneof(
    { weight: 4, arbitrary: fc.array(pointcut(name), { minLength: 1, maxLength: 2 }) },
    fc.tuple(pointcut(fc.constantFrom("second", "second _", "second (y::Int)"))),
  );
  const body = fc.constantFrom(
    "proceed x",
    "proceed x",
    "proceed x; proceed x",
    "apply proceed x",
    "proceed (own x)",
  );
  return fc
    .tuple(pointcuts, scope, body)
    .map(
      ([all, type, rest]) =>
        `n${index}@advice around {${all}} (x${type}) = println "n${index}"; ${rest}; println "out" in`,
    );
}

export const programs = fc
  .tuple(
    fc.tuple(...[0, 1, 2, 3, 4].map(advice)),
    fc.tuple(...FUNCTIONS.map((_, index) => sameType(FUNCTIONS.slice(0, index)))),
    scope,
    fc.array(fc.tuple(fc.constantFrom(...FUNCTIONS), fc.constantFrom(...DATA)), {
      minLength: 4,
      maxLength: 6,
    }),
  )
  .map(([advices, bodies, type, calls]) =>
    [
      ...advices,
      `watch@advice around {own} (x${type}) = println "own"; proceed x in`,
      'own x = x in leaf x = println "leaf"; x in apply f x = f x in second a b = b in',
      "later f n = \\x -> f x in shared = leaf 0 + 1 in",
      ...bodies.map((body, index) => `f${index} x = ${body} in`),
      `(${calls.map((call) => call.join(" "))}, 0)`,
    ].join("\n"),
  );

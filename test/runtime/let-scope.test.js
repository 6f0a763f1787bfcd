import { $, bracket, hoist, letScope, run } from "staged-js";

const failureOf = (action) => {
  try {
    action();
  } catch (error) {
    return error.code;
  }
};

const chain = (length, finish, next = (last) => bracket($(last) + 1)) =>
  letScope((bind) => {
    let last = bind(bracket(0));
    for (let index = 0; index < length; index++) last = bind(next(last));
    return finish(last);
  });

const endings = {
  "an expression": (last) => last,
  "a block": (last) =>
    bracket.block(() => {
      return $(last);
    }),
};

describe.each(["eval", "closures"])("on %s", (backend) => {
  test.each(Object.keys(endings))("6,000 variables in a row, before %s", (ending) => {
    expect(run(chain(6000, endings[ending]), { backend })).toBe(6000);
  });

  test("6,000 variables that each have hoisted code after them", () => {
    const next = (last) => hoist(bracket($(last) + 1));
    expect(run(chain(6000, endings["a block"], next), { backend })).toBe(6000);
  });

  test("2,200 variables in an async generator, where depth counts three times", async () => {
    const next = (last) => hoist(bracket($(last) + 1));
    // eslint-disable-next-line require-yield -- its `return` is what suspends
    const code = bracket(async function* () {
      $(chain(2200, endings["a block"], next));
    });
    await expect(run(code, { backend })().next()).resolves.toEqual({ value: 2200, done: true });
  });

  test("a longer chain is refused", () => {
    expect(failureOf(() => run(chain(8000, endings["a block"]), { backend }))).toBe("too-deep");
  });

  test("with nothing bound, the body stands alone", () => {
    const alone = (body) =>
      run(
        letScope(() => body),
        { backend },
      );
    expect(alone(bracket(1))).toBe(1);
    expect(alone([endings["a block"](bracket(2))])).toBe(2);
  });

  test("an inner scope can bind in an outer one, but not its own variables", () => {
    const nested = (choose) =>
      letScope((outer) =>
        letScope((inner) => outer(bracket($(choose(outer, inner)(bracket(1))) + 1))),
      );
    const evaluate = (choose) => run(nested(choose), { backend });
    expect(evaluate((outer) => outer)).toBe(2);
    expect(failureOf(() => evaluate((_, inner) => inner))).toBe("scope-extrusion");
  });
});

test("only expressions can be bound, and the body must be code", () => {
  expect(failureOf(() => letScope((bind) => bind(1)))).toBe("not-code");
  expect(failureOf(() => letScope(() => undefined))).toBe("not-code");
  expect(failureOf(() => letScope((bind) => bind(bracket.block(() => {}))))).toBe(
    "misplaced-fragment",
  );
});

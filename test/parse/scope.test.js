// What a text sees of the code around it, and what that code sees of the text.
import { $, bracket, hoist, lambda, letIn, lift, run } from "staged-js";
import { optimize } from "staged-js/flow";
import { unsafeParse } from "staged-js/parse";

const staging = (code, message = /./) =>
  expect.objectContaining({ name: "StagingError", code, message: expect.stringMatching(message) });

const GLOBALS = { outer: "global", p0: "global", v$1: "global", data$1: "global" };
beforeEach(() => Object.assign(globalThis, GLOBALS));
afterAll(() => Object.keys(GLOBALS).forEach((name) => delete globalThis[name]));

describe.each([
  ["as it is", (code) => run(code)],
  ["optimized", (code) => run(optimize(code))],
])("%s", (_title, evaluate) => {
  describe("a free name is a global", () => {
    test("under a binder of that name", () => {
      const code = bracket((outer) => [outer, $(unsafeParse("({ outer }).outer"))]);
      expect(evaluate(code)("parameter")).toEqual(["parameter", "global"]);
    });

    test("also when it is assigned", () => {
      const code = bracket((outer) => {
        $(unsafeParse("outer = 2;"));
        return outer;
      });
      expect([evaluate(code)(1), globalThis.outer]).toEqual([1, 2]);
    });

    test("that need not exist, under `typeof`", () => {
      const code = bracket((missing) => [missing, $(unsafeParse("typeof missing"))]);
      expect(evaluate(code)(1)).toEqual([1, "undefined"]);
    });

    test("beside the runtime's own variables", () => {
      const data = {};
      const code = lambda(1, () =>
        letIn(bracket(data), (v) => unsafeParse("[p0, v$1, data$1, v]", { v })),
      );
      expect(evaluate(code)("parameter")).toEqual(["global", "global", "global", data]);
    });
  });

  describe.each([
    "let outer = 1;",
    "const { outer } = { outer: 1 };",
    "var outer = 1;",
    "if (true) { for (var outer of [1]); }",
    "function outer() {}",
    "function outer() {} function outer() {} var outer;",
    "class outer {}",
  ])("%s", (declaration) => {
    test("does not leak into the container", () => {
      const code = bracket((outer) => {
        const read = () => outer;
        $(unsafeParse(declaration));
        return [outer, read()];
      });
      expect(evaluate(code)("parameter")).toEqual(["parameter", "parameter"]);
    });

    test("does not hide a global from a container whose braces it shares", () => {
      const code = bracket((seen) => {
        seen.push($(unsafeParse("outer")));
        $(unsafeParse(declaration));
      });
      const seen = [];
      evaluate(code)(seen);
      expect(seen).toEqual(["global"]);
    });

    test("does not capture what is given", () => {
      const text = `${declaration} return [a, b]`;
      const code = bracket((outer) => {
        $(unsafeParse(text, { a: bracket(outer), b: unsafeParse("outer") }));
      });
      expect(evaluate(code)("parameter")).toEqual(["parameter", "global"]);
    });
  });

  test.each([
    "(outer => a)(1)",
    "(function outer() { return a })()",
    "((first = a, outer) => first)()",
    "new (class outer { field = a })().field",
    "(() => { try { throw 1 } catch (outer) { return a } })()",
    "(() => { return a; var outer })()",
    "((outer$1, outer) => a)(1, 2)",
  ])("%s does not capture what is given", (text) => {
    const code = bracket((outer) => $(unsafeParse(text, { a: bracket(outer) })));
    expect(evaluate(code)("parameter")).toBe("parameter");
  });

  test("a parameter does not capture a persisted object, however many there are", () => {
    const objects = Array.from({ length: 5000 }, () => ({}));
    const all = bracket($(objects.map((object) => bracket(object))));
    expect(evaluate(unsafeParse("($0 => all)(1)", { all })).at(-1)).toBe(objects.at(-1));
  });

  test("a label may repeat the container's", () => {
    const code = bracket((seen) => {
      again: for (const n of [1, 2]) {
        $(unsafeParse("again: for (;;) break again;"));
        if (n === 2) continue again;
        seen.push(n);
      }
      return seen;
    });
    expect(evaluate(code)([])).toEqual([1]);
  });

  describe("a given variable", () => {
    const withA = (text) =>
      evaluate(
        bracket((n) => {
          const result = $(lambda(0, () => unsafeParse(text, { a: bracket(n) })))();
          return [n, result];
        }),
      )(1);

    test.each([
      ["a = 2", 2, 2],
      ["a++", 2, 1],
      ["a &&= 3", 3, 3],
      ["[a] = [2];", 2, undefined],
      ["({ a = 2 } = {});", 2, undefined],
      ["for (a of [2, 3]);", 3, undefined],
      ["(() => (a += 2))()", 3, 3],
      ["({ a })", 1, { a: 1 }],
      ["let a = 5; return a", 1, 5],
      ["var a = a + 5; return a", 1, 6],
      ["(a => ++a)(7)", 1, 8],
    ])("after %j is %j", (text, after, result) => {
      expect(withA(text)).toEqual([after, result]);
    });

    test("can be a property, and is called without a receiver", () => {
      const code = bracket((box) =>
        $(unsafeParse("[n++, f()]", { n: bracket(box.n), f: bracket(box.f) })),
      );
      const box = {
        n: 1,
        f() {
          return this;
        },
      };
      expect([evaluate(code)(box), box.n]).toEqual([[1, undefined], 2]);
    });

    test("is evaluated at each use", () => {
      const code = bracket((n) => $(unsafeParse("[next, next]", { next: bracket(n++) })));
      expect(evaluate(code)(1)).toEqual([1, 2]);
    });

    test("keeps its own `this` inside the text's functions", () => {
      const text = "(function () { return [self, this, arguments[0]] }).call(1, 2)";
      const code = bracket(function () {
        return $(unsafeParse(text, { self: bracket(this) }));
      });
      expect(evaluate(code).call(0)).toEqual([0, 1, 2]);
    });
  });

  test("`return` leaves the function that the text lands in", () => {
    const code = bracket((n) => {
      $(unsafeParse("if (n) return 'early'", { n: bracket(n) }));
      return "late";
    });
    expect([1, 0].map(evaluate(code))).toEqual(["early", "late"]);
  });

  test("`await` and `yield` suspend the function that the text lands in", async () => {
    // eslint-disable-next-line require-yield -- the text yields
    const code = bracket(async function* () {
      $(unsafeParse("for await (const n of [1]) yield n + await Promise.resolve(2)"));
    });
    expect(await evaluate(code)().next()).toEqual({ value: 3, done: false });
  });

  test("indirect eval sees only globals", () => {
    const code = bracket((secret) => [secret, $(unsafeParse("(0, eval)('typeof secret')"))]);
    expect(evaluate(code)(1)).toEqual([1, "undefined"]);
  });

  test("`hoist` moves a text out as far as its variables allow", () => {
    const code = bracket((n) => () => $(hoist(unsafeParse("[n]", { n: bracket(n) }))));
    const get = evaluate(code)(1);
    expect(get()).toEqual([1]);
    expect(get()).toBe(get());
  });

  test("`hoist` moves given code out of the text", () => {
    const get = evaluate(unsafeParse("() => list", { list: hoist(bracket([])) }));
    expect(get()).toBe(get());
  });

  test.each([
    "[read, read]",
    "[0, 0].map(() => read)",
    "[0, 0].map(function () { const f = () => read; return read && (n--, f()) })",
    "[0, 0].map((_, __, ___, fresh = read) => fresh)",
    "[0, 0].map(() => new (class { field = read })().field)",
    "{ const all = []; while (all.length < 2) all.push(read); return all }",
  ])("each evaluation of a given `letIn` has its own variable in %s", (text) => {
    const code = lambda(1, ([n]) => {
      const read = letIn(bracket($.ref(n).value++), (v) => bracket(() => $(v)));
      return unsafeParse(text, { read, n });
    });
    const [first, second] = evaluate(code)(1);
    expect([first(), second()]).toEqual([1, 2]);
  });
});

describe("refused", () => {
  test.each(["a = 1", "a++", "[a] = []", "for (a in {});"])("%j, where `a` is a value", (text) => {
    expect(() => unsafeParse(text, { a: lift(1) })).toThrow(staging("misplaced-fragment", /`a`/));
  });

  test.each(["await 1", "yield 1", "for await (const a of []);"])(
    "%j in a plain function",
    (text) => {
      expect(() => lambda(0, () => unsafeParse(text))).toThrow(staging("misplaced-fragment"));
    },
  );

  test("given code that awaits, inside a plain function of the text", () => {
    const a = unsafeParse("await 1");
    expect(() => unsafeParse("() => a", { a })).toThrow(staging("misplaced-fragment", /await/));
  });

  test("a given variable outside its binder", () => {
    let kept;
    bracket((n) => $((kept = unsafeParse("a + 1", { a: bracket(n) }))));
    expect(() => run(kept)).toThrow(staging("scope-extrusion"));
  });
});

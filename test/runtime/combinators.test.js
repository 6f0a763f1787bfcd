// The corners of the combinators. The fixtures show their ordinary use.
import { $, bracket, hoist, lambda, letIn, lift, recursive, run, switchOn } from "staged-js";

const refusal = (code) => expect.objectContaining({ code });

/** A function that reads a variable of its own, which `letIn` initialized. */
const reader = (init) => letIn(init, (value) => bracket(() => $(value)));
const readAll = (readers) => readers.map((read) => read());

describe.each(["eval", "closures"])("on %s", (backend) => {
  const evaluate = (code) => run(code, { backend });

  describe("letIn", () => {
    test.each([
      ["an arrow's body", (c) => bracket([0, 1].map(() => $(c)))],
      ["a default value", (c) => bracket([0, 1].map((_a, _b, _c, read = $(c)) => read))],
      [
        "a field",
        (c) =>
          bracket(
            ((Class) => [new Class().read, new Class().read])(
              class {
                read = $(c);
              },
            ),
          ),
      ],
      ["two holes", (c) => bracket([$(c), $(c)])],
      [
        "a loop's test",
        (c) =>
          bracket.block(() => {
            const all = [];
            while (all.push($(c)) < 2);
            return all;
          }),
      ],
      [
        "a loop's update",
        (c) =>
          bracket.block(() => {
            const all = [];
            for (; all.length < 2; all.push($(c)));
            return all;
          }),
      ],
      [
        "a loop's pattern",
        (c) =>
          bracket.block(() => {
            const all = [];
            for (const { read = $(c) } of [{}, {}]) all.push(read);
            return all;
          }),
      ],
      [
        "a case",
        (c) =>
          bracket.block(() => {
            const all = [];
            for (const n of [0, 1])
              switch (n) {
                default:
                  all.push($(c));
              }
            return all;
          }),
      ],
    ])("has a fresh variable each time that it is evaluated in %s", (_place, twice) => {
      const counter = { count: 0 };
      expect(readAll(evaluate(twice(reader(bracket(counter.count++)))))).toEqual([0, 1]);
    });

    test("keeps its variable through a recursive call", () => {
      const code = bracket(function sum(
        n,
        total = $(letIn(bracket(n), (kept) => bracket((n && sum(n - 1)) + $(kept)))),
      ) {
        return total;
      });
      expect(evaluate(code)(4)).toBe(10);
    });

    test("evaluates its value in its turn, and only if it is reached", () => {
      const log = [];
      const noted = (name) => letIn(bracket(log.push(name)), () => lift(name));
      evaluate(
        bracket([log.push("a"), $(noted("b")), log.length > 5 && $(noted("c")), log.push("d")]),
      );
      expect(log).toEqual(["a", "b", "d"]);
    });

    test("lets `await` and `this` through, even in a loop's test", async () => {
      const code = bracket(async function () {
        const all = [];
        while (all.push($(letIn(bracket(await (this.start + all.length)), (v) => v))) < 2);
        return all;
      });
      expect(await evaluate(code).call({ start: 5 })).toEqual([5, 6]);
    });
  });

  describe("hoist", () => {
    test("stops at the innermost variable that it needs", () => {
      const note = jest.fn((value) => value);
      const code = bracket((a) => (b) => () => {
        const inner = $(hoist(bracket(note(b) + $(hoist(bracket(note(a)))))));
        return inner;
      });
      const withA = evaluate(code)("a");
      const withB = withA("b");
      expect([withB(), withB(), withA("c")()]).toEqual(["ba", "ba", "ca"]);
      expect(note.mock.calls.flat()).toEqual(["a", "b", "c"]);
    });

    test("waits until its variables are initialized", () => {
      const code = bracket((a) => {
        const b = a + 1,
          c = $(hoist(bracket(b * 2)));
        for (let d = c; ;)
          return [$(hoist(bracket(c + d))), $(letIn(bracket(d), (e) => hoist(bracket(-$(e)))))];
      });
      expect(evaluate(code)(1)).toEqual([8, -4]);
    });

    test("is one object for all of its splices, and another for each run", () => {
      const shared = hoist(bracket({}));
      const code = bracket([$(shared), () => $(shared)]);
      const [first, read] = evaluate(code);
      expect([first === read(), first === evaluate(code)[0]]).toEqual([true, false]);
    });

    test("refuses a block, and code that needs the function around it", () => {
      expect(() => hoist(bracket.block(() => {}))).toThrow(refusal("misplaced-fragment"));
      expect(() => bracket(async () => $(hoist(bracket(await 1))))).toThrow(
        refusal("misplaced-fragment"),
      );
    });

    test("does not hide a variable that has left its scope", () => {
      let leaked;
      bracket((x) => $((leaked = hoist(bracket(x + 1)))));
      expect(() => evaluate(leaked)).toThrow(refusal("scope-extrusion"));
    });
  });

  describe("lambda", () => {
    test.each([0, 1, 3, 4, 33, 300])("has %i parameters, which can be assigned", (arity) => {
      const numbers = Array.from({ length: arity }, (_, index) => index);
      const negate = evaluate(
        lambda(arity, (all) => bracket($(all.map((p) => bracket(($.ref(p).value -= 1)))))),
      );
      expect([negate.length, negate(...numbers, "extra")]).toEqual([
        arity,
        numbers.map((n) => n - 1),
      ]);
    });

    test("is a boundary for `await` and for jumps", () => {
      const waits = bracket.block(async () => await 1);
      expect(() => lambda(0, () => waits)).toThrow(refusal("misplaced-fragment"));
      const jumps = bracket.block(() => {
        for (;;) $(lambda(0, () => bracket.break()));
      });
      expect(() => evaluate(jumps)).toThrow(refusal("misplaced-fragment"));
    });

    test.each([-1, 1.5, NaN, "2"])("refuses the arity %p", (arity) => {
      expect(() => lambda(arity, () => bracket(0))).toThrow(TypeError);
    });
  });

  describe("switchOn", () => {
    test("evaluates its subject once, and computed cases in order until one matches", () => {
      const log = [];
      const noted = (value) => bracket((log.push(value), value));
      evaluate(
        switchOn(
          noted(2),
          [1, 2, 3].map((value) => [noted(value), noted(`case ${value}`)]),
        ),
      );
      expect(log).toEqual([2, 1, 2, "case 2"]);
    });

    test("keeps the declarations of its cases apart, and takes a Map", () => {
      const declares = (n) =>
        bracket.block(() => {
          const value = n;
          return value;
        });
      const cases = new Map([0, 1].map((n) => [n, declares(n)]));
      const pick = evaluate(lambda(1, ([n]) => switchOn(n, cases, declares("other"))));
      expect([-0, 1, 2].map((n) => pick(n))).toEqual([0, 1, "other"]);
    });

    test("may have no case, and may suspend", async () => {
      const code = bracket(async (key) => {
        $(switchOn(bracket(key), []));
        $(switchOn(bracket(await key), [[1, bracket.block(async () => await "one")]]));
      });
      expect(await Promise.all([1, 2].map(evaluate(code)))).toEqual(["one", undefined]);
    });
  });

  describe("recursive", () => {
    test("generates each key once, comparing keys as a Map does", () => {
      const generate = jest.fn(() => bracket(() => {}));
      const functionFor = recursive(generate);
      const functions = evaluate(
        bracket($([NaN, NaN, 0, -0, {}, {}, "0"].map((key) => functionFor(key)))),
      );
      expect(functions.map((item) => functions.indexOf(item))).toEqual([0, 0, 2, 2, 4, 5, 6]);
      expect(generate).toHaveBeenCalledTimes(5);
    });

    test("serves several programs, each with the functions that it reaches", () => {
      const countdown = recursive((n, self) =>
        n ? bracket(() => [n, ...$(self(n - 1))()]) : bracket(() => []),
      );
      expect([2, 1, 3].map((n) => evaluate(countdown(n))())).toEqual([[2, 1], [1], [3, 2, 1]]);
    });

    test("tries again after a generator has thrown", () => {
      const generate = jest
        .fn((key) => bracket(() => key))
        .mockImplementationOnce(() => {
          throw new Error("once");
        });
      const constant = recursive(generate);
      expect(() => constant(1)).toThrow("once");
      expect(evaluate(constant(1))()).toBe(1);
    });

    test("can use a hoisted value, and be used by one", () => {
      const table = hoist(bracket([1, 2]));
      const lookUp = recursive((index) => bracket(() => $(table)[index]));
      expect(evaluate(bracket(() => $(hoist(bracket($(lookUp(1))() * 10)))))()).toBe(20);
    });
  });
});

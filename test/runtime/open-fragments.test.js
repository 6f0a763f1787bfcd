/* eslint @typescript-eslint/no-unused-vars: off -- open blocks assign variables that they never read */
import { $, bracket, hoist, recursive, run, show } from "staged-js";

const failure = (code, text) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe.each(["eval", "closures"])("on %s", (backend) => {
  const evaluate = (code) => run(code, { backend });
  const double = bracket.open(({ x }) => x * 2);
  const increment = bracket.block(({ count }) => {
    count += 1;
  });
  const counter = bracket.declare(() => {
    let count = 10;
    const read = () => count;
    return { count, read };
  });

  describe("an open fragment", () => {
    test("reads and writes the variables that each splice supplies", () => {
      const code = bracket((count, other) => {
        $(increment, { count });
        $([increment, increment], { count: other, unused: count });
        return [count, other, $(double, { x: count }), $({ a: double }, { x: 4 })];
      });
      expect(evaluate(code)(1, 10)).toEqual([2, 12, 4, { a: 8 }]);
    });

    test("takes an object's properties as its variables", () => {
      const add = bracket.block(({ count, step: by }) => {
        count += by;
      });
      const code = bracket((state, step) => {
        $(increment, state);
        $(add, { ...state, step });
      });
      const state = { count: 0, step: 100 };
      evaluate(code)(state, 5);
      expect(state.count).toBe(6);
      expect(show(code)).toContain("state.count += step;");
    });

    test("runs its escapes once, however often it is spliced", () => {
      const operand = jest.fn(() => bracket(1));
      const next = bracket.open(({ x }) => x + $(operand()));
      expect(evaluate(bracket((a, b) => $(next, { x: a }) * $(next, { x: b })))(1, 2)).toBe(6);
      expect(operand).toHaveBeenCalledTimes(1);
    });

    test("passes its variables on, to other open fragments and to later stages", () => {
      const quadruple = bracket.open(({ y }) => $(double, { x: y }) + $(bracket(y * 2)));
      const later = bracket.open(({ y }) => bracket(y + 1));
      expect(evaluate(bracket((z) => $(quadruple, { y: z })))(3)).toBe(12);
      expect(evaluate(evaluate(bracket((z) => $(later, { y: z })))(3))).toBe(4);
    });

    test("keeps a supplied variable apart from its own binder of that name", () => {
      const shifted = bracket.open(({ x }) => [1, 2].map((y) => x + y));
      expect(evaluate(bracket((y) => $(shifted, { x: y })))(10)).toEqual([11, 12]);
    });

    test("hoists anew for each splice only what depends on its variables", () => {
      const log = jest.fn((value) => value);
      const scaled = bracket.open(({ x }) => $(hoist(bracket(log(x)))) * $(hoist(bracket(log(2)))));
      const sum = bracket.open(({ x }) =>
        $(recursive((_, self) => bracket((n) => (n ? x + $(self(0))(n - 1) : 0)))(0))(3),
      );
      const code = bracket((a, b) => [
        $(scaled, { x: a }),
        $(scaled, { x: b }),
        $(sum, { x: a }),
        $(sum, { x: b }),
      ]);
      expect(evaluate(code)(3, 4)).toEqual([6, 8, 9, 12]);
      expect(log.mock.calls).toEqual([[2], [3], [4]]);
    });

    test("may be a lone variable, or await", async () => {
      const waits = bracket.block(async ({ x }) => await x);
      expect(
        evaluate(
          bracket((a) =>
            $(
              bracket.open(({ x }) => x),
              { x: a },
            ),
          ),
        )(7),
      ).toBe(7);
      const code = bracket(async (x) => {
        $(waits, { x });
      });
      expect(await evaluate(code)(Promise.resolve(8))).toBe(8);
    });

    test("captures nothing unasked, and names the variable that is missing", () => {
      const missing = failure("missing-variable", "`x`");
      expect(() => evaluate(double)).toThrow(missing);
      expect(() => evaluate(bracket((x) => x + $(double)))).toThrow(missing);
      expect(() => evaluate(bracket((x) => $(bracket(1 + $(double)), { x })))).toThrow(missing);
      expect(() => bracket((y) => $(double, { y }))).toThrow(missing);
    });

    test("cannot assign to a value", () => {
      const code = () =>
        bracket.block(() => {
          $(increment, { count: 1 });
        });
      expect(code).toThrow(failure("misplaced-fragment", "no variable"));
    });
  });

  describe("declarations", () => {
    test("are fresh for each splice, even one inside another", () => {
      const code = bracket(() => {
        const first = $.declare(counter);
        let { count, read } = $.declare(counter);
        $(increment, first);
        first.count *= 2;
        count--;
        return [first.read(), read(), count];
      });
      expect(evaluate(code)()).toEqual([22, 9, 9]);
    });

    test("leave no trace when there are none", () => {
      const code = bracket((a) => {
        const scope = $.declare(bracket.declare(() => ({})));
        $([], scope);
        return a;
      });
      expect(show(code)).toBe("a => {\n  return a;\n}");
    });

    test("let the statements after them jump, return and use `this`", () => {
      const code = bracket(function (items) {
        const seen = [];
        for (const item of items) {
          let { count } = $.declare(counter);
          if (item === 1) continue;
          switch (item) {
            case 2: {
              const inner = $.declare(counter);
              count += inner.count;
              break;
            }
            case 4:
              return seen;
          }
          seen.push(count + this.offset);
        }
      });
      expect(evaluate(code).call({ offset: 1 }, [1, 2, 3, 4, 5])).toEqual([21, 11]);
    });

    test("name a variable that they lack, and go nowhere but in escape.declare", () => {
      const asks = (declarations) => () =>
        bracket(() => {
          const { total } = $.declare(declarations);
          return total;
        });
      expect(asks(counter)).toThrow(failure("missing-variable", "`total`"));
      expect(asks(increment)).toThrow(failure("not-code", "bracket.declare"));
      expect(() => bracket(1 + $(counter))).toThrow(failure("not-code", "Expected code"));
    });
  });

  describe("members", () => {
    const field = (name, value) =>
      bracket.members(
        class {
          [$(bracket(name))] = value;
        },
      );

    test("become the class's own, ahead of those that it declares", () => {
      const members = bracket.members(
        class {
          static made = [this.name];
          static create() {
            return new this();
          }
          sum = this.a + this["b-c"];
          get half() {
            return this.sum / 2;
          }
          describe() {
            return "spliced";
          }
        },
      );
      const Point = evaluate(
        bracket(
          class Point extends $.members([field("a", 1), [field("b-c", 3)], members]) {
            last = this.sum;
            set half(value) {
              this.sum = value * 2;
            }
            describe() {
              return "own";
            }
          },
        ),
      );
      const point = Point.create();
      expect(Object.entries(point)).toEqual([
        ["a", 1],
        ["b-c", 3],
        ["sum", 4],
        ["last", 4],
      ]);
      point.half += 1;
      expect([point.sum, point.describe(), Point.made]).toEqual([6, "own", ["Point"]]);
      expect(Object.getPrototypeOf(Object.getPrototypeOf(Point.prototype))).toBe(null);
    });

    test("see the variables around the class, and go with a real base", () => {
      const code = bracket((Base, size) => {
        class Sized extends $.members(
          bracket.members(
            class {
              size = size + this.base;
            },
          ),
          Base,
        ) {}
        return new Sized();
      });
      expect({
        ...evaluate(code)(
          class {
            base = 1;
          },
          2,
        ),
      }).toEqual({ base: 1, size: 3 });
    });

    test("go with a constructor, whose `super()` has no base to call", () => {
      const code = bracket(
        class A extends $.members(field("a", 1)) {
          constructor(b) {
            super();
            this.b = this.a + b;
          }
        },
      );
      expect({ ...new (evaluate(code))(2) }).toEqual({ a: 1, b: 3 });
    });

    test("leave no trace when there are none, and go nowhere but in escape.members", () => {
      expect(show(bracket(class A extends $.members([]) {}))).toBe("class A {}");
      expect(() => bracket(class A extends $.members(bracket(1)) {})).toThrow(
        failure("not-code", "bracket.members"),
      );
      expect(() => bracket([$(field("a", 1))])).toThrow(failure("not-code", "Expected code"));
    });
  });
});

// Names that clash: between binders, with globals, with persisted values and with generated names.
import { $, bracket, hoist, lambda, letIn, lift, recursive, run, show } from "staged-js";

/** Each binds `x` to 1 in its own way, and gives `[x, plug]`. */
const BINDERS = {
  parameter: (plug) => bracket(((x) => [x, $(plug)])(1)),
  "default value": (plug) => bracket(((x = 1, y = $(plug)) => [x, y])()),
  "rest parameter": (plug) => bracket(((...x) => [x[0], $(plug)])(1)),
  pattern: (plug) => bracket((({ x }) => [x, $(plug)])({ x: 1 })),
  "function name": (plug) =>
    bracket(
      (function x(_one) {
        return [x.length, $(plug)];
      })(),
    ),
  "class name": (plug) =>
    bracket(
      class x {
        static one = 1;
        static pair = [x.one, $(plug)];
      }.pair,
    ),
  let: (plug) =>
    called(
      bracket.block(() => {
        let x = 0;
        return [++x, $(plug)];
      }),
    ),
  "later const": (plug) =>
    called(
      bracket.block(() => {
        const y = $(plug);
        const x = 1;
        return [x, y];
      }),
    ),
  "nested var": (plug) =>
    called(
      bracket.block(() => {
        {
          var x = 1;
        }
        return [x, $(plug)];
      }),
    ),
  "function's var": (plug) =>
    bracket(
      (() => {
        const y = $(plug);
        for (var x of [1]);
        return [x, y];
      })(),
    ),
  "function declaration": (plug) =>
    called(
      bracket.block(() => {
        return [x(), $(plug)];
        function x() {
          return 1;
        }
      }),
    ),
  "class declaration": (plug) =>
    called(
      bracket.block(() => {
        class x {
          static one = 1;
        }
        return [x.one, $(plug)];
      }),
    ),
  catch: (plug) =>
    called(
      bracket.block(() => {
        try {
          throw 1;
        } catch (x) {
          return [x, $(plug)];
        }
      }),
    ),
  "loop variable": (plug) =>
    called(
      bracket.block(() => {
        for (const x of [[1, $(plug)]]) return x;
      }),
    ),
  letIn: (plug) => letIn(lift(1), (x) => bracket([$(x), $(plug)])),
  lambda: (plug) => bracket($(lambda(1, ([x]) => bracket([$(x), $(plug)])))(1)),
};

const called = (block) =>
  bracket(
    (() => {
      $(block);
    })(),
  );

describe.each(["eval", "closures"])("on %s", (backend) => {
  const evaluate = (code) => run(code, { backend });

  describe.each(Object.entries(BINDERS))("a binder (%s)", (_kind, bind) => {
    test("captures no variable of its name", () => {
      expect(evaluate(bracket((x, v, p0) => $(bind(bracket(x + v + p0)))))("a", "b", "c")).toEqual([
        1,
        "abc",
      ]);
    });

    test("captures no global of its name", () => {
      /* global x, v, p0 */
      expect(evaluate(bind(bracket(typeof x + typeof v + typeof p0)))).toEqual([
        1,
        "undefined".repeat(3),
      ]);
    });

    test("captures no persisted object of its name", () => {
      const x = ["persisted"];
      expect(evaluate(bind(bracket(x)))).toEqual([1, x]);
    });

    test("can be spliced twice, and inside itself", () => {
      const once = bind(bind(lift(2)));
      const nested = [1, [1, 2]];
      expect(evaluate(bracket([$(once), $(once)]))).toEqual([nested, nested]);
    });
  });

  test("a name that looks generated is still the user's", () => {
    const x$2 = ["persisted"];
    const inner = (outer) =>
      bracket((x) => (x$1, hoisted$1, $0) => [
        $(outer),
        x,
        x$1,
        x$2,
        hoisted$1,
        $0,
        $(hoist(bracket([5]))),
      ]);
    const code = bracket((x) => $(inner(bracket(x))));
    expect(evaluate(code)(0)(1)(2, 3, 4)).toEqual([0, 1, 2, x$2, 3, 4, [5]]);
  });

  test("a global that looks generated is not captured", () => {
    /* global x$1, f$1, list$1, $0 */
    const list = [];
    const probe = bracket([typeof x$1, typeof f$1, typeof list$1, typeof $0]);
    const viaFunction = recursive(() => bracket(() => [list, ...$(probe)]));
    const code = bracket((x) => $(BINDERS.parameter(bracket([x, ...$(viaFunction(0))()]))));
    expect(evaluate(code)(0)[1]).toEqual([0, list, ...Array(4).fill("undefined")]);
  });

  test("a global is seen by a long function, which eval compiles in another way", () => {
    const padding = lift("-".repeat(2000));
    expect(evaluate(bracket(() => [typeof $0, $(padding).length]))()).toEqual(["undefined", 2000]);
  });

  test("the names that compiled code uses are free for the user", () => {
    const code = bracket((_f0, _f1, _next, _signal, _t1, _quote, _this) =>
      function () {
        $(bracket.block(() => [_f0, _f1, _next, _signal, _t1, _quote, _this, this]));
      }.call(7),
    );
    expect(evaluate(code)(0, 1, 2, 3, 4, 5, 6)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });

  test("two persisted objects of one name stay apart", () => {
    const persist = (item) => bracket(item);
    const items = [{}, {}];
    const [first, second] = evaluate(bracket($(items.map(persist))));
    expect([first === items[0], second === items[1]]).toEqual([true, true]);
  });

  test("a spliced global still throws under `typeof`, as a value must", () => {
    expect(() => evaluate(bracket(typeof $(bracket(x))))).toThrow(ReferenceError);
  });
});

test("a variable keeps its name unless an enclosing one, or a global, has it", () => {
  const identity = bracket((item) => item);
  expect(show(bracket([$(identity), $(identity)]))).toBe("[item => item, item => item]");
  expect(show(bracket((JSON) => $(bracket(JSON))))).toBe("JSON => JSON");
});

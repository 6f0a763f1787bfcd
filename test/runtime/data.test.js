// Data is never code: every string, key and number comes back as it went in, wherever it lands.
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { $, bracket, hoist, lift, run, show, switchOn } from "staged-js";
import { optimize } from "staged-js/flow";

const SEEDED = { seed: 1, numRuns: 100 };

/** What has a meaning in JavaScript, in HTML, in `replace`, or in a template's own text. */
const PIECES = [
  ..."\"'`\\\n\r\t\0\u2028\u2029\ufeff\u00a0 ~{}[](),;:.#$0a",
  ...["${", "*/", "//", "<!--", "</script>", "\\u0041", "$&", "$1", "=>", "{\n", "\n}", "~ "],
  ...["\ud800", "\udc00", "😀"],
];
const hostileText = fc.array(fc.constantFrom(...PIECES)).map((pieces) => pieces.join(""));

const KEYS = [
  ...["a-b", "", " ", "0", "01", "-1", "1e3", "a.b", "#secret", "é", "a\n", 'a"]', "x$1"],
  ...["__proto__", "constructor", "prototype", "toString", "hasOwnProperty", "length"],
  ...["class", "get", "static", "async", "await", "arguments", "eval", "this"],
];

const NUMBERS = [
  ...[0, -0, 1, -1, 0.5, -0.5, 1e21, -1e21, 1e-7, 5e-324, Number.MAX_VALUE],
  ...[NaN, Infinity, -Infinity, 0n, -3n, 2n ** 64n],
];

const BACK_ENDS = [
  ["eval", (code) => run(code, { backend: "eval" })],
  ["closures", (code) => run(code, { backend: "closures" })],
];

const fromShown = (code) => Function(`"use strict"; return ${show(code)}`)();

describe.each([...BACK_ENDS, ["the text from show", fromShown]])("on %s", (_title, evaluate) => {
  test("a string is the same in every position", () => {
    function check(text) {
      const code = bracket(() => {
        $(lift(text));
        $(
          switchOn(lift(text), [
            [
              text,
              bracket.block(() => [
                text,
                `${text}`,
                $(lift([text]))[0],
                Object.keys({ [text]: 0 })[0],
              ]),
            ],
          ]),
        );
      });
      expect(evaluate(code)()).toEqual([text, text, text, text]);
    }
    PIECES.forEach(check);
    fc.assert(fc.property(hostileText, check), SEEDED);
  });

  test("literals that are written in a bracket keep every character", () => {
    const raw = (strings) => strings.raw[0];
    const code = bracket((raw) => [
      "a  b ~ \" ' \\ \n \u2028 \ud800 \0",
      `a  ~ {
        } \` \${ \u2029`,
      raw`\unicode ~ {
        }`,
      / +~[/"']\//.source,
      { "a  ~ b": 0 },
    ]);
    expect(evaluate(code)(raw)).toEqual([
      "a  b ~ \" ' \\ \n \u2028 \ud800 \0",
      "a  ~ {\n        } ` ${ \u2029",
      "\\unicode ~ {\n        }",
      " +~[/\"']\\/",
      { "a  ~ b": 0 },
    ]);
  });

  describe.each(KEYS)("the key %j", (key) => {
    const own = (object) => Object.getOwnPropertyDescriptor(object, key)?.value;

    test("defines an own property of an object", () => {
      const value = bracket(["own"]);
      const objects = evaluate(
        bracket([
          { [key]: $(value) },
          { [$(lift(key))]: $(value) },
          $({ [key]: value }),
          { ...$({ [key]: value }), ...$({ [key]: value }) },
          $(lift({ [key]: ["own"] })),
        ]),
      );
      for (const object of objects) {
        expect(Object.entries(object)).toEqual([[key, ["own"]]]);
        expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
      }
    });

    test("names a method or a field, and never a constructor", () => {
      const [object, Methods, Fields] = evaluate(
        bracket([
          {
            [key]() {
              return "object";
            },
          },
          class {
            [key]() {
              return "method";
            }
          },
          class {
            [key] = "field";
          },
        ]),
      );
      expect([own(object)(), own(Methods.prototype)(), own(new Fields())]).toEqual([
        "object",
        "method",
        "field",
      ]);
      expect(own(object).name).toBe(key);
    });

    test("is read, assigned, destructured and deleted", () => {
      const code = bracket((object) => {
        object[key] += 1;
        $.ref(bracket(object[$(lift(key))])).value *= 10;
        const { [key]: taken, ...rest } = object;
        return [object?.[key], taken, rest, delete object[key], Object.keys(object)];
      });
      expect(evaluate(code)({ [key]: 1 })).toEqual([20, 20, {}, true, []]);
    });
  });

  test("a renamed shorthand keeps its key, and `__proto__` stays an own property", () => {
    const inner = (outer) =>
      bracket(
        (({ __proto__, constructor = "default" }) => [{ __proto__, constructor }, $(outer)])({
          ["__proto__"]: ["inner"],
          constructor: undefined,
        }),
      );
    const code = bracket((__proto__, constructor) => $(inner(bracket({ __proto__, constructor }))));
    expect(evaluate(code)(["outer"], "given").map(Object.entries)).toEqual([
      Object.entries({ ["__proto__"]: ["inner"], constructor: "default" }),
      Object.entries({ ["__proto__"]: ["outer"], constructor: "given" }),
    ]);
  });

  test("a lifted array keeps an own key called `__proto__`", () => {
    const array = Object.defineProperty([1], "__proto__", { value: { x: 1 }, enumerable: true });
    const copy = evaluate(lift(array));
    expect(Object.entries(copy)).toEqual(Object.entries(array));
    expect([Array.isArray(copy), copy.x]).toEqual([true, undefined]);
  });

  test("a persisted shorthand keeps its key, and only a written `__proto__:` sets a prototype", () => {
    const __proto__ = null;
    const [shorthand, written] = evaluate(bracket([{ __proto__ }, { __proto__: __proto__ }]));
    expect(Object.entries(shorthand)).toEqual([["__proto__", null]]);
    expect(Object.getPrototypeOf(written)).toBe(null);
  });

  test.each(NUMBERS)("the number %p is the same next to every operator", (n) => {
    const two = typeof n === "bigint" ? 2n : 2;
    const expected = [
      n,
      -n,
      two - n,
      two + n,
      n ** two,
      n.toString(),
      n?.constructor,
      typeof n,
      { [n]: 0 },
    ];
    const persisted = bracket([
      n,
      -n,
      two - n,
      two + n,
      n ** two,
      n.toString(),
      n?.constructor,
      typeof n,
      { [n]: 0 },
    ]);
    expect(evaluate(persisted)).toEqual(expected);
    for (const c of [lift(n), bracket(n), hoist(lift(n))]) {
      const spliced = bracket([
        $(c),
        -$(c),
        two - $(c),
        two + $(c),
        $(c) ** two,
        $(c).toString(),
        $(c)?.constructor,
        typeof $(c),
        { [$(c)]: 0 },
      ]);
      expect(evaluate(spliced)).toEqual(expected);
    }
  });

  test("a literal does not depend on a name that a binder could take", () => {
    const values = [
      undefined,
      NaN,
      -Infinity,
      new Map([[1, new Date(0)]]),
      /a/,
      Object.create(null),
    ];
    // eslint-disable-next-line no-shadow-restricted-names
    const code = bracket((undefined, NaN, Infinity, Map, Date, RegExp, Object) => [
      $(lift(values)),
      [undefined, NaN, Infinity, Map, Date, RegExp, Object].join(""),
    ]);
    expect(evaluate(code)(1, 2, 3, 4, 5, 6, 7)).toEqual([values, "1234567"]);
  });

  test("tokens on either side of a hole do not merge", () => {
    const [one, minusOne, word] = [lift(1), lift(-1), lift(null)];
    const code = bracket((x) => [
      x + $(bracket(+x)),
      x - $(bracket(-x)),
      x - $(minusOne),
      x + $(bracket(++x)),
      $(bracket(x--)) > $(one),
      x < $(bracket(!--x)),
      x / $(bracket(/2/.source)),
      $(bracket(/a/)) instanceof $(bracket(RegExp)),
      $(one) in $([word, word]),
      typeof $(word),
      x ? $(lift(0.5)) : $(one),
    ]);
    expect(evaluate(code)(4)).toEqual([8, 8, 5, 9, true, false, 1.5, true, true, "object", 0.5]);
  });

  test("lift copies any data", () => {
    const data = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
      key: fc.constantFrom(...KEYS.filter((key) => key !== "constructor")),
    });
    fc.assert(
      fc.property(data, (value) => void expect(evaluate(lift(value))).toStrictEqual(value)),
      SEEDED,
    );
  });

  test("lift copies data from another realm, and the state of a regular expression", () => {
    const foreign = runInNewContext(
      "({ list: [new Set([1])], sticky: Object.assign(/a/y, { lastIndex: 1 }) })",
    );
    const { list, sticky } = evaluate(lift(foreign));
    expect(list).toStrictEqual([new Set([1])]);
    expect(sticky.test("ba")).toBe(true);
  });
});

describe.each(BACK_ENDS)("on %s", (_title, evaluate) => {
  test("one template takes persisted values of every kind, in any order", () => {
    const read = (value) => bracket(() => [value, { [value]: 0 }, "ab"[value]]);
    const values = ["length", 1, "a-b", {}, null, Symbol.iterator, -0, {}, () => {}, undefined, 1n];
    const functions = values.map((value) => evaluate(read(value)));
    values.forEach((value, index) => {
      const [same, keyed, member] = functions[index]();
      expect(same).toBe(value);
      expect([keyed, member]).toEqual([{ [value]: 0 }, "ab"[value]]);
    });
  });

  test("a persisted object is never converted or read", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(evaluate(bracket([proxy]))[0] === proxy).toBe(true);
  });

  test("a persisted function is called without a receiver", () => {
    function receiver() {
      return this;
    }
    expect(evaluate(bracket([receiver(), receiver?.(), receiver``]))).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test("a persisted or spliced `eval` is never direct", () => {
    const indirect = eval;
    const code = bracket((secret) => [
      secret,
      indirect("typeof secret"),
      $(bracket(eval))("typeof secret"),
    ]);
    expect(evaluate(code)(1)).toEqual([1, "undefined", "undefined"]);
  });
});

test.each([
  [() => {}, "value: it is a function"],
  [[Symbol()], "value[0]: it is a symbol"],
  [{ when: new URL("file:///") }, "value.when: it is an instance of URL"],
  [
    new Map([["a b", new (class Stack extends Array {})()]]),
    'value.get("a b"): it is an instance of Stack',
  ],
  [{ [Symbol.iterator]: 1 }, "value: it is an object with a symbol key"],
  [{ part: bracket(1) }, "value.part: it is code"],
])("lift names the path to what it cannot copy (%#)", (value, message) => {
  expect(() => lift(value)).toThrow(
    expect.objectContaining({ code: "not-liftable", message: expect.stringContaining(message) }),
  );
});

test("a Buffer is lifted as one", () => {
  const bytes = Buffer.from([0, 255, 10]).subarray(1);
  for (const code of [lift({ bytes }), optimize(lift({ bytes }))])
    for (const backend of ["eval", "closures"])
      expect(run(code, { backend })).toStrictEqual({ bytes });
});

// What the fixtures cannot show of maps, missing statements, sizes and names.
import { runInNewContext } from "node:vm";
import { $, bracket, hoist, lift, recursive, run, show, sizeOf } from "staged-js";
import { optimize } from "staged-js/flow";

const notCode = expect.objectContaining({ code: "not-code" });

describe("a Map", () => {
  test("may come from another realm", () => {
    expect(run(bracket($(runInNewContext("new Map()").set("a", lift(1)))))).toEqual({ a: 1 });
  });

  test.each([[{}], [lift("a")], [Symbol("a")], [undefined]])("cannot have the key %p", (key) => {
    expect(() => bracket($(new Map([[key, lift(1)]])))).toThrow("a string or number as a key");
  });

  test("is read before a later escape can change it", () => {
    const map = new Map([["a", lift(1)]]);
    expect(run(bracket([$(map), $((map.clear(), lift(2)))]))).toEqual([{ a: 1 }, 2]);
  });
});

test.each([[undefined], [0], [""], [true]])("%p is not a statement", (value) => {
  expect(() =>
    bracket.block(() => {
      $(value);
    }),
  ).toThrow(notCode);
});

test.each([[false], [null]])("%p is not an expression", (value) => {
  expect(() => bracket(1 + $(value))).toThrow(notCode);
  expect(() => bracket(() => $([value]))).toThrow(notCode);
  expect(() =>
    bracket.block(() => {
      $({ value });
    }),
  ).toThrow(notCode);
  expect(() => run(value)).toThrow(notCode);
});

describe("`sizeOf`", () => {
  const check = (record, key) =>
    bracket.block(() => {
      if (typeof $(record)[key] !== "string") return key;
    });
  const checks = (record, count) =>
    Array.from({ length: count }, (_, at) => check(record, `field${at}`));

  test("is near the length of the source, and adds up over a list", () => {
    const list = checks(lift(1), 100);
    const whole = bracket(() => {
      $(list);
    });
    expect(sizeOf(whole) / show(whole).length).toBeGreaterThan(0.8);
    expect(sizeOf(whole) / show(whole).length).toBeLessThan(2);
    expect(sizeOf(list) - sizeOf([])).toBe(list.reduce((sum, each) => sum + sizeOf(each), 0));
  });

  test("counts each splice, without walking them", () => {
    let code = lift(1);
    for (let round = 0; round < 50; round++) code = bracket($(code) + $(code));
    expect(sizeOf(code)).toBeGreaterThan(2 ** 50);
  });

  test("leaves out what has been hoisted", () => {
    const large = bracket((record) => {
      $(checks(bracket(record), 100));
    });
    expect(sizeOf(hoist(large))).toBeLessThan(sizeOf(large) / 100);
  });

  test("refuses what is not code", () => expect(() => sizeOf("1 + 2")).toThrow(notCode));
});

describe("a name", () => {
  const failing = recursive(() => bracket(() => new Error().stack), {
    name: (key) => `check ${key}`,
  });

  test.each(["eval", "closures"])("is in a stack trace on %s", (backend) => {
    for (const code of [failing("user"), optimize(failing("user"))])
      expect(run(code, { backend })().split("\n")[1]).toContain("check_user");
  });

  test("must be a string", () => {
    expect(() => hoist(lift(1), { name: 1 })).toThrow("A name must be a string");
  });

  test("is not what `map` passes", () => {
    expect(show([lift(1)].map(hoist)[0])).toContain("hoisted$1");
  });
});

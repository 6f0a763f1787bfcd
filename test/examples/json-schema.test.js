import { run } from "staged-js";
import { compile, generate } from "../../examples/json-schema/index.ts";

const META = "http://json-schema.org/draft-07/schema#";
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nest = (depth, core, wrap) => times(depth, () => {}).reduce((inner) => wrap(inner), core);
const own = (key, value) => Object.fromEntries([[key, value]]);

// A call comes before the tests, which the build would otherwise have to run.
const EVERY_KIND = {
  required: ["name"],
  properties: {
    name: { pattern: "^[a-z]+$", maxLength: 3 },
    mode: { enum: [{ fast: true }, ..."abcdefghijklmnop"] },
    price: { multipleOf: 0.01 },
    kids: { items: { $ref: "#" }, uniqueItems: true },
    schema: { $ref: META },
  },
};
const prebuilt = run.atBuild(generate(EVERY_KIND, { allErrors: true }));

describe.each(["eval", "closures"])("on %s", (backend) => {
  function errorsOf(schema, data, options) {
    const validate = compile(schema, { backend, ...options });
    expect(validate(data)).toBe(validate.errors.length === 0);
    return validate.errors.map(({ path, keyword }) => `${path} ${keyword}`);
  }

  function expectVerdicts(schema, valid, invalid, options) {
    const validate = compile(schema, { backend, ...options });
    expect(valid.map(validate)).toEqual(valid.map(() => true));
    expect(invalid.map(validate)).toEqual(invalid.map(() => false));
  }

  describe("errors", () => {
    test("give the place in the data and in the schema, and last for one call", () => {
      const remotes = { "urn:x:age": { minimum: 0 } };
      const validate = compile({ items: { $ref: "urn:x:age" } }, { backend, remotes });
      expect(validate.errors).toEqual([]);
      expect(validate([1, -1])).toBe(false);
      expect(validate.errors).toEqual([
        { path: "/1", keyword: "minimum", schemaPath: "urn:x:age#/minimum" },
      ]);
      expect(validate([1])).toBe(true);
      expect(validate.errors).toEqual([]);
    });

    test.each([
      [false, 1, " false"],
      [{ required: ["a/b"] }, {}, "/a~1b required"],
      [{ additionalProperties: false }, { "~/": 1 }, "/~0~1 additionalProperties"],
      [{ items: [true], additionalItems: false }, [1, 2], "/1 additionalItems"],
      [{ dependencies: { a: ["b"] } }, { a: 1 }, "/b dependencies"],
      [{ propertyNames: { maxLength: 1 } }, { ab: 1 }, "/ab propertyNames"],
      [{ anyOf: [{ type: "string" }, { minimum: 2 }] }, 1, " anyOf"],
      [{ if: { minimum: 0 }, then: { const: 2 } }, 1, " const"],
      [
        { items: { $ref: "#" }, additionalProperties: { $ref: "#" }, maximum: 0 },
        [{ a: [0, 1] }],
        "/0/a/1 maximum",
      ],
    ])("of %j on %j", (schema, data, error) => expect(errorsOf(schema, data)).toEqual([error]));

    test("are all listed on request", () => {
      const schema = { required: ["id"], properties: { kids: { items: { $ref: "#" } } } };
      const data = { kids: [{ id: 1 }, { kids: [{}] }] };
      expect(errorsOf(schema, data)).toEqual(["/id required"]);
      expect(errorsOf(schema, data, { allErrors: true })).toEqual([
        "/id required",
        "/kids/1/id required",
        "/kids/1/kids/0/id required",
      ]);
    });
  });

  test.each(["__proto__", "constructor", "toString", "", '"];throw 1;//', "\u2028\ud800"])(
    "%j is an ordinary property name",
    (name) => {
      const [good, bad] = [own(name, 1), own(name, "x")];
      const integer = own(name, { type: "integer" });
      const many = Object.fromEntries(times(20, (index) => [`p${index}`, { type: "null" }]));
      expectVerdicts({ required: [name] }, [good], [{}]);
      expectVerdicts({ properties: integer }, [{}, good], [bad]);
      expectVerdicts({ properties: { ...many, ...integer } }, [{}, good], [bad]);
      expectVerdicts({ properties: many, additionalProperties: false }, [{}], [good]);
      expectVerdicts({ dependencies: own(name, ["b"]) }, [{}], [good]);
      expectVerdicts({ const: own(name, {}) }, [own(name, {})], [{}, { other: {} }]);
      expectVerdicts(own(name, "an unknown keyword"), [1], []);
    },
  );

  test("lengths count code points", () => {
    const valid = ["ab", "😀😀", "a😀", "\ud800\ud800", "\udc00\ud800"];
    expectVerdicts({ minLength: 2, maxLength: 2 }, valid, ["", "a", "😀", "a😀b", "😀😀😀"]);
  });

  test("patterns see code points, and may use the older escapes", () => {
    expectVerdicts({ pattern: "^.$" }, ["😀"], ["ab"]);
    expectVerdicts({ pattern: "^\\_$" }, ["_"], ["a"]);
  });

  test.each([
    [0.01, [19.99, 0.07, -4.35, 0, 1e300], [19.991, 0.1 + 0.2, 1e-300, Infinity]],
    [3, [9, -3, 3e30], [10, 4.5, 1e30]],
    [2e-30, [4e-30, 1], [3e-30]],
    [1e25, [3e25], [1e24]],
  ])("multipleOf %d is decimal", (multipleOf, valid, invalid) => {
    expectVerdicts({ multipleOf }, valid, invalid);
  });

  test("contains starts afresh for each array", () => {
    expectVerdicts({ items: { contains: { const: 1 } } }, [[[1], [2, 1]]], [[[1], []]]);
  });

  test("a number is finite", () => expectVerdicts({ type: "number" }, [0.5], [NaN, Infinity]));

  test.each([0, 10_000])("uniqueItems compares by value, among %i others", (count) => {
    const padded = (items) => [...times(count, (id) => ({ id })), ...items];
    const distinct = [
      1,
      "1",
      [1],
      "[1,1,",
      { 0: 1 },
      [[]],
      [],
      {},
      null,
      "null",
      [[1], 2],
      [[1, 2]],
    ];
    const repeated = [
      [0, -0],
      [
        { a: 1, b: [2] },
        { b: [2], a: 1 },
      ],
    ];
    expectVerdicts({ uniqueItems: true }, [padded(distinct)], repeated.map(padded));
  });

  describe("references", () => {
    test("cross documents in both directions, by URL or by $id", () => {
      const remotes = {
        "https://example.com/list.json#": { type: "array", items: { $ref: "item.json#it" } },
        "any-name": {
          $id: "https://example.com/item.json",
          definitions: { it: { $id: "#it", anyOf: [{ const: 1 }, { $ref: "list.json" }] } },
        },
      };
      const schema = { $id: "https://example.com/main.json", $ref: "list.json" };
      expectVerdicts(schema, [[1, [1, []]]], [1, [[2]]], { remotes });
    });

    test("find an $id deep inside a remote", () => {
      const remotes = {
        "https://example.com/all": { definitions: { one: { $id: "one", const: 1 } } },
      };
      expectVerdicts({ $ref: "https://example.com/one" }, [1], [2], { remotes });
    });

    test("reach into unknown keywords and into the meta-schema", () => {
      const $defs = { "a/b c": { $ref: `${META}/definitions/nonNegativeInteger` } };
      expectVerdicts({ $ref: "#/$defs/a~1b%20c", $defs }, [1], [-1]);
    });

    test("may be objects that contain themselves", () => {
      const list = { type: "array" };
      list.items = list;
      expectVerdicts(list, [[[], [[]]]], [[[1]]]);
    });
  });

  describe("scale", () => {
    test("10,000 properties", () => {
      const names = times(10_000, (index) => `p${index}`);
      const properties = Object.fromEntries(names.map((name) => [name, { type: "integer" }]));
      const schema = { properties, required: names, additionalProperties: false };
      const data = Object.fromEntries(names.map((name) => [name, 1]));
      const faults = [{ p9999: "x" }, { p5000: undefined }, { extra: 1 }];
      expectVerdicts(
        schema,
        [data],
        faults.map((fault) => ({ ...data, ...fault })),
      );
    });

    test("a schema that nests 2,000 deep", () => {
      const schema = nest(2000, { type: "null" }, (items) => ({ items }));
      const wrapped = (core) => nest(2000, core, (item) => [item]);
      expectVerdicts(schema, [wrapped(null)], [wrapped(0)]);
    });

    test("data that nests 20,000 deep", () => {
      const wrapped = (core) => nest(20_000, core, (item) => [item]);
      const lists = { type: "array", items: { $ref: "#" } };
      expect(errorsOf(lists, wrapped([]))).toEqual([]);
      expect(errorsOf(lists, wrapped(1))).toEqual([`${"/0".repeat(20_000)} type`]);
      // Each level inverts the verdict of the next, so one wrong guess would show.
      const even = { type: "array", items: { not: { $ref: "#" } } };
      expectVerdicts(even, [wrapped([])], [wrapped([[]])]);
      const pairWith = (core) => [wrapped(1), wrapped(core)];
      expectVerdicts({ uniqueItems: true }, [pairWith(2)], [pairWith(1)]);
    });

    test("deep data under a wide schema, whose function has a large frame", () => {
      const names = times(1500, (index) => [`p${index}`, { type: "string", minLength: 1 }]);
      const schema = { properties: { ...Object.fromEntries(names), next: { $ref: "#" } } };
      const chain = (core) => nest(160, core, (next) => ({ next }));
      expectVerdicts(schema, [chain({ p0: "a" })], [chain({ p0: "" })]);
    });

    test("data that is wide at every depth", () => {
      const schema = { anyOf: [{ const: 1 }, { type: "array", contains: { $ref: "#" } }] };
      const wide = (core) => nest(200, core, (inner) => [...times(200, () => []), inner]);
      expectVerdicts(schema, [wide(1)], [wide(2)]);
    });

    test("data that contains itself is refused, and the validator stays usable", () => {
      const validate = compile({ items: { $ref: "#" }, maxItems: 2 }, { backend });
      const cycle = [];
      cycle.push(cycle, cycle);
      expect(() => validate(cycle)).toThrow("contains itself");
      expect(validate(nest(500, [1, 2, 3], (item) => [item]))).toBe(false);
    });
  });
});

test("a validator can be built ahead of time", () => {
  const good = { name: "abc", mode: { fast: true }, price: 19.99, schema: { type: "null" } };
  expect(prebuilt(nest(300, good, (kid) => ({ name: "a", mode: "p", kids: [kid] })))).toBe(true);
  expect(prebuilt({ kids: [{ name: "A", mode: "z", schema: { minimum: "1" } }] })).toBe(false);
  expect(prebuilt.errors.map(({ path }) => path)).toEqual([
    "/name",
    "/kids/0/name",
    "/kids/0/mode",
    "/kids/0/schema/minimum",
  ]);
});

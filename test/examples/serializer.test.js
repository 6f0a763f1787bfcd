import fc from "fast-check";
import { run, show } from "staged-js";
import * as json from "../../examples/serializer/index.ts";

// A call comes before the tests, which the build would otherwise have to run.
const write = run.atBuild(
  json.serializer(
    json.array(json.object({ at: json.date, note: json.optional(json.string), n: json.number })),
  ),
);

const SEEDED = { seed: 1, numRuns: 150 };

const text = fc.oneof(
  fc.string({ maxLength: 60, size: "max" }),
  fc.string({ unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)) }),
  fc
    .tuple(fc.nat(40), fc.constantFrom(...'"\\\n\0\x1f\x7f\u2028😀', "\ud800", "\udfff"))
    .map(([length, special]) => "a".repeat(length) + special),
);
const key = fc.oneof(fc.constantFrom("a", "b", "0", "7", "", "__proto__", "toString"), text);
const dates = fc.oneof(fc.date(), fc.date({ min: new Date(-7e13), max: new Date(3e14) }));

/** A descriptor, with the arbitrary of its values. */
const described = fc.letrec((tie) => ({
  plain: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      [json.string, text],
      [json.number, fc.oneof(fc.double(), fc.integer())],
      [json.boolean, fc.boolean()],
      [json.date, dates],
    ),
    tie("any").map(([type, values]) => [json.array(type), fc.array(values, { maxLength: 3 })]),
    fc
      .uniqueArray(fc.tuple(key, tie("any")), { maxLength: 4, selector: ([name]) => name })
      .map(record),
    tie("plain").map(([type, values]) => [json.lazy(() => type), values]),
  ),
  any: fc.tuple(tie("plain"), fc.boolean(), fc.boolean()).map(([pair, isNullable, isOptional]) => {
    if (isNullable) pair = [json.nullable(pair[0]), fc.option(pair[1])];
    return isOptional
      ? [json.optional(pair[0]), fc.option(pair[1], { nil: undefined, freq: 2 })]
      : pair;
  }),
})).plain;

function record(fields) {
  const entries = fields.map(([name, [, values]]) =>
    fc
      .tuple(values, fc.boolean())
      .map(([value, keeps]) => (value !== undefined || keeps ? [[name, value]] : [])),
  );
  return [
    json.object(Object.fromEntries(fields.map(([name, [type]]) => [name, type]))),
    fc.tuple(...entries).map((present) => Object.fromEntries(present.flat())),
  ];
}

class Point {
  x = 1;
  y = -2.5;
}

describe.each(["eval", "closures"])("descriptors on %s", (backend) => {
  const compile = (type) => run(json.serializer(type), { backend });

  test("random types and values give JSON.stringify's output", () => {
    const cases = described.chain(([type, values]) =>
      fc.tuple(fc.constant(type), fc.array(values, { minLength: 4, maxLength: 4 })),
    );
    const property = fc.property(cases, ([type, values]) => {
      expect(values.map(compile(type))).toEqual(values.map((value) => JSON.stringify(value)));
    });
    fc.assert(property, SEEDED);
  });

  test("commas are right for every mix of optional and absent fields", () => {
    const subsets = Array.from({ length: 8 }, (_, bits) =>
      [..."abc"].filter((_, at) => (bits >> at) & 1),
    );
    for (const optional of subsets) {
      const typeOf = (name) => (optional.includes(name) ? json.optional(json.number) : json.number);
      const write = compile(json.object({ a: typeOf("a"), b: typeOf("b"), c: typeOf("c") }));
      for (const absent of subsets) {
        const value = { a: 1, b: 2, c: 3 };
        for (const name of absent) if (optional.includes(name)) delete value[name];
        expect(write(value)).toBe(JSON.stringify(value));
      }
    }
  });

  test.each([15, 16])("an array of %d numbers", (length) => {
    const value = { n: Array.from({ length }, (_, index) => 1 / index) };
    expect(compile(json.object({ n: json.array(json.number) }))(value)).toBe(JSON.stringify(value));
  });

  test("types can be mutually recursive", () => {
    const team = json.lazy(() => json.object({ members: json.array(person) }));
    const person = json.lazy(() => json.object({ name: json.string, leads: json.nullable(team) }));
    const value = {
      name: "a",
      leads: {
        members: [
          { name: "b", leads: { members: [] } },
          { name: "c", leads: null },
        ],
      },
    };
    expect(compile(person)(value)).toBe(JSON.stringify(value));
  });

  test("only the described fields of an instance are written", () => {
    expect(compile(json.instance(Point, { y: json.number }))(new Point())).toBe('{"y":-2.5}');
  });

  test("a value of the wrong type is an error, and never raw output", () => {
    expect(() => compile(json.string)(['"'])).toThrow(TypeError);
    expect(() => compile(json.array(json.boolean))({})).toThrow("Expected an array");
    expect(() => compile(json.string)(5)).toThrow("Expected a string, but found number");
    expect(() => compile(json.number)("1,2")).toThrow("Expected a number, but found string");
  });
});

test("descriptors run at build time", () => {
  const value = [
    { at: new Date(1e12), note: `${"long ".repeat(9)}"`, n: 1 },
    { at: new Date(NaN), n: NaN },
  ];
  expect(write(value)).toBe(JSON.stringify(value));
});

test("known text is joined across objects, branches and loops", () => {
  const type = json.object({ rows: json.array(json.object({ on: json.boolean })) });
  expect(show(json.serializer(type))).toMatchInlineSnapshot(`
   "(p0) => {
     let v = "";
     {
       const items = p0.rows;
       if (!Array.isArray(items)) throw new TypeError(\`Expected an array, but found \${typeof items}\`);
       if (items.length === 0) {
         v += "{\\"rows\\":[]}";
       } else {
         let v$1 = items[0];
         v += "{\\"rows\\":[{\\"on\\":";
         for (let next = 1;; next++) {
           v += v$1.on ? "true" : "false";
           if (next >= items.length) break;
           v$1 = items[next];
           v += "},{\\"on\\":";
         }
         v += "}]}";
       }
     }
     return v;
   }"
  `);
});

test("descriptors that cannot be honoured are refused", () => {
  expect(() => json.instance(URL, {})).toThrow("URL has a toJSON method");
  expect(() => json.object({ id: undefined })).toThrow("The field id has no descriptor");
});

describe.each([1, 3, Infinity])("without descriptors, at threshold %d", (threshold) => {
  const { stringify } = json.schemaless({ threshold, maxEntries: 20 });

  test("any value gives JSON.stringify's output", () => {
    const anything = fc.anything({
      key,
      values: [text, fc.double(), fc.boolean(), fc.constantFrom(null, undefined, Symbol(), Point)],
      maxDepth: 3,
      withBoxedValues: true,
      withDate: true,
      withMap: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
    });
    const property = fc.property(anything, (value) => {
      expect(stringify([value, value, value])).toBe(JSON.stringify([value, value, value]));
      expect(stringify(value)).toBe(JSON.stringify(value));
    });
    fc.assert(property, SEEDED);
  });

  test("toJSON is told its key", () => {
    const named = { toJSON: (name) => name || undefined };
    expect(stringify({ 'a"': named, "": named, list: [named] })).toBe(
      '{"a\\"":"a\\"","list":["0"]}',
    );
  });

  test("cycles and big integers are errors, and deep data is not", () => {
    const cycle = { items: [] };
    cycle.items.push(cycle, cycle);
    expect(() => stringify(cycle)).toThrow(/circular/);
    expect(() => stringify({ n: 1n })).toThrow(/BigInt/);
    const deep = Array.from({ length: 500 }).reduce((inner) => ({ inner }), {});
    expect(stringify(deep)).toBe(JSON.stringify(deep));
  });
});

test("only a shape that is met often gets code", () => {
  const { stringify, stats } = json.schemaless({ threshold: 3 });
  stringify([new Point(), { x: "a", y: null }, { y: 1, x: 1 }, { "x,y": 1 }, new Point()]);
  expect(stats()).toEqual({ calls: 5, generations: 1, entries: 3, evictions: 0 });
});

test("objects that belie the sample are still written right", () => {
  const { stringify, stats } = json.schemaless({ threshold: 1 });
  const sample = { first: "a", a1z: 1, mid: true, last: null };
  const { a1z, ...others } = sample;
  const values = [
    sample,
    // These keys have the sample's hash.
    { first: "a", a2z: a1z, ...others },
    ...Object.keys(sample).flatMap((name) =>
      [undefined, null, '"', NaN, false, [1]].map((value) => ({ ...sample, [name]: value })),
    ),
  ];
  expect(stringify(values)).toBe(JSON.stringify(values));
  expect(stats().generations).toBe(1);
});

test("a dictionary with too many keys gets no code", () => {
  const { stringify, stats } = json.schemaless({ threshold: 1 });
  const dictionary = Object.fromEntries(
    Array.from({ length: 1000 }, (_, index) => [`k${index}`, index]),
  );
  expect(stringify(dictionary)).toBe(JSON.stringify(dictionary));
  expect(stats().generations).toBe(0);
});

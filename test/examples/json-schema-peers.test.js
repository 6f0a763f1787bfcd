/** Ajv is the oracle: for random schemas, and for which schemas are well formed. */
import Ajv from "ajv";
import published from "ajv/dist/refs/json-schema-draft-07.json";
import fc from "fast-check";
import { run } from "staged-js";
import { optimize } from "staged-js/flow";
import { compile, generate, SchemaError } from "../../examples/json-schema/index.ts";

const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true });

const name = fc.constantFrom("a", "b", "ab");
const count = fc.nat(3);
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const byName = (value) => fc.dictionary(name, value, { maxKeys: 3, noNullPrototype: true });
const primitive = fc.constantFrom(null, true, 0, 1, 1.5, 2, "", "a", "ab", "😀");
const containers = (value) => fc.oneof(value, few(value), byName(value));
const data = containers(containers(primitive));
const types = ["null", "boolean", "integer", "number", "string", "array", "object"];

function schemas(depth) {
  const sub = depth ? schemas(depth - 1) : fc.boolean();
  const part = fc.oneof({ arbitrary: sub, weight: 4 }, fc.constant({ $ref: "#" }));
  const keywords = {
    type: fc.subarray(types, { minLength: 1, maxLength: 3 }),
    const: data,
    enum: fc.uniqueArray(primitive, { minLength: 1, maxLength: 3 }),
    "minimum maximum exclusiveMinimum exclusiveMaximum": count,
    "minLength maxLength minItems maxItems minProperties maxProperties": count,
    multipleOf: fc.constantFrom(0.5, 2),
    pattern: name,
    uniqueItems: fc.boolean(),
    required: fc.uniqueArray(name, { maxLength: 2 }),
    items: fc.oneof(part, few(part, 1)),
    "additionalItems additionalProperties contains": part,
    "properties patternProperties": byName(part),
    dependencies: byName(fc.oneof(sub, fc.uniqueArray(name, { maxLength: 2 }))),
    "not if then else propertyNames": sub,
    "allOf anyOf oneOf": few(sub, 1),
  };
  const entries = Object.entries(keywords).flatMap(([names, value]) =>
    names.split(" ").map((keyword) => fc.tuple(fc.constant(keyword), value)),
  );
  return fc.array(fc.oneof(...entries), { minLength: 1, maxLength: 5 }).map(Object.fromEntries);
}

// Other seeds can meet a fault of Ajv's: in a loop, its `contains` can pass an empty array.
test("random schemas give Ajv's verdicts", () => {
  const agrees = (schema, documents) => {
    const oracle = ajv.compile(schema);
    const expected = documents.map((document) => oracle(document));
    expect(documents.map(run(optimize(generate(schema))))).toEqual(expected);
    for (const backend of ["eval", "closures"]) {
      for (const allErrors of [false, true])
        expect(documents.map(compile(schema, { backend, allErrors }))).toEqual(expected);
    }
  };
  const documents = fc.array(data, { minLength: 20, maxLength: 20 });
  fc.assert(fc.property(schemas(2), documents, agrees), { seed: 7, numRuns: 100 });
});

test("the built-in meta-schema and the loader make the published meta-schema's demands", () => {
  const builtIn = compile({ $ref: published.$id });
  const loads = (schema) => {
    try {
      // Unused, so that a `$ref` need not resolve.
      return compile({ definitions: { schema } })(null);
    } catch (error) {
      if (error instanceof SchemaError) return false;
      throw error;
    }
  };
  const scalars = [null, true, -1, 0, 1.5, 2, "x", "string", {}, { type: 1 }];
  const values = scalars.flatMap((value) => [
    value,
    [value],
    [value, value],
    { a: value },
    { a: [value] },
  ]);
  const candidates = Object.keys(published.properties).flatMap((keyword) =>
    [[], ...values].map((value) => ({ [keyword]: value })),
  );
  const accepted = candidates.filter((schema) => ajv.validate(published.$id, schema));
  expect(accepted.length).toBeGreaterThan(200);
  expect(candidates.filter(builtIn)).toEqual(accepted);
  expect(candidates.filter(loads)).toEqual(accepted);
});

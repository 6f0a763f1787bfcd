import { compile, SchemaError } from "../../examples/json-schema/index.ts";

const remotes = { "https://example.com/bad.json": { items: { minimum: "0" } } };

test.each([
  [undefined, "#", "expected a schema (an object, true or false), found undefined"],
  [[], "#", "found an empty array"],
  [{ properties: { "a/b": { type: "text" } } }, "#/properties/a~1b/type", 'found "text"'],
  [{ items: [{}, { minLength: -1 }] }, "#/items/1/minLength", "a whole number from 0 up"],
  [{ multipleOf: 0 }, "#/multipleOf", "a number above 0"],
  [{ required: true }, "#/required", "expected an array, found true"],
  [{ required: ["a", "a"] }, "#/required", "repeated"],
  [{ anyOf: [] }, "#/anyOf", "at least one item"],
  [{ pattern: "(" }, "#/pattern", "a regular expression"],
  [{ patternProperties: { "[": {} } }, "#/patternProperties/[", "a regular expression"],
  [{ definitions: { unused: null } }, "#/definitions/unused", "found null"],
  [{ $schema: "https://json-schema.org/draft/2020-12/schema" }, "#/$schema", "expected draft-07"],
  [{ $ref: 1 }, "#/$ref", "expected a string"],
  [{ $ref: "#/%" }, "#/$ref", "expected a URL"],
  [{ not: { $ref: "#/definitions/gone" } }, "#/not/$ref", 'cannot resolve "#/definitions/gone"'],
  [{ $ref: "#/constructor" }, "#/$ref", "nothing is there"],
  [{ $ref: "#anchor" }, "#/$ref", "nothing is there"],
  [{ $ref: "#/title", title: "x" }, "#/title", "expected a schema"],
  [{ $ref: "other.json#/a" }, "#/$ref", "add other.json to remotes"],
  [
    { $ref: "https://example.com/bad.json" },
    "https://example.com/bad.json#/items/minimum",
    "a number",
  ],
  [{ not: { $id: "#a" }, items: { $id: "#a", type: "null" } }, "#/items/$id", "#/not has the same"],
  [{ $ref: "#" }, "#/$ref", "would never end"],
  [{ anyOf: [{ type: "null" }, { not: { $ref: "#" } }] }, "#/anyOf/1/not/$ref", "would never end"],
])("%j is refused at %s", (schema, schemaPath, problem) => {
  const attempt = () => compile(schema, { remotes });
  expect(attempt).toThrow(SchemaError);
  expect(attempt).toThrow(`Invalid schema at ${schemaPath}: `);
  expect(attempt).toThrow(problem);
});

test("a reference that validation cannot reach need not resolve", () => {
  expect(compile({ definitions: { unused: { $ref: "gone.json" } } })(1)).toBe(true);
});

test("a pointer as $id may repeat, and an $id may have both a URL and an anchor", () => {
  const validate = compile({
    $id: "urn:x:main#top",
    items: [
      { $id: "#/item", type: "array" },
      { $id: "#/item", not: { $ref: "#/items/0" } },
      { $ref: "#top" },
    ],
  });
  expect(
    [
      [[], 1, [[]]],
      [[], []],
      [[], 1, [1]],
    ].map(validate),
  ).toEqual([true, false, false]);
});

test("the schema is neither changed nor consulted afterwards", () => {
  const schema = { enum: [{ a: [1] }] };
  const validate = compile(schema);
  expect(schema).toStrictEqual({ enum: [{ a: [1] }] });
  schema.enum[0].a.push(2);
  expect(validate({ a: [1] })).toBe(true);
});

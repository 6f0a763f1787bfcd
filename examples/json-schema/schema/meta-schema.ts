/**
 * What a `$ref` to the draft-07 meta-schema finds. It makes the same demands as the published one,
 * and keeps its names under `definitions`, since other schemas point at them.
 */
import { TYPES } from "./schema.ts";

const schema = () => ({ $ref: "#" });
const defined = (name: string) => ({ $ref: `#/definitions/${name}` });
const mapOf = (value: object) => ({ type: "object", additionalProperties: value });
const setOf = (items: unknown, minItems: number) => ({
  type: "array",
  items,
  minItems,
  uniqueItems: true,
});

/** Each keyword gets an object of its own, so that its errors carry its own location. */
const each = (keywords: string, describe: () => unknown): Record<string, unknown> =>
  Object.fromEntries(keywords.split(" ").map((keyword) => [keyword, describe()]));

export const META_SCHEMA = {
  $id: "http://json-schema.org/draft-07/schema#",
  type: ["object", "boolean"],
  definitions: {
    simpleTypes: { enum: TYPES },
    stringArray: setOf({ type: "string" }, 0),
    schemaArray: { type: "array", items: schema(), minItems: 1 },
    ...each("nonNegativeInteger nonNegativeIntegerDefault0", () => ({
      type: "integer",
      minimum: 0,
    })),
  },
  properties: {
    ...each("$id $ref $schema $comment title description", () => ({ type: "string" })),
    ...each("pattern format contentMediaType contentEncoding", () => ({ type: "string" })),
    ...each("readOnly writeOnly uniqueItems", () => ({ type: "boolean" })),
    ...each("minimum maximum exclusiveMinimum exclusiveMaximum", () => ({ type: "number" })),
    ...each("minLength minItems minProperties", () => defined("nonNegativeIntegerDefault0")),
    ...each("maxLength maxItems maxProperties", () => defined("nonNegativeInteger")),
    ...each("not if then else contains additionalItems additionalProperties propertyNames", schema),
    ...each("allOf anyOf oneOf", () => defined("schemaArray")),
    ...each("definitions properties patternProperties", () => mapOf(schema())),
    ...each("const default", () => true),
    type: { anyOf: [defined("simpleTypes"), setOf(defined("simpleTypes"), 1)] },
    enum: setOf(true, 1),
    examples: { type: "array" },
    multipleOf: { type: "number", exclusiveMinimum: 0 },
    items: { anyOf: [schema(), defined("schemaArray")] },
    required: defined("stringArray"),
    dependencies: mapOf({ anyOf: [schema(), defined("stringArray")] }),
  },
};

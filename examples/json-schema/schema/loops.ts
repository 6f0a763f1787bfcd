import { SchemaError, type Schema } from "./schema.ts";

/** The keywords that apply a schema to the same data, rather than to a part of it. */
const IN_PLACE = new Set("$ref allOf anyOf oneOf not if then else dependencies".split(" "));

/** Refuses a schema such as `{ "allOf": [{ "$ref": "#" }] }`, whose check would never end. */
export function refuseEndlessLoops(schemas: Iterable<Schema>): void {
  const states = new Map<Schema, "open" | "done">();
  // Only a shared schema can be the way into a cycle.
  const pending = [...schemas].filter((schema) => schema.isShared);
  for (let schema; (schema = pending.at(-1));) {
    if (states.has(schema)) {
      states.set(schema, "done");
      pending.pop();
      continue;
    }
    states.set(schema, "open");
    for (const [keyword, next] of schema.subschemas) {
      if (!IN_PLACE.has(keyword)) continue;
      if (states.get(next) === "open") {
        throw new SchemaError(
          `${schema.location}/${keyword}`,
          `it leads back to ${next.location} with the same data, so the check would never end`,
        );
      }
      pending.push(next);
    }
  }
}

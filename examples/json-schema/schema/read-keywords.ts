/** What each keyword's value must be, and how it is kept. */
import { hasDuplicates, isObject, pointerStep, type JsonObject } from "../support/json.ts";
import { SchemaError, TYPES, type Keywords, type Schema, type TypeName } from "./schema.ts";

/** Gives the `Schema` for a value that stands where a schema belongs. */
type Subschema = (value: unknown, location: string) => Schema;
type Reader<T> = (value: unknown, location: string, subschema: Subschema) => T;

function describe(value: unknown): string {
  if (Array.isArray(value)) return value.length ? "an array" : "an empty array";
  if (isObject(value)) return "an object";
  if (typeof value === "function") return "a function";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
}

export const malformed = (value: unknown, location: string, expected: string): SchemaError =>
  new SchemaError(location, `expected ${expected}, found ${describe(value)}`);

const accept =
  <T>(expected: string, test: (value: unknown) => value is T): Reader<T> =>
  (value, location) => {
    if (!test(value)) throw malformed(value, location, expected);
    return value;
  };

const isNumber = (value: unknown): value is number => Number.isFinite(value);

const string = accept("a string", (value) => typeof value === "string");
const boolean = accept("true or false", (value) => typeof value === "boolean");
const number = accept("a number", isNumber);
const positive = accept(
  "a number above 0",
  (value): value is number => isNumber(value) && value > 0,
);
const count = accept(
  "a whole number from 0 up",
  (value): value is number => isNumber(value) && Number.isInteger(value) && value >= 0,
);
const typeName = accept(`one of ${TYPES.join(", ")}`, (value): value is TypeName =>
  TYPES.some((name) => name === value),
);
const anything: Reader<unknown> = (value) => value;
const schema: Reader<Schema> = (value, location, subschema) => subschema(value, location);

function compilePattern(source: string, location: string): RegExp {
  try {
    return new RegExp(source, "u");
  } catch {
    // Many schemas have escapes such as `\_`, which only the older syntax allows.
    try {
      return new RegExp(source);
    } catch {
      throw malformed(source, location, "a regular expression");
    }
  }
}

const list =
  <T>(item: Reader<T>, minimum = 0): Reader<T[]> =>
  (value, location, subschema) => {
    if (!Array.isArray(value) || value.length < minimum)
      throw malformed(value, location, minimum ? "an array with at least one item" : "an array");
    return Array.from(value, (element, index) => item(element, `${location}/${index}`, subschema));
  };

const set =
  <T>(item: Reader<T>, minimum = 0): Reader<T[]> =>
  (value, location, subschema) => {
    const items = list(item, minimum)(value, location, subschema);
    if (hasDuplicates(items)) throw new SchemaError(location, "an item is repeated");
    return items;
  };

const entries =
  <T>(item: Reader<T>): Reader<[string, T][]> =>
  (value, location, subschema) => {
    if (!isObject(value)) throw malformed(value, location, "an object");
    return Object.keys(value).map((key) => [
      key,
      item(value[key], location + pointerStep(key), subschema),
    ]);
  };

const arrayOr =
  <A, B>(array: Reader<A>, other: Reader<B>): Reader<A | B> =>
  (value, location, subschema) =>
    (Array.isArray(value) ? array : other)(value, location, subschema);

type Readable = Omit<Keywords, "$ref">;

const readers: { [K in keyof Readable]: Reader<Readable[K]> } = {
  type: arrayOr(set(typeName, 1), (...args) => [typeName(...args)]),
  const: (value) => ({ value }),
  enum: set(anything, 1),
  allOf: list(schema, 1),
  anyOf: list(schema, 1),
  oneOf: list(schema, 1),
  not: schema,
  if: schema,
  then: schema,
  else: schema,
  minimum: number,
  maximum: number,
  exclusiveMinimum: number,
  exclusiveMaximum: number,
  multipleOf: positive,
  minLength: count,
  maxLength: count,
  pattern: (value, location, subschema) =>
    compilePattern(string(value, location, subschema), location),
  minItems: count,
  maxItems: count,
  uniqueItems: boolean,
  items: arrayOr(list(schema, 1), schema),
  additionalItems: schema,
  contains: schema,
  minProperties: count,
  maxProperties: count,
  required: set(string),
  properties: entries(schema),
  patternProperties: (value, location, subschema) =>
    entries(schema)(value, location, subschema).map(([source, property]) => [
      compilePattern(source, location + pointerStep(source)),
      property,
    ]),
  additionalProperties: schema,
  propertyNames: schema,
  dependencies: entries(arrayOr(set(string), schema)),
};

/** These are checked here, and then left to the loader or ignored. */
const otherReaders = new Map<string, Reader<unknown>>(
  Object.entries({
    $id: string,
    $ref: string,
    $schema: string,
    $comment: string,
    definitions: entries(schema),
    title: string,
    description: string,
    examples: list(anything),
    readOnly: boolean,
    writeOnly: boolean,
    format: string,
    contentMediaType: string,
    contentEncoding: string,
  }),
);

const isReadable = (keyword: string): keyword is keyof Readable => Object.hasOwn(readers, keyword);

/** Fills in `target.keywords`. Beside a `$ref`, keywords must be well formed but have no effect. */
export function readKeywords(source: JsonObject, target: Schema, subschema: Subschema): void {
  const keywords: Partial<Readable> = source.$ref === undefined ? target.keywords : {};

  function read<K extends keyof Readable>(keyword: K, location: string): void {
    keywords[keyword] = readers[keyword](source[keyword], location, (value, location) => {
      const applied = subschema(value, location);
      if (keywords === target.keywords) target.subschemas.push([keyword, applied]);
      return applied;
    });
  }

  for (const keyword of Object.keys(source)) {
    if (source[keyword] === undefined) continue;
    const location = `${target.location}/${keyword}`;
    if (isReadable(keyword)) read(keyword, location);
    else otherReaders.get(keyword)?.(source[keyword], location, subschema);
  }
}

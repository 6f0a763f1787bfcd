/** Schemas of the kinds that services use, each with made-up documents that pass and that fail. */
import { createRequire } from "node:module";
import { times } from "../times.ts";

export interface Workload {
  readonly name: string;
  readonly schema: object;
  readonly valid: readonly unknown[];
  readonly invalid: readonly unknown[];
}

const DOCUMENTS = 16;
const pick = <T>(index: number, ...choices: T[]): T => choices[index % choices.length]!;

const ref = (name: string) => ({ $ref: `#/definitions/${name}` });
const text = (maxLength: number) => ({ type: "string", minLength: 1, maxLength });
const arrayOf = (items: object, minItems = 0) => ({ type: "array", items, minItems });
const mapOf = (additionalProperties: object) => ({ type: "object", additionalProperties });
const record = (required: object, optional: object = {}) => ({
  type: "object",
  required: Object.keys(required),
  properties: { ...required, ...optional },
  additionalProperties: false,
});

/** Each invalid document is a valid one with one of the `faults` laid over it. */
function workload(
  name: string,
  schema: object,
  document: (index: number) => object,
  faults: object[],
): Workload {
  const valid = times(DOCUMENTS, document);
  const invalid = valid.map((good, index) => ({ ...good, ...pick(index, ...faults) }));
  // Through JSON, so that the objects have the shapes that parsed input has.
  return JSON.parse(JSON.stringify({ name, schema, valid, invalid }));
}

const signUp = workload(
  "sign-up form",
  record(
    {
      username: { type: "string", pattern: "^[a-z][a-z0-9_]{2,15}$" },
      password: { type: "string", minLength: 8, maxLength: 72 },
      age: { type: "integer", minimum: 13, maximum: 130 },
      plan: { enum: ["free", "team", "business"] },
    },
    { newsletter: { type: "boolean" }, referrer: { type: ["string", "null"] } },
  ),
  (index) => ({
    username: `user_${index}`,
    password: `correct horse ${index}`,
    age: 20 + index,
    plan: pick(index, "free", "team", "business"),
    ...pick<object>(index, {}, { newsletter: true }, { newsletter: false, referrer: null }),
  }),
  [{ age: 7 }, { plan: undefined }, { password: "short" }, { admin: true }],
);

const line = (index: number) => ({
  sku: `AB-${1000 + index}`,
  title: pick(index, "Hex bolt", "Steel ruler", "Wood glue, 250 ml"),
  quantity: 1 + index,
  price: 2.25 * (index + 1),
});
const address = { street: "1 Mill Lane", town: "Leeds", postcode: "LS1 4AP", country: "GB" };

const order = workload(
  "order",
  {
    ...record(
      {
        id: { type: "integer", minimum: 1 },
        status: { enum: ["open", "paid", "shipped", "cancelled"] },
        shipTo: ref("address"),
        lines: arrayOf(ref("line"), 1),
      },
      { billTo: ref("address"), tags: { ...arrayOf(text(20)), uniqueItems: true } },
    ),
    definitions: {
      address: record({
        street: text(80),
        town: text(40),
        postcode: text(10),
        country: { type: "string", pattern: "^[A-Z]{2}$" },
      }),
      line: record({
        sku: { type: "string", pattern: "^[A-Z]{2}-\\d{4}$" },
        title: text(120),
        quantity: { type: "integer", minimum: 1 },
        price: { type: "number", exclusiveMinimum: 0 },
      }),
    },
  },
  (index) => ({
    id: index + 1,
    status: pick(index, "open", "paid", "shipped"),
    shipTo: address,
    lines: times(1 + (index % 8), line),
    ...pick<object>(index, {}, { billTo: address }, { tags: ["gift", "fragile", "express"] }),
  }),
  [
    { status: "lost" },
    { lines: [line(0), line(1), { ...line(2), quantity: 0 }] },
    { shipTo: { ...address, town: undefined } },
    { tags: ["gift", "gift"] },
  ],
);

const shape = (type: string, coordinates: object) => record({ type: { const: type }, coordinates });
const positions = (count: number) => times(count, (index) => [8.5 + index / 64, 47.3 - index / 32]);
const feature = (geometry: object) => ({ type: "Feature", geometry, properties: { name: "Site" } });
const geometries = [
  { type: "Point", coordinates: [8.5, 47.3] },
  { type: "LineString", coordinates: positions(6) },
  { type: "Polygon", coordinates: [positions(12)] },
];

const map = workload(
  "map features",
  {
    ...record({ type: { const: "FeatureCollection" }, features: arrayOf(ref("feature")) }),
    definitions: {
      position: { ...arrayOf({ type: "number" }, 2), maxItems: 3 },
      feature: record({
        type: { const: "Feature" },
        properties: { type: ["object", "null"] },
        geometry: {
          oneOf: [
            shape("Point", ref("position")),
            shape("LineString", arrayOf(ref("position"), 2)),
            shape("Polygon", arrayOf(arrayOf(ref("position"), 4))),
          ],
        },
      }),
    },
  },
  (index) => ({
    type: "FeatureCollection",
    features: times(2 + (index % 5), (at) => feature(pick(index + at, ...geometries))),
  }),
  [
    { features: [...geometries, { type: "Point", coordinates: [1] }].map(feature) },
    { features: [feature({ type: "Circle", coordinates: [1, 2] })] },
  ],
);

const each = (names: string, schema: object) =>
  Object.fromEntries(names.split(" ").map((name) => [name, schema]));
const strings = mapOf({ type: "string" });

const manifest = workload(
  "package manifest",
  {
    type: "object",
    required: ["name", "version"],
    properties: {
      name: text(214),
      version: { type: "string", pattern: "^\\d+\\.\\d+\\.\\d+" },
      ...each("description license homepage main module types", { type: "string" }),
      ...each("keywords files os cpu workspaces", arrayOf({ type: "string" })),
      ...each("scripts engines dependencies devDependencies peerDependencies", strings),
      ...each("private sideEffects", { type: "boolean" }),
      type: { enum: ["module", "commonjs"] },
      bin: { anyOf: [{ type: "string" }, strings] },
      exports: ref("exports"),
    },
    definitions: { exports: { anyOf: [{ type: ["string", "null"] }, mapOf(ref("exports"))] } },
  },
  (index) => ({
    name: `package-${index}`,
    version: `1.${index}.0`,
    ...pick<object>(index, { license: "MIT" }, { private: true }, { keywords: ["csv", "parse"] }),
    ...pick<object>(
      index,
      { main: "index.js", bin: { tool: "cli.js" } },
      { type: "module", exports: { ".": { import: "./a.js", require: "./a.cjs" } } },
    ),
    scripts: { build: "tsc", test: "jest" },
    dependencies: Object.fromEntries(times(index % 7, (at) => [`library-${index + at}`, "^2.0.0"])),
  }),
  [{ version: "one" }, { files: "dist" }, { exports: { ".": 1 } }, { engines: { node: 20 } }],
);

/** Under another `$id`, since Ajv has the published one compiled already. */
const metaSchema = {
  ...createRequire(import.meta.url)("ajv/dist/refs/json-schema-draft-07.json"),
  $id: "urn:example:meta-schema",
};
const others = [signUp, order, map, manifest];

const meta = workload(
  "meta-schema",
  metaSchema,
  (index) => pick(index, metaSchema, ...others.map(({ schema }) => schema)),
  [
    { required: "name" },
    { not: { properties: { age: { minimum: "13" } } } },
    { type: "text" },
    { anyOf: [{ type: "string" }, { maxLength: -1 }] },
  ],
);

export const workloads = [meta, ...others];

/**
 * The meta-schema at Ajv's best. It looks up every declared property, and where all objects have
 * one shape, V8 knows which are absent and drops those lookups. The fault keeps the shape.
 */
export const oneShape = workload("meta-schema, one shape", metaSchema, () => text(80), [
  { maxLength: -1 },
]);

/** examples/serializer beside fast-json-stringify and `JSON.stringify`. */
import assert from "node:assert/strict";
import fastJson, { type Schema } from "fast-json-stringify";
import { run } from "staged-js";
import * as json from "../../examples/serializer/index.ts";
import { compileAnew } from "../compile-anew.ts";
import { mapValues } from "../map-values.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

const objectSchema = (properties: Record<string, object>, ...optional: string[]): Schema => ({
  type: "object",
  properties,
  required: Object.keys(properties).filter((name) => !optional.includes(name)),
});
const arraySchema = (items: object): Schema => ({ type: "array", items });
const NUMBER = { type: "number" };
const INTEGER = { type: "integer" };
const STRING = { type: "string" };
const list = <T>(length: number, item: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => item(index));

const user = json.object({
  id: json.number,
  name: json.string,
  email: json.string,
  isActive: json.boolean,
});
const userSchema = objectSchema({
  id: INTEGER,
  name: STRING,
  email: STRING,
  isActive: { type: "boolean" },
});
const userAt = (id: number) => ({
  id,
  name: `User ${id}`,
  email: `user${id}@example.com`,
  isActive: id % 3 > 0,
});

const order = json.object({
  id: json.string,
  placed: json.date,
  customer: user,
  coupon: json.nullable(json.string),
  lines: json.array(json.object({ sku: json.string, quantity: json.number, price: json.number })),
  tags: json.array(json.string),
  note: json.optional(json.string),
});
const orderSchema = objectSchema(
  {
    id: STRING,
    placed: { type: "string", format: "date-time" },
    customer: userSchema,
    coupon: { type: "string", nullable: true },
    lines: arraySchema(objectSchema({ sku: STRING, quantity: INTEGER, price: NUMBER })),
    tags: arraySchema(STRING),
    note: STRING,
  },
  "note",
);
const orderAt = (id: number) => ({
  id: `order-${id}`,
  placed: new Date(1.7e12 + id * 98_765_432),
  customer: userAt(id),
  coupon: id % 4 ? null : "SPRING",
  lines: list(1 + (id % 5), (line) => ({ sku: `A-${line}`, quantity: line + 1, price: 9.95 + id })),
  tags: ["web", "gift"],
  note: id % 2 ? undefined : 'Leave it at the door marked "Deliveries", and ring twice.',
});

interface Tree {
  label: string;
  children: Tree[];
}
const tree: json.Type<Tree> = json.lazy(() =>
  json.object({ label: json.string, children: json.array(tree) }),
);
const treeSchema = objectSchema({ label: STRING, children: arraySchema({ $ref: "#" }) });
const treeOf = (depth: number): Tree => ({
  label: `depth ${depth}`,
  children: list(depth && 3, () => treeOf(depth - 1)),
});

const hot: Record<string, string>[] = [];
const cold: Record<string, string>[] = [];

function compare<T>(name: string, type: json.Type<T>, schema: Schema, value: T): void {
  const writers = {
    eval: run(json.serializer(type), { backend: "eval" }),
    closures: run(json.serializer(type), { backend: "closures" }),
    schemaless: json.schemaless().stringify,
    "fast-json-stringify": fastJson(schema),
    "JSON.stringify": JSON.stringify,
  };
  const tasks = mapValues(writers, (write, writer) => {
    assert(write(value) === JSON.stringify(value), `${writer} differs on ${name}`);
    // Joined strings are trees until something reads them, as a socket would.
    return () => Buffer.byteLength(write(value)!);
  });
  const times = measure(tasks);
  const lead = ratio(times["fast-json-stringify"], times.eval);
  hot.push({ data: name, ...mapValues(times, duration), "eval's lead": lead });

  const starts = measure(
    {
      eval: () => run(json.serializer(type), { backend: "eval" }),
      closures: () => run(json.serializer(type), { backend: "closures" }),
      "fast-json-stringify": () => fastJson(schema),
    },
    { rounds: 7 },
  );
  cold.push({ data: name, ...mapValues(starts, duration) });
}

compileAnew();
compare("one user", user, userSchema, userAt(1234));
compare("1,000 users", json.array(user), arraySchema(userSchema), list(1000, userAt));
compare("100 orders", json.array(order), arraySchema(orderSchema), list(100, orderAt));
compare("tree of 364 nodes", tree, treeSchema, treeOf(5));
compare(
  "1,000 numbers",
  json.array(json.number),
  arraySchema(NUMBER),
  list(1000, (n) => n / 8),
);

table("Serializer: one call, hot", hot);
table("Serializer: from descriptor or schema to a function", cold);

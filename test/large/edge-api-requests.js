// Requests for examples/edge-api, each with the status that it should get.
import { order, user } from "../../bench/no-eval/edge-api/bodies.ts";
import { times } from "../../bench/times.ts";

const posts = (path, status, values) =>
  values.map((value) => ({ path, status, body: JSON.stringify(value) }));
const altered = (value, changes) => changes.map((change) => ({ ...value, ...change }));

const item = { sku: "SKU-1", quantity: 1, cents: 5 };
const NO_OBJECTS = [null, 7, "text", []];

const VALID = [
  ...posts("/users", 201, [...times(6, user), { ...user(1), unknown: 1 }]),
  ...posts("/orders", 201, [...times(6, (at) => order(at, 1 + at)), order(0, 500)]),
];

const INVALID = [
  ...posts("/users", 422, [
    ...NO_OBJECTS,
    {},
    ...altered(user(1), [
      { handle: "No!" },
      { email: "none" },
      { age: 12 },
      { age: 20.5 },
      { wantsNews: null },
    ]),
  ]),
  ...posts("/orders", 422, [
    ...NO_OBJECTS,
    order(0, 0),
    order(0, 501),
    ...altered(order(0, 2), [
      { currency: "XXX" },
      { items: [item, { ...item, quantity: 0 }, null, item] },
      { items: { length: 1, 0: item } },
      { delivery: { method: "drone" } },
      { delivery: { method: "post", address: { street: "", country: "GBR" } } },
      { note: 5 },
    ]),
  ]),
];

const MALFORMED = ["", "{", '{"age":1,}'].map((body) => ({ path: "/users", status: 400, body }));

export const REQUESTS = [
  { path: "/health", status: 200 },
  { path: "/missing", status: 404 },
  // The valid ones come again, since an exit must leave nothing behind.
  ...[VALID, INVALID, MALFORMED, VALID].flat(),
];

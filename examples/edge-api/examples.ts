/**
 * Usual bodies, which only the build reads. Between them they take each path that should be fast:
 * both kinds of delivery, each optional key both given and left out, and a string that is near its
 * least length, whose characters zod counts one by one.
 */

export const USERS: unknown[] = [
  { handle: "sample_one", email: "one@sample.example", age: 30, wantsNews: true },
  { handle: "sample_two", email: "two@sample.example", age: 64 },
];

export const ORDERS: unknown[] = [
  {
    email: "one@sample.example",
    currency: "EUR",
    items: [{ sku: "SAMPLE-MUG", quantity: 2, cents: 950 }],
    delivery: { method: "pickup", store: 12 },
  },
  {
    email: "two@sample.example",
    currency: "USD",
    items: [
      { sku: "SAMPLE-PEN", quantity: 10, cents: 120 },
      { sku: "SAMPLE", quantity: 1, cents: 700 },
    ],
    delivery: { method: "post", address: { street: "1 Sample Street", country: "US" } },
    note: "A sample note",
  },
];

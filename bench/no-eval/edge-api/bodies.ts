/** Valid bodies, none of which is among the example's own. */
import { times } from "../../times.ts";

export const user = (at: number): object => ({
  handle: `user_${at}`,
  email: `user${at}@example.org`,
  age: 18 + at,
  ...(at % 3 > 0 && { wantsNews: at % 2 > 0 }),
});

export const order = (at: number, items: number): object => ({
  email: `user${at}@example.org`,
  currency: ["EUR", "GBP", "USD"][at % 3],
  items: times(items, (item) => ({
    sku: `SKU-${at}-${item}`,
    quantity: 1 + (item % 9),
    cents: 199 + item,
  })),
  delivery:
    at % 2
      ? { method: "pickup", store: at }
      : { method: "post", address: { street: `${at} Main Street`, country: "GB" } },
  ...(at % 4 === 0 && { note: "Ring twice" }),
});

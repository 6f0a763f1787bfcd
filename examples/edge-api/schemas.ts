import * as z from "zod";

export const User = z.object({
  handle: z.string().regex(/^[a-z0-9_]{3,20}$/),
  email: z.email(),
  age: z.int().min(13).max(130),
  wantsNews: z.boolean().default(false),
});

const Item = z.object({
  sku: z.string().min(4).max(32),
  quantity: z.int().min(1).max(99),
  cents: z.int().min(0),
});

export const Order = z.object({
  email: z.email(),
  currency: z.enum(["EUR", "GBP", "USD"]),
  items: z.array(Item).min(1).max(500),
  delivery: z.discriminatedUnion("method", [
    z.object({ method: z.literal("pickup"), store: z.int() }),
    z.object({
      method: z.literal("post"),
      address: z.object({ street: z.string().min(1), country: z.string().length(2) }),
    }),
  ]),
  note: z.string().max(200).optional(),
});

/** The schemas of zod.ts. */
import * as v from "valibot";

const text = v.pipe(v.string(), v.minLength(2));
const contact = v.pipe(v.string(), v.email());
const whole = v.pipe(v.number(), v.integer());
const leg = v.object({
  to: v.pipe(v.string(), v.length(3)),
  minutes: whole,
  fare: v.pipe(v.number(), v.minValue(0)),
});

export const Book = v.object({
  isbn: v.pipe(v.string(), v.regex(/^97[89]\d{10}$/)),
  title: v.pipe(v.string(), v.minLength(1), v.maxLength(200)),
  contact,
  pages: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(5000)),
  isInPrint: v.boolean(),
});

export const Trip = v.pipe(
  v.object({
    reference: text,
    cabin: v.picklist(["economy", "business", "first"]),
    traveller: v.object({ name: text, contact }),
    legs: v.pipe(v.array(leg), v.minLength(1)),
    ticket: v.variant("kind", [
      v.object({ kind: v.literal("paper"), desk: whole }),
      v.object({ kind: v.literal("mobile"), phone: text }),
    ]),
    remark: v.optional(v.string()),
    bags: v.number(),
    allowance: v.number(),
  }),
  v.check((trip) => trip.bags <= trip.allowance, "too many bags"),
);

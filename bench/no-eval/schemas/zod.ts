/** As in ../../schemas/libraries.ts, but at the top level, so that a bundler drops the rest of zod. */
import * as z from "zod";

export const Book = z.object({
  isbn: z.string().regex(/^97[89]\d{10}$/),
  title: z.string().min(1).max(200),
  contact: z.email(),
  pages: z.number().int().min(1).max(5000),
  isInPrint: z.boolean(),
});

export const Trip = z
  .object({
    reference: z.string().min(2),
    cabin: z.enum(["economy", "business", "first"]),
    traveller: z.object({ name: z.string().min(2), contact: z.email() }),
    legs: z
      .array(z.object({ to: z.string().length(3), minutes: z.int(), fare: z.number().min(0) }))
      .min(1),
    ticket: z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("paper"), desk: z.int() }),
      z.object({ kind: z.literal("mobile"), phone: z.string().min(2) }),
    ]),
    remark: z.string().optional(),
    bags: z.number(),
    allowance: z.number(),
  })
  .refine((trip) => trip.bags <= trip.allowance, "too many bags");

/** The same three schemas in zod, zod/mini and valibot. */
import { bracket, type Code } from "staged-js";
import type * as Valibot from "valibot";
import type * as Zod from "zod";
import type * as Mini from "zod/mini";
import type { Evaluate } from "../interpreters/libraries.ts";
import type { Copies } from "../interpreters/load.ts";
import { mapValues } from "../map-values.ts";
import { loadApart } from "./load-apart.ts";

export type Shape = "flat" | "nested" | "bare";

export interface Parser {
  readonly plain: Evaluate;
  readonly code: Code<Evaluate>;
  /** The library's own compiler, if it has one. */
  readonly compile?: () => Evaluate;
}

export type Parsers = Record<Shape, Parser>;

const ISBN = /^97[89]\d{10}$/;
const CABINS = ["economy", "business", "first"] as const;
const TOO_MANY = "too many bags";

const isAllowed = (trip: { bags: number; allowance: number }): boolean =>
  trip.bags <= trip.allowance;

const byMethod = (
  z: Pick<typeof Zod, "compile">,
  schema: Zod.ZodType | Mini.ZodMiniType,
): Parser => ({
  plain: (data) => schema.safeParse(data),
  code: bracket((data: unknown) => schema.safeParse(data)),
  compile() {
    // Unless it is strict, it gives back a schema that it cannot compile, without a word.
    const compiled = z.compile(schema, { strict: true });
    return (data) => compiled.safeParse(data);
  },
});

const inZod = (z: typeof Zod): Parsers => ({
  flat: byMethod(
    z,
    z.object({
      isbn: z.string().regex(ISBN),
      title: z.string().min(1).max(200),
      contact: z.email(),
      pages: z.number().int().min(1).max(5000),
      isInPrint: z.boolean(),
    }),
  ),
  nested: byMethod(
    z,
    z
      .object({
        reference: z.string().min(2),
        cabin: z.enum(CABINS),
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
      .refine(isAllowed, TOO_MANY),
  ),
  bare: byMethod(
    z,
    z.object({
      isbn: z.string(),
      title: z.string(),
      contact: z.string(),
      pages: z.number(),
      isInPrint: z.boolean(),
    }),
  ),
});

function inMini(z: typeof Mini): Parsers {
  const text = z.string().check(z.minLength(2));
  const leg = z.object({
    to: z.string().check(z.length(3)),
    minutes: z.int(),
    fare: z.number().check(z.gte(0)),
  });
  return {
    flat: byMethod(
      z,
      z.object({
        isbn: z.string().check(z.regex(ISBN)),
        title: z.string().check(z.minLength(1), z.maxLength(200)),
        contact: z.email(),
        pages: z.int().check(z.gte(1), z.lte(5000)),
        isInPrint: z.boolean(),
      }),
    ),
    nested: byMethod(
      z,
      z
        .object({
          reference: text,
          cabin: z.enum(CABINS),
          traveller: z.object({ name: text, contact: z.email() }),
          legs: z.array(leg).check(z.minLength(1)),
          ticket: z.discriminatedUnion("kind", [
            z.object({ kind: z.literal("paper"), desk: z.int() }),
            z.object({ kind: z.literal("mobile"), phone: text }),
          ]),
          remark: z.optional(z.string()),
          bags: z.number(),
          allowance: z.number(),
        })
        .check(z.refine(isAllowed, TOO_MANY)),
    ),
    bare: byMethod(
      z,
      z.object({
        isbn: z.string(),
        title: z.string(),
        contact: z.string(),
        pages: z.number(),
        isInPrint: z.boolean(),
      }),
    ),
  };
}

function inValibot(v: typeof Valibot): Parsers {
  const { safeParse } = v;
  const parserOf = (schema: Valibot.GenericSchema): Parser => ({
    plain: (data) => safeParse(schema, data),
    code: bracket((data: unknown) => safeParse(schema, data)),
  });
  const text = v.pipe(v.string(), v.minLength(2));
  const contact = v.pipe(v.string(), v.email());
  const whole = v.pipe(v.number(), v.integer());
  const leg = v.object({
    to: v.pipe(v.string(), v.length(3)),
    minutes: whole,
    fare: v.pipe(v.number(), v.minValue(0)),
  });
  return {
    flat: parserOf(
      v.object({
        isbn: v.pipe(v.string(), v.regex(ISBN)),
        title: v.pipe(v.string(), v.minLength(1), v.maxLength(200)),
        contact,
        pages: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(5000)),
        isInPrint: v.boolean(),
      }),
    ),
    nested: parserOf(
      v.pipe(
        v.object({
          reference: text,
          cabin: v.picklist(CABINS),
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
        v.check((trip) => isAllowed(trip), TOO_MANY),
      ),
    ),
    bare: parserOf(
      v.object({
        isbn: v.string(),
        title: v.string(),
        contact: v.string(),
        pages: v.number(),
        isInPrint: v.boolean(),
      }),
    ),
  };
}

async function parsersOf<Library>(
  define: (library: Library) => Parsers,
  name: string,
  entry?: string,
): Promise<Copies<Parsers>> {
  return mapValues(await loadApart<Library>(name, entry), define);
}

export const VALIDATORS: Record<string, () => Promise<Copies<Parsers>>> = {
  zod: () => parsersOf(inZod, "zod"),
  "zod/mini": () => parsersOf(inMini, "zod", "zod/mini"),
  valibot: () => parsersOf(inValibot, "valibot"),
};

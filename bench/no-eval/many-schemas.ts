/** A module of many schemas, no two with the same keys or the same kinds of field. */
import { times } from "../times.ts";
import type { Program } from "./project.ts";

export const VALIDATORS = ["zod", "valibot"] as const;
export type Validator = (typeof VALIDATORS)[number];

export const SCHEMAS = 100;

type Field = Record<Validator, string> & { readonly value: (seed: number) => unknown };

const FIELDS: Field[] = [
  { zod: "z.email()", valibot: "v.pipe(v.string(), v.email())", value: (n) => `u${n}@example.org` },
  {
    zod: "z.int().min(0)",
    valibot: "v.pipe(v.number(), v.integer(), v.minValue(0))",
    value: (n) => n,
  },
  { zod: "z.boolean()", valibot: "v.boolean()", value: (n) => n % 2 > 0 },
  {
    zod: 'z.enum(["on", "off"])',
    valibot: 'v.picklist(["on", "off"])',
    value: (n) => (n % 2 ? "on" : "off"),
  },
  {
    zod: "z.string().optional()",
    valibot: "v.optional(v.string())",
    value: (n) => (n % 2 ? `note ${n}` : undefined),
  },
  {
    zod: "z.array(z.string())",
    valibot: "v.array(v.string())",
    value: (n) => times(1 + (n % 3), String),
  },
  {
    zod: "z.object({ x: z.number() })",
    valibot: "v.object({ x: v.number() })",
    value: (n) => ({ x: n / 4 }),
  },
];

const SYNTAX = {
  zod: {
    namespace: "z",
    id: (limit: number) => `z.string().max(${limit})`,
    call: (schema: string) => `${schema}.safeParse(x)`,
  },
  valibot: {
    namespace: "v",
    id: (limit: number) => `v.pipe(v.string(), v.maxLength(${limit}))`,
    call: (schema: string) => `v.safeParse(${schema}, x)`,
  },
};

/** The bits of a schema's number choose its fields. The offset leaves out most of the smallest sets. */
const fieldsOf = (schema: number): [string, Field][] =>
  FIELDS.flatMap((field, bit) =>
    ((schema + 28) >> bit) & 1 ? [[`f${schema}_${bit}`, field]] : [],
  );

export const validInput = (schema: number, seed: number): object => ({
  id: `id-${seed}`,
  ...Object.fromEntries(fieldsOf(schema).map(([key, { value }]) => [key, value(seed)])),
});

/** `firstLimit` is the longest id of the first schema, and so a way to edit that one alone. */
export function manySchemas(library: Validator, firstLimit = 40): Program {
  const { namespace, id, call } = SYNTAX[library];
  const schemas = times(SCHEMAS, (at) => {
    const fields = fieldsOf(at).map(([key, field]) => `${key}: ${field[library]}`);
    return `const Schema${at} = ${namespace}.object({ id: ${id(at ? 40 : firstLimit)}, ${fields} });`;
  });
  const calls = times(SCHEMAS, (at) => {
    const examples = JSON.stringify(times(2, (seed) => validInput(at, seed)));
    return [`parse${at}`, { call: call(`Schema${at}`), examples }];
  });
  return {
    library,
    head: [`import * as ${namespace} from "${library}";`, ...schemas].join("\n"),
    calls: Object.fromEntries(calls),
  };
}

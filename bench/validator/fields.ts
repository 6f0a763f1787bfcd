/** The job that every contender does: a validator that gives the first bad field's name, or null. */

export interface Field {
  readonly name: string;
  readonly type: "string" | "number" | "boolean";
  /** The greatest length or value. */
  max: number;
}

export type Data = Record<string, unknown>;
export type Validator = (data: Data) => string | null;
export type Generator = (fields: readonly Field[]) => Validator;

const TYPES = ["string", "number", "boolean"] as const;
const VALID = { string: "text", number: 7, boolean: true };

export const makeFields = (count: number): Field[] =>
  Array.from({ length: count }, (_, index) => ({
    name: `field${index}`,
    type: TYPES[index % 3]!,
    max: 100 + index,
  }));

export const validData = (fields: readonly Field[]): Data =>
  Object.fromEntries(fields.map(({ name, type }) => [name, VALID[type]]));

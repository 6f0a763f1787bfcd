/** A schema after loading: checked, with its patterns compiled and its references resolved. */

export const TYPES = ["null", "boolean", "integer", "number", "string", "array", "object"] as const;
export type TypeName = (typeof TYPES)[number];

export interface Schema {
  /** A URL with a JSON Pointer; only the pointer, in the main document. */
  readonly location: string;
  readonly keywords: Partial<Keywords>;
  /** The schema `false`. */
  readonly rejectsAll: boolean;
  /** The schemas that it applies, each with the keyword that does so. */
  readonly subschemas: [keyword: string, schema: Schema][];
  /** Whether it has more than one way in. */
  isShared: boolean;
}

/** The keywords that can make data invalid. */
export interface Keywords {
  $ref: Schema;
  type: TypeName[];
  const: { value: unknown };
  enum: unknown[];
  allOf: Schema[];
  anyOf: Schema[];
  oneOf: Schema[];
  not: Schema;
  if: Schema;
  then: Schema;
  else: Schema;

  minimum: number;
  maximum: number;
  exclusiveMinimum: number;
  exclusiveMaximum: number;
  multipleOf: number;

  minLength: number;
  maxLength: number;
  pattern: RegExp;

  minItems: number;
  maxItems: number;
  uniqueItems: boolean;
  items: Schema | Schema[];
  additionalItems: Schema;
  contains: Schema;

  minProperties: number;
  maxProperties: number;
  required: string[];
  properties: [name: string, schema: Schema][];
  patternProperties: [pattern: RegExp, schema: Schema][];
  additionalProperties: Schema;
  propertyNames: Schema;
  dependencies: [name: string, dependency: string[] | Schema][];
}

/** A malformed schema, or a reference that leads nowhere. */
export class SchemaError extends Error {
  override readonly name = "SchemaError";
  readonly schemaPath: string;

  constructor(schemaPath: string, problem: string) {
    super(`Invalid schema at ${schemaPath}: ${problem}`);
    this.schemaPath = schemaPath;
  }
}

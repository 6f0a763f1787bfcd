export interface ValidationError {
  /** A JSON Pointer to the faulty value, or to where a missing property belongs. */
  readonly path: string;
  readonly keyword: string;
  /** Where the keyword stands in the schema. */
  readonly schemaPath: string;
}

export type Errors = readonly ValidationError[];

/** A residual function for one schema. It gives `undefined` for valid data. */
export type Checker = (data: unknown, depth: number) => Errors | undefined;

export const NO_ERRORS: Errors = Object.freeze([]);

/** A checker's paths start at its own data, so that valid data never pays for building them. */
export const within = (prefix: string, errors: Errors): Errors =>
  errors.map(({ path, keyword, schemaPath }) => ({ path: prefix + path, keyword, schemaPath }));

export function append(found: ValidationError[] = [], errors: Errors): ValidationError[] {
  for (const error of errors) found.push(error);
  return found;
}

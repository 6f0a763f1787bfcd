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

/**
 * In place of `[{ … }]`. If V8 optimizes a checker before its first error, it leaves such a nested
 * literal to a slow, general copy for good. A call that has never run makes it optimize again.
 */
export const only = (error: ValidationError): Errors => [error];

/** A checker's paths start at its own data, so that valid data never pays for building them. */
export const within = (prefix: string, errors: Errors): Errors =>
  errors.map(({ path, keyword, schemaPath }) => ({ path: prefix + path, keyword, schemaPath }));

export function append(found: ValidationError[] = [], errors: Errors): ValidationError[] {
  for (const error of errors) found.push(error);
  return found;
}

/** A JSON Schema draft-07 compiler. */
import { $, bracket, run, type Block, type RunOptions } from "staged-js";
import { allErrorsCheckers, firstErrorCheckers } from "./generator/checkers.ts";
import { load, type Remotes } from "./schema/load.ts";
import { NO_ERRORS, type Errors } from "./support/errors.ts";

export { SchemaError } from "./schema/schema.ts";
export type { ValidationError } from "./support/errors.ts";

export interface Validator {
  (data: unknown): boolean;
  /** Why the last call gave `false`. Empty if it gave `true`. */
  errors: Errors;
}

export interface GenerateOptions {
  /** The other documents that `$ref` may name, by URL. Nothing is ever fetched. */
  readonly remotes?: Remotes;
  /** Goes on after the first error. */
  readonly allErrors?: boolean;
}

/** The code of a validator, for `run`, `run.atBuild` or `show`. Throws a `SchemaError`. */
export function generate(schema: unknown, options: GenerateOptions = {}): Block<Validator> {
  const checkerFor = options.allErrors ? allErrorsCheckers() : firstErrorCheckers();
  const checker = checkerFor(load(schema, options.remotes));
  return bracket.block(() => {
    const validate = (data: unknown): boolean => {
      const errors = $(checker)(data, 0);
      validate.errors = errors ?? NO_ERRORS;
      return !errors;
    };
    validate.errors = NO_ERRORS;
    return validate;
  });
}

export const compile = (schema: unknown, options: GenerateOptions & RunOptions = {}): Validator =>
  run(generate(schema, options), options);

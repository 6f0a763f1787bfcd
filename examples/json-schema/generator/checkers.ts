/** The residual functions: one for the root schema, and one for each schema that is not inlined. */
import { $, bracket, recursive, type Code, type Statements } from "staged-js";
import type { Schema } from "../schema/schema.ts";
import { checkDeep, MAX_DEPTH } from "../support/deep.ts";
import { append, type Checker, type ValidationError } from "../support/errors.ts";
import { countInlined, inline } from "./check.ts";
import type { Host } from "./cursor.ts";

type Checkers = Host["checkerFor"];

/** V8 gives each variable of a function a place on the stack, also those of sibling blocks. */
const SCHEMAS_PER_DEPTH = 50;

function body(schema: Schema, data: Code, parts: Omit<Host, "frameSize">): Statements {
  const host = { ...parts, frameSize: Math.floor(countInlined(schema) / SCHEMAS_PER_DEPTH) };
  return bracket.block(() => {
    if ($(host.depth) > MAX_DEPTH) return checkDeep($(host.checkerFor(schema)), $(data));
    $(inline(schema, { data, path: "", schema, keyword: "false", nesting: 0, host }));
  });
}

/** Checkers that return at the first error. */
export const firstErrorCheckers = (): Checkers =>
  recursive<Schema, Checker>((schema, self) =>
    bracket((data: unknown, depth: number) => {
      $(
        body(schema, bracket(data), {
          depth: bracket(depth),
          onErrors: (errors) =>
            bracket.block(() => {
              return $(errors());
            }),
          checkerFor: self,
          testerFor: self,
        }),
      );
      return undefined;
    }),
  );

/** Checkers that collect every error. They come from the same rules, with another `onErrors`. */
export function allErrorsCheckers(): Checkers {
  const testerFor = firstErrorCheckers();
  return recursive<Schema, Checker>((schema, self) =>
    bracket((data: unknown, depth: number) => {
      let found: ValidationError[] | undefined;
      $(
        body(schema, bracket(data), {
          depth: bracket(depth),
          onErrors: (errors) => bracket((found = append(found, $(errors())))),
          checkerFor: self,
          testerFor,
        }),
      );
      return found;
    }),
  );
}

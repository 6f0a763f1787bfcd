/**
 * The loader is the kernel without its late code. Early code that mentions a late variable is left
 * without its binder, so running the loader reports it as a scope extrusion.
 */
import { $, bracket, type Code, type Statements } from "staged-js";
import type { CacheWriter, Loader } from "./cache.ts";
import { block, repeat, runPass, type Kernel, type Pass } from "./marks.ts";
import { follow, type Outline } from "./outline.ts";

/** Keeps the marks that `generate` makes, and drops the code that it gives. */
function earlyCode(
  writer: Code<CacheWriter>,
  outline: Outline,
  generate: (pass: Pass) => unknown,
): Statements {
  const statements: Statements[] = [];
  generate(
    follow(
      outline,
      (column, value) => {
        /** @inseparable Early code mentions no late variable, or else `run` reports it. */
        statements.push(bracket($(writer).value(column, $(value))));
        return value;
      },
      ({ column, body }, generateBody, count) => {
        /** @inseparable The count is early code too. */
        statements.push(
          repeat(bracket($(writer).loop(column, $(count))), (index) =>
            earlyCode(writer, body, (pass) => generateBody(index, pass)),
          ),
        );
        return block([]);
      },
    ),
  );
  return statements;
}

export const deriveLoader = <Input>(
  kernel: Kernel<Input, unknown>,
  outline: Outline,
): Code<Loader<Input>> =>
  bracket((input: Input, writer: CacheWriter) => {
    $(earlyCode(bracket(writer), outline, (pass) => runPass(kernel, bracket(input), pass)));
  });

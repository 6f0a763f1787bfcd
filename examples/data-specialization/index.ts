/** Program specialization, data specialization and their combination (Chirokoff and Consel, 1999). */
import { $, bracket, run, type Code, type RunOptions } from "staged-js";
import { fillCache, type Cache, type Loader } from "./cache.ts";
import { deriveLoader } from "./loader.ts";
import type { Kernel } from "./marks.ts";
import { outlineOf } from "./outline.ts";
import { choosePlan, type Plan, type PlanOptions } from "./plan.ts";
import { deriveProgram, deriveReader } from "./residual.ts";

export type { Cache } from "./cache.ts";
export type { Kernel, Marks } from "./marks.ts";
export { DEFAULT_BUDGET, type Plan, type PlanOptions, type Strategy } from "./plan.ts";

export interface Specializer<Input, F> {
  readonly loader: Code<Loader<Input>>;
  readonly reader: Code<(cache: Cache<Input>) => F>;
  /** Runs the loader. */
  load(input: Input): Cache<Input>;
  /** What `code` and `specialize` would do with these arguments. */
  plan(input: Input, options?: PlanOptions): Plan;
  /** The code of the specialized function, for `show`, `run.atBuild` or a larger program. */
  code(input: Input, options?: PlanOptions): Code<F>;
  /** The specialized function. With the data strategy, all inputs share one compiled reader. */
  specialize(input: Input, options?: PlanOptions): F;
}

export function specializer<Input, F>(
  kernel: Kernel<Input, F>,
  runOptions?: RunOptions,
): Specializer<Input, F> {
  const outline = outlineOf(kernel);
  const loader = deriveLoader(kernel, outline);
  const runLoader = run(loader, runOptions);
  const reader = deriveReader(kernel, outline);
  let runReader: ((cache: Cache<Input>) => F) | undefined;

  const load = (input: Input): Cache<Input> => fillCache(runLoader, input, outline.columns);

  /** Gives `undefined` where the reader will do. */
  function programFor(cache: Cache<Input>, options?: PlanOptions): Code<F> | undefined {
    const { strategy, unrolled } = choosePlan(outline, cache, options);
    return strategy === "data" ? undefined : deriveProgram(kernel, outline, cache, unrolled);
  }

  return {
    loader,
    reader,
    load,
    plan: (input, options) => choosePlan(outline, load(input), options),
    code(input, options) {
      const cache = load(input);
      return programFor(cache, options) ?? bracket($(reader)(cache));
    },
    specialize(input, options) {
      const cache = load(input);
      const program = programFor(cache, options);
      return program ? run(program, runOptions) : (runReader ??= run(reader, runOptions))(cache);
    },
  };
}

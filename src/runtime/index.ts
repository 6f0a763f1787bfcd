/** `staged-js`: the macros and the runtime. */
export { hoist } from "./combinators/hoist.ts";
export { lambda } from "./combinators/lambda.ts";
export { letIn } from "./combinators/let-in.ts";
export { letScope } from "./combinators/let-scope.ts";
export { lift } from "./combinators/lift.ts";
export { persist } from "./combinators/persist.ts";
export { recursive } from "./combinators/recursive.ts";
export { show } from "./combinators/show.ts";
export { sizeOf } from "./combinators/size-of.ts";
export { switchOn } from "./combinators/switch-on.ts";
export { StagingError, type StagingErrorCode } from "./errors.ts";
export { jit, type Jit, type JitOptions, type JitStats } from "./jit.ts";
export { bracket, escape, escape as $, run } from "./macros.ts";
export type { RunOptions } from "./run.ts";
export type { Block, Code, Declarations, Members, Statements } from "./types.ts";

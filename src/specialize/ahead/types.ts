/** What the build and the specializer give each other. */
import type { StagingErrorCode } from "../../runtime/errors.ts";
import type { Fragment } from "../../runtime/model.ts";
import type { SpecializeOptions } from "../options.ts";
import type { Outcome } from "../report/report.ts";
import type { Program } from "../residual/prune.ts";

/** One call of `specialize`. */
export interface Request {
  readonly code: Fragment;
  readonly options: SpecializeOptions | undefined;
}

/** A variable around the code, which the code names as if it were a global. */
export interface Outer {
  /** As the source has it. It may be `this` or `import.meta`. */
  readonly name: string;
  /** A proxy, if the build does not know it. */
  readonly value: unknown;
}

/** The program, as the build has run it. Any proxy in its data is taken for a value that is not known. */
export interface World {
  outerOf(global: string): Outer | undefined;
  /** The absolute path of the file that a place names. */
  fileOf(path: string): string | undefined;
  /** Is around each run of the examples, which is the program's own work and may not end. */
  perform(calls: () => Promise<void>): Promise<void>;
  /** For tests, as in `Switches`. The written code imports it by this name. */
  readonly forcesExit?: () => boolean;
  /** For tests: it sees the residual form. */
  readonly onProgram?: (program: Program) => void;
}

/** Something that the code reads from around it: its nth leaf, and then these members. */
export interface Root {
  readonly leaf: number;
  readonly keys: readonly string[];
}

/** Both texts have the marks of `runtime/origins/marks.ts` in them, and names that `spell` fills in. */
export interface Written {
  readonly roots: readonly Root[];
  /** A function from the original and the roots' readers to the specialized function. */
  readonly linker: string;
  /** The code that finishes calls after an exit. Requests that were made together have the same. */
  readonly shared: string;
}

/** What has come of a request. It is plain data, and so can go from one run of the program to another. */
export interface Ahead {
  /** Of the code that it is for. */
  readonly outline: string;
  readonly outcomes: readonly Outcome[];
  /** Missing if the code stays as it is. */
  readonly written?: Written;
  /** Says why nothing is gained. */
  readonly warning?: string;
  /** What `specialize` throws, as under `strict`. */
  readonly error?: { readonly code: StagingErrorCode; readonly message: string };
}

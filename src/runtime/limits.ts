/**
 * Every fragment knows its size and depth from the moment it is built, so eval and closures refuse
 * the same programs, and do so without walking them. The build has a lower limit on depth as well.
 */
import { StagingError } from "./errors.ts";
import type { Fragment, Template } from "./model.ts";

/** In characters of residual code. */
export const MAX_SIZE = 64e6;
/** What a fragment counts for besides its text, so that empty ones are bounded too. */
export const FRAGMENT_SIZE = 16;
/** V8 gives each variable of a function eight bytes of its frame, even those of sibling blocks. */
export const MAX_LOCALS = 110e3;

/**
 * V8 compiles functions lazily and recursively, so code that is too deep can overflow the stack
 * long after `run` has returned. Depth is therefore estimated, in hundred-thousandths of the stack
 * that Node 20 has by default; the rest is left to the caller.
 */
export const MAX_DEPTH = 95e3;
export const PARENTHESES_DEPTH = 60;
export const BRACES_DEPTH = 35;
/** Closures that await or yield are generators, whose frames are larger. */
export const SUSPENDED_DEPTH_FACTOR = 3;

export const tooDeep = (place: string): StagingError =>
  new StagingError("too-deep", "The code nests too deeply", place);

export const tooLarge = (place: string): StagingError =>
  new StagingError("too-large", "The code is too large", place);

export function checkLimits({ size, depth, locals, template }: Fragment): void {
  if (depth > MAX_DEPTH) throw tooDeep(template.data.place);
  if (size > MAX_SIZE || locals > MAX_LOCALS) throw tooLarge(template.data.place);
}

/**
 * Whether `f(...[a, b])` in the container can be written `f(a, b)`. V8 parses at most 65,535
 * arguments, and each of the container's slots could add as many to the same call.
 */
export const isShortArray = ({ template, args }: Fragment, container: Template): boolean =>
  template.kind === "array" && args.length * container.parts.length < 3e4;

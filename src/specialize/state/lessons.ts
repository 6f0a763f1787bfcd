/**
 * The specializer is hopeful: it reads early data that a later statement may write, and lets a closure
 * rely on a variable that may still change. When a hope proves false it notes a lesson here, and
 * starts over. Lessons only add up, so the attempts come to an end.
 */

export class Lessons {
  /** Functions and `new` expressions that stay calls, each with the reason. */
  readonly kept = new Map<object, string>();
  /** Variables, and the makers of objects, whose contents a residual function may not rely on. */
  readonly shared = new Set<object>();
  /** The makers of objects that are allocated as soon as they are made. */
  readonly allocated = new Set<object>();
  /** What `early` depends on: variables, fields and functions whose values are not to be merged. */
  readonly apart = new Set<unknown>();
  /** The loops whose test is late, but that index an early list. They are unrolled as far as that goes. */
  readonly peeled = new Set<object>();
  /** Whether `early` has to split paths. */
  splitsPaths = false;
  /** Whether the code reads `RegExp.$1` or the like, which an early match would not set. */
  keepsMatches = false;
  /** How many calls may be unfolded inside each other before the host's stack runs out. */
  maxDepth = 160;

  get count(): number {
    const sets = [this.kept, this.shared, this.allocated, this.apart, this.peeled];
    return (
      sets.reduce((sum, { size }) => sum + size, 0) +
      +this.splitsPaths +
      +this.keepsMatches -
      this.maxDepth
    );
  }
}

/** Ends all attempts: the code stays as it is. */
export class Surrender {
  readonly reason: string;
  readonly place: string;

  constructor(reason: string, place = "") {
    this.reason = reason;
    this.place = place;
  }
}

/** Ends an attempt that has learned its lesson, and would learn no more by going on. */
export class Restart {}

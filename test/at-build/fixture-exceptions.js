/** The fixtures that the build refuses, and the start of its error. */
export const EXCEPTIONS = {
  // The limits have build errors of their own.
  "too-deep": "too-deep: The code nests too deeply",
  "too-large": "too-large: The code is too large",
  // These two read what the generator has stored in a variable.
  "order-of-escapes": "lost-change: The argument of run.atBuild changes",
  "show-open-code": "lost-change: The argument of run.atBuild changes",
  "persistence-surroundings": "not-liftable: `self` is an instance of Generator",
};

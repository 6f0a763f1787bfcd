/**
 * The fixtures whose result is another at build time, and the start of what they give there. Two
 * read what the generator stored in a variable, which stays behind in the build.
 */
export const EXCEPTIONS = {
  // The limits have build errors of their own.
  "too-deep": "too-deep: The code nests too deeply",
  "too-large": "too-large: The code is too large",
  "order-of-escapes": "throws TypeError\n",
  "persistence-surroundings": "not-liftable: `self` is an instance of Generator",
  "show-open-code": "[ undefined, 8 ]\n",
};

/** The words by which a source file refers to this package. */
export const PACKAGE = "staged-js";
export const SEPARABLE_TAG = "@separable";
export const DIRECTIVE = "use specialize";

/** Whether a specifier names this package, or one of its entries. */
export const isPackage = (specifier: string): boolean =>
  specifier === PACKAGE || specifier.startsWith(`${PACKAGE}/`);

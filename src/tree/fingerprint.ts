/**
 * How code that was specialized at build time names a marked function. Libraries publish such code, so
 * this is a stored format.
 */

/** No tree begins so, since a tree's second character is the kind of a variable. */
const PREFIX = "staged:";

/** Finds each `markName` in any text, even a minified bundle. */
export const MARK_NAMES: RegExp = /staged:[0-9a-z]{10}\.\d*/g;

/** Shows that a bundle specializes, though it may name no mark. */
export const NOTHING_UNFOLDED = "specialize has unfolded nothing";

/** A bundle without the specializer has a fingerprint in the place of each tree. */
export const isFingerprint = (tree: string): boolean => tree.startsWith(PREFIX);

/** Two multiplicative hashes side by side. It guards against accidents, and not against forgery. */
export function fingerprintOf(tree: string): string {
  if (isFingerprint(tree)) return tree;
  let [low, high] = [1, 1];
  for (let at = 0; at < tree.length; at++) {
    low = Math.imul(low ^ tree.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x2c1b3c6d);
  }
  return PREFIX + ((high >>> 16) * 2 ** 32 + (low >>> 0)).toString(36).padStart(10, "0");
}

/** `index` is as in an `Answer`: anything but a number stands for the outermost definition. */
export const markName = (fingerprint: string, index: unknown): string =>
  `${fingerprint}.${typeof index === "number" ? index : ""}`;

/** What a program says about stages. Both functions are the identity, except to `specialize`. */

/** A key by which any copy of this package knows the two. */
export const STAGE: unique symbol = /*#__PURE__*/ Symbol.for("staged-js.stage");

const marker = (stage: string): (<T>(value: T) => T) =>
  Object.assign(<T>(value: T): T => value, { [STAGE]: stage });

/** Gives the value, and makes it late. */
export const late: <T>(value: T) => T = /*#__PURE__*/ marker("late");

/** Gives the value, and demands that it is early. Paths on which it differs get a copy of the code each. */
export const early: <T>(value: T) => T = /*#__PURE__*/ marker("early");

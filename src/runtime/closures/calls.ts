/** Calls that a factory cannot leave as they were written. */

/** A method of `super`, for a body that has moved out of its method. A missing one stays missing, for `?.()`. */
export const withReceiver = (method: unknown, receiver: unknown): unknown =>
  method == null
    ? method
    : (...args: unknown[]): unknown => Reflect.apply(method as () => unknown, receiver, args);

/** Each splice of a tagged template is a place of its own in the residual code, with its own strings. */
export const ownStrings = (strings: TemplateStringsArray): readonly string[] =>
  Object.freeze(
    Object.defineProperty(strings.slice(), "raw", { value: Object.freeze(strings.raw.slice()) }),
  );

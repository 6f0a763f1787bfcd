/**
 * Let-insertion. A function on code may copy its argument or drop it, so code with an effect is
 * bound to a variable where it arises, and only the variable is passed on.
 */
import { hoist, letScope, type Code } from "staged-js";

/** Binds in the innermost `sequence` that is being generated. */
let bind: (<T>(code: Code<T>) => Code<T>) | undefined;

/** The code of `generate`, preceded by all the calls that it makes, in their order. */
export const sequence = <T>(generate: () => Code<T>): Code<T> =>
  letScope((bindHere) => {
    const outer = bind;
    /** @inseparable `bind` is put back before the scope ends. */
    bind = bindHere;
    try {
      return generate();
    } finally {
      /** @inseparable The outer scope is still open. */
      bind = outer;
    }
  });

/** Evaluates the code at this point of the sequence, whether or not its value is used. */
export function once<T>(code: Code<T>): Code<T> {
  if (!bind)
    throw new TypeError("A call has no place to be bound; make it inside `reify` or `sequence`");
  /** @inseparable Each binder needs a sequence of its own, so none lies between. */
  return bind(code);
}

/** Like `once`; outside any sequence, the code runs ahead of the residual code that uses it. */
export const share = <T>(code: Code<T>): Code<T> => (bind ?? hoist)(code);

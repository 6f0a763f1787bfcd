/** The real generator for one that was unfolded. */
import { isObject } from "../hosted/hints.ts";
import { resume, type Machine, type Method } from "../hosted/generators.ts";

/** Only `yield*` hears of all three methods, and of the value that `return` is given. */
function* delegate(iterator: Iterator<unknown>): Generator<unknown> {
  return yield* { [Symbol.iterator]: () => iterator };
}

export function toGenerator(
  prototype: unknown,
  machine: Machine,
  step = resume,
): Generator<unknown> {
  let hasStarted = false;
  const stepBy = (method: Method) => (sent: unknown) =>
    hasStarted ? step(machine, method, sent) : { value: undefined };
  const made = delegate({ next: stepBy("next"), throw: stepBy("throw"), return: stepBy("return") });
  // One that has not started would not pass `return` on.
  made.next();
  hasStarted = true;
  const standard: object = Object.getPrototypeOf(delegate.prototype);
  return Object.setPrototypeOf(made, isObject(prototype) ? prototype : standard);
}

/**
 * The real generator for one that was unfolded. It is a `yield*` to the machine, since only that hears of
 * all three methods, and passes a result on as it is.
 */
import { resume, type Machine, type Method, type Signal } from "../hosted/generators.ts";
import { isObject } from "../hosted/hints.ts";

/** Stands for the value with which the real generator is already returning. */
const RETURNING = /*#__PURE__*/ Symbol("returning");

/** Without a `first` signal, the first step only starts the `yield*`. */
function* relay(machine: Machine, step: typeof resume, first?: Signal): Generator<unknown> {
  for (;;) {
    let hasStarted = false;
    const stepBy = (method: Method) => (sent: unknown) => {
      if (hasStarted) return step(machine, [method, sent, true]);
      hasStarted = true;
      return first ? step(machine, first) : { value: undefined };
    };
    const iterator = { next: stepBy("next"), throw: stepBy("throw"), return: stepBy("return") };
    // If this ends before the machine has, it has read a result that the machine left unread.
    let outcome: Signal | undefined;
    try {
      outcome = ["ended", yield* { [Symbol.iterator]: () => iterator }, true];
    } catch (error) {
      outcome = ["failed", error, true];
    } finally {
      if (!outcome && machine.rest) {
        const value = yield* relay(machine, step, ["ended", RETURNING, true]);
        // eslint-disable-next-line no-unsafe-finally -- the generator's own `finally` has returned
        if (value !== RETURNING) return value;
      }
    }
    if (!machine.rest && outcome[0] === "failed") throw outcome[1];
    if (!machine.rest) return outcome[1];
    first = outcome;
  }
}

export function toGenerator(
  prototype: unknown,
  machine: Machine,
  step = resume,
): Generator<unknown> {
  const made = relay(machine, step);
  // One that has not started would not pass `return` on.
  made.next();
  return Object.setPrototypeOf(
    made,
    isObject(prototype) ? prototype : Object.getPrototypeOf(relay.prototype),
  );
}

// What one call does: its callbacks, its result and its unhandled rejections, each with its microtask.
import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";

/** More turns of the microtask queue than any of the calls takes. */
const TICKS = 150;

const FORMAT = {
  depth: null,
  compact: true,
  breakLength: Infinity,
  maxArrayLength: null,
  maxStringLength: null,
};

export const describe = (value) => inspect(value, FORMAT);

/** Without the stack, which may differ. */
export const describeThrown = (error) =>
  error instanceof Error ? `${error.name}: ${error.message}` : describe(error);

let trace = [];
let tick = 0;

export function log(event, ...values) {
  trace.push(`${tick}: ${event}${values.length ? ` ${describe(values)}` : ""}`);
}

/** This file is not marked, so `specialize` cannot see through the function that this gives. */
export const unmarked =
  (callback) =>
  (...args) =>
    callback(...args);

// A library may drop its other promises once one has failed.
process.on("unhandledRejection", (error) => log(`unhandled ${describeThrown(error)}`));

async function countTicks() {
  for (tick = 0; tick < TICKS; tick++) await undefined;
}

/** `summarize` turns a result into data that does not depend on the copy of the library. */
export async function observe(call, summarize) {
  trace = [];
  countTicks();
  try {
    const result = call();
    if (result instanceof Promise) {
      result.then(
        (value) => log("resolves", summarize(value)),
        (error) => log(`rejects ${describeThrown(error)}`),
      );
    } else log("returns", summarize(result));
  } catch (error) {
    log(`throws ${describeThrown(error)}`);
  }
  // Node reports unhandled rejections once the microtasks have run out.
  await setImmediate();
  return trace;
}

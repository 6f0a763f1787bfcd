// Programs given as text. Each is loaded twice, so that the original and the specialized code share no state.
import { inspect } from "node:util";
import { run, show } from "staged-js";
import { early, explain, late, specialize } from "staged-js/specialize";
import { compile, load as evaluate } from "../support/compile.js";

/** Compiles and runs CommonJS. */
export const load = (source) =>
  evaluate(compile(source, { filename: undefined, sourceType: "script" }));

/** `source` is marked, and declares `main(x, y)`. It may use `log`, `late` and `early`. */
export function instancesOf(source, { isSloppy = false } = {}) {
  const { create, quote } = load(`const { bracket } = require("staged-js");
    exports.create = function (log, late, early) { "use specialize"; ${isSloppy ? "" : '"use strict";'} ${source}
      return main; };
    exports.quote = (main) => bracket((x, y) => main(x, y));`);
  return () => {
    const trace = [];
    const log = (value) => (trace.push(inspect(value, { depth: 6 })), value);
    return { trace, code: quote(create(log, late, early)) };
  };
}

export function specializeSource(source, options) {
  const code = specialize(instancesOf(source)().code, options);
  return { call: run(code), text: show(code), explanation: explain(code) };
}

/** Runs both on each list of arguments that `inputs` gives, expects the same of them, and describes the residual code. */
export async function compare(source, inputs, { isSloppy, ...options } = {}) {
  const instantiate = instancesOf(source, { isSloppy });
  async function observe({ trace, code }) {
    const call = run(code);
    trace.push("made");
    for (const args of inputs()) {
      try {
        trace.push(inspect(await call(...args), { depth: 6 }));
      } catch (error) {
        trace.push(
          `throws ${error instanceof Error || error?.stack ? error.name : inspect(error)}`,
        );
      }
    }
    return trace;
  }
  const { trace, code: original } = instantiate();
  const code = specialize(original, options);
  expect(await observe({ trace, code })).toEqual(await observe(instantiate()));
  return { text: show(code), explanation: explain(code), trace };
}

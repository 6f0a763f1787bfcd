// How each kind of program is run. This code does not go through the tools.
import { INPUTS, trace as traceRandom } from "../flow/trace-random-program.js";
import { checkTerms } from "../runtime/hygiene-terms.js";
import { trace } from "../runtime/plain-programs.js";
import { outcome } from "../support/outcome.js";

/** Each takes a module's exports and a way to evaluate code, and lists what the program did. */
export const OBSERVERS = {
  fixture: async ({ generate, use = (value) => value }, evaluate) => [
    await outcome(() => use(evaluate(generate()))),
  ],
  cut: ({ generate }, evaluate) => trace(evaluate(generate())),
  random: ({ generate }, evaluate) =>
    INPUTS.flatMap((choose) => traceRandom(evaluate(generate()), choose)),
  hygiene: async ({ quoteTerm }, evaluate) => [
    await outcome(() => checkTerms((term) => evaluate(quoteTerm(term)))),
  ],
};

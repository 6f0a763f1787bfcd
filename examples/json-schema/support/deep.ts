/**
 * Checks data that nests deeper than the stack allows.
 *
 * A checker that finds itself too deep hands its call over to `checkDeep`, which runs it from depth
 * zero. Calls that get too deep again are put off, and answered with a guess. Once they have been
 * worked out, their caller runs anew, until it needs no guess.
 */
import { NO_ERRORS, type Checker, type Errors } from "./errors.ts";
import { fingerprint } from "./json.ts";

/** In nested schemas, each about a kilobyte of stack. Twice this many may be open at once. */
export const MAX_DEPTH = 150;

interface Call {
  readonly checker: Checker;
  readonly data: unknown;
  attempts: number;
}

let answerTooDeep: ((checker: Checker, data: unknown) => Errors | undefined) | undefined;

export function checkDeep(checker: Checker, data: unknown): Errors | undefined {
  if (answerTooDeep) return answerTooDeep(checker, data);
  // Data with a cycle would be put off for ever; this throws instead.
  fingerprint(data);

  const results = new Map<Checker, Map<unknown, Errors | undefined>>();
  const resultsOf = (checker: Checker): Map<unknown, Errors | undefined> =>
    results.get(checker) ?? results.set(checker, new Map()).get(checker)!;
  const pending: Call[] = [{ checker, data, attempts: 0 }];
  let call: Call | undefined;

  answerTooDeep = (checker, data) => {
    if (resultsOf(checker).has(data)) return resultsOf(checker).get(data);
    pending.push({ checker, data, attempts: 0 });
    // `items` goes on while calls pass and `contains` while they fail. With guesses of both kinds,
    // either loop puts off all of its calls within two attempts, rather than one per attempt.
    return call!.attempts % 2 ? undefined : NO_ERRORS;
  };
  try {
    while ((call = pending.at(-1))) {
      call.attempts++;
      const result = call.checker(call.data, 0);
      if (pending.at(-1) !== call) continue;
      resultsOf(call.checker).set(call.data, result);
      pending.pop();
    }
    return resultsOf(checker).get(data);
  } finally {
    answerTooDeep = undefined;
  }
}

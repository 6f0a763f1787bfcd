/** What a user can do about each reason for which work is left. */
import type { Note } from "../residual/form.ts";

const OF_CACHE = /is written at|a getter gives/;

export const isOfCache = ({ reason }: Note): boolean => OF_CACHE.test(reason);

const ADVICE: readonly [reason: RegExp, advice: string][] = [
  [/before calls/, "Ask again after some thousand calls, or give `examples`."],
  [/another tool/, "Keep that tool away from the function's file, or run it after the tests."],
  [
    /not marked/,
    'List its package in the plugin option `specialize`, or put "use specialize" in its file.',
  ],
  [/without eval|allows eval/, "Allow eval, or leave `specialize` out on this host."],
  [/budget|too many cases/, "Give `examples`, or raise `maxSteps` or `maxSize`."],
  [/error is caught/, "Nothing, if such inputs are rare. Otherwise test for them first."],
  [/no call was seen/, "Nothing, if it is on a rare path."],
  [/copies/, "Specialize the parts of the rule one by one."],
  [/too deep/, "Specialize the parts of the rule one by one."],
  [OF_CACHE, "If it is a cache, nothing: it is early once calls have filled it."],
  [/keeps changing$/, "If it changes all the time, pass it as an argument."],
  [
    /test is late|goes through is late/,
    "Nothing, if the loop is over the input. Otherwise see why its data is late.",
  ],
  [/differs between paths|changing in a/, "If it takes only a few values, give it to `early`."],
  [/only counts/, "Nothing: the loop is faster than its copies would be."],
  [
    /only code that is a function/,
    "Write the bracket as a function, and call that where you need its result.",
  ],
  [/build may not know/, "Nothing, if it is a setting or comes from the input."],
  [/next to no work/, "Leave `specialize` out here."],
  [/has failed/, "Please report it. The original runs meanwhile."],
];

export const adviceFor = ({ reason }: Note): string =>
  ADVICE.find(([pattern]) => pattern.test(reason))?.[1] ??
  "If the code is yours, move that part into a small function of its own, so that the rest unfolds.";

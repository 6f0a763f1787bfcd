type Call = (input: unknown) => unknown;

/** All tasks share this loop, so V8 cannot inline a program into it and work out its result once. */
export function passOver(calls: readonly Call[], inputs: readonly unknown[]): unknown {
  let result: unknown;
  for (let at = 0; at < calls.length; at++) result = calls[at]!(inputs[at]);
  return result;
}

/**
 * Lowers `yield`. A generator's routine ends its call at each `pause`, and gives a continuation: a
 * function that goes on after the pause. `hosted/generators.ts` does the rest.
 *
 *     x = yield 1        r1 = pause { value: 1, done: false }
 *                        if r1 says "return": return from here
 *                        r2 = call receive r1        gives what was sent, or throws it
 */
import * as hosted from "../hosted/generators.ts";
import { newLabel, type Builder } from "./builder.ts";
import { NO_REGISTER, type Operand, type Pause } from "./instructions.ts";

function pause(b: Builder, value: Operand, isFirst = false): Operand {
  const point: Pause = { routine: undefined!, pc: b.instructions.length, isFirst };
  b.pauses.push(point);
  return b.compute("pause", [value], point);
}

function obey(b: Builder, signal: Operand): Operand {
  b.move(b.isRelayed, b.compute("get", [signal, b.constant(2)]));
  const sent = b.call(hosted.receive, signal);
  b.when(b.call(hosted.isReturn, signal), true, () => b.leave(sent));
  return sent;
}

const resultOf = (b: Builder, value: Operand, isDone: boolean): Operand =>
  b.compute("object", [value, b.constant(isDone)], ["value", "done"]);

/** What follows the parameters. Gives how a `return` ends the generator. */
export function startGenerator(b: Builder, callee: Operand): (value: Operand) => void {
  b.leave = (value) =>
    b.emit("return", NO_REGISTER, [b.compute("array", [resultOf(b, value, true), b.undefined])]);
  const { leave } = b;
  b.isRelayed = b.register();
  obey(b, pause(b, b.compute("get", [callee, b.constant("prototype")]), true));
  return leave;
}

export const lowerYield = (b: Builder, value: Operand): Operand =>
  obey(b, pause(b, resultOf(b, value, false)));

export function lowerDelegation(b: Builder, items: Operand): Operand {
  const delegate = b.call(hosted.delegateTo, items);
  const signal = b.compute("array", [b.constant("next"), b.undefined, b.isRelayed]);
  const [more, done] = [newLabel(), newLabel()];
  b.inLoop("yield*", (loop) => {
    const result = b.call(hosted.forward, delegate, signal);
    b.branch(result, more, done, loop);
    b.place(more);
    b.move(signal, pause(b, result));
  });
  b.place(done);
  return obey(b, signal);
}

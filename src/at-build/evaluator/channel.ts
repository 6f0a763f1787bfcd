/** The evaluator's end of the protocol. */
import { workerData } from "node:worker_threads";
import { Phase, type Channel, type Message, type Outcome } from "../protocol.ts";

const { port, phase, isRehearsal } = workerData as Channel;

export { isRehearsal, port };

export const send = (message: Message): void => port.postMessage(message);

export function enterPhase(next: number): void {
  Atomics.store(phase, 0, next);
  Atomics.notify(phase, 0);
}

/** Does the work in the given phase, and goes back to the present one. */
export function inPhase<Result>(during: number, work: () => Result): Result {
  const before = Atomics.load(phase, 0);
  // A timer that a generator left behind can run between jobs.
  if (before === Phase.DONE) return work();
  enterPhase(during);
  try {
    return work();
  } finally {
    enterPhase(before);
  }
}

export function answer(outcome: Outcome, isLast: boolean): void {
  send({ kind: "outcome", outcome, isLast });
  enterPhase(Phase.DONE);
}

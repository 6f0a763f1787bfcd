/** The exits of linked code. They do what `exits/exit.ts` compiles, but from data, as there is no eval. */
import { settle } from "../evaluate/rebuilders.ts";
import type { Callable, Pool } from "./find.ts";
import { Action, Leading, type Step, type Tape } from "./format.ts";

/** One exit that is being taken. */
class Finisher {
  /** The first is the result or the error so far. */
  readonly made: unknown[];
  hasFailed: boolean;
  readonly #lists: (readonly unknown[])[];
  readonly #steps: readonly Step[];
  #at: number;

  constructor(steps: readonly Step[], leading: number, found: Pool, pool: Pool, args: unknown[]) {
    this.made = [leading ? args.shift() : undefined];
    this.hasFailed = leading === Leading.error;
    this.#lists = [found, pool, args, this.made];
    this.#steps = steps;
    this.#at = steps.length;
    for (const step of steps) if (!(step[0] & 7)) this.made.push(this.call(step));
  }

  call(step: Step): unknown {
    const lists = this.#lists;
    const operands: unknown[] = [];
    for (let at = 1; at < step.length; at++) operands.push(lists[step[at]! & 3]![step[at]! >> 2]);
    return Reflect.apply(lists[1]![step[0] >> 3] as Callable, undefined, operands);
  }

  /** The next call to finish. */
  next(): Step | undefined {
    for (let step; (step = this.#steps[--this.#at]);) {
      const action = step[0] & 3;
      if (action === Action.SETTLE)
        this.give(this.hasFailed ? Promise.reject(this.made[0]) : settle(this.made[0]));
      else if (action === (this.hasFailed ? Action.CATCH : Action.RESUME)) {
        if (this.hasFailed) this.#at--;
        return step;
      }
    }
  }

  give(outcome: unknown, hasFailed = false): void {
    this.made[0] = outcome;
    this.hasFailed = hasFailed;
  }

  end(): unknown {
    if (this.hasFailed) throw this.made[0];
    return this.made[0];
  }
}

function finish(finisher: Finisher): unknown {
  for (let step; (step = finisher.next());)
    try {
      finisher.give(finisher.call(step));
    } catch (error) {
      finisher.give(error, true);
    }
  return finisher.end();
}

/** The async function drives this itself, so that no tick is added. */
function* finishAsync(finisher: Finisher): Generator {
  for (let step; (step = finisher.next());)
    try {
      const result = finisher.call(step);
      finisher.give(step[0] & Action.AWAITS ? yield* result as Generator : result);
    } catch (error) {
      finisher.give(error, true);
    }
  return finisher.end();
}

export type TakeExit = (number: number, ...args: unknown[]) => unknown;

/** Most functions never exit, so the text is read when one first does. */
export function exitsOf(text: string, found: Pool, pool: Pool, onExit: () => void): TakeExit {
  let tapes: [leading: number, steps: Step[]][] | undefined;
  return (number, ...args) => {
    onExit();
    let last: Step[] = [];
    tapes ??= (JSON.parse(text) as Tape[]).map(([leading, kept, ...steps]) => [
      leading,
      (last = last.slice(0, kept).concat(steps)),
    ]);
    const [leading, steps] = tapes[number]!;
    const finisher = new Finisher(steps, leading & 3, found, pool, args);
    return leading & Action.AWAITS ? finishAsync(finisher) : finish(finisher);
  };
}

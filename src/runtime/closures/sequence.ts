/**
 * Accumulated code is as deep as it is long, and so would its calls be. The linker therefore keeps
 * a run of statements, or a chain of one operator, as a nested list, which becomes one loop here.
 */
import { NEXT, type Closure } from "./frames.ts";
import type { Instruction } from "./instruction.ts";
import { evaluate, isInstruction, type Operand } from "./operands.ts";
import type { Suspending } from "./suspension.ts";

export type Linked = Operand | Linked[];

/** In `a + b + c`, the sum so far. The next step takes it before any other code can run and change it. */
let carried: unknown;

export function takeCarried(): unknown {
  const value = carried;
  carried = undefined;
  return value;
}

/** A statement that has the dispatcher of the one before it becomes part of that one's loop. */
function flatten(list: Linked[], isBlock: boolean): Operand[] {
  const steps: Operand[] = [];
  const pending: Linked[] = [list];
  let last: Operand | undefined;
  for (let item; (item = pending.pop());) {
    if (Array.isArray(item)) for (let index = item.length; index--;) pending.push(item[index]!);
    else {
      if (isBlock && isInstruction(last) && isInstruction(item) && last.run === item.run)
        last.following = item;
      else steps.push(item);
      last = item;
    }
  }
  return steps;
}

export function collapse(linked: Linked, isBlock: boolean, suspends: boolean): Operand {
  if (!Array.isArray(linked)) return linked;
  const steps = flatten(linked, isBlock);
  if (steps.length === 1) return steps[0]!;
  if (suspends) {
    return function* (frame) {
      for (const step of steps as Suspending[]) {
        const result = yield* step(frame);
        if (!isBlock) carried = result;
        else if (result !== NEXT) return result;
      }
      return isBlock ? NEXT : takeCarried();
    };
  }
  if (isBlock) {
    return (frame) => {
      for (let index = 0; index < steps.length; index++) {
        const step = steps[index] as Instruction | Closure;
        const signal = typeof step === "object" ? step.run(frame) : step(frame);
        if (signal !== NEXT) return signal;
      }
      return NEXT;
    };
  }
  return (frame) => {
    for (const step of steps) carried = evaluate(step, frame);
    return takeCarried();
  };
}

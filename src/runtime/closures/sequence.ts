/**
 * Accumulated code is as deep as it is long, and so would its calls be. The linker therefore keeps
 * a run of statements, or a chain of one operator, as a nested list, which becomes one loop here.
 */
import { NEXT, type Closure } from "./frames.ts";
import type { Suspending } from "./suspension.ts";

export type Linked = Closure | Linked[];

/** In `a + b + c`, the sum so far. The next step takes it before any other code can run and change it. */
let carried: unknown;

export function takeCarried(): unknown {
  const value = carried;
  carried = undefined;
  return value;
}

function flatten(list: Linked[]): Closure[] {
  const steps: Closure[] = [];
  const pending: Linked[] = [list];
  for (let item; (item = pending.pop());) {
    if (typeof item === "function") steps.push(item);
    else for (let index = item.length; index--;) pending.push(item[index]!);
  }
  return steps;
}

function inOrder(steps: Closure[]): Closure {
  const first = steps[0]!;
  const second = steps[1]!;
  if (steps.length === 1) return first;
  if (steps.length === 2) {
    return (frame) => {
      const signal = first(frame);
      return signal === NEXT ? second(frame) : signal;
    };
  }
  return (frame) => {
    for (let index = 0; index < steps.length; index++) {
      const signal = steps[index]!(frame);
      if (signal !== NEXT) return signal;
    }
    return NEXT;
  };
}

export function collapse(linked: Linked, isBlock: boolean, suspends: boolean): Closure {
  if (typeof linked === "function") return linked;
  const steps = flatten(linked);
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
  if (isBlock) return inOrder(steps);
  return (frame) => {
    for (const step of steps) carried = step(frame);
    return takeCarried();
  };
}

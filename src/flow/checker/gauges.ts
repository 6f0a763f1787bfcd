/**
 * Equations between estimates. A gauge holds one, worked out from other gauges, perhaps in a circle.
 * An estimate only grows, and not far, so solving them takes linear time.
 */
import {
  convert,
  exactly,
  join,
  NOTHING,
  type Conversion,
  type Estimate,
  type Types,
} from "./estimates.ts";

type Formula = (operands: readonly Gauge[]) => Estimate;

export interface Gauge {
  estimate: Estimate;
  operands: readonly Gauge[];
  readonly formula: Formula;
  /** Set once `solve` has found the gauge. */
  users: Gauge[] | undefined;
  isQueued: boolean;
}

const NO_OPERANDS: Gauge[] = [];

const anyOf: Formula = (operands) =>
  operands.reduce((all, { estimate }) => join(all, estimate), NOTHING);

/** By default it may be any of its operands. They can be filled in later. */
export const gauge = (operands: readonly Gauge[] = NO_OPERANDS, formula = anyOf): Gauge => ({
  estimate: NOTHING,
  operands,
  formula,
  users: undefined,
  isQueued: true,
});

export const isJoin = ({ formula }: Gauge): boolean => formula === anyOf;

export function constantGauge(estimate: Estimate): Gauge {
  const constant = gauge();
  constant.estimate = estimate;
  return constant;
}

export const ofTypes = (types: Types): Gauge => constantGauge(exactly(types));

/** Gives the map's gauge for a key, and makes it on first use. */
export function gaugeFor<K>(gauges: Map<K, Gauge>, key: K, make: () => Gauge = gauge): Gauge {
  if (!gauges.has(key)) gauges.set(key, make());
  return gauges.get(key)!;
}

export const converted = (operand: Gauge, by: Conversion): Gauge =>
  gauge([operand], () => convert(operand.estimate, by));

/** The roots and all that they depend on, operands first. The walk has a stack of its own. */
function inOrder(roots: Iterable<Gauge>): Gauge[] {
  const order: Gauge[] = [];
  const stack: Gauge[] = [];
  const nexts: number[] = [];
  function find(found: Gauge): Gauge[] {
    if (found.users) return found.users;
    stack.push(found);
    nexts.push(0);
    return (found.users = []);
  }
  for (const root of roots) {
    if (root.operands.length) find(root);
    for (let top; (top = stack.at(-1));) {
      const operand = top.operands[nexts[nexts.length - 1]!++];
      // A gauge without operands never changes.
      if (operand?.operands.length) find(operand).push(top);
      else if (!operand) order.push((nexts.pop(), stack.pop()!));
    }
  }
  return order;
}

export function solve(roots: Iterable<Gauge>): void {
  const queue = inOrder(roots);
  for (const each of queue) {
    each.isQueued = false;
    const grown = join(each.estimate, each.formula(each.operands));
    if (grown === each.estimate) continue;
    each.estimate = grown;
    for (const user of each.users!) {
      if (!user.isQueued) queue.push(user);
      user.isQueued = true;
    }
  }
}

/**
 * Equations between estimates, as in a spreadsheet whose cells may refer to each other in circles.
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

type Formula = (operands: readonly Cell[]) => Estimate;

export interface Cell {
  estimate: Estimate;
  operands: readonly Cell[];
  readonly formula: Formula;
  /** Set once `solve` has found the cell. */
  users: Cell[] | undefined;
  isQueued: boolean;
}

const NO_OPERANDS: Cell[] = [];

const anyOf: Formula = (operands) =>
  operands.reduce((all, { estimate }) => join(all, estimate), NOTHING);

/** By default it may be any of its operands. They can be filled in later. */
export const cell = (operands: readonly Cell[] = NO_OPERANDS, formula = anyOf): Cell => ({
  estimate: NOTHING,
  operands,
  formula,
  users: undefined,
  isQueued: true,
});

export const isJoin = ({ formula }: Cell): boolean => formula === anyOf;

export function constantCell(estimate: Estimate): Cell {
  const constant = cell();
  constant.estimate = estimate;
  return constant;
}

export const ofTypes = (types: Types): Cell => constantCell(exactly(types));

/** Gives the map's cell for a key, and makes it on first use. */
export function cellFor<K>(cells: Map<K, Cell>, key: K, make: () => Cell = cell): Cell {
  if (!cells.has(key)) cells.set(key, make());
  return cells.get(key)!;
}

export const converted = (operand: Cell, by: Conversion): Cell =>
  cell([operand], () => convert(operand.estimate, by));

/** The roots and all that they depend on, operands first. The walk has a stack of its own. */
function inOrder(roots: Iterable<Cell>): Cell[] {
  const order: Cell[] = [];
  const stack: Cell[] = [];
  const nexts: number[] = [];
  function find(found: Cell): Cell[] {
    if (found.users) return found.users;
    stack.push(found);
    nexts.push(0);
    return (found.users = []);
  }
  for (const root of roots) {
    if (root.operands.length) find(root);
    for (let top; (top = stack.at(-1));) {
      const operand = top.operands[nexts[nexts.length - 1]!++];
      // A cell without operands never changes.
      if (operand?.operands.length) find(operand).push(top);
      else if (!operand) order.push((nexts.pop(), stack.pop()!));
    }
  }
  return order;
}

export function solve(roots: Iterable<Cell>): void {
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

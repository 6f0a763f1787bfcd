/**
 * Equations between estimates, as in a spreadsheet whose cells may refer to each other in circles.
 * An estimate only grows, and not far, so solving them takes linear time.
 */
import { convert, join, NOTHING, type Conversion, type Estimate } from "./estimates.ts";

type Formula = (operands: Estimate[]) => Estimate;

export interface Cell {
  estimate: Estimate;
  operands: Cell[];
  readonly formula: Formula;
  /** Set once `solve` has found the cell. */
  users: Cell[] | undefined;
}

const anyOf: Formula = (operands) => operands.reduce(join, NOTHING);

/** By default it may be any of its operands. They can be filled in later. */
export const cell = (operands: Cell[] = [], formula = anyOf): Cell => ({
  estimate: NOTHING,
  operands,
  formula,
  users: undefined,
});

export const constantCell = (estimate: Estimate): Cell => ({ ...cell(), estimate });

export const converted = (operand: Cell, by: Conversion): Cell =>
  cell([operand], ([estimate]) => convert(estimate!, by));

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
    find(root);
    for (let top; (top = stack.at(-1));) {
      const operand = top.operands[nexts[nexts.length - 1]!++];
      if (operand) find(operand).push(top);
      else order.push((nexts.pop(), stack.pop()!));
    }
  }
  return order;
}

export function solve(roots: Iterable<Cell>): void {
  const pending = new Set(inOrder(roots));
  for (const each of pending) {
    pending.delete(each);
    const computed = each.formula(each.operands.map(({ estimate }) => estimate));
    const grown = join(each.estimate, computed);
    if (grown === each.estimate) continue;
    each.estimate = grown;
    for (const user of each.users!) pending.add(user);
  }
}

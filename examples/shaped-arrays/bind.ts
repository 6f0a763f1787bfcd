/** A reduction needs statements, so code passes its values on to the rest rather than return them. */
import { letIn, type Code, type Statements } from "staged-js";

export type Use<T> = (value: T) => Statements;

/** Like `map`, for a function that passes its result on. */
export function chain<Item, T>(
  items: readonly Item[],
  step: (item: Item, use: Use<T>) => Statements,
  use: Use<T[]>,
): Statements {
  const from = (values: T[]): Statements =>
    values.length === items.length
      ? use(values)
      : step(items[values.length]!, (value) => from([...values, value]));
  return from([]);
}

export const bindAll = <T>(codes: readonly Code<T>[], use: Use<Code<T>[]>): Statements =>
  chain<Code<T>, Code<T>>(codes, letIn, use);

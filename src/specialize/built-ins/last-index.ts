/**
 * The place that a global or sticky pattern keeps, as a lexer uses it: `pattern.lastIndex = at; pattern.exec(text)`.
 *
 * A virtual pattern has it as a field. The store to an early one stays in the code, and its value is
 * known for as long as that is the last statement written.
 */
import type { Node } from "../../tree/nodes.ts";
import type { Machine } from "../machine.ts";
import { ABSENT, isVirtual, type Value } from "../state/values.ts";

const stores = new WeakMap<Node, readonly [pattern: Value, index: number]>();

/** To be called right after a store has been written. */
export function noteLastIndex({ residual }: Machine, pattern: Value, index: Value): void {
  if (typeof index === "number" && Object.getOwnPropertyDescriptor(pattern, "lastIndex")!.writable)
    stores.set(residual.block.at(-1)!, [pattern, index]);
}

export function lastIndexOf(m: Machine, pattern: Value): Value | undefined {
  if (isVirtual(pattern)) {
    m.rely(pattern);
    const { value } = pattern.field("lastIndex");
    return value === ABSENT ? 0 : value;
  }
  const [stored, index] = stores.get(m.residual.block.at(-1)!) ?? [];
  return stored === pattern ? index : undefined;
}

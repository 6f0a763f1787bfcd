/**
 * Much generated code is calls on constants, such as `fail({ path: "/a", keyword })`, in which no
 * pass could change anything. Their templates show that, so the passes need not look inside them.
 */
import { NONE, type Node } from "../../tree/nodes.ts";
import type { Description } from "../framework/describe.ts";
import type { Instance, Program } from "../framework/program.ts";
import { Op } from "../framework/steps.ts";

const onlyCalls = ({ steps, root }: Description): boolean =>
  root.kind !== "block" && steps.every(({ op }) => op === Op.CALL || op === Op.HOLE);

/** The plugs that have no variable, operator, branch or function in them. */
export function findInert({ instances }: Program): Set<Instance> {
  const inert = new Set<Instance>();
  for (let at = instances.length - 1; at > 0; at--) {
    const instance = instances[at]!;
    if (onlyCalls(instance.description) && instance.plugs.every((plug) => inert.has(plug!)))
      inert.add(instance);
  }
  return inert;
}

/** Runs the passes while the calls have neither callee nor arguments. */
export function withHidden<T>(calls: readonly Node[], passes: () => T): T {
  const insides = calls.map(({ children }) => children);
  for (const call of calls) call.children = [NONE];
  const result = passes();
  calls.forEach((call, at) => (call.children = insides[at]!));
  return result;
}

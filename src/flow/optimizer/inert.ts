/**
 * Much generated code is calls on constants, such as `fail({ path: "/a", keyword })`, in which no
 * pass could change anything. Their templates show that, so the passes need not look inside them.
 */
import { expandProgram, type Expansion } from "../../tree/expand.ts";
import type { BareInstance } from "../../tree/instances.ts";
import { NONE, type Node } from "../../tree/nodes.ts";
import type { Description } from "../framework/describe.ts";
import type { Program } from "../framework/program.ts";
import { Op } from "../framework/steps.ts";

const onlyCalls = ({ steps, root }: Description): boolean =>
  root.kind !== "block" && steps.every(({ op }) => op === Op.CALL || op === Op.HOLE);

/** The plugs that have no variable, operator, branch or function in them. */
function findInert({ instances }: Program): Set<BareInstance> {
  const inert = new Set<BareInstance>();
  for (let at = instances.length - 1; at > 0; at--) {
    const instance = instances[at]!;
    if (onlyCalls(instance.description) && instance.plugs.every((plug) => inert.has(plug!)))
      inert.add(instance);
  }
  return inert;
}

/** The program as one tree, and the calls in it that come from inert plugs. */
export function expandWithInertCalls(
  program: Program,
): (Expansion & { readonly inertCalls: readonly Node[] }) | undefined {
  const inert = findInert(program);
  const inertCalls: Node[] = [];
  const tree = expandProgram(program, (copy, source, instance) => {
    if (source.kind === "call" && inert.has(instance)) inertCalls.push(copy);
  });
  return tree && { ...tree, inertCalls };
}

/** Runs the passes while the calls have neither callee nor arguments. */
export function withHidden<T>(calls: readonly Node[], passes: () => T): T {
  const insides = calls.map(({ children }) => children);
  for (const call of calls) call.children = [NONE];
  const result = passes();
  calls.forEach((call, at) => (call.children = insides[at]!));
  return result;
}

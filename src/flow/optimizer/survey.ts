/** Counts how each variable is used, and finds those that the optimizer must leave alone. */
import { indexOf, type Node } from "../../tree/nodes.ts";
import { forEachLexical } from "../../tree/scopes.ts";
import { findSharing } from "../framework/captures.ts";
import type { Program } from "../framework/program.ts";
import { Op, StepFlag } from "../framework/steps.ts";

export interface Usage {
  /** For a label, the jumps to it. */
  reads: number;
  /** Assignments, those of declarations aside. */
  writes: number;
  declarations: number;
  /** A mention of it may throw or have an effect: it may be uninitialized, or an assigned constant. */
  isPinned: boolean;
  /** Another function mentions it. */
  isCaptured: boolean;
  isWrittenByClosure: boolean;
  /** It has one value wherever it can be read. */
  isStable: boolean;
}

/** Nothing can be said of the value of such a variable. */
export const isOpaque = (usage: Usage): boolean => usage.isPinned || usage.isWrittenByClosure;

const ALWAYS_PINNED = /^(using|class|self)$/;
const NEVER_UNINITIALIZED = /^(var|function|label)$/;

export function survey(program: Program): Usage[] {
  const { variables, steps } = program.instances[0]!.description;
  const sharing = program.hasClosures ? findSharing(program) : undefined;
  const usages = variables.map(({ kind }, key): Usage => ({
    reads: 0,
    writes: 0,
    declarations: 0,
    isPinned: ALWAYS_PINNED.test(kind),
    isCaptured: sharing?.has(key) ?? false,
    isWrittenByClosure: sharing?.get(key)?.isWrittenByClosure ?? false,
    isStable: false,
  }));
  const usageOf = (variable: Node): Usage => usages[indexOf(variable)]!;

  for (const { op, node, flags } of steps) {
    if (op === Op.STATEMENT && node.kind === "switch") {
      // A later case can be entered without passing an earlier one's declarations.
      forEachLexical(node.children, (variable) => (usageOf(variable).isPinned = true));
    } else if (node.kind === "variable") {
      const usage = usageOf(node);
      if (op === Op.HOIST || flags & StepFlag.DECLARES) usage.declarations++;
      else if (op === Op.ASSIGN) usage.writes++;
      else usage.reads++;
      if (!usage.declarations)
        usage.isPinned ||= !NEVER_UNINITIALIZED.test(variables[indexOf(node)]!.kind);
    }
  }
  usages.forEach((usage, key) => {
    const { kind } = variables[key]!;
    usage.isPinned ||= kind === "const" && usage.writes > 0;
    usage.isStable = !usage.isPinned && !usage.writes && usage.declarations === 1 && kind !== "var";
  });
  return usages;
}

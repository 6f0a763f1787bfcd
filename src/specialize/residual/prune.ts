/**
 * Removes what no effect depends on: operations, moves, inputs, whole procedures, and empty tests.
 *
 * A closure's body is written only when this finds that the closure is needed.
 */
import type { Node } from "../../tree/nodes.ts";
import { forEachVariable, Impact } from "./code.ts";
import {
  jump,
  successorsOf,
  type Block,
  type Exit,
  type Operation,
  type Procedure,
} from "./form.ts";
import { reversePostorder } from "./graph.ts";

export interface Program {
  /** The root comes first. */
  readonly procedures: ReadonlyMap<Procedure, readonly Block[]>;
  readonly live: ReadonlySet<Node>;
}

function findLive(
  root: Procedure,
  write: (procedure: Procedure) => void,
): Program & { kept: Set<Operation> } {
  const procedures = new Map<Procedure, Block[]>();
  const live = new Set<Node>();
  const kept = new Set<Operation>();
  /** What becomes needed once a variable is. */
  const waiting = new Map<Node, (Operation | Node)[]>();
  const work: (Operation | Node)[] = [];
  let lastArgs: Exit["args"] | undefined;

  function wait(variable: Node, then: Operation | Node): void {
    if (live.has(variable)) work.push(then);
    else (waiting.get(variable) ?? waiting.set(variable, []).get(variable)!).push(then);
  }

  function use(variable: Node): void {
    if (live.size === live.add(variable).size) return;
    for (const then of waiting.get(variable) ?? []) work.push(then);
  }

  function useExit(exit: Exit | undefined): void {
    if (exit && exit.args !== lastArgs) (lastArgs = exit.args).forEach(use);
  }

  function visit(procedure: Procedure): void {
    write(procedure);
    procedures.set(procedure, reversePostorder(procedure.entry, successorsOf));
    for (const { steps, end } of procedures.get(procedure)!) {
      for (const step of steps) {
        if (step.kind === "guard") {
          useExit(step.exit);
          work.push(step.fails);
        } else if (step.impact >= Impact.LOCAL) work.push(step);
        else wait(step.fills ?? step.result, step);
      }
      if (end.kind === "jump") for (const [target, value] of end.moves) wait(target, value);
      else if (end.kind === "exit") useExit(end.exit);
      else work.push(end.kind === "branch" ? end.test : end.value);
    }
  }

  function keep(operation: Operation): void {
    const { procedure, code, rescue } = operation;
    kept.add(operation);
    useExit(rescue);
    if (!procedure) return forEachVariable(code, use);
    if (!procedures.has(procedure)) visit(procedure);
    procedure.inputs.forEach((input, at) => wait(input, code.children[at]!));
  }

  visit(root);
  for (let next; (next = work.pop());)
    if (next.kind === "operation") keep(next as Operation);
    else forEachVariable(next as Node, use);
  return { procedures, live, kept };
}

/** Where a block leads that does nothing. */
function destinationOf(block: Block): Block {
  const passed = new Set<Block>();
  for (
    let { end } = block;
    end.kind === "jump" && !end.moves.length && !block.steps.length;
    { end } = block
  ) {
    if (passed.size === passed.add(block).size) break;
    block = end.target;
  }
  return block;
}

/** Gives whether it has removed a test, whose operands may now be unused. */
function sweep(
  blocks: readonly Block[],
  live: ReadonlySet<Node>,
  kept: ReadonlySet<Operation>,
): boolean {
  let hasRemovedTest = false;
  for (const block of blocks.toReversed()) {
    const { end } = block;
    block.steps = block.steps.filter((step) => step.kind === "guard" || kept.has(step));
    if (end.kind === "jump")
      end.moves = end.moves.filter(([target, value]) => live.has(target) && target !== value);
    if (end.kind !== "branch" || destinationOf(end.yes) !== destinationOf(end.no)) continue;
    // What the arms report still counts.
    block.unfolded += end.no.unfolded;
    jump(block, end.yes);
    hasRemovedTest = true;
  }
  return hasRemovedTest;
}

const MAX_ROUNDS = 3;

export function prune(root: Procedure, write: (procedure: Procedure) => void): Program {
  for (let round = 1; ; round++) {
    const { procedures, live, kept } = findLive(root, write);
    let hasChanged = false;
    for (const blocks of procedures.values()) hasChanged = sweep(blocks, live, kept) || hasChanged;
    if (hasChanged && round < MAX_ROUNDS) continue;
    for (const { procedure, code } of kept)
      if (procedure)
        code.children = code.children.filter((_, at) => live.has(procedure.inputs[at]!));
    const remaining = new Map<Procedure, Block[]>();
    for (const [procedure, blocks] of procedures) {
      procedure.inputs = procedure.inputs.filter((input) => live.has(input));
      remaining.set(
        procedure,
        hasChanged ? reversePostorder(procedure.entry, successorsOf) : [...blocks],
      );
    }
    return { procedures: remaining, live };
  }
}

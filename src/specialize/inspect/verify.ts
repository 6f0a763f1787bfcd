/** Checks that the specializer's two forms are well made. The tests run it on all that they specialize. */
import type { Node } from "../../tree/nodes.ts";
import { successorsOf as nextPositions, type Routine } from "../lower/instructions.ts";
import { liveBefore } from "../lower/liveness.ts";
import { forEachVariable } from "../residual/code.ts";
import { successorsOf, type Block, type Exit, type Procedure } from "../residual/form.ts";
import { analyzeGraph, isReducible, type Graph } from "../residual/graph.ts";
import type { Program } from "../residual/prune.ts";
import { registersOf, type Frame } from "../state/frames.ts";
import { find } from "../state/table.ts";
import { Late, Temporary, type Value } from "../state/values.ts";

function demand(holds: unknown, rule: string): asserts holds {
  if (!holds) throw new Error(`The specializer's form is ill-made: ${rule}`);
}

const verified = new WeakSet<Routine>();

export function verifyRoutine(routine: Routine): void {
  if (verified.has(routine)) return;
  const { instructions, inputs } = routine;
  instructions.forEach((instruction, pc) => {
    for (const next of nextPositions(instruction, pc)) {
      const { op, detail, joins } = instructions[next] ?? {};
      demand(op, "no instruction leads outside its routine");
      demand(
        next > pc || (op === "loop" && (detail as { last: number }).last === pc),
        "only a loop's end jumps back",
      );
      demand(joins || !instruction.targets.length, "a jump's target is marked as a join");
    }
    demand(
      !instruction.handler || instruction.handler.label.pc > pc,
      "a handler follows what it covers",
    );
  });
  const given = Object.values(inputs).flat();
  demand(
    liveBefore(routine, 0).every((register) => given.includes(register)),
    "a register is set before it is read",
  );
  verified.add(routine);
}

function verifyExit({ frame: top, heap, args }: Exit): void {
  const held = new Set<Value>();
  for (let frame: Frame | undefined = top; frame; frame = frame.activation.caller) {
    verifyRoutine(frame.activation.routine);
    demand(
      frame.values.length === registersOf(frame).length,
      "a frame has a value for each live register",
    );
    demand(frame === top || frame.isWaiting, "a caller waits for its callee");
    for (const value of frame.values) held.add(value);
  }
  const passed = new Set(args);
  for (const value of held) {
    if (value instanceof Late)
      demand(
        value.opaque || passed.has(value.node),
        "an exit is passed each variable that it needs",
      );
    if (!(value instanceof Temporary)) continue;
    const contents = find(heap, value.id);
    demand(contents, "an exit's heap has each temporary that it needs");
    for (const part of contents.real ? [contents.real] : contents.values) held.add(part);
  }
}

/** Walks back from where each variable is needed. No walk may reach the entry without meeting a set. */
function verifySet(
  procedure: Procedure,
  { order, sources }: Graph<Block>,
  needs: ReadonlyMap<Node, number[]>,
): void {
  const given = new Set<Node>();
  for (const at of [...procedure.inputs, ...procedure.parameters])
    forEachVariable(at, (one) => given.add(one));
  const sets = order.map(
    ({ steps, end }) =>
      new Set([
        ...steps.flatMap((step) => (step.kind === "operation" ? [step.result] : [])),
        ...(end.kind === "jump" ? end.moves.map(([target]) => target) : []),
      ]),
  );
  for (const [variable, ranks] of needs) {
    const needing = new Set(ranks);
    for (const rank of needing)
      for (const source of sources[rank]!) if (!sets[source]!.has(variable)) needing.add(source);
    demand(!needing.has(0) || given.has(variable), "a variable is set on every path to its use");
  }
}

function verifyProcedure(
  procedure: Procedure,
  blocks: readonly Block[],
  { procedures }: Program,
): void {
  verifyRoutine(procedure.routine);
  const graph = analyzeGraph(procedure.entry, successorsOf);
  demand(isReducible(graph), "each loop has one entry");
  /** For each variable, the ranks of the blocks that use it without setting it first. */
  const needs = new Map<Node, number[]>();
  const results = new Set<Node>();
  for (const block of blocks) {
    const set = new Set([procedure.seen]);
    function use(at: Node): void {
      // An accessor for a variable around open code has a parameter of its own.
      if (at.kind !== "function") at.children.forEach(use);
      if (at.kind === "variable" && set.size < set.add(at).size)
        (needs.get(at) ?? needs.set(at, []).get(at)!).push(graph.ranks.get(block)!);
    }
    const useExit = (exit: Exit): void => (exit.args.forEach(use), verifyExit(exit));
    for (const step of block.steps) {
      if (step.kind === "guard") {
        use(step.fails);
        useExit(step.exit);
        continue;
      }
      const { code, result, rescue, procedure: callee } = step;
      use(code);
      if (rescue) useExit(rescue);
      demand(!callee || procedures.has(callee), "a procedure that is used is in the program");
      demand(
        !callee || callee.inputs.length === code.children.length,
        "a procedure gets all its inputs",
      );
      demand(results.size < results.add(result).size, "no two operations set one variable");
      set.add(result);
    }
    const { end } = block;
    if (end.kind === "jump") for (const [, value] of end.moves) use(value);
    else if (end.kind === "exit") useExit(end.exit);
    else use(end.kind === "branch" ? end.test : end.value);
  }
  verifySet(procedure, graph, needs);
}

export function verifyProgram(program: Program): void {
  for (const [procedure, blocks] of program.procedures) verifyProcedure(procedure, blocks, program);
}

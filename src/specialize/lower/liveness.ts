/** Which registers may still be read. Only those are merged at a join, or handed to an exit. */
import { NO_REGISTER, successorsOf, type Loop, type Routine } from "./instructions.ts";

type Registers = readonly number[];

export interface Liveness {
  /** By position: before the instruction. */
  readonly before: readonly Registers[];
  /** While it runs, without its own result. These are filled on demand. */
  readonly during: (Registers | undefined)[];
}

/** Walks back from each read, so the work is in proportion to the answer. */
function analyze({ instructions, names, thrown }: Routine): Liveness {
  const listFor = (): number[] => [];
  const [before, sources, throwers] = [0, 1, 2].map(() =>
    instructions.map(listFor),
  ) as number[][][];
  const reads = names.map(listFor);
  instructions.forEach((instruction, pc) => {
    const { operands, handler } = instruction;
    for (const next of successorsOf(instruction, pc)) sources![next]!.push(pc);
    for (const operand of operands) if (operand >= 0) reads[operand]!.push(pc);
    if (handler) throwers![handler.label.pc]!.push(pc);
    if (handler && handler.closable !== NO_REGISTER) reads[handler.closable]!.push(pc);
  });
  reads.forEach((pending, register) => {
    for (let pc; (pc = pending.pop()) !== undefined;) {
      const live = before![pc]!;
      if (live[live.length - 1] === register) continue;
      live.push(register);
      for (const source of sources![pc]!)
        if (instructions[source]!.to !== register) pending.push(source);
      if (register !== thrown) for (const thrower of throwers![pc]!) pending.push(thrower);
    }
  });
  return { before: before!, during: [] };
}

const analyzed = new WeakMap<Routine, Liveness>();

function livenessOf(routine: Routine): Liveness {
  let liveness = analyzed.get(routine);
  if (!liveness) analyzed.set(routine, (liveness = analyze(routine)));
  return liveness;
}

export const liveBefore = (routine: Routine, pc: number): Registers =>
  livenessOf(routine).before[pc]!;

export function liveDuring(routine: Routine, pc: number): Registers {
  const { before, during } = livenessOf(routine);
  const { to, handler } = routine.instructions[pc]!;
  const isRead = (register: number): boolean =>
    (register !== to && before[pc + 1]!.includes(register)) ||
    (handler !== undefined && before[handler.label.pc]!.includes(register));
  return (during[pc] ??= before[pc]!.filter(isRead));
}

const loopBodies = new WeakMap<Loop, Set<number>>();

/** Whether code at `pc` can come to the loop's next pass. If not, it is on its way out. */
export function continuesLoop({ instructions }: Routine, loop: Loop, pc: number): boolean {
  let body = loopBodies.get(loop);
  if (!body) {
    loopBodies.set(loop, (body = new Set()));
    for (let at = loop.last; at > loop.head; at--)
      if (successorsOf(instructions[at]!, at).some((next) => next < at || body!.has(next)))
        body.add(at);
  }
  return body.has(pc);
}

const doomed = new WeakMap<Routine, boolean[]>();

/** Whether all ways from `pc` come to a `throw`. One that enters a loop is taken not to. */
export function leadsToThrow(routine: Routine, pc: number): boolean {
  let all = doomed.get(routine);
  if (!all) {
    doomed.set(routine, (all = []));
    for (let at = routine.instructions.length - 1; at >= 0; at--) {
      const instruction = routine.instructions[at]!;
      const next = successorsOf(instruction, at);
      all[at] = next.length ? next.every((one) => all![one]) : instruction.op === "throw";
    }
  }
  return all[pc]!;
}

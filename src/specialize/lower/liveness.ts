/** Which registers may still be read. Only those are merged at a join, or handed to an exit. */
import { memoize } from "../../tree/memo.ts";
import { NO_REGISTER, successorsOf, type Loop, type Pause, type Routine } from "./instructions.ts";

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

const livenessOf = /*#__PURE__*/ memoize(analyze);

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

/** For each register that is live after the pause: its place among those that the pause keeps. */
const placesAfter = /*#__PURE__*/ memoize(({ routine, pc }: Pause) => {
  const [kept, { to }] = [liveDuring(routine, pc), routine.instructions[pc]!];
  return liveBefore(routine, pc + 1).map((at) => (at === to ? -1 : kept.indexOf(at)));
});

/** The values of the registers that are live after a pause. The one that it has not kept gets the signal. */
export const valuesAfter = (point: Pause, kept: readonly unknown[], signal: unknown): unknown[] =>
  placesAfter(point).map((at) => (at < 0 ? signal : kept[at]));

const bodyOf = /*#__PURE__*/ memoize((loop: Loop, { instructions }: Routine) => {
  const body = new Set<number>();
  for (let at = loop.last; at > loop.head; at--)
    if (successorsOf(instructions[at]!, at).some((next) => next < at || body.has(next)))
      body.add(at);
  return body;
});

/** Whether code at `pc` can come to the loop's next pass. If not, it is on its way out. */
export const continuesLoop = (routine: Routine, loop: Loop, pc: number): boolean =>
  bodyOf(loop, routine).has(pc);

const doomedIn = /*#__PURE__*/ memoize(({ instructions }: Routine) => {
  const doomed: boolean[] = [];
  for (let at = instructions.length - 1; at >= 0; at--) {
    const next = successorsOf(instructions[at]!, at);
    doomed[at] = next.length ? next.every((one) => doomed[one]) : instructions[at]!.op === "throw";
  }
  return doomed;
});

/** Whether all ways from `pc` come to a `throw`. One that enters a loop is taken not to. */
export const leadsToThrow = (routine: Routine, pc: number): boolean => doomedIn(routine)[pc]!;

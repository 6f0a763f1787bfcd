/** Numbers the variables of a resumable routine. Registers that are never live together share one, so a tape has few gaps. */
import { memoize } from "../../tree/memo.ts";
import type { Routine } from "../lower/instructions.ts";
import { liveBefore } from "../lower/liveness.ts";

/** By register. The cells of the variables around the routine have none. */
export const slotsOf = memoize((routine: Routine): readonly number[] => {
  const { instructions, names, thrown, inputs } = routine;
  const ranges = names.map((): number[] => []);
  instructions.forEach(({ handler }, pc) => {
    for (const register of liveBefore(routine, pc)) ranges[register]!.push(pc);
    // An error is stored even if its handler does not read it.
    if (handler) ranges[thrown]!.push(handler.label.pc);
  });
  const taken: Set<number>[] = [];
  const slots: number[] = [];
  // Those that live longest come first, since a step of a tape ends at its last live one.
  const registers = [...names.keys()].sort((a, b) => ranges[b]!.length - ranges[a]!.length);
  for (const register of registers) {
    const range = ranges[register]!;
    if (!range.length || inputs.cells.includes(register)) continue;
    let slot = taken.findIndex((positions) => !range.some((pc) => positions.has(pc)));
    if (slot < 0) slot = taken.push(new Set()) - 1;
    for (const pc of range) taken[slot]!.add(pc);
    slots[register] = slot;
  }
  return slots;
});

/**
 * Live variables (Aktemur, section 4.3.1): those that some path reads before it assigns them.
 *
 * With K the variables that are assigned and G those that are read, two pieces of code compose as
 *
 *     (K, G) ; (K', G') = (K ∪ K', G' ∪ (G ∖ K'))
 */
import { asAnalysis } from "../framework/analysis.ts";
import { renameKey } from "../framework/program.ts";
import type { Table } from "../framework/table.ts";
import { codec, meet, namesWith, Use } from "./variable-use.ts";

const use = (state: Table<number>, key: number): void =>
  state.set(key, (state.get(key) ?? 0) | Use.USED);

export const liveVariables = /*#__PURE__*/ asAnalysis<number, string[]>({
  id: 1,
  isBackward: true,
  codec,
  meet,
  read: use,
  disturbedBy: "reads",
  disturb: use,
  // `ASSIGNED` cancels a read in the code that follows. An absolute table has that code in it already.
  assign: (state, key) => state.set(key, state.isAbsolute ? undefined : Use.ASSIGNED),
  extend(state, { keys, values }, instance) {
    keys.forEach((local, at) => {
      const key = renameKey(instance, local);
      const next = values[at]!;
      if (next & Use.ASSIGNED)
        state.set(key, (state.isAbsolute ? next & Use.USED : next) || undefined);
      else use(state, key);
    });
  },
  present: (entries, legend) => namesWith(Use.USED, entries, legend),
});

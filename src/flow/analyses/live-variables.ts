/**
 * Live variables (Aktemur, section 4.3.1): those that some path reads before it assigns them.
 *
 *     (K, G) ; (K', G') = (K ∪ K', G' ∪ (G ∖ K'))
 */
import { asAnalysis, numberEntries } from "../framework/analysis.ts";
import type { Table } from "../framework/table.ts";
import { ASSIGNED, meet, namesWith, USED } from "./variable-use.ts";

const use = (state: Table<number>, key: number): void =>
  state.set(key, (state.get(key) ?? 0) | USED);

export const liveVariables = /*#__PURE__*/ asAnalysis<number, string[]>({
  id: 1,
  isBackward: true,
  ...numberEntries,
  meet,
  read: use,
  disturbedBy: "reads",
  disturb: use,
  // Nothing comes before an absolute state for an assignment to hide.
  assign: (state, key) => state.set(key, state.isAbsolute ? undefined : ASSIGNED),
  extend(state, { keys, values }, frame) {
    keys.forEach((local, at) => {
      const key = frame ? frame.keys[local]! : local;
      const next = values[at]!;
      if (next & ASSIGNED) state.set(key, (state.isAbsolute ? next & USED : next) || undefined);
      else use(state, key);
    });
  },
  present: (entries, legend) => namesWith(USED, entries, legend),
});

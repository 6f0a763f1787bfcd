/**
 * Uninitialized variables (Aktemur, section 4.1.1): the variables D that every path assigns, and
 * those U that some path reads before it assigns them.
 *
 *     (D, U) ; (D', U') = (D ∪ D', U ∪ (U' ∖ D))
 */
import { asAnalysis, numberEntries } from "../framework/analysis.ts";
import { EMPTY } from "../framework/steps.ts";
import { ASSIGNED, meet, namesWith, USED } from "./variable-use.ts";

export interface Initialization {
  readonly assigned: string[];
  readonly readUnassigned: string[];
}

export const uninitializedVariables = /*#__PURE__*/ asAnalysis<number, Initialization>({
  id: 0,
  ...numberEntries,
  meet,
  read(state, key) {
    if (!state.get(key)) state.set(key, USED);
  },
  assign(state, key, { flags }) {
    if (!(flags & EMPTY)) state.set(key, (state.get(key) ?? 0) | ASSIGNED);
  },
  extend(state, { keys, values }, frame) {
    keys.forEach((local, at) => {
      const key = frame ? frame.keys[local]! : local;
      const before = state.get(key) ?? 0;
      if (!(before & ASSIGNED)) state.set(key, before | values[at]!);
    });
  },
  present: (entries, legend) => ({
    assigned: namesWith(ASSIGNED, entries, legend),
    readUnassigned: namesWith(USED, entries, legend),
  }),
});

/**
 * Uninitialized variables (Aktemur, section 4.1.1): the variables D that every path assigns, and
 * those U that some path reads before it assigns them.
 *
 *     (D, U) ; (D', U') = (D ∪ D', U ∪ (U' ∖ D))
 */
import { asAnalysis } from "../framework/analysis.ts";
import { renameKey } from "../framework/program.ts";
import { StepFlag } from "../framework/steps.ts";
import { codec, meet, namesWith, Use } from "./variable-use.ts";

export interface Initialization {
  readonly assigned: string[];
  readonly readUnassigned: string[];
}

export const uninitializedVariables = /*#__PURE__*/ asAnalysis<number, Initialization>({
  id: 0,
  codec,
  meet,
  read(state, key) {
    if (!state.get(key)) state.set(key, Use.USED);
  },
  assign(state, key, { flags }) {
    if (!(flags & StepFlag.EMPTY)) state.set(key, (state.get(key) ?? 0) | Use.ASSIGNED);
  },
  extend(state, { keys, values }, instance) {
    keys.forEach((local, at) => {
      const key = renameKey(instance, local);
      const before = state.get(key) ?? 0;
      if (!(before & Use.ASSIGNED)) state.set(key, before | values[at]!);
    });
  },
  present: (entries, legend) => ({
    assigned: namesWith(Use.ASSIGNED, entries, legend),
    readUnassigned: namesWith(Use.USED, entries, legend),
  }),
});

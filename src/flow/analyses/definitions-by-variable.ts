/**
 * Reaching definitions again (Aktemur, section 4.2.3). Each variable has its definitions, annotated
 * "must" if they are all that can reach, or "survives" if an earlier one can too.
 */
import { asAnalysis } from "../framework/analysis.ts";
import type { Assignment } from "../framework/legend.ts";
import { renameKey } from "../framework/program.ts";
import { BY_CLOSURE, presentDefinitions } from "./definition-sets.ts";
import { membersOf, shifted, union, type Union } from "./union.ts";

export type DefinitionsByVariable = Record<
  string,
  { readonly definitions: Assignment[]; readonly annotation: "must" | "survives" }
>;

interface Annotated {
  readonly set: Union;
  readonly isMust: boolean;
}

const after = (before: Annotated | undefined, set: Union): Annotated => ({
  set: union(before?.set, set)!,
  isMust: before?.isMust === true,
});

export const definitionsByVariable = /*#__PURE__*/ asAnalysis<Annotated, DefinitionsByVariable>({
  id: 3,
  assign: (state, key, step, instance) =>
    state.set(key, { set: instance.base + step.index, isMust: true }),
  disturbedBy: "writes",
  disturb: (state, key) => state.set(key, after(state.get(key), BY_CLOSURE)),
  meet: (a, b) => ({ set: union(a?.set, b?.set)!, isMust: Boolean(a?.isMust && b?.isMust) }),
  extend(state, next, instance) {
    const { keys, values } = next;
    const lists =
      instance && ((next.derived ??= values.map(({ set }) => membersOf(set))) as number[][]);
    values.forEach(({ set, isMust }, at) => {
      const key = renameKey(instance, keys[at]!);
      if (lists) set = shifted(lists[at]!, instance.base);
      state.set(key, isMust ? { set, isMust } : after(state.get(key), set));
    });
  },
  present: ({ keys, values }, legend) =>
    Object.fromEntries(
      values.map(({ set, isMust }, at) => [
        legend.nameOf(keys[at]!),
        {
          definitions: presentDefinitions(set, keys[at]!, legend),
          annotation: isMust ? "must" : "survives",
        },
      ]),
    ),
});

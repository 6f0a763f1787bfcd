/**
 * Reaching definitions (Aktemur, section 4.2.1): the variables K that every path assigns, and the
 * assignments G that may reach the end.
 *
 *     (K, G) ; (K', G') = (K ∪ K', G' ∪ (G ∖ K'))
 *
 * In the table, key 2x says that variable x is in K, and key 2x + 1 holds its assignments in G.
 */
import { keyAt } from "../../tree/instances.ts";
import { asAnalysis } from "../framework/analysis.ts";
import type { Assignment } from "../framework/legend.ts";
import { BY_CLOSURE, presentDefinitions } from "./definition-sets.ts";
import { membersOf, shifted, union, type Union } from "./union.ts";

export interface Definitions {
  readonly killed: string[];
  readonly definitions: Assignment[];
}

const KILLED = 0;
const isKill = (key: number): boolean => (key & 1) === 0;

export const reachingDefinitions = /*#__PURE__*/ asAnalysis<Union, Definitions>({
  id: 2,
  assign(state, key, step, instance) {
    state.set(2 * key, KILLED);
    state.set(2 * key + 1, instance.base + step.index);
  },
  disturbedBy: "writes",
  disturb: (state, key) => state.set(2 * key + 1, union(state.get(2 * key + 1), BY_CLOSURE)),
  meet: (a, b, key) => (isKill(key) ? undefined : union(a, b)),
  extend(state, next, instance) {
    const { keys, values } = next;
    const lists = instance && ((next.derived ??= values.map(membersOf)) as number[][]);
    for (let at = 0; at < keys.length; at++) {
      const kills = isKill(keys[at]!);
      if (kills) at++;
      const key = instance ? 2 * keyAt(instance, keys[at]! >> 1) + 1 : keys[at]!;
      const added = lists ? shifted(lists[at]!, instance.base) : values[at];
      if (kills) state.set(key - 1, KILLED);
      state.set(key, kills ? added : union(state.get(key), added));
    }
  },
  present: ({ keys, values }, legend) => ({
    killed: keys.filter(isKill).map((key) => legend.nameOf(key >> 1)),
    definitions: keys.flatMap((key, at) =>
      isKill(key) ? [] : presentDefinitions(values[at]!, key >> 1, legend),
    ),
  }),
});

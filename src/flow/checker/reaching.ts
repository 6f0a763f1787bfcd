/**
 * Reaching definitions, where a definition is the gauge of the value that it gives. A guard is a
 * definition too. The checker runs this within a part, between a template's parts, and between fragments.
 */
import type { Variable } from "../../tree/nodes.ts";
import type { Transfers } from "../framework/analysis.ts";
import { renameKey, type Instance } from "../framework/program.ts";
import type { Step } from "../framework/steps.ts";
import type { Table } from "../framework/table.ts";
import { gauge, converted, isJoin, ofTypes, type Gauge } from "./gauges.ts";
import { ANY, Type } from "./estimates.ts";
import { guardOf } from "./guards.ts";

export interface Reaching {
  readonly definitions: Gauge;
  /** Whether every path has one, so that nothing from before them reaches. */
  readonly isMust: boolean;
}

export interface Definer {
  /** Whether this run is for the variable. */
  follows(key: number): boolean;
  /** What an assignment stores. */
  stored(assignment: Step, instance: Instance): Gauge;
  /** What a guard's variable holds before the branch. The observer fills it in. */
  guarded(branch: Step, instance: Instance): Gauge;
  /** A definition of a summary, for one instance. */
  instantiated(definition: Gauge, instance: Instance): Gauge;
}

/** Nested branches meet one definition again and again, so this looks one join deep for it. */
const covers = ({ definitions }: Reaching, other: Reaching): boolean =>
  definitions === other.definitions ||
  (isJoin(definitions) && definitions.operands.includes(other.definitions));

function either(a: Reaching, b: Reaching, isMust: boolean): Reaching {
  const whole = covers(a, b) ? a : covers(b, a) ? b : undefined;
  if (whole?.isMust === isMust) return whole;
  return { definitions: whole?.definitions ?? gauge([a.definitions, b.definitions]), isMust };
}

export const reachingGauges = (definer: Definer): Transfers<Reaching> => ({
  assign(state, key, step, instance) {
    if (definer.follows(key))
      state.set(key, { definitions: definer.stored(step, instance), isMust: true });
  },
  refine(state, branch, instance, isTaken) {
    const guard = guardOf(branch, instance);
    const by = isTaken ? guard?.ifTaken : guard?.otherwise;
    if (!by || !definer.follows(guard!.key)) return;
    const definitions = converted(definer.guarded(branch, instance), by);
    state.set(guard!.key, { definitions, isMust: true });
  },
  meet: (a, b) => either((a ?? b)!, (b ?? a)!, Boolean(a?.isMust && b?.isMust)),
  extend(state, { keys, values }, instance) {
    values.forEach((next, at) => {
      const key = renameKey(instance, keys[at]!);
      if (instance)
        next = {
          definitions: definer.instantiated(next.definitions, instance),
          isMust: next.isMust,
        };
      const before = next.isMust ? undefined : state.get(key);
      state.set(key, before ? either(before, next, before.isMust) : next);
    });
  },
});

/** What a variable may hold in a state. `earlier` gives what it held where the state's paths begin. */
export function heldIn(state: Table<Reaching>, key: number, earlier: () => Gauge): Gauge[] {
  const reaching = state.get(key);
  if (!reaching) return [earlier()];
  return reaching.isMust ? [reaching.definitions] : [reaching.definitions, earlier()];
}

/** Some libraries declare a variable `undefined` of their own, which is meant to stay so. */
const hasValueAlways = ({ kind, name }: Variable): boolean =>
  kind === "outer" || kind === "self" || name === "undefined";

/** What a variable holds when the function that declares it starts. */
export function atHome(variable: Variable): Gauge {
  if (hasValueAlways(variable)) return ofTypes(ANY);
  return ofTypes(variable.kind === "var" ? Type.UNASSIGNED : Type.UNDECLARED);
}

/** What it holds when another function starts, which may be at any time. */
export const elsewhere = (variable: Variable, getsValue: boolean): Gauge =>
  ofTypes(getsValue || hasValueAlways(variable) ? ANY : Type.UNASSIGNED);

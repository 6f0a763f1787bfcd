/** The state of one factory's translation, and the names of its variables. */
import type * as t from "@babel/types";
import { Context, SlotKind, type SlotFields } from "../../runtime/format.ts";
import type { ModuleHeader } from "../module-header.ts";
import type { Binding } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import type { FrameLayout } from "../template/frames.ts";
import type { Plan, Slot } from "../template/plan.ts";
import type { Inputs } from "./dispatchers.ts";

export interface Translation {
  readonly plan: Plan;
  /** The slots as they are stored. */
  readonly slots: readonly SlotFields[];
  /** The first slot of each persisted value. All its uses read that one, so an instruction holds it once. */
  readonly firstUses: ReadonlyMap<number, Slot>;
  readonly header: ModuleHeader;
  /** Whether the code outside the template's own functions is a generator of requests. */
  readonly suspends: boolean;
  /** Set if the code becomes a case of a dispatcher, which reads the factory's variables through it. */
  readonly inputs?: Inputs;
  /** The frames of the loops whose first declarations are being translated. They do not exist yet. */
  readonly unbuilt: readonly FrameLayout[];
  /** What the factory computes once, for its code to use. */
  readonly constants: Map<Node, t.VariableDeclarator>;
}

/** Frame 0 is the environment that the fragment is given. */
export const frameVariable = (level: number, { header }: Translation): t.Identifier =>
  header.fresh(`f${level}`);

export const contextOf = ({ position }: Slot, { slots }: Translation): Context.Type =>
  slots[position]!.context;

/** How the code reads one of the factory's variables. */
export const fromFactory = (variable: t.Identifier, { inputs }: Translation): t.Expression =>
  inputs?.read(variable) ?? variable;

export const parameterOf = ({ position }: Slot, { header }: Translation): t.Identifier =>
  header.fresh(`s${position}`);

export function inputOf(slot: Slot, translation: Translation): t.Expression {
  const first = slot.kind === SlotKind.VALUE ? translation.firstUses.get(slot.argument)! : slot;
  return fromFactory(parameterOf(first, translation), translation);
}

/** The signal of normal completion. */
export const nextSignal = ({ header, inputs }: Translation): t.Identifier =>
  inputs ? header.helper("NEXT") : header.fresh("next");

export function signalsOf(
  label: Binding,
  { plan, header }: Translation,
): [breaks: t.Identifier, continues: t.Identifier] {
  const index = plan.binders.indexOf(label);
  return [header.fresh(`break${index}`), header.fresh(`continue${index}`)];
}

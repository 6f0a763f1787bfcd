/** The state of one factory's translation, and the names of its variables. */
import type * as t from "@babel/types";
import { Context, type SlotFields } from "../../runtime/format.ts";
import type { ModuleHeader } from "../module-header.ts";
import type { Binding } from "../syntax/bindings.ts";
import type { Plan, Slot } from "../template/plan.ts";

export interface Translation {
  readonly plan: Plan;
  /** The slots as they are stored. */
  readonly slots: readonly SlotFields[];
  readonly header: ModuleHeader;
  /** Whether the code outside the template's own functions is a generator of requests. */
  readonly suspends: boolean;
}

/** Frame 0 is the environment that the fragment is given. */
export const frameVariable = (level: number, { header }: Translation): t.Identifier =>
  header.fresh(`f${level}`);

export const contextOf = ({ position }: Slot, { slots }: Translation): Context.Type =>
  slots[position]!.context;

export const inputOf = ({ position }: Slot, { header }: Translation): t.Identifier =>
  header.fresh(`s${position}`);

export function signalsOf(
  label: Binding,
  { plan, header }: Translation,
): [breaks: t.Identifier, continues: t.Identifier] {
  const index = plan.binders.indexOf(label);
  return [header.fresh(`break${index}`), header.fresh(`continue${index}`)];
}

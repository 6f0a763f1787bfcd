/** Numbers the variables and labels that a bracket declares or mentions. */
import type * as t from "@babel/types";
import { SlotKind } from "../../runtime/format.ts";
import type { Variable } from "../../tree/nodes.ts";
import { bindingsOf, isDoublyNamed, type Binding } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import type { Plan } from "./plan.ts";

export class Variables {
  readonly list: Variable[] = [];
  readonly #indexes = new Map<Binding, number>();
  readonly #plan: Plan;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  of(binding: Binding, outerSlot?: number): number {
    const { kind, declaration, identifiers, name } = binding;
    // The two bindings of a class declaration are written with one identifier.
    if (kind === "self" && declaration.type === "ClassDeclaration" && outerSlot === undefined)
      return this.of(this.#plan.analysis.declarations.get(identifiers[0]!)!);
    if (!this.#indexes.has(binding)) {
      this.#indexes.set(binding, this.list.length);
      this.list.push({
        name,
        kind: outerSlot === undefined ? (kind as Variable["kind"]) : "outer",
        slot: outerSlot ?? 0,
      });
    }
    return this.#indexes.get(binding)!;
  }

  /** The variable that an identifier declares or refers to, unless it is global or implicit. */
  at(node: Node): number | undefined {
    const slot = this.#plan.slotAt.get(node);
    if (slot?.kind === SlotKind.VARIABLE) return this.of(slot.binding!, slot.position);
    const binding = this.#bindingAt(node);
    return binding && binding.kind !== "implicit" ? this.of(binding) : undefined;
  }

  /** A slot for another bracket's variable, `~n` for a name that may change, or else the name. */
  spell(identifier: t.Identifier): string | number {
    const { slotAt, names } = this.#plan;
    const index = names.indexes.get(this.#bindingAt(identifier)!);
    return slotAt.get(identifier)?.position ?? (index === undefined ? identifier.name : ~index);
  }

  #bindingAt(node: Node): Binding | undefined {
    const { declarations, references } = this.#plan.analysis;
    return declarations.get(node) ?? references.get(node)?.binding;
  }
}

export const hasDoubleName = ({ analysis, bracket }: Plan): boolean =>
  bindingsOf(bracket, analysis).some(isDoublyNamed);

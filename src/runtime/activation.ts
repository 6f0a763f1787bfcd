/**
 * Scope checking, shared by the back ends.
 *
 * A variable refers to one evaluation of the bracket that binds it. It is in scope when the walk is
 * inside that very fragment, and at a slot that the binder encloses. Names alone would not do: an
 * extruded variable could land under another binder of the same name.
 */
import { misplaced, missingVariable } from "./blame.ts";
import { StagingError } from "./errors.ts";
import { BinderField, Storage } from "./format.ts";
import type { Activation, Fragment, Slot } from "./model.ts";

export function binderName(owner: Fragment, slot: Slot): string {
  const { names, binders } = owner.template;
  return names[binders[slot.detail as number]![BinderField.NAME]]!;
}

/** The activation that binds the variable or label in `user`'s slot, if it is in scope. */
export function findBinder<A extends Activation>(user: Fragment, slot: Slot): A | undefined {
  const { activation, template } = user.args[slot.argument] as Fragment;
  const binder = template.binders[slot.detail as number]!;
  return activation &&
    activation.position >= binder[BinderField.FIRST_SLOT] &&
    activation.position <= binder[BinderField.LAST_SLOT]
    ? (activation as A)
    : undefined;
}

/** Like `findBinder`, for code that must be closed. `functions` counts those around `user`. */
export function requireBinder<A extends Activation>(
  user: Fragment,
  slot: Slot,
  functions: number,
): A {
  const activation = findBinder<A>(user, slot);
  const owner = user.args[slot.argument] as Fragment;
  const { binders, data } = owner.template;
  if (!activation) {
    if (owner.template.kind === "environment")
      throw missingVariable(binderName(owner, slot), data.place);
    const message = `\`${binderName(owner, slot)}\` is used outside the bracket that binds it`;
    throw new StagingError("scope-extrusion", message, user.template.data.place, data.place);
  }
  const binder = binders[slot.detail as number]!;
  if (
    binder[BinderField.STORAGE] === Storage.LABEL &&
    functions !== activation.functions + binder[BinderField.LEVEL]
  ) {
    throw misplaced("A jump out of a function", user, data.place);
  }
  return activation;
}

/** Ends the activations that an error left open. */
export function unwind(activation: Activation | undefined): void {
  for (; activation; activation = activation.parent)
    activation.fragment.identity.activation = undefined;
}

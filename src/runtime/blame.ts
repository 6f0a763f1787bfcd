import { StagingError } from "./errors.ts";
import { Context, Effect, SlotKind, Trait } from "./format.ts";
import type { Fragment } from "./model.ts";

/** Follows an inherited trait down to a fragment whose own template has it. */
export function sourceOf(fragment: Fragment, trait: Trait.Type): Fragment {
  while (!(fragment.template.traits & trait)) {
    const { args, template } = fragment;
    const plugs = template.each
      ? args
      : template.slots
          .filter(
            (slot) =>
              slot.kind < SlotKind.VALUE &&
              !(trait & Effect.ANY && slot.context & Context.BOUNDARY),
          )
          .map((slot) => args[slot.argument]);
    fragment = (plugs as Fragment[]).find((plug) => plug.traits & trait)!;
  }
  return fragment;
}

export const misplaced = (what: string, plug: Fragment, place: string): StagingError =>
  new StagingError(
    "misplaced-fragment",
    `${what} is not allowed here`,
    plug.template.data.place,
    place,
  );

/** Refuses a plug that has any of the given effects. */
export function forbid(effects: Effect.Type, plug: Fragment, place: string): void {
  effects &= plug.traits;
  if (effects) {
    const what =
      effects & Effect.AWAITS ? "`await`" : effects & Effect.YIELDS ? "`yield`" : "`return`";
    throw misplaced(what, sourceOf(plug, effects & -effects), place);
  }
}

export const notCode = (value: unknown, place: string): StagingError =>
  new StagingError(
    "not-code",
    `Expected code, got ${value === null ? value : typeof value}; use bracket(…) or lift(…)`,
    place,
  );

export const missingVariable = (name: string, ...places: string[]): StagingError =>
  new StagingError("missing-variable", `No escape supplies \`${name}\``, ...places);

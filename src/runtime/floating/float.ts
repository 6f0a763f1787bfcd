import { dualBuiltIn } from "../closures/templates.ts";
import { Precedence, SlotKind, Trait } from "../format.ts";
import type { Fragment, Template } from "../model.ts";
import { quote } from "../quote.ts";
import type { Definition } from "./dependencies.ts";
import { settle } from "./settle.ts";

export function settling(template: Template): Template {
  template.settle = settle;
  return template;
}

const USE = /*#__PURE__*/ settling(
  /*#__PURE__*/ dualBuiltIn("floating", {
    text: [""],
    slots: [{ kind: SlotKind.VALUE }],
    traits: Trait.HOISTS,
    precedence: Precedence.PRIMARY,
  }),
);

/** A use of a definition. It takes on the `traits` that decide which back ends can run that. */
export function use(definition: Definition, traits: number): Fragment {
  const fragment = quote(USE, [definition]);
  fragment.traits |= traits & (Trait.HAS_EVAL | Trait.LACKS_EVAL | Trait.LACKS_CLOSURES);
  return fragment;
}

import { dualBuiltIn } from "../closures/templates.ts";
import { Precedence, SlotKind, Trait } from "../format.ts";
import type { Fragment, Template } from "../model.ts";
import { quote } from "../quote.ts";
import type { Definition } from "./dependencies.ts";
import { settle } from "./settle.ts";

/** Lets `prepare` find `settle` through the code, so that a bundle with no floating code has none. */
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

/** A use of a definition. It runs on just the back ends that the definition's `traits` allow. */
export function use(definition: Definition, traits: Trait.Type): Fragment {
  const fragment = quote(USE, [definition]);
  fragment.traits |= traits & (Trait.HAS_EVAL | Trait.LACKS_EVAL | Trait.LACKS_CLOSURES);
  return fragment;
}

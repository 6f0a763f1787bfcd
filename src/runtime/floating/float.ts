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

const useTemplate = (traits: Trait.Type, advice?: string): Template =>
  settling(
    dualBuiltIn("floating", {
      text: [""],
      slots: [{ kind: SlotKind.VALUE }],
      traits: Trait.HOISTS | traits,
      precedence: Precedence.PRIMARY,
      advice,
    }),
  );

const USE = /*#__PURE__*/ useTemplate(0);
/** `eval-blocked` blames a template that lacks closures, and cannot look for one in a definition. */
const USE_ON_EVAL = /*#__PURE__*/ useTemplate(
  Trait.LACKS_CLOSURES,
  'it has text from unsafeParse, or a bracket that was compiled for "eval"',
);

/** A use of a definition. It runs on just the back ends that the definition's `traits` allow. */
export function use(definition: Definition, traits: Trait.Type): Fragment {
  const fragment = quote(traits & Trait.LACKS_CLOSURES ? USE_ON_EVAL : USE, [definition]);
  fragment.traits |= traits & (Trait.HAS_EVAL | Trait.LACKS_EVAL);
  return fragment;
}

import { dualBuiltIn } from "../closures/templates.ts";
import { PRIMARY, VALUE } from "../format.ts";
import type { Fragment } from "../fragment.ts";
import { quote } from "../quote.ts";
import { HAS_EVAL, HOISTS, LACKS_CLOSURES, LACKS_EVAL, type Template } from "../template.ts";
import type { Definition } from "./dependencies.ts";
import { settle } from "./settle.ts";

export function settling(template: Template): Template {
  template.settle = settle;
  return template;
}

const USE = /*#__PURE__*/ settling(
  /*#__PURE__*/ dualBuiltIn("floating", {
    text: [""],
    slots: [[VALUE]],
    traits: HOISTS,
    precedence: PRIMARY,
  }),
);

/** A use of a definition. It takes on the `traits` that decide which back ends can run that. */
export function use(definition: Definition, traits: number): Fragment {
  const fragment = quote(USE, [definition]);
  fragment.traits |= traits & (HAS_EVAL | LACKS_EVAL | LACKS_CLOSURES);
  return fragment;
}

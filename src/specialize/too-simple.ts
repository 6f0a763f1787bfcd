import { Trait } from "../runtime/format.ts";
import type { Fragment } from "../runtime/model.ts";

/** A variable, a literal, or a part of a class or an object: there is nothing to do, or no way to. */
export const isTooSimple = ({ traits, template }: Fragment): boolean =>
  (traits & (Trait.ASSIGNABLE | Trait.TRIVIAL)) !== 0 ||
  /^(members|property|environment)$/.test(template.kind ?? "");

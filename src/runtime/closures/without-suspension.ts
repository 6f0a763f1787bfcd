import { StagingError } from "../errors.ts";
import { Variant } from "../format.ts";
import type { Factory, Template } from "../model.ts";

/** A library's template whose suspending factories were left out. Only another's code can ask for one. */
export function withoutSuspension(template: Template): Template {
  const factories = template.factories as Factory[];
  factories[Variant.SUSPENDING] = factories[Variant.SUSPENDING + Variant.AS_PLACE] = () => {
    const message = "To await or yield here on closures, build the library with --keep-all";
    throw new StagingError("eval-blocked", message, template.data.place);
  };
  return template;
}

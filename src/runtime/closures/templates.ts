/** Templates that have the closures form. They carry the linker, so that other bundles need not. */
import { Trait, type TemplateData } from "../format.ts";
import type { BuiltInKind, Template } from "../model.ts";
import { builtIn, decode, type BuiltInData } from "../template.ts";
import { link } from "./link.ts";

function withClosures(
  template: Template,
  factories: Template["factories"],
  takesOperands?: boolean,
): Template {
  template.takesOperands = takesOperands;
  template.factories = factories;
  template.link = link;
  return template;
}

/** A template compiled with both forms. */
export const dualTemplate = (data: TemplateData, factories: Template["factories"]): Template =>
  withClosures(decode(data, Trait.HAS_EVAL), factories, data.version > 1);

/** A template compiled with the closures form. Its text is there for `show` alone. */
export const closuresTemplate = (data: TemplateData, factories: Template["factories"]): Template =>
  withClosures(decode(data, Trait.LACKS_EVAL), factories, data.version > 1);

/** A template of the runtime's own, which runs on either back end. */
export const dualBuiltIn = (
  kind: BuiltInKind,
  data: BuiltInData,
  factories: Template["factories"] = [],
  takesOperands?: boolean,
): Template => withClosures(builtIn(kind, data), factories, takesOperands);

/** Generators get the evaluator's copy of this package, wherever they are and whatever is installed. */
import * as flow from "../../flow/index.ts";
import { PACKAGE } from "../../host/package.ts";
import * as parse from "../../parse/index.ts";
import type { TemplateData } from "../../runtime/format.ts";
import * as runtime from "../../runtime/index.ts";
import * as internal from "../../runtime/internal.ts";
import * as specializer from "../../specialize/index.ts";
import { specializeForBuild } from "./requests.ts";
import { noteTemplate } from "./template-files.ts";

// In a generator's own modules, the build is now.
runtime.run.atBuild = (code) => runtime.run(code);

const noting =
  <Rest extends unknown[], Result>(create: (data: TemplateData, ...rest: Rest) => Result) =>
  (data: TemplateData, ...rest: Rest): Result => {
    noteTemplate(data);
    return create(data, ...rest);
  };

export const HELPERS = {
  ...internal,
  template: noting(internal.template),
  dualTemplate: noting(internal.dualTemplate),
  closuresTemplate: noting(internal.closuresTemplate),
};

const asModule = (exports: object): object =>
  Object.defineProperty({ ...exports }, "__esModule", { value: true });

export const OWN_MODULES = new Map([
  [PACKAGE, asModule(runtime)],
  [`${PACKAGE}/internal`, asModule(HELPERS)],
  [`${PACKAGE}/flow`, asModule(flow)],
  [`${PACKAGE}/parse`, asModule(parse)],
  [`${PACKAGE}/specialize`, asModule({ ...specializer, specialize: specializeForBuild })],
]);

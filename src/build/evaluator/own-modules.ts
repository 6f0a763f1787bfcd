/** Generators get the evaluator's copy of this package, wherever they are and whatever is installed. */
import * as runtime from "../../runtime/index.ts";
import * as internal from "../../runtime/internal.ts";
import { PACKAGE } from "../lazy.ts";

// In a generator's own modules, the build is now.
runtime.run.atBuild = (code) => runtime.run(code);

const asModule = (exports: object): object =>
  Object.defineProperty({ ...exports }, "__esModule", { value: true });

export const OWN_MODULES = new Map([
  [PACKAGE, asModule(runtime)],
  [`${PACKAGE}/internal`, asModule(internal)],
]);

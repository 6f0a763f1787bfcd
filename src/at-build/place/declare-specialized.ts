/**
 * Declares what `specialize` has written, at the top of the module. A global that the module hides is passed in.
 *
 *     const linker = (({ Map }) => …)(globalThis);
 */
import * as t from "@babel/types";
import { PACKAGE } from "../../host/package.ts";
import {
  arrow,
  block,
  call,
  declaration,
  pure,
  strictDirective,
} from "../../plugin/syntax/build.ts";
import { isEsModule } from "../../plugin/syntax/shapes.ts";
import type { Survey } from "../find-calls.ts";
import type { Specialized } from "../protocol.ts";
import { hideFromCoverage } from "./hide-from-coverage.ts";
import { importStatements } from "./import-statements.ts";
import { parseCode } from "./parse-residual.ts";

export function declareSpecialized({ constants, imports }: Specialized, survey: Survey): void {
  const { module, calls, file } = survey;
  const { program } = module;
  const hidden = [...file.analysis.program.bindings.keys()].filter((name) => name in globalThis);

  const declarations = Array.from(constants, ([name, traced]) => {
    const body = block(parseCode(traced, false, calls[0]!, module));
    if (!isEsModule(program)) body.directives.push(strictDirective());
    const passed = hidden
      .filter((each) => traced.code.includes(each))
      .map((each) => t.objectProperty(t.identifier(each), t.identifier(each), false, true));
    const value = passed.length
      ? call(arrow([t.objectPattern(passed)], body), t.identifier("globalThis"))
      : call(arrow([], body));
    if (module.isInstrumented) hideFromCoverage(value);
    return declaration("const", t.identifier(name), pure(value));
  });
  const source = `${PACKAGE}/link`;
  const names = Array.from(imports, ([local, imported]) => ({ source, imported, local }));
  program.body.unshift(...importStatements(names, program), ...declarations);
}

/** What a program can import. `run` and `specialize` also tell the page what they do. */
import jsonLogic from "json-logic-js";
import * as flow from "../../src/flow/index.ts";
import * as parse from "../../src/parse/index.ts";
import * as runtime from "../../src/runtime/index.ts";
import * as internal from "../../src/runtime/internal.ts";
import { requireFragment } from "../../src/runtime/run.ts";
import * as specializer from "../../src/specialize/index.ts";
import type { RunEvent, Settings } from "../protocol.ts";
import { specializeWithStages } from "./stages.ts";

type Code = runtime.Code;

export function createRequire(
  settings: Settings,
  send: (event: RunEvent) => void,
): (specifier: string) => unknown {
  function run(given: Code, options?: runtime.RunOptions): unknown {
    const code = settings.optimize ? flow.optimize(given) : given;
    send({ kind: "residual", text: runtime.show(code) });
    return runtime.run(code, { backend: settings.backend, ...options });
  }

  function specialize(given: Code, options?: specializer.SpecializeOptions): Code {
    const [fragment, stages] = specializeWithStages(requireFragment(given), options);
    const code = fragment as unknown as Code;
    const reasons = specializer
      .explain(code)
      .map(({ kind, name, place, reason }) => ({ place, text: `${kind} \`${name}\`: ${reason}` }));
    send({ kind: "specialized", stages, reasons });
    return code;
  }

  const modules = new Map<string, unknown>([
    ["staged-js", { ...runtime, run }],
    ["staged-js/specialize", { ...specializer, specialize }],
    ["staged-js/flow", flow],
    ["staged-js/parse", parse],
    ["json-logic-js", jsonLogic],
  ]);
  return (specifier) => {
    if (specifier === "staged-js/internal") return internal;
    if (modules.has(specifier)) return modules.get(specifier);
    throw new Error(
      `"${specifier}" is not here. You can import ${[...modules.keys()].join(", ")}.`,
    );
  };
}

/** What a program can import. `run` and `specialize` also tell the page what they do. */
import * as flow from "../../src/flow/index.ts";
import * as parse from "../../src/parse/index.ts";
import * as runtime from "../../src/runtime/index.ts";
import * as internal from "../../src/runtime/internal.ts";
import { requireFragment } from "../../src/runtime/run.ts";
import * as specializer from "../../src/specialize/index.ts";
import type { RunEvent, Settings } from "../protocol.ts";
import libraries from "./libraries.cjs";
import { specializeWithStages } from "./stages.ts";
import { workOf, type Work } from "./work.ts";

type Code = runtime.Code;

export function createRequire(
  settings: Settings,
  send: (event: RunEvent) => void,
): (specifier: string) => unknown {
  const works = new WeakMap<Code, Work | undefined>();

  function run(given: Code, options?: runtime.RunOptions): unknown {
    const code = settings.optimize ? flow.optimize(given) : given;
    const [work, whole] = [works.get(given), runtime.show(code)];
    send({ kind: "residual", text: work ? runtime.show(work.code as unknown as Code) : whole });
    if (work) send({ kind: "guarded", text: whole, guards: work.guards, exits: work.exits });
    return runtime.run(code, { backend: settings.backend, ...options });
  }

  function specialize(given: Code, options?: specializer.SpecializeOptions): Code {
    const original = requireFragment(given);
    const [fragment, stages] = specializeWithStages(original, options);
    const code = fragment as unknown as Code;
    const reasons = specializer
      .explain(code)
      .map(({ kind, name, place, reason }) => ({ place, text: `${kind} \`${name}\`: ${reason}` }));
    send({ kind: "specialized", stages, reasons });
    works.set(code, workOf(original, options));
    return code;
  }

  const modules = new Map<string, () => unknown>([
    ["staged-js", () => ({ ...runtime, run })],
    ["staged-js/specialize", () => ({ ...specializer, specialize })],
    ["staged-js/flow", () => flow],
    ["staged-js/parse", () => parse],
    ...Object.entries(libraries),
  ]);
  return (specifier) => {
    // `Scripts` maps residual code itself, so the templates need not ask for source maps.
    if (specifier === "staged-js/internal")
      return { ...internal, mapped: (template: unknown) => template };
    if (modules.has(specifier)) return modules.get(specifier)!();
    throw new Error(
      `"${specifier}" is not here. You can import ${[...modules.keys()].join(", ")}.`,
    );
  };
}

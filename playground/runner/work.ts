/** Specialized code as a reader wants it first: with no guards, and `exit()` for a path that was not compiled. */
import type { Fragment } from "../../src/runtime/model.ts";
import { callGlobal } from "../../src/specialize/residual/code.ts";
import type { Block } from "../../src/specialize/residual/form.ts";
import { prune, type Program } from "../../src/specialize/residual/prune.ts";
import type { SpecializeOptions } from "../../src/specialize/options.ts";
import { specializeFragment } from "../../src/specialize/specialize.ts";
import type { Omitted } from "../protocol.ts";

export interface Work extends Omitted {
  /** Only to be shown. */
  readonly code: Fragment;
}

function strip(block: Block, omitted: { guards: number; exits: number }): void {
  const operations = block.steps.filter((step) => step.kind === "operation");
  for (const step of block.steps)
    if (step.kind === "guard" && !step.isBypass) omitted.guards++;
    else if (step.kind === "guard" || step.rescue) omitted.exits++;
  block.steps = operations.map((operation) => ({ ...operation, rescue: undefined }));
  if (block.end.kind !== "exit") return;
  omitted.exits++;
  block.end = { kind: "return", value: callGlobal("exit"), place: "" };
}

/** It specializes once more, which has no effect. Gives nothing if there is nothing to leave out. */
export function workOf(original: Fragment, options?: SpecializeOptions): Work | undefined {
  const omitted = { guards: 0, exits: 0 };
  function onProgram(program: Program): void {
    for (const block of [...program.procedures.values()].flat()) strip(block, omitted);
    const [root] = program.procedures.keys();
    // What only an exit needed is unused now.
    Object.assign(
      program,
      prune(root!, () => {}),
    );
  }
  // The same hooks as for the code that runs, so that both are of one program.
  const observer = { onCopy() {}, onResult() {} };
  const code = specializeFragment(original, options, { observer, onProgram });
  return omitted.guards + omitted.exits ? { code, ...omitted } : undefined;
}

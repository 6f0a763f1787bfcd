/** `staged-js compile`: writes the output, checks it, or keeps it up to date. */
import { relative } from "node:path";
import type { Compile } from "./arguments.ts";
import { compileModule } from "./compile-module.ts";
import { staleFiles, write } from "./outputs.ts";
import { FAILURE, say, SUCCESS } from "./report.ts";
import { watch } from "./watch.ts";

export async function compile(command: Compile): Promise<number> {
  if (command.mode === "watch") return watch(command, () => compileModule(command), write);
  const compiled = compileModule(command);
  compiled.warnings.forEach(say);
  if (command.mode === "check") {
    const stale = staleFiles(compiled);
    for (const path of stale) say(`${relative("", path)} is out of date. Compile without --check.`);
    return stale.length ? FAILURE : SUCCESS;
  }
  if (command.output) write(compiled);
  else process.stdout.write(compiled.code);
  return SUCCESS;
}

/** `staged-js compile` */
import type { Compile } from "./arguments.ts";
import { compileModule } from "./compile-module.ts";
import { deliver } from "./deliver.ts";
import { say, SUCCESS } from "./report.ts";

export async function compile(command: Compile): Promise<number> {
  if (command.output) return deliver(command, () => compileModule(command));
  const { code, warnings } = compileModule(command);
  warnings.forEach(say);
  process.stdout.write(`${code}\n`);
  return SUCCESS;
}

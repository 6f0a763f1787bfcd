/** What `build` and `compile` do with the files that they make: write them, check them, or keep them up to date. */
import { relative } from "node:path";
import type { Build, Compile } from "./arguments.ts";
import { findChanges, write, type Delivery } from "./outputs.ts";
import { FAILURE, say, SUCCESS } from "./report.ts";
import { watch } from "./watch.ts";

export async function deliver(
  command: Build | Compile,
  make: () => Delivery | Promise<Delivery>,
): Promise<number> {
  if (command.mode === "watch") return watch(command, make);
  const delivery = await make();
  delivery.warnings.forEach(say);
  if (command.mode === "write") {
    write(delivery);
    return SUCCESS;
  }
  const { written, removed } = findChanges(delivery);
  const stale = [...written, ...removed];
  for (const path of stale) say(`${relative("", path)} is out of date. Run this without --check.`);
  return stale.length ? FAILURE : SUCCESS;
}

/** `staged-js build`: writes a library, checks it, or keeps it up to date. */
import { readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, relative } from "node:path";
import { createBuilder, type Library } from "../library/build-library.ts";
import type { Build } from "./arguments.ts";
import { staleFiles, write } from "./outputs.ts";
import { FAILURE, say, SUCCESS } from "./report.ts";
import { watch } from "./watch.ts";

function writeLibrary(library: Library): void {
  write(library);
  for (const path of library.leftOver) {
    rmSync(path);
    // The output's own folder has the list of files, so this ends there at the latest.
    for (let folder = dirname(path); !readdirSync(folder).length; folder = dirname(folder))
      rmdirSync(folder);
  }
}

export async function build(command: Build): Promise<number> {
  const make = createBuilder(command);
  if (command.mode === "watch") return watch(command, make, writeLibrary);
  const library = await make();
  library.warnings.forEach(say);
  if (command.mode === "write") {
    writeLibrary(library);
    return SUCCESS;
  }
  const stale = [...staleFiles(library), ...library.leftOver];
  for (const path of stale) say(`${relative("", path)} is out of date. Build without --check.`);
  return stale.length ? FAILURE : SUCCESS;
}

/** A bundler tells who imports this package, which shows the files that got past the plugin. */
import { readFileSync } from "node:fs";
import { isFile } from "../../host/is-file.ts";
import { describeWarning } from "../../plugin/diagnostics.ts";
import { isBuiltFile } from "../../host/built-files.ts";

const MACRO_CALL = /\b(bracket(\.\w+)?|atBuild)\(/;

/** The warning for a file that was not compiled, if it needed to be. */
export function warningForUncompiled(path: string, reason: string): string | undefined {
  const hasMacros =
    isFile(path) && !isBuiltFile(path) && MACRO_CALL.test(readFileSync(path, "utf8"));
  return hasMacros ? describeWarning(path, "uncompiled-macro", reason) : undefined;
}

export const UNKNOWN_KIND =
  "The plugin does not compile this kind of file. Move its macro calls into a .js or .ts file.";

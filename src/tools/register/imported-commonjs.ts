/** What Node needs in order to `import` a file that is compiled to CommonJS. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { glanceAt } from "../../host/read-source.ts";
import { apart } from "../apart.ts";
import { SCRIPT } from "../../host/dialects.ts";
import { outlineOf } from "./compile-for-node.ts";
import { findRelative } from "./find-file.ts";

/**
 * Node finds the names of the exports in the text that a hook gives it. But it may then run that
 * text with a lesser `require`, which has no `cache`. This line hands the file to the real one.
 */
const RELOAD =
  'if (!require.cache) return void require("node:module").createRequire(__filename)(__filename);\n';

export const withReload = (code: string): string => RELOAD + code.replace(/^#!/, "//");

export const withoutReload = (code: string): string => code.replace(RELOAD, "");

/** Node would look for the names behind `export *` in files that are not yet compiled. */
export function hintsForStars(source: string, filename: string): string {
  if (!/\bexport\s*\*/.test(source)) return "";
  const outlines = new Map([[filename, outlineOf(source, filename)]]);
  for (const [importer, { stars }] of outlines) {
    for (const specifier of stars.filter((star) => star.startsWith("."))) {
      const path =
        findRelative(specifier, importer, false) ?? resolve(dirname(importer), specifier);
      if (!outlines.has(path) && SCRIPT.test(path) && existsSync(path))
        outlines.set(
          path,
          outlineOf(
            apart(() => glanceAt(readFileSync(path))),
            path,
          ),
        );
    }
  }
  const names = [...outlines.values()].flatMap(({ exportNames }) => exportNames);
  return names.map((name) => `\n0 && (exports[${JSON.stringify(name)}] = 0);`).join("");
}

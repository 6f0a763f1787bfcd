/** Under the closures back end `specialize` does no work, so a bundle gets a small file in its place. */
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { builtFile } from "../../host/built-files.ts";
import type { Options } from "../../plugin/options.ts";

/** The text to bundle in place of a file, if any. The two files are in one folder, so its imports hold. */
export function textForClosures(filename: string, { backend }: Options): string | undefined {
  const ending = extname(filename);
  return backend === "closures" && filename === builtFile(`specialize${ending}`)
    ? readFileSync(builtFile(`specialize-for-closures${ending}`), "utf8")
    : undefined;
}

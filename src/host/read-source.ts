/** Source files as text. */
import { readFileSync, statSync } from "node:fs";
import { decode } from "./decode.ts";
import { installedPath } from "./packages.ts";

/** Good enough to tell whether the file concerns us, whatever its encoding. */
export const glanceAt = (bytes: Uint8Array): string => decode(bytes, { fatal: false });

/** Refuses bytes that would silently change a string or a name. A package's comments may be in any encoding. */
export function sourceOf(bytes: Uint8Array, path: string): string {
  try {
    return decode(bytes, { fatal: !installedPath(path) }).replace(/\r\n/g, "\n");
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const line = glanceAt(bytes).split("\uFFFD", 1)[0]!.split("\n").length;
    throw new SyntaxError(`${path}:${line}: This is not UTF-8. Save the file as UTF-8.`);
  }
}

export function readSource(path: string): string {
  if (statSync(path).isDirectory()) throw new Error(`${path}: This is a folder.`);
  return sourceOf(readFileSync(path), path);
}
